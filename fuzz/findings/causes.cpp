#include "fuzz/findings/causes.hpp"

#include <algorithm>
#include <cmath>

#include "fuzz/findings/outside.hpp"
#include "language/printer.hpp"

namespace lockstep {
namespace {

constexpr std::uint64_t programs_in_the_sample = 400;
constexpr std::uint32_t size_in_the_sample = 40;
/// The share of their needs, weighted by rarity, that two witnesses of one fault have in common.
constexpr double least_resemblance = 0.5;
/// One program may show several faults.
constexpr int most_causes_in_a_program = 3;
/// A known hang is given this long to show that it has been mended.
constexpr double seconds_for_a_known_hang = 2;

std::uint64_t shrinkings_allowed(std::uint64_t programs_sent) {
  return 3 + static_cast<std::uint64_t>(std::sqrt(static_cast<double>(programs_sent)) / 10);
}

std::vector<Traits> sample_for(const Lineup& lineup) {
  GeneratorOptions options{.max_size = size_in_the_sample};
  lineup.against->narrow(options);
  Lineup frugal = lineup;
  frugal.plan.limits = {.fuel = fuel_for_generated_programs};
  std::vector<Traits> sample;
  Arena arena;
  for (std::uint64_t number = 0; number < programs_in_the_sample; ++number, arena.reset())
    sample.push_back(traits_as_sent(frugal, *generate(arena, options, 8 * number)));
  return sample;
}

/// In bits: how much it says of a program that it has all these traits.
double rarity_of(const Traits& needs, std::span<const Traits> sample) {
  const auto matches =
      std::ranges::count_if(sample, [&](const Traits& traits) { return has_all(traits, needs); });
  return std::log2(static_cast<double>(sample.size() + 1) / static_cast<double>(matches + 1));
}

/// A fault in running frames again often turns on details that no trait tells. What is left in its needs is
/// then mostly the witness's own scaffolding: a place for the continuation, a counter, a way out of the loop.
bool is_blurred(const Traits& needs) {
  const auto is_telling = [](const std::string& trait) {
    const int count = trait.starts_with("literal-") ? 0 : std::atoi(trait.c_str() + trait.rfind('-') + 1);
    return count >= 4 || trait.ends_with("-map");
  };
  // Only call/cc needs a loop in order to run frames again.
  const std::ptrdiff_t least_scaffolding = needs.contains("call/cc") ? 5 : 9;
  return needs.contains("reruns-1") && std::ranges::none_of(needs, is_telling) &&
         std::ranges::count_if(needs, std::not_fn(is_about_continuations)) >= least_scaffolding;
}

double resemblance_of(const Traits& a, const Traits& b, std::span<const Traits> sample) {
  if (is_blurred(a) && is_blurred(b)) return 1;
  Traits either = a;
  either.insert(b.begin(), b.end());
  double shared = 0;
  double whole = 0;
  for (const std::string& trait : either) {
    const double weight = rarity_of({trait}, sample);
    whole += weight;
    shared += a.contains(trait) && b.contains(trait) ? weight : 0;
  }
  return whole > 0 ? shared / whole : 0;
}

}  // namespace

bool Cause::explains(const Traits& traits) const {
  return std::ranges::any_of(needs, [&](const Traits& each) { return has_all(traits, each); });
}

void Cause::add(Traits more) {
  // Scaffolding in which two witnesses differ is needed by neither.
  if (!needs.empty() && is_blurred(needs[0]) && is_blurred(more)) {
    const Traits& shared = needs.back();
    std::erase_if(more, [&](const std::string& trait) {
      return !is_about_continuations(trait) && !shared.contains(trait);
    });
  }
  needs.push_back(std::move(more));
}

Causes::Causes(const Lineup& lineup, std::function<bool()> should_stop)
    : lineup_(lineup), should_stop_(std::move(should_stop)) {
  if (lineup.known.empty()) return;
  Judge judge(*lineup.against, should_stop_);
  Harness harness = reference_harness({});
  for (const KnownCase& known : lineup.known) add_known(known, judge, harness);
}

void Causes::add_known(const KnownCase& known, Judge& judge, Harness& harness) {
  const Adapter& adapter = *lineup_.against;
  const Program& program = known.test_case.program;
  Cause cause{{known.file, print(program.root()), KnownTally::State::not_sent}, program};
  harness.test(program.root());
  if (!kept_back(adapter, program.root(), harness, Author::user)) {
    Question question = question_for(adapter, program.root(), harness);
    question.before = questions_before(adapter, known.test_case, harness.plan().limits);
    const bool is_short = reference_run(harness).steps <= fuel_for_generated_programs;
    const Ruling ruling = judge.hear(
        question, is_short ? std::min(adapter.timeout, seconds_for_a_known_hang) : adapter.timeout);
    cause.tally.state = ruling.agrees() ? KnownTally::State::mended : KnownTally::State::fails;
    const std::vector<Traits>& recorded = known.test_case.needs;
    if (ruling.objects() && !question.before.empty()) {
      cause.objection = ruling.objection;
    } else if (ruling.objects() && !recorded.empty() &&
               has_all(traits_as_sent(lineup_, program.root()), recorded[0])) {
      cause.needs = recorded;
    } else if (ruling.objects()) {
      cause.needs = {needs_of_known(lineup_, {program, ruling}, {should_stop_})};
    }
  }
  causes_.push_back(std::move(cause));
}

bool Causes::should_avoid(const Expr& program, std::uint64_t programs_sent) const {
  const auto is_seen_enough = [&](const Cause& cause) {
    return cause.shrunk >= shrinkings_allowed(programs_sent);
  };
  if (const std::lock_guard lock(data_); std::ranges::none_of(causes_, is_seen_enough)) return false;
  const Traits traits = traits_as_sent(lineup_, program);
  const std::lock_guard lock(data_);
  return std::ranges::any_of(
      causes_, [&](const Cause& cause) { return is_seen_enough(cause) && cause.explains(traits); });
}

Cause* Causes::explaining(const Traits& traits) {
  const auto found =
      std::ranges::find_if(causes_, [&](const Cause& cause) { return cause.explains(traits); });
  return found == causes_.end() ? nullptr : &*found;
}

bool Causes::is_explained(const Traits& traits) { return explaining(traits) != nullptr; }

Cause* Causes::resembling(const Traits& needs) {
  if (sample_.empty() && !causes_.empty()) sample_ = sample_for(lineup_);
  Cause* nearest = nullptr;
  double best = least_resemblance;
  for (Cause& cause : causes_) {
    // Only its first needs count, or a chain of resemblances could lead anywhere. A fault that is much
    // commoner than the old one is a new one.
    if (cause.needs.empty() || rarity_of(needs, sample_) + 2 < rarity_of(cause.needs[0], sample_)) continue;
    const double resemblance = resemblance_of(needs, cause.needs[0], sample_);
    if (resemblance < best) continue;
    best = resemblance;
    nearest = &cause;
  }
  return nearest;
}

bool Causes::place(const Witness& failure, const std::function<void(Finding&)>& note_origin) {
  const std::lock_guard lock(placing_);
  const Traits traits = traits_as_sent(lineup_, failure.program.root());
  bool is_known = true;
  for (int count = 0; count < most_causes_in_a_program; ++count) {
    is_known = !place_once(failure, traits, note_origin).finding && is_known;
    // Shrinking may have slipped to a fault that the program itself does not show.
    if (is_explained(traits) || !failure.ruling.before.empty() || (should_stop_ && should_stop_())) break;
  }
  return is_known;
}

bool Causes::is_known(const Witness& failure) {
  for (Cause& cause : causes_) {
    if (cause.tally.state != KnownTally::State::fails || !(cause.witness.root() == failure.program.root()))
      continue;
    ++cause.tally.occurrences;
    return true;
  }
  const bool is_known = place(failure, [](Finding& /*finding*/) {});
  // The case is the finding, so its shrunk form is not wanted.
  while (causes_.back().finding) causes_.pop_back();
  return is_known;
}

const Cause& Causes::place_once(const Witness& failure, const Traits& traits,
                                const std::function<void(Finding&)>& note_origin) {
  Cause* cause = nullptr;
  if (!failure.ruling.before.empty()) {
    const auto same = std::ranges::find(causes_, failure.ruling.objection, &Cause::objection);
    cause = same == causes_.end() ? nullptr : &*same;
  }
  const auto is_off_limits = [&](const Traits& now) {
    return std::ranges::any_of(
        causes_, [&](const Cause& each) { return each.explains(now) && !each.explains(traits); });
  };
  WitnessOptions options{should_stop_, is_off_limits, [this](const Traits& now) { return is_explained(now); },
                         [this](const Traits& needs) { return resembling(needs) != nullptr; }};
  if (causes_.empty() || !failure.ruling.before.empty()) options = {should_stop_};
  const Witness witness = cause != nullptr ? failure : shrink_against(lineup_, failure, options);

  const bool is_alone = witness.ruling.before.empty();
  if (is_alone) cause = explaining(traits_as_sent(lineup_, witness.program.root()));
  const bool has_new_needs = cause == nullptr && witness.needs;
  if (has_new_needs) cause = resembling(*witness.needs);
  std::optional<Finding> finding;
  if (cause == nullptr) {
    finding = explain(lineup_, witness.program, witness.ruling);
    finding->original_size = failure.program.size();
    note_origin(*finding);
  }

  const std::lock_guard lock(data_);
  if (cause == nullptr)
    cause = &causes_.emplace_back(
        Cause{{}, witness.program, {}, is_alone ? "" : witness.ruling.objection, finding});
  if (has_new_needs) cause->add(*witness.needs);
  ++cause->tally.occurrences;
  for (Cause& each : causes_) each.shrunk += &each == cause || each.explains(traits) ? 1 : 0;
  if (cause->finding) {
    cause->finding->needs = cause->needs;
    cause->finding->occurrences = cause->tally.occurrences;
  }
  return *cause;
}

std::vector<Cause> Causes::all() const {
  const std::lock_guard lock(data_);
  return {causes_.begin(), causes_.end()};
}

std::vector<KnownTally> Causes::known() const {
  const std::lock_guard lock(data_);
  std::vector<KnownTally> tallies;
  for (const Cause& cause : causes_) {
    if (!cause.finding) tallies.push_back(cause.tally);
  }
  return tallies;
}

}  // namespace lockstep
