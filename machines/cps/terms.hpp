#pragma once

#include <string>

#include "language/runtime.hpp"
#include "language/term.hpp"

// The terms of Danvy, "Formalizing Implementation Strategies for First-Class Continuations":
//
//     p ::= λk.e      e ::= t t c | c t      t ::= constant | x | v | λx.λk.e      c ::= λv.e | k
//
// All three kinds of variable share one run of de Bruijn indices. λ⋆ keeps its place in it, so stripping
// a term changes no index.

namespace lockstep {
class Picture;
}

namespace lockstep::cps {

/// The label of a node that is neither a constant nor a variable.
enum class Sort : std::uint8_t {
  named,         ///< λx.λk.e
  second_class,  ///< λx.λ⋆.e
  first_class,   ///< λx.λ¹k.e
  serious,       ///< t t c, or c t
  receiver,      ///< λv.e
  initial,       ///< k_init
  star,          ///< ⋆
  captured,      ///< swap φ, laid out by the running machine
};

/// A program is a function without a parameter.
struct Function : Node {
  Term body;
  const Name* parameter;
  /// Null in λ⋆.
  const Name* continuation;
};

struct Serious : Node {
  /// Null in c t.
  Term function;
  Term argument;
  Term continuation;
};

struct Receiver : Node {
  Term body;
  const Name* parameter;
};

constexpr Node head(Sort sort, std::uint32_t free = 0) {
  const bool is_function = sort == Sort::named || sort == Sort::second_class || sort == Sort::first_class;
  return Node{is_function ? Kind::closure : Kind::continuation, static_cast<std::uint32_t>(sort), free};
}

inline Sort sort_of(Term term) { return static_cast<Sort>(term->label); }
inline bool is_function(Term term) { return term->kind == Kind::closure; }
inline bool is(Sort sort, Term term) { return term->kind == head(sort).kind && sort_of(term) == sort; }

inline constexpr Node initial_node = head(Sort::initial);
inline constexpr Node star_node = head(Sort::star);
inline constexpr Term k_init = &initial_node;
inline constexpr Term star = &star_node;

inline Term function(Arena& arena, Sort sort, const Name* x, const Name* k, Term body) {
  return arena.make<Function>(head(sort, std::max(body->free, 2U) - 2), body, x, k);
}

inline Term receiver(Arena& arena, const Name* v, Term body) {
  return arena.make<Receiver>(head(Sort::receiver, std::max(body->free, 1U) - 1), body, v);
}

/// t0 t1 c, or c t1 if t0 is null.
inline Term serious(Arena& arena, Term t0, Term t1, Term c) {
  // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it supposes that the arena can give null.
  const std::uint32_t free = std::max({t0 == nullptr ? 0 : t0->free, t1->free, c->free});
  return arena.make<Serious>(head(Sort::serious, free), t0, t1, c);
}

/// c t
inline Term give(Arena& arena, Term c, Term t) { return serious(arena, nullptr, t, c); }

/// e[t/x, c/k], for λx.λk.e. Any of them may be open. A substitution that copies an unusually large part
/// of the term is charged as work.
Term enter(Runtime& run, Term function, Term t, Term c);

/// e[t/v], for λv.e.
Term receive(Runtime& run, Term receiver, Term t);

/// The term as it reads under so many more binders.
Term lift(Arena& arena, Term term, std::uint32_t binders);

/// Equality up to renaming, for terms that hold no captured stack. Constants are compared as atoms, or else
/// by address.
bool same_term(Term a, Term b);

/// The stem with the number as a subscript: k₁₂.
const Name* numbered_name(Arena& arena, char stem, std::uint32_t number);

/// For `Picture::draw_own_values_with`. A machine that captures stacks draws those itself.
void draw_term(Picture& picture, Value term);

/// The term as a picture shows it: on one line, and cut short if it is long.
std::string shown(Term term);

/// One frame may stand at many heights of an array, so pictures and relations identify it
/// by its slot's address.
inline const void* place_of(const Term& frame) { return static_cast<const void*>(&frame); }

}  // namespace lockstep::cps
