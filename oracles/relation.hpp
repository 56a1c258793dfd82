#pragma once

#include <functional>

#include "machines/execution.hpp"
#include "oracles/matcher.hpp"
#include "oracles/oracle.hpp"

namespace lockstep {

namespace detail {
struct Pairs;
}

/// One machine of a pair, as a relation moves it.
class Side {
 public:
  Side(const Machine& machine, Execution& execution, std::size_t program_size)
      : machine_(machine), execution_(execution), program_size_(program_size) {}

  const Machine& machine() const { return machine_; }
  const Execution& execution() const {
    execution_.playhead.show_counters(execution_.runtime());
    return execution_;
  }
  const Runtime& runtime() const { return execution().runtime(); }

  // The same as the runtime's, and quicker.
  bool running() const { return execution_.running(); }
  std::size_t last_rule() const {
    const detail::Playhead& playhead = execution_.playhead;
    return playhead.last_quiet != nullptr ? playhead.counters().rule : execution_.runtime().last_rule();
  }

  /// Whether `step_until` gave up, because the machine took more steps than its
  /// configuration could account for.
  bool overran() const { return overran_; }

  void step() {
    if (execution_.playhead.glide() || !execution_.running()) return;
    execution_.step();
    has_news_ = true;
    if (after_step) after_step(*this);
  }

  /// Steps until `arrived()` or the end of the run. The bound on steps allows a pass over the whole program
  /// for each frame, and two steps for each unit of work charged.
  template <class Arrived>
  void step_until(Arrived arrived) {
    // Most arrive within a few steps, for which no bound is needed.
    for (unsigned steps = 0;; ++steps, step()) {
      if (!execution_.running() || arrived()) return;
      if (steps == 16) break;
    }
    const std::uint64_t bound = runtime().steps() + 8 * (execution_.depth() + 2) * (program_size_ + 2);
    const std::uint64_t work_before = runtime().work();
    do {
      overran_ = runtime().steps() > bound + 2 * (runtime().work() - work_before);
      has_news_ |= overran_;
      if (overran_) return;
      step();
    } while (execution_.running() && !arrived());
  }

  /// For a trace.
  std::function<void(const Side&)> after_step;

 private:
  friend struct detail::Pairs;

  const Machine& machine_;
  Execution& execution_;
  std::size_t program_size_;
  bool overran_ = false;
  /// False while it has only glided, and so has neither ended nor changed its world.
  bool has_news_ = true;
};

/// A bisimulation: how two machines move from one related pair to the next, and when a pair is related.
/// The driver adds the worlds, the endings and the answers.
class Relation : public Matcher {
 public:
  using Matcher::Matcher;

  /// From the initial configurations to the first related pair.
  virtual void begin(Side& /*left*/, Side& /*right*/) {}
  /// To the next related pair.
  virtual void advance(Side& left, Side& right) = 0;
  /// Not asked once a run has ended without a value.
  virtual bool holds() = 0;

 private:
  friend struct detail::Pairs;

  /// The driver's loop, if it has been compiled for this very class.
  bool (*follow_)(Relation&, Side&, Side&, const std::function<void()>&, std::uint64_t&) = nullptr;
};

/// A relation that sees both configurations. Unless it says otherwise, one step matches one step.
template <class Left, class Right>
class RelationOn : public Relation {
 public:
  RelationOn(Memo& memo, const Execution& left, const Execution& right)
      : Relation(memo),
        left_(dynamic_cast<const ExecutionOf<Left>&>(left)),
        right_(dynamic_cast<const ExecutionOf<Right>&>(right)) {}

  void advance(Side& left, Side& right) override {
    left.step();
    for (unsigned steps = steps_matching(left.last_rule()); steps > 0; --steps) right.step();
  }

  bool holds() final { return related(left_state(), right_state()); }

 protected:
  virtual bool related(const Left& left, const Right& right) = 0;

  /// How many steps on the right match this rule on the left.
  virtual unsigned steps_matching(std::size_t /*left_rule*/) const { return 1; }

  const Left& left_state() const { return left_.shown(); }
  const Right& right_state() const { return right_.shown(); }

 private:
  friend struct detail::Pairs;

  const ExecutionOf<Left>& left_;
  const ExecutionOf<Right>& right_;
};

/// A weak bisimulation: each side goes its own way from one meeting point to the next.
template <class Left, class Right>
class MeetingRelation : public RelationOn<Left, Right> {
 public:
  using RelationOn<Left, Right>::RelationOn;

  void begin(Side& left, Side& right) final {
    left.step_until([this] { return left_has_arrived(this->left_state()); });
    right.step_until([this] { return right_has_arrived(this->right_state()); });
  }

  void advance(Side& left, Side& right) final {
    left.step();
    right.step();
    begin(left, right);
  }

 protected:
  virtual bool left_has_arrived(const Left& left) const = 0;
  virtual bool right_has_arrived(const Right& right) const = 0;
};

/// For `Oracle::check`, where `Oracle::relation` is set.
Verdict check_relation(Trial& trial, const Oracle& oracle, const Subjects& subjects);

template <class R>
constexpr Oracle relation_oracle(std::string_view name, std::string_view left, std::string_view right,
                                 std::string_view summary) {
  return {.name = name,
          .kind = OracleKind::relation,
          .summary = summary,
          .machines = {left, right},
          .check = check_relation,
          .relation = [](Memo& memo, const Execution& l, const Execution& r) -> std::unique_ptr<Relation> {
            return std::make_unique<R>(memo, l, r);
          }};
}

}  // namespace lockstep
