#include "machines/scapi/suspension.hpp"

#include "language/lower.hpp"
#include "machines/scapi/persistence.hpp"

namespace lockstep::scapi {
namespace {

/// Starts the program, and lets `go` take it as far as it will.
template <class Go>
Leg run_leg(const Expr& program, const Limits& limits, Go go) {
  Arena terms;
  Runtime run;
  run.reset(limits);
  try {
    const Core core = machine.translation(terms, lower(terms, program));
    go(*machine.start(run, core), CodeIndex(core.term));
  } catch (const std::bad_alloc&) {
    run.stop(Reason::memory);
  }
  return {run.outcome(), run.steps(), run.max_depth(), run.words_copied()};
}

}  // namespace

Suspension suspend(const Expr& program, const Limits& limits) {
  Suspension result;
  result.leg = run_leg(program, limits, [&](Execution& execution, const CodeIndex& code) {
    if (run_to_capture(execution)) result.bytes = write_suspension(state_in(execution), code);
  });
  return result;
}

Leg resume(const Expr& program, std::string_view bytes, const Limits& limits) {
  return run_leg(program, limits, [&](Execution& execution, const CodeIndex& code) {
    read_suspension(bytes, code, state_in(execution));
    execution.runtime().note_depth(execution.depth());
    execution.run();
  });
}

}  // namespace lockstep::scapi
