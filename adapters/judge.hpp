#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "adapters/driver.hpp"
#include "adapters/notation.hpp"
#include "adapters/outside_tally.hpp"
#include "oracles/harness.hpp"
#include "support/stopwatch.hpp"

namespace lockstep {

/// A program as it is sent, and what the reference made of it.
struct Question {
  std::string text;
  Outcome expected;
};

struct Ruling {
  Reply reply;
  /// Empty unless the reply cannot be right. It is the same for all programs that fail in the same way.
  std::string objection;
  /// It objects, but the two runs that it took did not fail alike.
  bool is_flaky = false;

  bool objects() const { return !objection.empty(); }
  bool agrees() const { return !objects() && reply.is_decided(); }
};

/// A harness with the reference alone.
Harness reference_harness(const Limits& limits);

/// The reference's run of the program that the harness last tested.
const Run& reference_run(const Harness& harness);

/// Why an outside implementation cannot be held to that run, or nothing if it can. Implementations differ on
/// a continuation that is called with nothing, so only a program that somebody wrote may do that.
std::string why_not_judged(const Adapter& adapter, const Expr& program, Harness& harness, bool is_written);

/// Holds an outside implementation's answers against the reference's. For one thread.
/// Any call may throw Interrupted, or a JobError if the implementation will not start.
class Judge {
 public:
  explicit Judge(const Adapter& adapter, std::function<bool()> interrupted = {});

  /// One run, in the process that there is, and not counted.
  Ruling hear(const Question& question, double seconds);
  Ruling hear(const Question& question) { return hear(question, adapter_.timeout); }

  /// Counted. It objects only to what fails again in a fresh process; anything else is noted as flaky.
  Ruling rule(const Question& question);

  /// Rules on each in turn, for as long as `take` says so. Several may share a file.
  void rule_each(std::span<const Question> questions,
                 const std::function<bool(std::size_t, const Ruling&)>& take);
  /// Runs them in one file, and gives the rulings up to the first that does not agree. They are not counted.
  std::vector<Ruling> agreed_together(std::span<const Question> questions);
  /// How many questions `rule_each` can make use of at once.
  std::size_t appetite();

  void note_not_sent(const std::string& reason) { ++tally_.not_sent[reason]; }

  Driver& driver() { return *driver_; }
  OutsideTally tally() const;

 private:
  Ruling weigh(const Outcome& expected, Reply reply);
  std::string objection_to(const Outcome& expected, const Reply& reply) const;
  /// Asks how the implementation prints whatever might explain a difference. False if that is all known.
  bool learn_notation(const Outcome& expected, const Reply& reply);
  void learn_spellings(Unwritable kind);
  /// What it prints for a program, if it has the forms in it and gives a value.
  std::optional<std::string> printed_for(std::string_view source);
  Ruling counted(Ruling ruling);

  const Adapter& adapter_;
  Stopwatch stopwatch_;
  std::unique_ptr<Driver> driver_;
  ForeignNotation notation_;
  std::array<bool, unwritable_texts.size()> has_asked_spelling_{};
  bool has_asked_about_break_ = false;
  /// Batches that went wrong although their programs pass alone.
  std::uint64_t spoilt_batches_ = 0;
  std::uint64_t batches_ = 0;
  std::string previous_program_;
  OutsideTally tally_;
};

/// For the program that the harness last tested.
Question question_for(const Adapter& adapter, const Expr& program, const Harness& harness);

}  // namespace lockstep
