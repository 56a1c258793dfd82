#pragma once

#include <cstdint>
#include <span>

#include "language/syntax.hpp"
#include "support/stack.hpp"

namespace lockstep::typed {

struct Type;

/// Something that an expression may refer to.
struct Variable {
  /// Usually the variable itself, but it may be a part of one: `(car x)`.
  const Expr* reference;
  const Type* type;
  /// Whether any expression may use it. If not, only a `Duty` does.
  bool is_open = true;
  /// For a recursive function, the first operand of its one call: `(- n 1)`, say.
  const Expr* countdown = nullptr;
  /// Whether a use may pass it on, inside a lambda or a stream, instead of calling it.
  bool may_wait = true;

  Name name() const { return reference->name(); }
};

enum class Family : std::uint8_t {
  level,    ///< reset, reset-level and prompt
  zero,     ///< reset0 and prompt0
  prompt,   ///< push-prompt
  handler,  ///< try
  escape,   ///< let/cc and call/cc, whose continuation is called to leave them
  reentry,  ///< no form, but a region whose call/cc continuations are kept and called after it
};

/// What is known of a delimiter around an expression.
struct Delimiter {
  Family family;
  /// The level or the tag.
  unsigned key = 0;
  /// The answer type; for a handler, the type that is thrown.
  const Type* answer = nullptr;
  /// The prompt, or the continuation that escapes.
  const Variable* variable = nullptr;
  /// Where captures store their continuations: a variable that holds one, or a list of them.
  const Variable* holder = nullptr;

  /// An undelimited continuation brings its own context, so it works anywhere.
  bool is_undelimited() const { return family == Family::escape || family == Family::reentry; }
  /// Whether the two may stop the same control operators.
  bool rivals(const Delimiter& other) const;
  /// Whether this one stops every operator that `other` does.
  bool stands_for(const Delimiter& other) const { return rivals(other) && key >= other.key; }
};

/// The delimiters around an expression, innermost first.
using Context = Stack<Delimiter>;

enum class Sort : std::uint8_t {
  integer,
  boolean,
  string,
  symbol,
  any,       ///< any datum that prints in full
  list,      ///< element
  pair,      ///< first, second
  function,  ///< parameter… result. Callable continuations are functions.
  subcont,   ///< hole, result
  stream,    ///< item, resumption: `(item)` when it has ended, or `(item . resumption)` when it has paused
  prompt,    ///< answer
  never,     ///< the result of an undelimited continuation
};

struct Type {
  Sort sort;
  std::span<const Type* const> parts = {};
  /// The delimiters that must surround a call or a push.
  Context needs = {};
  /// The delimiters that a subcontinuation holds.
  Context holds = {};

  const Type* first() const { return parts.front(); }
  const Type* last() const { return parts.back(); }
  std::size_t arity() const { return parts.size() - 1; }
  bool is_callable() const { return sort == Sort::function || sort == Sort::subcont; }
};

inline constexpr Type integer_type{Sort::integer};
inline constexpr Type boolean_type{Sort::boolean};
inline constexpr Type string_type{Sort::string};
inline constexpr Type symbol_type{Sort::symbol};
inline constexpr Type any_type{Sort::any};
inline constexpr Type never_type{Sort::never};

/// Whether it is data, and has no parts.
bool is_plain(const Type* type);

/// Whether printing a value shows all of it.
bool is_data(const Type* type);

/// Subtyping.
bool fits(const Type* actual, const Type* wanted);

/// Whether code that was typed for the context `needed` may run in `actual`.
bool satisfies(Context actual, Context needed);

/// The context from the nearest delimiter that stands for `wanted` outwards. Empty if there is none.
Context nearest(Context context, const Delimiter& wanted);

}  // namespace lockstep::typed
