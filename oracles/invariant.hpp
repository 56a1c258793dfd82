#pragma once

#include "machines/execution.hpp"
#include "oracles/matcher.hpp"
#include "oracles/oracle.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// A property of every configuration of one machine.
class Invariant : public Inspector {
 public:
  explicit Invariant(Trial& trial) : Inspector(trial.fresh_memo()) {}

  /// Asked before each step. A check that walks the whole configuration spends the run's work.
  virtual bool holds() = 0;
};

template <class State>
class InvariantOn : public Invariant {
 public:
  InvariantOn(Trial& trial, Execution& execution)
      : Invariant(trial), execution_(dynamic_cast<ExecutionOf<State>&>(execution)) {}

  bool holds() final { return holds_of(execution_.shown()); }

 protected:
  virtual bool holds_of(const State& state) = 0;
  Runtime& runtime() {
    execution_.playhead.stop_gliding(execution_.runtime());
    return execution_.runtime();
  }
  const World& world() const { return execution_.runtime().world; }

 private:
  ExecutionOf<State>& execution_;
};

Failure failure_of(const Invariant& invariant, const Machine& machine, Execution& execution);

/// Steps the machine until the invariant breaks or the run ends.
template <class I>
[[gnu::flatten]] Verdict watch(I& invariant, const Machine& machine, Execution& execution) {
  Verdict verdict;
  try {
    while (execution.running()) {
      ++verdict.checks;
      if (!invariant.holds()) [[unlikely]] {
        verdict.failure = failure_of(invariant, machine, execution);
        break;
      }
      if (!execution.playhead.glide()) execution.step();
    }
  } catch (const std::bad_alloc&) {
    return verdict.given_up();  // The invariant's own memory is bounded like a run's. It held up to here.
  }
  return execution.runtime().reason() == Reason::memory ? verdict.given_up() : verdict;
}

template <class I>
constexpr Oracle invariant_oracle(std::string_view name, std::string_view machine, std::string_view summary,
                                  OracleKind kind = OracleKind::invariant) {
  return {.name = name,
          .kind = kind,
          .summary = summary,
          .machines = {machine},
          .check = [](Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) -> Verdict {
            const std::unique_ptr<Execution> execution = trial.follow(*subjects[0], 0);
            if (execution == nullptr) return Verdict{}.given_up();
            I invariant(trial, *execution);
            return watch(invariant, *subjects[0], *execution);
          }};
}

/// For an invariant that spends no work and uses no memo. It can be an `Escort`.
template <class I>
constexpr Oracle passive_invariant_oracle(std::string_view name, std::string_view machine,
                                          std::string_view summary) {
  Oracle oracle = invariant_oracle<I>(name, machine, summary);
  oracle.invariant = [](Trial& trial, Execution& execution) -> std::unique_ptr<Invariant> {
    return std::make_unique<I>(trial, execution);
  };
  return oracle;
}

}  // namespace lockstep
