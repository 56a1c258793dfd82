#pragma once

#include "machines/execution.hpp"
#include "machines/picture.hpp"
#include "support/deep_recursion.hpp"

// e ::= Lit n | Diff e e, the language of Gibbons, "Continuation-Passing Style, Defunctionalization,
// Accumulations, and Associativity". In the core, Diff e e' is the subtraction primitive applied to both.

namespace lockstep::razor {

using Number = std::int64_t;
using Numbers = Stack<Number>;

inline bool is_lit(Term e) { return e->kind == Kind::integer; }
inline Number number_of(Term lit) { return as<Integer>(lit).number; }
inline Term left_of(Term diff) { return as<Binary>(as<Binary>(diff).first).second; }
inline Term right_of(Term diff) { return as<Binary>(diff).second; }

/// m − n. Past 64 bits it ends the run, and what it gives is of no use.
inline Number minus(Runtime& run, Number m, Number n) {
  Number difference = 0;
  if (__builtin_sub_overflow(m, n, &difference)) run.stop(Reason::overflow);
  return difference;
}

inline void finish(Runtime& run, Number answer) { run.finish(integer(run.arena, answer)); }

inline Picture& draw_number(Picture& picture, Number n) { return picture.text(std::to_string(n)); }

inline void draw_numbers(Picture& picture, Numbers values) {
  picture.stack("stack").frames(values, [&](Number n) { draw_number(picture, n); });
}

/// A line in the catalogue. With no features, it runs the dialect `arith` alone.
constexpr Machine machine_of(std::string_view name, std::string_view summary,
                             std::span<const std::string_view> rules, decltype(Machine::start) start) {
  return {.name = name, .family = "razor", .summary = summary, .rules = rules, .start = start};
}

}  // namespace lockstep::razor
