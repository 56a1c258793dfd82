#include "oracles/steps/check.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "language/parser.hpp"
#include "language/parser_variants.hpp"
#include "language/write_value.hpp"
#include "machines/catalogue.hpp"
#include "oracles/steps/difference.hpp"
#include "oracles/steps/meaning.hpp"
#include "oracles/steps/pictures.hpp"
#include "support/errors.hpp"
#include "support/wording.hpp"

namespace lockstep::steps {
namespace {

/// How far beyond its allowance a state is looked for, so as to say that the machine is only coarser.
constexpr std::uint64_t reductions_looked_ahead = 32;
constexpr std::size_t longest_quotation = 120;

/// Where the reduction semantics stands.
struct Position {
  Reduction reached;
  std::uint64_t reductions = 0;
};

/// What a step is blamed for, and where the semantics would then stand.
struct Objection {
  std::string_view oracle;
  std::string words;
  std::optional<Position> expected = {};
};

std::string why_unreadable(std::string_view text, const InputError& error) {
  try {
    const OpenTerm open = parse_open_term(text);
    if (!open.free_variables.empty())
      return fmt::format("its state is not closed: {} is free",
                         shortened(open.free_variables.front().text(), longest_quotation));
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the first error says why
  }
  const std::string_view message = error.what();
  return fmt::format("its state cannot be read: {}", message.substr(0, message.find('\n')));
}

/// Goes through the steps of one account.
class Walk {
 public:
  Walk(const Account& account, const Oracles& oracles, Runtime& run)
      : account_(account),
        oracles_(oracles),
        program_(parse_program(account.program)),
        meanings_(program_.root(), run),
        state_{account.program, program_, meanings_.of_program()},
        before_(state_),
        position_{{&program_.root(), "start"}} {}

  /// Adds the rows from `trace.skipped_rows` on.
  void record_in(Trace& trace, std::size_t most_rows) {
    trace_ = &trace;
    most_rows_ = most_rows;
  }

  /// The rows up to the break, or all of them.
  std::uint64_t rows() const { return rows_; }

  StepVerdict run() {
    verdict_.needs_steps = !is_value(program_.root());
    if (is_recording())
      row_ = {{{snapshot_at(0, picture_of(step_at(0), &state_))}, {reference_side(position_)}}};
    end_row();
    const std::vector<ReportedStep>& list = account_.steps.list;
    for (std::size_t number = 1; number <= list.size() && (watches_meaning() || watches_reduction());
         ++number)
      take(number);
    if (watches_reduction() && account_.has_ended && !account_.steps.is_cut) require_end();
    if (!row_[0].empty()) end_row();
    return verdict_;
  }

 private:
  bool watches_meaning() const { return oracles_.meaning && !verdict_.meaning.broke && !is_unreadable_; }
  bool watches_reduction() const {
    return oracles_.reduction && !verdict_.reduction.broke && !is_unreadable_;
  }

  const ReportedStep& step_at(std::size_t number) const {
    static const ReportedStep start{.rule = "start"};
    return number == 0 ? start : account_.steps.list[number - 1];
  }

  void take(std::size_t number) {
    const ReportedStep& step = step_at(number);
    allowance_ += oracles_.reductions_per_step;
    if (!step.state && step.flaw.empty()) {
      if (is_recording() && row_[0].size() <= most_rows_)
        row_[0].push_back(snapshot_at(number, picture_of(step, nullptr)));
      return;
    }
    before_ = std::exchange(state_, {step.state ? std::string_view(*step.state) : ""});
    state_number_ = number;
    const std::string flaw = step.flaw.empty() ? read_state() : step.flaw;
    if (!state_.program) {
      is_unreadable_ = true;
      (oracles_.meaning ? verdict_.meaning : verdict_.reduction).broke = true;
      return blame(number, {oracles_.meaning ? meaning_oracle : reduction_oracle, flaw});
    }
    const Expr& state = state_.program->root();
    const std::optional<Objection> by_meaning =
        watches_meaning() ? check_meaning(state, step.written) : std::nullopt;
    const std::optional<Objection> by_reduction = watches_reduction() ? check_reduction(state) : std::nullopt;
    if (by_meaning)
      return blame(number,
                   {meaning_oracle, by_meaning->words, by_reduction ? by_reduction->expected : std::nullopt});
    if (by_reduction) return blame(number, *by_reduction);
    if (is_recording()) {
      row_[0].push_back(snapshot_at(number, picture_of(step, &state_)));
      if (!oracles_.reduction) row_[1] = {reference_side(position_)};
    }
    end_row();
  }

  /// Says why it cannot, if it cannot.
  std::string read_state() {
    if (state_.text.size() > most_bytes_in_a_state)
      return fmt::format("its state has {}, which is over 1 MiB", count_of(state_.text.size(), "byte"));
    try {
      state_.program = parse_program(state_.text, "state");
    } catch (const InputError& error) {
      return why_unreadable(state_.text, error);
    }
    return {};
  }

  /// The state, run as a program, ends as the original does, and writes the rest of its output.
  std::optional<Objection> check_meaning(const Expr& state, std::uint64_t written) {
    state_.meaning = meanings_.of_state(state);
    if (!state_.meaning) {
      ++verdict_.undecided;
      return std::nullopt;
    }
    ++verdict_.meaning.checks;
    const std::string words =
        state_.meaning->decided()
            ? objection_to(*state_.meaning, written)
            : fmt::format("its state does not end within {}, and the program ends in {}",
                          count_of(meanings_.steps_enough_for(state), "step"),
                          with_commas(meanings_.steps_of_program()));
    verdict_.meaning.broke = !words.empty();
    return words.empty() ? std::nullopt : std::optional(Objection{meaning_oracle, words});
  }

  std::string objection_to(const Outcome& meaning, std::uint64_t written) const {
    const Outcome& whole = meanings_.of_program();
    const auto quoted = [](std::string_view text) {
      return shortened(string_literal(text), longest_quotation);
    };
    const std::string_view output = account_.output.value_or(whole.output);
    if (!meanings_.ends_alike(meaning)) {
      return fmt::format("its state gives {}, and the program gives {}",
                         in_words({meaning.reason, meaning.value}), in_words({whole.reason, whole.value}));
    }
    if (written > output.size())
      return fmt::format("'written' is {}, and the output has {}", written, count_of(output.size(), "byte"));
    const std::string_view so_far = output.substr(0, written);
    if (whole.output.size() == written + meaning.output.size() && whole.output.starts_with(so_far) &&
        whole.output.ends_with(meaning.output))
      return {};
    return fmt::format(
        "by 'written' the output so far is {}, and its state writes {}, but the program writes {}",
        quoted(so_far), quoted(meaning.output), quoted(whole.output));
  }

  std::optional<Position> after(const Position& position) {
    const std::optional<Reduction> next = reduce(Syntax(arena_), *position.reached.term);
    return next ? std::optional(Position{*next, position.reductions + 1}) : std::nullopt;
  }

  static bool is_at(const Position& position, const Expr& state) {
    return position.reached.term->size == state.size && !first_difference(*position.reached.term, state);
  }

  /// The state is the term that the semantics had reached, or one that the allowance lets it reach.
  std::optional<Objection> check_reduction(const Expr& state) {
    ++verdict_.reduction.checks;
    const std::uint64_t allowed = std::exchange(allowance_, 0);
    std::optional<Position> found = position_;
    for (std::uint64_t taken = 0; found && !is_at(*found, state); ++taken) {
      found = taken < allowed + reductions_looked_ahead ? after(*found) : std::nullopt;
      if (found && is_recording() && row_[1].size() <= most_rows_) row_[1].push_back(reference_side(*found));
    }
    if (found && found->reductions - position_.reductions <= allowed) {
      position_ = *found;
      return std::nullopt;
    }
    verdict_.reduction.broke = true;
    const std::optional<Position> next = after(position_);
    std::string words = !next          ? "its state has changed, though the term before has no reduction"
                        : allowed == 1 ? "its state is neither the term before nor its reduct"
                                       : fmt::format("its state is not within {} of the term before",
                                                     count_of(allowed, "reduction"));
    if (found) {
      words = fmt::format("its state skips ahead by {}, where it may make {}",
                          count_of(found->reductions - position_.reductions, "reduction"), allowed);
    }
    return Objection{reduction_oracle, words, next.value_or(position_)};
  }

  /// The last state is the value or the stuck term, but for what the steps after it may still do.
  void require_end() {
    std::optional<Position> left = after(position_);
    const std::optional<Position> next = left;
    for (; left && allowance_ > 0; --allowance_) left = after(*left);
    if (!left) return;
    verdict_.reduction.broke = true;
    const std::size_t last = account_.steps.list.size();
    if (state_number_ == last) --rows_;
    if (state_number_ == last && is_recording()) trace_->rows.pop_back();
    if (state_number_ != last && !row_[0].empty()) row_[0].pop_back();
    blame(last, {reduction_oracle,
                 "the list ends here and is not cut, but its steps have not reached a value or a stuck term",
                 next});
  }

  void blame(std::size_t number, const Objection& objection) {
    if (verdict_.failure) return;
    const ReportedStep& step = step_at(number);
    const bool is_at_state = number == state_number_;
    const SeenState* const state = is_at_state && (step.state || number == 0) ? &state_ : nullptr;
    const SeenState* const before = number == 0 ? nullptr : is_at_state ? &before_ : &state_;
    for (SeenState* const each : {&state_, &before_}) {
      if (each->program && !each->meaning) each->meaning = meanings_.of_state(each->program->root());
    }
    const Expr* const expected = objection.expected ? objection.expected->reached.term : nullptr;
    const Expr* const given = expected != nullptr && state_.program ? &state_.program->root() : nullptr;
    const StepSnapshot own = snapshot_at(number, picture_of(step, state, before, expected));
    const StepSnapshot other = reference_side(objection.expected.value_or(position_), given);
    verdict_.failure = {.oracle = std::string(objection.oracle),
                        .machines = {account_.machine, std::string(reference_machine().name)},
                        .cause = fmt::format("step {} ({}): {}", number, step.rule, objection.words),
                        .snapshots = {own, other}};
    row_[0].push_back(own);
    row_[1] = {other};
    if (trace_ != nullptr) trace_->rows.push_back(std::exchange(row_, {}));
    row_ = {};
    ++rows_;
  }

  StepSnapshot snapshot_at(std::size_t number, Snapshot picture) const {
    return {account_.machine, step_at(number).rule, number, std::move(picture)};
  }

  /// The term of the semantics; or, with meanings alone, how the reference ends and what it has yet to write.
  StepSnapshot reference_side(const Position& position, const Expr* given = nullptr) const {
    if (oracles_.reduction) return snapshot_of(position.reached, position.reductions, given);
    Outcome rest = meanings_.of_program();
    rest.output.erase(0, step_at(state_number_).written);
    return {std::string(reference_machine().name), "stop", meanings_.steps_of_program(), {}, rest};
  }

  bool is_recording() const {
    return trace_ != nullptr && !verdict_.failure && rows_ >= trace_->skipped_rows &&
           rows_ - trace_->skipped_rows < most_rows_;
  }

  void end_row() {
    if (is_recording()) trace_->rows.push_back(std::exchange(row_, {}));
    if (!verdict_.failure) ++rows_;
  }

  const Account& account_;
  const Oracles& oracles_;
  Program program_;
  Meanings meanings_;
  /// The latest state, the step that gave it, and the state before that.
  SeenState state_;
  std::size_t state_number_ = 0;
  SeenState before_;
  bool is_unreadable_ = false;

  Arena arena_;
  Position position_;
  /// The reductions that the steps since the latest state may have made.
  std::uint64_t allowance_ = 0;
  StepVerdict verdict_;

  Trace* trace_ = nullptr;
  std::size_t most_rows_ = 0;
  std::uint64_t rows_ = 0;
  Trace::Row row_;
};

}  // namespace

StepVerdict check(const Account& account, const Oracles& oracles, Runtime& run) {
  return Walk(account, oracles, run).run();
}

Trace trace(const Account& account, const Oracles& oracles, Runtime& run, std::size_t most_rows) {
  Walk survey(account, oracles, run);
  const std::optional<Failure> failure = survey.run().failure;
  const std::uint64_t beyond = survey.rows() - std::min<std::uint64_t>(survey.rows(), most_rows);
  Trace result{.machines = {account.machine,
                            std::string(oracles.reduction ? semantics_name : reference_machine().name)},
               .relation = failure ? failure->oracle
                                   : std::string(oracles.reduction ? reduction_oracle : meaning_oracle),
               .skipped_rows = failure ? beyond : 0,
               .is_cut_short = !failure && beyond > 0,
               .failure = failure};
  Walk walk(account, oracles, run);
  walk.record_in(result, most_rows);
  walk.run();
  return result;
}

}  // namespace lockstep::steps
