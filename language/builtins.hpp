#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "language/builtin.hpp"
#include "language/dialect.hpp"
#include "language/expects.hpp"
#include "support/enum_set.hpp"

// The table of builtins, and what follows from it.

namespace lockstep {

enum class Origin : std::uint8_t {
  primitive,  ///< δ knows it
  library,    ///< defined in the language itself
  control,    ///< a machine knows it
  internal,   ///< a primitive that only `lower` writes
};

/// What a call with other than `arity` arguments does.
enum class OtherCounts : std::uint8_t { error, unspecified, allowed };

/// What a literal may hold, beside the integers of 30 bits that every implementation has.
enum class DataKind : std::uint8_t { boolean, string, symbol, list, large_integer };

struct BuiltinInfo {
  Builtin builtin;
  std::string_view name;
  Origin origin;
  unsigned arity;
  OtherCounts other_counts;
  Expectations expects = {};
  /// An implementation that lacks one of these lacks the builtin too.
  EnumSet<DataKind> data = {};
  /// What a machine must have to run it.
  Features feature = feature::general;
};

inline constexpr auto builtin_table = [] {
  using enum Builtin;
  using enum Origin;
  using enum OtherCounts;
  constexpr Expectations integers{Expects::integer, Expects::integer};
  constexpr Expectations strings{Expects::string, Expects::string};
  constexpr Expectations lists{Expects::list, Expects::list};
  constexpr Expectations receivers{Expects::receiver, Expects::receiver};
  constexpr Expectations mapping{Expects::receiver, Expects::list};
  return std::to_array<BuiltinInfo>({
      {add, "+", primitive, 2, allowed, integers},
      {subtract, "-", primitive, 2, allowed, integers},
      {multiply, "*", primitive, 2, allowed, integers},
      {quotient, "quotient", primitive, 2, error, integers},
      {remainder, "remainder", primitive, 2, error, integers},
      {equal_numbers, "=", primitive, 2, unspecified, integers, {DataKind::boolean}},
      {less, "<", primitive, 2, unspecified, integers, {DataKind::boolean}},
      {greater, ">", primitive, 2, unspecified, integers, {DataKind::boolean}},
      {less_or_equal, "<=", primitive, 2, unspecified, integers, {DataKind::boolean}},
      {greater_or_equal, ">=", primitive, 2, unspecified, integers, {DataKind::boolean}},
      {is_zero, "zero?", primitive, 1, error, integers, {DataKind::boolean}},
      {add1, "add1", primitive, 1, error, integers},
      {sub1, "sub1", primitive, 1, error, integers},
      {logical_not, "not", primitive, 1, error, {}, {DataKind::boolean}},
      {is_eq, "eq?", primitive, 2, unspecified, {}, {DataKind::boolean}},
      {is_equal, "equal?", primitive, 2, unspecified, {}, {DataKind::boolean}},
      {cons, "cons", primitive, 2, error, {}, {DataKind::list}},
      {car, "car", primitive, 1, error, lists, {DataKind::list}},
      {cdr, "cdr", primitive, 1, error, lists, {DataKind::list}},
      {list, "list", primitive, 2, allowed, {}, {DataKind::list}},
      {is_null, "null?", primitive, 1, error, lists, {DataKind::boolean, DataKind::list}},
      {is_pair, "pair?", primitive, 1, error, lists, {DataKind::boolean, DataKind::list}},
      {string_append, "string-append", primitive, 2, allowed, strings, {DataKind::string}},
      {number_to_string, "number->string", primitive, 1, error, integers, {DataKind::string}},
      {make_void, "void", primitive, 2, allowed},
      {display, "display", primitive, 1, error},
      {newline, "newline", primitive, 0, error},
      {append, "append", library, 2, unspecified, lists, {DataKind::list}},
      {length, "length", library, 1, error, lists, {DataKind::list}},
      {reverse, "reverse", library, 1, error, lists, {DataKind::list}},
      {map, "map", library, 2, unspecified, mapping, {DataKind::list}},
      {for_each, "for-each", library, 2, unspecified, mapping, {DataKind::list}},
      {call_cc, "call/cc", control, 1, error, receivers, {}, feature::callcc},
      {choose, "%if", internal, 3, error},
      {new_cell, "%cell", internal, 1, error},
      {empty_cell, "%empty-cell", internal, 0, error},
      {read_cell, "%read", internal, 1, error},
      {assign_cell, "%set!", internal, 2, error},
      {initialise_cell, "%init!", internal, 2, error},
      // The three tags wait for a second argument, which comes only from a call with the wrong count.
      {procedure, "%procedure", internal, 2, error},
      {variadic, "%variadic", internal, 2, error},
      {continuation, "%continuation", internal, 2, error},
      {callee, "%callee", internal, 1, error},
      {fail, "%fail", internal, 1, allowed},
      {expect_list, "%list", internal, 1, error},
      {expect_unary, "%unary", internal, 1, error},
      {empty_cells, "%empty-cells", internal, 0, error},
      {nth_cell, "%nth-cell", internal, 1, error},
  });
}();

static_assert(has_row_for_each(builtin_table, &BuiltinInfo::builtin),
              "each builtin needs its row, in the order of Builtin");

constexpr const BuiltinInfo& info(Builtin builtin) { return builtin_table[index_of(builtin)]; }

using Builtins = EnumSet<Builtin>;

constexpr Builtins builtins_from(Origin origin) {
  return Builtins::where([origin](Builtin builtin) { return info(builtin).origin == origin; });
}

/// The builtins that a program may name.
inline constexpr Builtins nameable_builtins = Builtins::all() - builtins_from(Origin::internal);

/// The table rows of the builtins that a program may name.
std::span<const BuiltinInfo> source_builtins();

/// Looks among `source_builtins`, and knows the long name of call/cc.
std::optional<Builtin> find_builtin(std::string_view name);

}  // namespace lockstep
