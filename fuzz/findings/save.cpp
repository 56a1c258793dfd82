#include "fuzz/findings/save.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "language/case_file.hpp"
#include "language/printer.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/hash.hpp"
#include "support/terminal_text.hpp"

namespace lockstep {

namespace {

std::string file_name_for(const Finding& finding) {
  std::string stem = finding.failure.oracle;
  std::ranges::replace(stem, '~', '-');
  std::string text = print(finding.program.root());
  for (const std::string& earlier : finding.sent_before) text.append("\n").append(earlier);
  return fmt::format("{}-{:012x}.scm", stem, hash_of(text) >> 16U);
}

}  // namespace

std::string ReplayCommand::on(std::span<const std::string> paths, const Failure& failure) const {
  std::string command = shell_word(program) + " replay";
  for (const std::string& path : paths)
    command.append(" ").append(shell_word(path.starts_with('-') ? "./" + path : path));
  // A leak shows only between two runs of a loop, so it takes `check` and not `replay` to reproduce it.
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
  const std::string remarks[] = {
      fmt::format("found by {}, on {}: {}", finding.failure.oracle, machines, finding.failure.cause),
      fmt::format("from {}, shrunk from size {} to {}", finding.origin, finding.original_size,
                  finding.program.size()),
      "reproduce: " + command};
  write_file(file, print_case(finding.as_case(), remarks));
  finding.file = file;
  finding.command = command;
}

void save_findings(Report& report, const std::string& folder, const ReplayCommand& replay) {
  for (Finding& finding : report.findings) {
    try {
      save(finding, folder, replay);
    } catch (const JobError& error) {
      report.problems.emplace_back(error.what());
    }
  }
}

}  // namespace lockstep
