#pragma once

#include <cstdint>

#include "support/enums.hpp"

namespace lockstep {

/// A new kind goes at the end: the names of exported files depend on these numbers.
enum class Kind : std::uint8_t {
  // Data
  integer,
  boolean,
  null,
  void_value,
  symbol,
  string,
  pair,
  cell,
  prompt,
  subcontinuation,  ///< laid out by the running machine
  // Procedures
  primitive,
  partial,
  lambda,
  closure,       ///< laid out by the running machine
  continuation,  ///< laid out by the running machine
  call_cc,
  // Terms that are not values
  variable,
  new_prompt,
  shift,
  control,
  shift0,
  control0,
  reset,
  reset0,
  raise,
  apply,
  handle,
  push_prompt,
  abort_to,
  take_subcont,
  push_subcont,
  push_delim_subcont,
};

/// The head of every core term and every value. Sharing one head lets pairs, cells and partial
/// applications hold the values of any machine, so δ is compiled once.
struct Node {
  constexpr explicit Node(Kind node_kind, std::uint32_t node_label = 0, std::uint32_t free_bound = 0)
      : kind(node_kind), label(node_label & 0xFFFFFFU), free(free_bound) {}

  Kind kind : 8;
  /// The level of a shift or reset, the tag of a raise or handle, or what the node's own type says.
  std::uint32_t label : 24;
  /// Every free de Bruijn index is below this, so 0 means closed.
  std::uint32_t free;
};

using Term = const Node*;
using Value = const Node*;

/// The caller has looked at the kind.
template <class Layout>
const Layout& as(const Node* node) {
  return *static_cast<const Layout*>(node);
}

enum class Category : std::uint8_t {
  datum,
  opaque,     ///< a value that a program can neither call nor look into
  primitive,  ///< a procedure that δ applies
  procedure,  ///< a procedure that a machine applies
  term,       ///< no value
};

constexpr Category category_of(Kind kind) {
  switch (kind) {
    case Kind::integer:
    case Kind::boolean:
    case Kind::null:
    case Kind::void_value:
    case Kind::symbol:
    case Kind::string:
    case Kind::pair:
    case Kind::cell: return Category::datum;
    case Kind::prompt:
    case Kind::subcontinuation: return Category::opaque;
    case Kind::primitive:
    case Kind::partial: return Category::primitive;
    case Kind::lambda:
    case Kind::closure:
    case Kind::continuation:
    case Kind::call_cc: return Category::procedure;
    case Kind::variable:
    case Kind::new_prompt:
    case Kind::shift:
    case Kind::control:
    case Kind::shift0:
    case Kind::control0:
    case Kind::reset:
    case Kind::reset0:
    case Kind::raise:
    case Kind::apply:
    case Kind::handle:
    case Kind::push_prompt:
    case Kind::abort_to:
    case Kind::take_subcont:
    case Kind::push_subcont:
    case Kind::push_delim_subcont: return Category::term;
  }
  no_other_case();
}

inline bool is_value(Term term) { return category_of(term->kind) != Category::term; }

inline bool is_procedure(Value value) {
  const Category category = category_of(value->kind);
  return category != Category::datum && category != Category::opaque;
}

/// A value that δ takes, or refuses, when it is called.
inline bool is_constant(Term term) {
  const Category category = category_of(term->kind);
  return category != Category::procedure && category != Category::term;
}

}  // namespace lockstep
