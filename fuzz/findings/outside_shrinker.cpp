#include "fuzz/findings/outside_shrinker.hpp"

#include <algorithm>
#include <unordered_map>

#include "fuzz/findings/shrinker.hpp"
#include "generators/reducers/reductions.hpp"
#include "language/parser.hpp"
#include "machines/catalogue.hpp"
#include "support/errors.hpp"

namespace lockstep {

namespace {

/// While shrinking, a short program that takes this many times as long as a trivial one is taken to hang.
constexpr double trivial_runs_in_a_hang = 10;
constexpr double least_seconds_in_a_hang = 0.2;
constexpr std::uint64_t most_steps_in_a_short_run = 20'000;

constexpr std::size_t misses_before_a_batch = 2;
constexpr std::size_t runs_in_a_walk = 1'000;
constexpr std::uint64_t restarts_in_a_walk = 3;
constexpr std::size_t most_earlier_programs_shrunk = 32;

class OutsideShrinker {
 public:
  OutsideShrinker(const Lineup& lineup, const Program& program, const Ruling& ruling,
                  const std::function<bool()>& should_stop)
      : adapter_(*lineup.against),
        should_stop_(should_stop),
        harness_({.machines = {*lineup.plan.find(reference_machine().name)}, .limits = lineup.plan.limits}),
        judge_(adapter_, should_stop),
        program_(program),
        ruling_(ruling) {}

  /// Shrinks quickly first, reusing the process and with a short time-out. If the result does not fail in a
  /// fresh process, shrinks again and confirms every step in a fresh process.
  std::pair<Program, Ruling> run() {
    const Program original = program_;
    const Ruling first = ruling_;
    try {
      harness_.test(program_.root());
      ending_ = reference_run(harness_).outcome.ending();
      may_resume_with_nothing_ = harness_.trial().resumed_with_nothing();
      if (!ruling_.before.empty()) return shrink_whole_run();
      seconds_in_a_hang_ =
          std::min(adapter_.timeout,
                   std::max(least_seconds_in_a_hang, trivial_runs_in_a_hang * seconds_for_trivial()));
      reduce();
      if (fails_afresh(program_.root())) return {program_, ruling_};
      program_ = original;
      ruling_ = first;
      is_careful_ = true;
      std::erase_if(known_, [](const auto& entry) { return entry.second; });
      reduce();
      ruling_.is_flaky = !fails_afresh(program_.root()) || ruling_.is_flaky;
    } catch (const Interrupted&) {
      return {program_, ruling_};
    }
    return {program_, ruling_};
  }

 private:
  double seconds_for_trivial() {
    judge_.driver().ask("0", adapter_.timeout);
    const Stopwatch stopwatch;
    judge_.driver().ask("0", adapter_.timeout);
    return stopwatch.seconds();
  }

  /// Each attempt takes a fresh process, so there is no haste to go wrong.
  std::pair<Program, Ruling> shrink_whole_run() {
    is_careful_ = true;
    judge_.shorten(last_question(), ruling_);
    reduce();
    for (std::size_t i = 0; i < std::min(ruling_.before.size(), most_earlier_programs_shrunk); ++i)
      shrink_earlier(i);
    judge_.shorten(last_question(), ruling_);
    return {program_, ruling_};
  }

  Question last_question() {
    harness_.test(program_.root());
    return question_in_run(program_.root());
  }

  /// For the program that the harness last tested.
  Question question_in_run(const Expr& program) {
    Question question = question_for(adapter_, program, harness_);
    question.before = ruling_.before;
    return question;
  }

  void shrink_earlier(std::size_t index) {
    Question run = last_question();
    const Ending ending = run.before[index].expected.ending();
    const auto still_fails = [&](const Expr& candidate) {
      harness_.test(candidate);
      const Ending now = reference_run(harness_).outcome.ending();
      if ((now != ending && now != Ending::value) ||
          !why_not_judged(adapter_, candidate, harness_, false).empty())
        return false;
      run.before[index] = question_for(adapter_, candidate, harness_);
      Ruling ruling = judge_.hear(run);
      if (!is_same_failure(ruling)) return false;
      ruling_ = std::move(ruling);
      return true;
    };
    // Often any program will do, and it is only their number that matters.
    if (still_fails(parse_program("0").root())) return;
    shrink(parse_program(ruling_.before[index].text), {.still_fails = still_fails,
                                                       .should_stop = should_stop_,
                                                       .vocabulary = adapter_.source_vocabulary(),
                                                       .is_slow = true});
  }

  void reduce() {
    ShrinkOptions options{.still_fails = [this](const Expr& candidate) { return still_fails(candidate); },
                          .should_stop = should_stop_,
                          .vocabulary = adapter_.source_vocabulary(),
                          .is_slow = true};
    program_ = shrink(Program(program_), options).program;
    if (is_careful_ || adapter_.mode == Adapter::Mode::file || ruling_.reply.is_misbehaviour()) return;

    // A server that stays up is quick enough for a short walk out of a local minimum.
    ShrinkOptions walk = options;
    walk.is_slow = false;
    walk.should_stop = [this, most = known_.size() + runs_in_a_walk,
                        restarts = judge_.driver().processes() + restarts_in_a_walk] {
      return known_.size() >= most || judge_.driver().processes() >= restarts ||
             (should_stop_ && should_stop_());
    };
    program_ = shrink(shrink(Program(program_), walk).program, options).program;
  }

  /// The question for a candidate. Unset if the reference ends differently on it, or it cannot be judged.
  std::optional<Question> question_on(const Expr& candidate) {
    harness_.test(candidate);
    const bool is_fit = reference_run(harness_).outcome.ending() == ending_ &&
                        why_not_judged(adapter_, candidate, harness_, may_resume_with_nothing_).empty();
    return is_fit ? std::optional(question_in_run(candidate)) : std::nullopt;
  }

  bool still_fails(const Expr& candidate) {
    const std::optional<Question> question = question_on(candidate);
    if (!question) return false;
    const bool is_short = !is_careful_ && reference_run(harness_).steps <= most_steps_in_a_short_run;
    if (!known_.contains(question->text) && misses_in_a_row_ >= misses_before_a_batch)
      rule_out_from(candidate);
    const auto [known, is_new] = known_.try_emplace(question->text, false);
    if (!is_new) return known->second;
    Ruling ruling = judge_.hear(*question, is_short ? seconds_in_a_hang_ : adapter_.timeout);
    known->second = is_same_failure(ruling) && (!is_careful_ || fails_afresh(candidate));
    misses_in_a_row_ = known->second ? 0 : misses_in_a_row_ + 1;
    if (known->second) adopt(candidate, std::move(ruling));
    return known->second;
  }

  /// Most candidates pass, so try this candidate and the shrinker's next ones in one batch, and remember the
  /// ones that pass.
  void rule_out_from(const Expr& candidate) {
    if (ending_ != Ending::value || ruling_.reply.is_misbehaviour() || !ruling_.before.empty() ||
        judge_.appetite() < 2)
      return;
    Reductions reductions(program_, adapter_.source_vocabulary());
    const Expr* next = reductions.next();
    while (next != nullptr && !(*next == candidate)) next = reductions.next();
    std::vector<Question> questions;
    for (; next != nullptr && questions.size() < judge_.appetite(); next = reductions.next()) {
      std::optional<Question> question = question_on(*next);
      if (question && !known_.contains(question->text)) questions.push_back(*std::move(question));
    }
    const std::size_t agreed = judge_.agreed_together(questions).size();
    for (std::size_t i = 0; i < agreed; ++i) known_.emplace(questions[i].text, false);
  }

  bool fails_afresh(const Expr& program) {
    harness_.test(program);
    judge_.driver().retire();
    Ruling ruling = judge_.hear(question_in_run(program));
    if (!is_same_failure(ruling)) return false;
    adopt(program, std::move(ruling));
    return true;
  }

  bool is_same_failure(const Ruling& ruling) const {
    return ruling.objects() && ruling.reply.kind == ruling_.reply.kind;
  }

  void adopt(const Expr& program, Ruling ruling) {
    program_ = Program::copy_of(program);
    ruling.is_flaky = ruling_.is_flaky;
    ruling_ = std::move(ruling);
  }

  const Adapter& adapter_;
  const std::function<bool()>& should_stop_;
  Harness harness_;
  Judge judge_;
  /// The latest program that failed, and the ruling on it.
  Program program_;
  Ruling ruling_;
  Ending ending_ = Ending::value;
  bool may_resume_with_nothing_ = false;
  double seconds_in_a_hang_ = 0;
  bool is_careful_ = false;
  std::size_t misses_in_a_row_ = 0;
  /// Whether each text that was sent fails.
  std::unordered_map<std::string, bool> known_;
};

}  // namespace

std::pair<Program, Ruling> shrink_against(const Lineup& lineup, const Program& program, const Ruling& ruling,
                                          const std::function<bool()>& should_stop) {
  return OutsideShrinker(lineup, program, ruling, should_stop).run();
}

}  // namespace lockstep
