#include "lockstep/fuzz/finding.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "lockstep/fuzz/same_failure.hpp"
#include "lockstep/language/case_file.hpp"
#include "lockstep/language/printer.hpp"
#include "lockstep/oracles/catalogue.hpp"
#include "lockstep/oracles/harness.hpp"
#include "lockstep/support/files.hpp"
#include "lockstep/support/terminal_text.hpp"

namespace lockstep {
namespace {

bool has_configurations(const Failure& failure) { return !failure.moments.empty(); }

/// With every oracle that its machines allow: one that was not asked for may still explain a failure.
Plan widened(Plan plan) {
  plan.oracles.clear();
  for (const Oracle* oracle : all_oracles()) {
    if (plan.has_machines_of(*oracle)) plan.oracles.push_back(oracle);
  }
  return plan;
}

/// Of those with configurations, the first that shares the most machines with `failure`.
std::optional<Failure> closest_break(std::span<const Failure> failures, const Failure& failure) {
  const auto closeness = [&](const Failure& other) -> std::ptrdiff_t {
    if (!has_configurations(other)) return -1;
    return std::ranges::count_if(other.machines, [&](const std::string& machine) {
      return std::ranges::find(failure.machines, machine) != failure.machines.end();
    });
  };
  const auto best = std::ranges::max_element(failures, {}, closeness);
  return best != failures.end() && has_configurations(*best) ? std::optional(*best) : std::nullopt;
}

std::string file_name_for(const Finding& finding) {
  std::string stem = finding.failure.oracle;
  std::ranges::replace(stem, '~', '-');
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const char byte : print(finding.program.root()))
    hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
  return fmt::format("{}-{:012x}.scm", stem, hash >> 16U);
}

}  // namespace

std::vector<Answer> answers_of(std::span<const Run> runs) {
  std::vector<Answer> answers;
  answers.reserve(runs.size());
  for (const Run& run : runs)
    answers.push_back(
        {std::string(run.machine->name), run.outcome, run.steps, run.max_depth, run.words_copied});
  return answers;
}

std::string describe(const Answer& answer) {
  return answer.reply ? describe(*answer.reply) : describe(answer.outcome);
}

const Failure* Finding::broken_step() const {
  if (has_configurations(failure)) return &failure;
  return first_break ? &*first_break : nullptr;
}

std::string cause_of(std::span<const Failure> failures) {
  const auto broken = std::ranges::find_if(failures, has_configurations);
  if (broken != failures.end()) return broken->oracle + " at " + broken->moments.front().rule;
  std::string cause = failures.front().oracle;
  for (const std::string& machine : failures.front().machines) cause.append(" ").append(machine);
  return cause;
}

Finding explain(const Plan& plan, const Program& program, Failure failure) {
  Harness harness(widened(plan.fixed_at(failure)));
  const std::span<const Failure> failures = harness.test(program.root());
  Finding finding{.program = program,
                  .failure = std::move(failure),
                  .answers = answers_of(harness.runs()),
                  .original_size = program.size()};
  if (!has_configurations(finding.failure)) finding.first_break = closest_break(failures, finding.failure);
  return finding;
}

Finding investigate(const Plan& plan, const Program& program, const Failure& failure,
                    const std::function<bool()>& should_stop) {
  SameFailure same(plan, program, failure);
  ShrinkOptions options = same.shrink_options();
  options.should_stop = should_stop;
  const Program smallest = shrink(program, options).program;
  Finding finding = explain(plan, smallest, same.failure_on(smallest.root()));
  finding.original_size = program.size();
  return finding;
}

std::string ReplayCommand::on(const std::string& file, const Failure& failure) const {
  std::string command =
      shell_word(program) + " replay " + shell_word(file.starts_with('-') ? "./" + file : file);
  // A leak shows only between two runs.
  if (failure.oracle == space_oracle) command = shell_word(program) + " check";
  for (const std::string& flag : flags) command.append(" ").append(shell_word(flag));
  const bool needs_size = failure.segment_size && std::ranges::count(flags, "--segment-size") == 0;
  return needs_size ? fmt::format("{} --segment-size {}", command, *failure.segment_size) : command;
}

void save(Finding& finding, const std::string& folder, const ReplayCommand& replay) {
  const std::string file = folder + (folder.ends_with('/') ? "" : "/") + file_name_for(finding);
  const std::string command = replay.on(file, finding.failure);
  std::string machines;
  for (const std::string& machine : finding.failure.machines)
    machines.append(machines.empty() ? "" : " and ").append(machine);
  // There is no `expect` line: any one machine's answer, the reference's too, may be the wrong one.
  const std::string remarks[] = {
      fmt::format("found by {}, on {}: {}", finding.failure.oracle, machines, finding.failure.cause),
      fmt::format("from {}, shrunk from size {} to {}", finding.origin, finding.original_size,
                  finding.program.size()),
      "reproduce: " + command};
  write_file(file, print_case({.program = finding.program}, remarks));
  finding.file = file;
  finding.command = command;
}

}  // namespace lockstep
