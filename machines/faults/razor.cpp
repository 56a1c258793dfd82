#include "machines/faults/fault.hpp"
#include "machines/razor/compose.hpp"
#include "machines/razor/cps.hpp"
#include "machines/razor/direct.hpp"
#include "machines/razor/frames.hpp"
#include "machines/razor/linear.hpp"
#include "machines/razor/stack.hpp"
#include "machines/razor/tree.hpp"

namespace lockstep::razor {

namespace direct {
namespace {

struct LiteralHasSevenBits : Rules {
  static Number lit(Number n) { return ((n & 127) ^ 64) - 64; }
};

struct Reassociates : Rules {
  template <class Eval>
  static Number diff(Runtime& run, Term e, Term e_prime, Eval eval) {
    if (is_lit(e_prime)) return Rules::diff(run, e, e_prime, eval);
    const Number m = Rules::diff(run, e, left_of(e_prime), eval);
    return minus(run, m, eval(right_of(e_prime)));
  }
};

}  // namespace
}  // namespace direct

namespace cps {
namespace {

struct SubSwapped : Rules {
  static State sub(Runtime& run, Continuation k, Number m, Number n) { return Rules::sub(run, k, n, m); }
};

struct SubForgetsContinuation : Rules {
  static State sub(Runtime& run, Continuation /*k*/, Number m, Number n) {
    return Rules::sub(run, halt(), m, n);
  }
};

}  // namespace
}  // namespace cps

namespace frames {
namespace {

struct RightOperandFirst : Rules {
  static State diff(Arena& arena, Term e, Term e_prime, Context context) {
    return Rules::diff(arena, e_prime, e, context);
  }
};

struct FrameAtWrongEnd : Rules {
  static State right(Arena& arena, Term e_prime, Number m, Context context) {
    return eval(e_prime, append(arena, context, push(arena, Frame{nullptr, m}, Context{})));
  }
};

}  // namespace
}  // namespace frames

namespace stack {
namespace {

struct SubLeavesOperand : RulesOf<SubLeavesOperand> {
  static Numbers sub(Runtime& run, Number n, Number m, Numbers s) {
    return RulesOf::sub(run, n, m, push(run.arena, m, s));
  }
};

struct ZeroIsNotPushed : RulesOf<ZeroIsNotPushed> {
  static void compile_diff(Term e, Term e_prime, Instruction*& out) {
    if (!is_lit(e_prime) || number_of(e_prime) != 0) return RulesOf::compile_diff(e, e_prime, out);
    compile(e, out);
    *out++ = {Op::sub, 0};
  }
};

}  // namespace
}  // namespace stack

namespace compose {
namespace {

struct B1ForB2 : Rules {
  static Function diff(Arena& arena, Function e, Function e_prime) {
    return b(arena, 1, e, b(arena, 1, e_prime, sub()));
  }
};

struct ComposedBackwards : Rules {
  static Function diff(Arena& arena, Function e, Function e_prime) { return Rules::diff(arena, e_prime, e); }
};

}  // namespace
}  // namespace compose

namespace tree {
namespace {

struct SubtreesSwapped : Rules {
  static const Tree* diff(Arena& arena, const Tree* e, const Tree* e_prime) {
    return Rules::diff(arena, e_prime, e);
  }
};

struct HoldsTwoOperands : Rules {
  static Operands enter(Arena& arena, const Operand& k, Operands more) {
    return splice(arena, k.held, std::min(k.r, 2U), more);
  }
};

struct RotationKeepsArity : Rules {
  static const Tree* rotate(Arena& arena, const Tree& outer) {
    return b(arena, outer.r, outer.g->g, b(arena, outer.r, outer.g->f, outer.f));
  }
};

}  // namespace
}  // namespace tree

namespace linear {
namespace {

struct AppendReverses : Rules {
  static Code append(Arena& arena, Code first, Code second) {
    return Rules::append(arena, reverse(arena, first), second);
  }
};

struct HaltAbsorbs : Rules {
  static Code append(Arena& arena, Code first, Code second) {
    return first.empty() ? first : Rules::append(arena, first, second);
  }
};

struct SubDropsStack : Rules {
  static Numbers b_sub(Runtime& run, Number n, Number m, Numbers /*s*/) {
    return Rules::b_sub(run, n, m, {});
  }
};

}  // namespace
}  // namespace linear

namespace {

constexpr Fault list[] = {
    {"razor-direct/literal-has-seven-bits", "a literal is cut to a signed immediate of seven bits", "64",
     start_with<direct::Transitions<direct::LiteralHasSevenBits>>},
    {"razor-direct/reassociates", "a − (b − c) is taken for (a − b) − c", "(- 0 (- 0 1))",
     start_with<direct::Transitions<direct::Reassociates>>},
    {"razor-cps/sub-swapped", "sub takes the left operand from the right", "(- 0 1)",
     start_with<cps::Transitions<cps::SubSwapped>>},
    {"razor-cps/sub-forgets-continuation", "sub gives its result to halt", "(- (- 0 0) 1)",
     start_with<cps::Transitions<cps::SubForgetsContinuation>>},
    {"razor-frames/right-operand-first", "the right operand goes first, and is then taken for the left",
     "(- 0 1)", start_with<frames::Transitions<frames::RightOperandFirst>>},
    {"razor-frames/frame-at-wrong-end", "a left value is added at the far end of the list", "(- (- 0 0) 1)",
     start_with<frames::Transitions<frames::FrameAtWrongEnd>>},
    {"razor-stack/sub-leaves-operand", "Sub pops only one of its operands", "(- 0 0)",
     start_with<stack::Transitions<stack::SubLeavesOperand>>},
    {"razor-stack/zero-is-not-pushed", "for e − 0 the compiler leaves out the Push, but not the Sub",
     "(- 0 0)", start_with<stack::Transitions<stack::ZeroIsNotPushed>>},
    {"razor-compose/b1-for-b2", "the right operand is composed with b¹", "(- 0 1)",
     start_with<compose::Transitions<compose::B1ForB2>>},
    {"razor-compose/composed-backwards", "the operands are composed in the other order", "(- 0 1)",
     start_with<compose::Transitions<compose::ComposedBackwards>>},
    {"razor-tree/subtrees-swapped", "the compiler puts the right operand first", "(- 0 1)",
     start_with<tree::Transitions<tree::SubtreesSwapped>>},
    {"razor-tree/holds-two-operands", "the interpreter keeps at most two operands of a composition",
     "(- 0 (- 0 (- 0 0)))", start_with<tree::Transitions<tree::HoldsTwoOperands>>},
    {"razor-tree/rotation-keeps-arity", "rotation writes bʳ for bʳ⁺ˢ", "(- 0 1)",
     start_with<tree::Transitions<tree::RotationKeepsArity>>},
    {"razor-linear/append-reverses", "append moves the first code over a link at a time, which reverses it",
     "(- 0 0)", start_with<linear::Transitions<linear::AppendReverses>>},
    {"razor-linear/halt-absorbs", "appending to Halt gives Halt", "0",
     start_with<linear::Transitions<linear::HaltAbsorbs>>},
    {"razor-linear/sub-drops-stack", "BSub keeps nothing under its result", "(- 0 (- 0 0))",
     start_with<linear::Transitions<linear::SubDropsStack>>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::razor
