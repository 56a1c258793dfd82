#include "machines/shift/vm.hpp"

#include "machines/faults/fault.hpp"

namespace lockstep::vm {
namespace {

struct ShiftKeepsStack : Rules {
  static State shift(Arena& arena, Code body, Environment vs, State rest) {
    return Rules::shift(arena, body, vs,
                        {rest.code, rest.stack, save(arena, rest.code, rest.stack, rest.dump)});
  }
};

struct CaptureSixteenSlots : Rules {
  static State shift(Arena& arena, Code body, Environment vs, State rest) {
    return Rules::shift(
        arena, body, vs,
        {rest.code, take(arena, rest.stack, std::min<std::size_t>(rest.stack.size(), 16)), rest.dump});
  }
};

struct ResumeForgetsDump : Rules {
  static State resume(Arena& arena, Value v, Saved saved, State rest) {
    return Rules::resume(arena, v, saved, {rest.code, rest.stack, {}});
  }
};

struct AccessHasThreeBits : CompilerRules<AccessHasThreeBits> {
  static Code variable(Arena& arena, std::uint32_t index, Code next) {
    return CompilerRules::variable(arena, index % 8, next);
  }
};

struct ResetOfCallIsDropped : CompilerRules<ResetOfCallIsDropped> {
  static bool mentions_shift(Term t) {
    if (stack_is_low()) return on_fresh_stack([&] { return mentions_shift(t); });
    if (t->kind == Kind::lambda) return mentions_shift(as<Binder>(t).body);
    return t->kind == Kind::shift || (t->kind == Kind::apply && (mentions_shift(as<Binary>(t).first) ||
                                                                 mentions_shift(as<Binary>(t).second)));
  }

  static Code reset(Arena& arena, Term body, Code next) {
    return mentions_shift(body) ? CompilerRules::reset(arena, body, next) : compile(arena, body, next);
  }
};

template <class Faulty>
struct CompiledBy : Rules {
  static Code compile(Arena& arena, Term program) { return Faulty::compile(arena, program, {}); }
};

template <class Faulty>
constexpr auto with = start_with<Transitions<Faulty>>;

constexpr Fault list[] = {
    {"vm/shift-keeps-stack", "the body of a shift returns into what was captured", "(list (shift k 0))",
     with<ShiftKeepsStack>},
    {"vm/capture-sixteen-slots", "a capture copies at most sixteen slots",
     "(list (shift k (k 0)) 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0)", with<CaptureSixteenSlots>},
    {"vm/resume-forgets-dump", "a resume starts a new dump", "(list (reset (shift k (k 0))))",
     with<ResumeForgetsDump>},
    {"vm/access-has-three-bits", "the compiler keeps three bits of a variable's index",
     "(lambda (a b c d e f g h i) a)", with<CompiledBy<AccessHasThreeBits>>},
    {"vm/reset-without-shift-dropped", "the compiler drops a reset that has no shift written inside it",
     "(reset 0)", with<CompiledBy<ResetOfCallIsDropped>>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::vm
