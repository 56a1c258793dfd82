#include "machines/scapi/suspension.hpp"

#include "language/lower.hpp"
#include "machines/scapi/persistence.hpp"
#include "machines/scapi/wire.hpp"

namespace lockstep::scapi {
namespace {

Core current_code(Arena& arena, const Expr& program) {
  return machine.translation(arena, lower(arena, program));
}

/// The code that release 0.1.0 ran, and that its suspensions refer to: it lowered every body to a chain, and
/// resumed a continuation by pushP and pushSC.
Core first_release_code(Arena& arena, const Expr& program) {
  struct ResumesInTwoPushes : IntoPrompts {
    using IntoPrompts::IntoPrompts;
    Term again(Term p, Bound sk, Term body) override {
      return push_prompt(p, binary(arena(), Kind::push_subcont, use(sk), body));
    }
  };
  return translate_with<KeepingExceptions<ResumesInTwoPushes>>(arena, lower(arena, program, SIZE_MAX));
}

/// The code that the file was written for, if it is for this program.
Core code_for(std::string_view file, Arena& arena, const Expr& program) {
  const Core current = current_code(arena, program);
  return wire::fingerprint_in(file) == CodeIndex(current.term).fingerprint()
             ? current
             : first_release_code(arena, program);
}

/// Starts the program, and lets `go` take it as far as it will.
template <class Go>
Leg run_leg(const Core& core, const Limits& limits, Go go) {
  Runtime run;
  run.reset(limits);
  try {
    go(*machine.start(run, core), CodeIndex(core.term));
  } catch (const std::bad_alloc&) {
    run.stop(Reason::memory);
  }
  return {run.outcome(), run.steps(), run.max_depth(), run.words_copied()};
}

}  // namespace

Suspension suspend(const Expr& program, const Limits& limits) {
  Suspension result;
  Arena terms;
  result.leg =
      run_leg(current_code(terms, program), limits, [&](Execution& execution, const CodeIndex& code) {
        if (run_to_capture(execution)) result.bytes = write_suspension(state_in(execution), code);
      });
  return result;
}

Leg resume(const Expr& program, std::string_view bytes, const Limits& limits) {
  Arena terms;
  return run_leg(code_for(bytes, terms, program), limits, [&](Execution& execution, const CodeIndex& code) {
    read_suspension(bytes, code, state_in(execution));
    execution.runtime().note_depth(execution.depth());
    execution.run();
  });
}

}  // namespace lockstep::scapi
