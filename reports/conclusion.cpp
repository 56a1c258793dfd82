#include "reports/conclusion.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "support/enum_table.hpp"
#include "support/wording.hpp"

namespace lockstep {
namespace {

/// Among fewer programs than this, a share may be chance.
constexpr std::uint64_t least_sample = 10;
/// More than one flaky program in so many is no pass.
constexpr std::uint64_t programs_for_each_flake = 100;
/// Fewer than one program in so many with a state to compare is no pass.
constexpr std::uint64_t programs_for_each_with_a_state = 10;

bool is_most_of(std::uint64_t part, std::uint64_t whole) { return whole >= least_sample && 2 * part > whole; }

/// A one-shot machine is shot by design, so that reason does not count.
Reason commonest_reason(const Tally::OfMachine& machine) {
  auto counts = machine.undecided_by;
  counts[index_of(Reason::shot)] = 0;
  return static_cast<Reason>(std::ranges::max_element(counts) - counts.begin());
}

std::string cause_in_words(Reason reason) {
  if (reason == Reason::none) return "";
  const std::string cause = fmt::format(", mostly by '{}'", name_of(reason));
  if (reason == Reason::memory) return cause + "; raise --memory, or lower --size";
  return reason == Reason::fuel || reason == Reason::work ? cause + "; raise --fuel, or lower --size" : cause;
}

std::string shortfall_of_machine(const Tally::OfMachine& machine) {
  const std::uint64_t shot = machine.undecided_by[index_of(Reason::shot)];
  const std::uint64_t undecided = machine.undecided - std::min(shot, machine.undecided);
  const Reason reason = commonest_reason(machine);
  if (!is_machine_limit(reason) || !is_most_of(undecided, machine.programs)) return {};
  return fmt::format("the machine {} left {} of its {} undecided{}", machine.name, with_commas(undecided),
                     count_of(machine.programs, "program"), cause_in_words(reason));
}

/// To follow the machine's name. One that can read back only some of its configurations may still pass.
std::string shortfall_of(const StepTally& steps) {
  const std::uint64_t compared = steps.expected - std::min(steps.missing, steps.expected);
  if (steps.undecided > steps.states()) return " gave mostly states that the reference leaves undecided";
  if (steps.expected > 0 && steps.states() == 0)
    return " gave no state to compare, though its adapter file has 'steps'";
  if (programs_for_each_with_a_state * compared >= steps.expected) return {};
  return fmt::format(" gave a state to compare on only {} of {}", with_commas(compared),
                     count_of(steps.expected, "program"));
}

/// What holds for chosen programs as well as for generated ones.
std::string shortfall_of(const OutsideTally& outside) {
  const std::uint64_t sent = outside.sent();
  const std::string& name = outside.name;
  if (outside.unconfirmed > 0)
    return fmt::format("{} failed on a program, and the time ran out before it could be tried again", name);
  if (sent == 0) return fmt::format("no program could be sent to {}", name);
  if (sent == outside.undecided) return fmt::format("{} decided no program", name);
  if (2 * outside.undecided > sent)
    return fmt::format("{} decided only {} of {} programs", name, sent - outside.undecided, sent);
  if (std::string shortfall = outside.steps ? shortfall_of(*outside.steps) : ""; !shortfall.empty())
    return name + shortfall;
  if (outside.flaky_answers > 0)
    return fmt::format("{} is flaky: it gave a wrong answer that did not repeat in a fresh process", name);
  if (programs_for_each_flake * outside.flaky > sent) {
    return fmt::format("{} is flaky on {} of {}, which is more than one in {}", name,
                       with_commas(outside.flaky), count_of(sent, "program"), programs_for_each_flake);
  }
  return {};
}

bool has_only_fed_parsers(const Report& report) {
  return report.tally.programs == 0 && std::ranges::any_of(report.targets, [](const TargetTally& row) {
           return row.inputs > 0 && row.is_parser();
         });
}

std::string shortfall_of_machines(const Report& report) {
  const Tally& tally = report.tally;
  const bool is_undecided = tally.outcomes[index_of(Ending::undecided)] == tally.programs;
  switch (report.job) {
    case Report::Job::check: return report.growth.empty() || report.outside ? shortfall_of_search(tally) : "";
    case Report::Job::gate: return shortfall_of_search(tally);
    case Report::Job::campaign: return has_only_fed_parsers(report) ? "" : shortfall_of_search(tally);
    case Report::Job::replay: return is_undecided && tally.programs > 0 ? "every program was undecided" : "";
    case Report::Job::run: return is_undecided ? "no machine finished" : "";
    case Report::Job::shrink:
    case Report::Job::faults: return {};
  }
  no_other_case();
}

std::string shortfall_of_outside(const Report& report) {
  if (!report.outside) return {};
  const bool is_search = report.is_search();
  return is_search ? shortfall_of_search(*report.outside) : shortfall_of(*report.outside);
}

std::string shortfall_of_fault(const Report& report) {
  const auto row = std::ranges::find(report.tally.machines, report.faulty_machine, &Tally::OfMachine::name);
  if (row == report.tally.machines.end() || row->programs > 0) return {};
  return "the seeded fault was never tried: the machine " + row->name + " runs none of these programs";
}

}  // namespace

std::string shortfall_of_search(const Tally& tally) {
  const std::uint64_t undecided = tally.outcomes[index_of(Ending::undecided)];
  if (is_most_of(undecided, tally.programs)) {
    const auto busiest = std::ranges::max_element(tally.machines, {}, &Tally::OfMachine::programs);
    const std::string which =
        undecided == tally.programs
            ? "every program was"
            : fmt::format("{} of {} were", with_commas(undecided), count_of(tally.programs, "program"));
    return which + " undecided" +
           (busiest == tally.machines.end() ? "" : cause_in_words(commonest_reason(*busiest)));
  }
  for (const Tally::OfMachine& machine : tally.machines) {
    if (std::string shortfall = shortfall_of_machine(machine); !shortfall.empty()) return shortfall;
  }
  return tally.vacuity();
}

std::string shortfall_of_search(const OutsideTally& outside) {
  std::map<std::string, std::uint64_t> kept_back = outside.not_sent;
  kept_back.erase(std::string(lacks_a_form));
  std::uint64_t offered = outside.sent();
  for (const auto& [reason, count] : kept_back) offered += count;
  if (outside.agreed == 0 && outside.known_failures() > 0)
    return fmt::format("{} agreed on no program: each failed by a known fault", outside.name);
  if (!is_most_of(offered - outside.sent(), offered)) return shortfall_of(outside);
  const auto commonest =
      std::ranges::max_element(kept_back, {}, [](const auto& entry) { return entry.second; });
  return fmt::format("only {} of {} could be sent to {}, mostly because {}", with_commas(outside.sent()),
                     count_of(offered, "program"), outside.name, commonest->first);
}

Conclusion conclude(const Report& report) {
  std::vector<std::string> problems;
  const auto add = [&](const std::string& problem) {
    if (!problem.empty() && std::ranges::count(problems, problem) == 0) problems.push_back(problem);
  };
  std::ranges::for_each(report.problems, add);
  std::ranges::for_each(report.damage, add);
  if (report.interrupted) return {Status::interrupted, problems};
  if (report.count_cases(Status::bad_input) > 0) return {Status::bad_input, problems};
  if (!report.problems.empty()) return {Status::not_done, problems};
  // A seeded fault that goes unnoticed is a finding about the harness itself.
  const bool missed_a_fault =
      std::ranges::any_of(report.hunts, [](const Hunt& hunt) { return !hunt.finding; });
  if (!report.findings.empty() || missed_a_fault) return {Status::found, problems};

  add(shortfall_of_outside(report));
  add(shortfall_of_machines(report));
  add(shortfall_of_fault(report));
  const bool is_whole = problems.empty() && report.count_cases(Status::not_done) == 0;
  return {is_whole ? Status::passed : Status::not_done, problems};
}

}  // namespace lockstep
