#pragma once

#include <cstdint>
#include <string_view>

#include "language/builtin.hpp"
#include "language/node.hpp"
#include "support/arena.hpp"

// The values that are the same on every machine.

namespace lockstep {

struct Integer : Node {
  std::int64_t number;
};

/// A string or a symbol, in UTF-8.
struct Text : Node {
  std::string_view text;
};

struct Pair : Node {
  Value car;
  Value cdr;
};

/// A cell of the world, or a prompt.
struct Numbered : Node {
  std::uint64_t number;
};

/// A curried constant. `count` is the number of arguments in the call that it came from.
struct Primitive : Node {
  Builtin builtin;
  std::uint32_t count;
  /// The arity that `procedure` records or `callee` asks for; the reason that `fail` gives; a number of
  /// cells.
  std::uint32_t detail;
};

/// A primitive that has some of its arguments. The label counts those that are missing.
struct Partial : Node {
  Value function;
  Value argument;
};

inline constexpr Node true_node{Kind::boolean, 1};
inline constexpr Node false_node{Kind::boolean, 0};
inline constexpr Node null_node{Kind::null};
inline constexpr Node void_node{Kind::void_value};

inline constexpr Value null_value = &null_node;
inline constexpr Value void_value = &void_node;

inline Value boolean(bool truth) { return truth ? &true_node : &false_node; }
inline bool is_false(Value value) { return value == &false_node; }

inline Value integer(Arena& arena, std::int64_t number) {
  return arena.make<Integer>(Node{Kind::integer}, number);
}

inline Value string(Arena& arena, std::string_view text) {
  return arena.make<Text>(Node{Kind::string}, arena.copy(text));
}

inline Value symbol(Arena& arena, std::string_view text) {
  return arena.make<Text>(Node{Kind::symbol}, arena.copy(text));
}

inline Value pair(Arena& arena, Value car, Value cdr) { return arena.make<Pair>(Node{Kind::pair}, car, cdr); }

inline Value primitive(Arena& arena, Builtin builtin, std::uint32_t count, std::uint32_t detail = 0) {
  return arena.make<Primitive>(Node{Kind::primitive}, builtin, count, detail);
}

/// Equality for two values of one kind that have no parts: data other than pairs, and primitives.
bool same_atom(Value a, Value b);

}  // namespace lockstep
