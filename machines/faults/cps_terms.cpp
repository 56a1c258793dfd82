#include "machines/cps/standard.hpp"
#include "machines/cps/swap.hpp"
#include "machines/cps/transformation.hpp"
#include "machines/faults/fault.hpp"

// Faults in the transformation, in strip and name, and in the standard machine.

namespace lockstep {
namespace cps::term_faults {
namespace {

struct OperandFirst : Transformation {
  using Transformation::Transformation;
  Call operands(const Binary& call) override {
    const Operand argument = evaluate(call.second);
    return {evaluate(call.first), argument};
  }
};

struct TailCallWrapped : Transformation {
  using Transformation::Transformation;
  Term tail_call(Term t0, Term t1, Bound k) override {
    static constexpr Name v{"v"};
    const Term pass_on = give(arena(), lift(arena(), use(k), 1), variable(arena(), 0, &v));
    return serious(arena(), t0, t1, receiver(arena(), &v, pass_on));
  }
};

struct EscapeReturns : Transformation {
  using Transformation::Transformation;
  Term escape_to(Bound /*k*/) override {
    static constexpr Name value{"x"};
    const Bound x = bind(&value);
    const Bound own = bind_continuation();
    return close(x, own, give(arena(), use(own), use(x)));
  }
};

struct ThunkBorrowsContinuation : Transformation {
  using Transformation::Transformation;
  Term body_of(const Binder& lambda, Term body, Bound k) override {
    if (lambda.name == &unused_name && outer.name != nullptr) k = outer;
    const Bound before = std::exchange(outer, k);
    const Term result = in_tail(body, k);
    outer = before;
    return result;
  }
  Bound outer{};
};

struct StripsEveryName : Stripping {
  using Stripping::Stripping;
  Term chain_end(Term /*c*/) override { return star; }
};

struct StripLooksOneDeep : Stripping {
  using Stripping::Stripping;
  Term chain_end(Term c) override { return &innermost() - &binder_of(c) > 1 ? c : Stripping::chain_end(c); }
};

struct StripMarksEveryBinder : Stripping {
  using Stripping::Stripping;
  Scope open(const Function& f, std::uint32_t level) override {
    return {level, Sort::first_class, f.continuation};
  }
};

struct NameIgnoresReceivers : Naming {
  using Naming::Naming;
  Term chain_end(Term c) override { return c == star ? variable(arena(), 0, innermost().name) : c; }
};

struct NameTakesInnermost : Naming {
  using Naming::Naming;
  Term chain_end(Term /*c*/) override { return use(innermost()); }
};

struct BetaLiftsTooFar : standard::Rules {
  static Term contract(Runtime& run, const Serious& e) {
    const Term lifted = serious(run.arena, e.function, lift(run.arena, e.argument, 1), e.continuation);
    return Rules::contract(run, as<Serious>(lifted));
  }
};

struct EffectReturnsOperand : standard::Rules {
  static Term delta(Runtime& run, Value constant, Value t, Term c) {
    const Term next = Rules::delta(run, constant, t, c);
    const bool gives_void = next != nullptr && as<Serious>(next).argument == void_value;
    return gives_void ? give(run.arena, c, t) : next;
  }
};

template <class Faulty>
Core transformed_by(Arena& arena, const Core& source) {
  return Faulty(arena).of(source);
}

template <class Faulty>
Core stripped_by(Arena& arena, const Core& source) {
  Core core = into_cps(arena, source);
  core.term = Faulty(arena).of(core.term);
  return core;
}

/// The machine as it is, with another `name` in its state.
template <class Faulty>
std::unique_ptr<Execution> named_by(Runtime& run, const Core& core) {
  std::unique_ptr<Execution> execution = swapping::machine.start(run, core);
  static_cast<ExecutionOf<swapping::State>&>(*execution).state.name = [](Arena& arena, Term program) {
    return Faulty(arena).of(program);
  };
  return execution;
}

constexpr Fault faults[] = {
    {"cps-standard/operand-first", "the transformation evaluates the operand before the operator",
     "(append 0 0)", nullptr, transformed_by<OperandFirst>},
    {"cps-standard/tail-call-wrapped", "the transformation gives a tail call λv. k v instead of k",
     "(add1 0)", nullptr, transformed_by<TailCallWrapped>},
    {"cps-standard/escape-returns", "the function that call/cc passes returns to its own caller",
     "(call/cc 0)", nullptr, transformed_by<EscapeReturns>},
    {"cps-standard/thunk-borrows-continuation",
     "the transformation lets a thunk return to the continuation of the function around it", "(append 0 0)",
     nullptr, transformed_by<ThunkBorrowsContinuation>},
    {"cps-standard/beta-lifts-too-far", "β lifts an open argument over the binder that it removes",
     "(define x 0) 0", start_with<standard::Transitions<BetaLiftsTooFar>>},
    {"cps-standard/effect-returns-operand", "a primitive that gives void passes on its operand instead",
     "(display 0)", start_with<standard::Transitions<EffectReturnsOperand>>},
    {"cps-swap/strips-every-name", "strip writes every k as ⋆, not just the most recent", "(call/cc 0)",
     nullptr, stripped_by<StripsEveryName>},
    {"cps-swap/strip-looks-one-deep", "strip misses a k that is used two or more functions further in",
     "(let/cc k (k (let/cc j k)))", nullptr, stripped_by<StripLooksOneDeep>},
    {"cps-swap/strip-marks-every-binder", "strip writes every binder as λ¹, so every call copies the stack",
     "0", nullptr, stripped_by<StripMarksEveryBinder>},
    {"cps-swap/name-ignores-receivers", "name does not count the λv's between a ⋆ and its binder", "(- 0 0)",
     named_by<NameIgnoresReceivers>},
    {"cps-swap/name-takes-innermost", "name writes the most recent k for a first-class one too",
     "(call/cc 0)", named_by<NameTakesInnermost>},
};

}  // namespace
}  // namespace cps::term_faults

extern constinit const FaultList cps_term_faults = cps::term_faults::faults;

}  // namespace lockstep
