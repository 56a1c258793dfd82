#include "fuzz/campaign/triage.hpp"

#include <algorithm>

#include "fuzz/findings/investigate.hpp"
#include "fuzz/findings/shrinker.hpp"
#include "oracles/harness.hpp"

namespace lockstep::campaign {
namespace {

/// Shrinking a time-out waits this long for each candidate that still hangs.
constexpr unsigned seconds_for_a_candidate = 2;
constexpr std::string_view did_not_repeat = ", where it did not happen again in a fresh process";

FindingRecord shrunk_disagreement(FindingRecord record, const std::function<bool()>& should_stop) {
  // Shrink with the machines of all families, so that a fault has one cause whichever target met it.
  const Settings settings = settings_from(record.settings);
  const Plan plan = make_plan(settings.selection);
  const Finding seen = record.finding;
  Finding& finding = record.finding = investigate(plan, seen.program, seen.failure, should_stop);
  finding.origin = seen.origin;
  finding.seconds = seen.seconds;
  finding.programs = seen.programs;
  Harness harness(plan.fixed_at(finding.failure));
  const std::span<const Failure> failures = harness.test(finding.program.root());
  if (!failures.empty()) record.name_after(cause_under(settings.selection.fault, cause_of(failures)));
  return record;
}

std::optional<FindingRecord> shrunk_death(FindingRecord record, const Fuzzer& fuzzer,
                                          const std::function<bool()>& should_stop) {
  const Settings settings = settings_from(record.settings);
  const Target target = target_named(settings, record.target);
  const std::optional<Death> again = fuzzer.death_on(target, settings, record.input(), false);
  if (!again) {
    if (Death{.kind = record.finding.failure.oracle}.may_be_chance()) return std::nullopt;
    record.finding.origin += did_not_repeat;
    return record;
  }

  Fuzzer impatient = fuzzer;
  impatient.timeout = std::min(fuzzer.timeout, seconds_for_a_candidate);
  const auto dies_alike = [&](const std::string& input) {
    const std::optional<Death> death = impatient.death_on(target, settings, input, false);
    return death && death->what == again->what;
  };
  const ShrinkOptions options{
      .still_fails = [&](const Expr& program) { return dies_alike(input_of(program)); },
      .should_stop = should_stop};
  const std::string smallest = record.bytes
                                   ? shrink_bytes(*record.bytes, dies_alike, should_stop)
                                   : input_of(shrink(record.finding.program, options).program.root());

  // Without symbols, and with less time, shrinking may have strayed to another fault or to none.
  const std::optional<Death> last = fuzzer.death_on(target, settings, smallest, true);
  if (!last) return record;
  FindingRecord shrunk = fuzzer.record_of(*last, target, settings, smallest);
  if (shrunk.name != record.name) return record;
  shrunk.finding.original_size = record.finding.original_size;
  shrunk.finding.seconds = record.finding.seconds;
  shrunk.finding.programs = record.finding.programs;
  return shrunk;
}

}  // namespace

std::optional<FindingRecord> triage(FindingRecord pending, const Fuzzer& fuzzer,
                                    const std::function<bool()>& should_stop) {
  if (pending.is_death()) return shrunk_death(std::move(pending), fuzzer, should_stop);
  return shrunk_disagreement(std::move(pending), should_stop);
}

bool still_fails(const FindingRecord& record, const Fuzzer& fuzzer) {
  const Settings settings = settings_from(record.settings);
  if (record.is_death()) {
    // One that never repeated cannot be seen to be mended.
    return record.finding.origin.ends_with(did_not_repeat) ||
           fuzzer.death_on(target_named(settings, record.target), settings, record.input(), false);
  }
  return !Harness(make_plan(settings.selection)).test_every_way(record.finding.program.root()).empty();
}

std::string shrink_bytes(std::string bytes, const std::function<bool(const std::string&)>& still_fails,
                         const std::function<bool()>& should_stop) {
  for (std::size_t length = bytes.size() / 2; length > 0; length /= 2) {
    for (std::size_t begin = 0; begin < bytes.size() && length < bytes.size();) {
      if (should_stop()) return bytes;
      std::string shorter = std::string(bytes).erase(begin, length);
      if (still_fails(shorter)) {
        bytes = std::move(shorter);
      } else {
        begin += length;
      }
    }
  }
  return bytes;
}

}  // namespace lockstep::campaign
