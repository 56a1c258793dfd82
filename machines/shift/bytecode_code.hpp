#pragma once

#include <span>
#include <string>

#include "language/term.hpp"
#include "machines/dispatch.hpp"
#include "support/deep_recursion.hpp"

// The code of `vm`, laid out in one array. A body follows the instruction that owns it, and that
// instruction's operand is the address after the body.

namespace lockstep::bytecode {

enum class Op : std::uint8_t {
  constant,
  access,
  push_closure,
  ret,
  push_env,
  pop_env,
  call,
  shift,
  reset,
  /// Stands where a list of `vm` instructions runs out.
  end,
  halt,
};

using Address = std::uint32_t;

inline constexpr Address halt_address = 0;
inline constexpr Address entry_address = 1;

struct Instruction {
  Op op;
  /// A place in the pool of constants, a de Bruijn index, or an address.
  std::uint32_t operand;
};

constexpr bool has_body(Op op) { return op == Op::push_closure || op == Op::shift || op == Op::reset; }

/// A compiled program.
struct Image {
  std::span<const Instruction> code;
  std::span<const Value> constants;
};

/// Fills an image. No node of a term takes more than three instructions and one constant.
class Assembler {
 public:
  Assembler(Arena& arena, std::size_t nodes) {
    if (nodes > UINT32_MAX / 4) throw Arena::Exhausted{};
    code_ = arena.array<Instruction>(3 * nodes + 2);
    constants_ = arena.array<Value>(nodes);
  }

  Address emit(Op op, std::uint32_t operand = 0) {
    code_[next_] = {op, operand};
    return next_++;
  }

  /// Ends the body of the instruction at `owner`.
  void close(Address owner, Op last) { code_[owner].operand = emit(last) + 1; }

  std::uint32_t pool(Value constant) {
    constants_[pooled_] = constant;
    return pooled_++;
  }

  Image image() const { return {code_.first(next_), constants_.first(pooled_)}; }

 private:
  std::span<Instruction> code_;
  std::span<Value> constants_;
  Address next_ = 0;
  std::uint32_t pooled_ = 0;
};

template <class Self>
struct CompilerRules {
  /// ⟦c⟧ = Const c
  static void constant(Assembler& out, Value constant) { out.emit(Op::constant, out.pool(constant)); }

  /// ⟦t0 t1⟧ = PushEnv; ⟦t0⟧; PopEnv; ⟦t1⟧; Call
  static void application(Assembler& out, Term t0, Term t1) {
    out.emit(Op::push_env);
    term(out, t0);
    out.emit(Op::pop_env);
    term(out, t1);
    out.emit(Op::call);
  }

  /// PushClosure; ⟦t⟧; Return, or Shift or Reset; ⟦t⟧; End
  static void with_body(Assembler& out, Op op, Term body, Op last) {
    const Address owner = out.emit(op);
    term(out, body);
    out.close(owner, last);
  }

  static void term(Assembler& out, Term t) {
    if (stack_is_low()) return on_fresh_stack([&] { term(out, t); });
    switch (shift_term(t)) {
      case ShiftTerm::variable: out.emit(Op::access, as<Variable>(t).index()); break;
      case ShiftTerm::lambda: return Self::with_body(out, Op::push_closure, as<Binder>(t).body, Op::ret);
      case ShiftTerm::apply: return Self::application(out, as<Binary>(t).first, as<Binary>(t).second);
      case ShiftTerm::shift: return Self::with_body(out, Op::shift, as<Binder>(t).body, Op::end);
      case ShiftTerm::reset: return Self::with_body(out, Op::reset, as<Unary>(t).body, Op::end);
      case ShiftTerm::constant: return Self::constant(out, t);
    }
  }

  /// Halt; ⟦t⟧; End
  static Image compile(Arena& arena, Term program) {
    Assembler out(arena, size_of(program));
    out.emit(Op::halt);
    term(out, program);
    out.emit(Op::end);
    return out.image();
  }
};

struct Compiler : CompilerRules<Compiler> {};

/// One instruction, such as "Const 5" or "Reset →12".
std::string describe(const Image& image, Address address);

/// The program's code, a line for each instruction. It must be one that `bytecode` accepts.
std::string disassemble(const Core& core);

}  // namespace lockstep::bytecode
