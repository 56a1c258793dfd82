#pragma once

#include <functional>
#include <string>

#include "language/lower.hpp"
#include "language/parser.hpp"
#include "machines/catalogue.hpp"
#include "oracles/bisimulation.hpp"
#include "oracles/catalogue.hpp"
#include "oracles/relation.hpp"
#include "oracles/verdict.hpp"

namespace lockstep::testing {

/// One machine at the start of one program.
struct Stepped {
  Stepped(std::string_view name, std::string_view source, const Limits& limits = {})
      : machine(machine_named(name)), program(parse_program(source)), core(lower(arena, program.root())) {
    runtime.reset(limits);
    execution = machine.start(runtime, core);
  }

  /// The configuration, open to damage.
  template <class State>
  State& state() {
    return dynamic_cast<ExecutionOf<State>&>(*execution).state;
  }

  /// Runs to the end, and describes the outcome.
  std::string finish() {
    execution->run();
    return describe(runtime.outcome());
  }

  /// Steps to the end, and gives the names of the rules, with a space after each.
  std::string rules() {
    std::string names;
    while (execution->running()) {
      execution->step();
      names.append(machine.rules[runtime.last_rule()]).append(" ");
    }
    return names;
  }

  const Machine& machine;
  Arena arena;
  Program program;
  Core core;
  Runtime runtime;
  std::unique_ptr<Execution> execution;
};

/// Follows a relation, and offers the two machines to `damage` after each related pair until it returns true.
inline Verdict follow_damaged(std::string_view relation, std::string_view source,
                              const std::function<bool(Stepped& left, Stepped& right)>& damage) {
  const Oracle& oracle = oracle_named(relation);
  Stepped left(oracle.machines[0], source);
  Stepped right(oracle.machines[1], source);
  Side l(left.machine, *left.execution, size_of(left.core.term));
  Side r(right.machine, *right.execution, size_of(right.core.term));
  Memo memo;
  bool is_damaged = false;
  return drive(*oracle.relation(memo, *left.execution, *right.execution), l, r,
               [&] { is_damaged = is_damaged || damage(left, right); });
}

inline std::string cause_of(const Verdict& verdict) {
  return verdict.failure ? verdict.failure->cause : "none";
}

/// The step of the left machine at which the relation broke; 0 if it held.
inline std::uint64_t step_of(const Verdict& verdict) {
  return verdict.failure ? verdict.failure->snapshots[0].step : 0;
}

/// `open` so many times, then `middle`, then `close` as often.
inline std::string nest(std::size_t times, std::string_view open, std::string_view middle,
                        std::string_view close = ")") {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += open;
  text += middle;
  for (std::size_t i = 0; i < times; ++i) text += close;
  return text;
}

}  // namespace lockstep::testing
