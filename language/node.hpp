#pragma once

#include <cstdint>

namespace lockstep {

/// The order matters: the predicates below test ranges.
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

inline bool is_value(Term term) { return term->kind < Kind::variable; }
inline bool is_procedure(Value value) { return value->kind >= Kind::primitive; }

/// A value that δ takes, or refuses, when it is called.
inline bool is_constant(Term term) { return term->kind < Kind::lambda; }

}  // namespace lockstep
