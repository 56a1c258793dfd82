#pragma once

#include "language/term.hpp"
#include "machines/dispatch.hpp"
#include "support/deep_recursion.hpp"
#include "support/stack.hpp"

// The instructions and the compiler of Asai and Kitani, "Functional Derivation of a Virtual Machine for
// Delimited Continuations".

namespace lockstep {
class Picture;
}

namespace lockstep::vm {

enum class Op : std::uint8_t { constant, access, push_closure, ret, push_env, pop_env, call, shift, reset };

struct Instruction;
using Code = Stack<Instruction>;

struct Instruction {
  Op op;
  std::uint32_t index;
  Value constant;
  Code body;
};

/// Each rule gives ⟦t⟧; next.
template <class Self>
struct CompilerRules {
  static Code emit(Arena& arena, Op op, Code next) { return push(arena, Instruction{.op = op}, next); }

  /// ⟦c⟧ = Const c
  static Code constant(Arena& arena, Value constant, Code next) {
    return push(arena, Instruction{.op = Op::constant, .constant = constant}, next);
  }

  /// ⟦x⟧ = Access n
  static Code variable(Arena& arena, std::uint32_t index, Code next) {
    return push(arena, Instruction{.op = Op::access, .index = index}, next);
  }

  /// ⟦λx.t⟧ = PushClosure(⟦t⟧; Return)
  static Code lambda(Arena& arena, Term body, Code next) {
    return push(arena,
                Instruction{.op = Op::push_closure, .body = compile(arena, body, emit(arena, Op::ret, {}))},
                next);
  }

  /// ⟦t0 t1⟧ = PushEnv; ⟦t0⟧; PopEnv; ⟦t1⟧; Call
  static Code application(Arena& arena, Term t0, Term t1, Code next) {
    const Code operand = emit(arena, Op::pop_env, compile(arena, t1, emit(arena, Op::call, next)));
    return emit(arena, Op::push_env, compile(arena, t0, operand));
  }

  /// ⟦shift k.t⟧ = Shift(⟦t⟧)
  static Code shift(Arena& arena, Term body, Code next) {
    return push(arena, Instruction{.op = Op::shift, .body = compile(arena, body, {})}, next);
  }

  /// ⟦⟨t⟩⟧ = Reset(⟦t⟧)
  static Code reset(Arena& arena, Term body, Code next) {
    return push(arena, Instruction{.op = Op::reset, .body = compile(arena, body, {})}, next);
  }

  static Code compile(Arena& arena, Term t, Code next) {
    if (stack_is_low()) return on_fresh_stack([&] { return compile(arena, t, next); });
    switch (shift_term(t)) {
      case ShiftTerm::variable: return Self::variable(arena, as<Variable>(t).index(), next);
      case ShiftTerm::lambda: return Self::lambda(arena, as<Binder>(t).body, next);
      case ShiftTerm::apply: return Self::application(arena, as<Binary>(t).first, as<Binary>(t).second, next);
      case ShiftTerm::shift: return Self::shift(arena, as<Binder>(t).body, next);
      case ShiftTerm::reset: return Self::reset(arena, as<Unary>(t).body, next);
      case ShiftTerm::constant: return Self::constant(arena, t, next);
    }
    no_other_case();
  }
};

struct Compiler : CompilerRules<Compiler> {};

void draw_code(Picture& picture, Code code);

}  // namespace lockstep::vm
