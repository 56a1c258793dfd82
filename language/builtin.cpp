#include "language/builtin.hpp"

#include <algorithm>
#include <array>

#include "language/builtin_info.hpp"

namespace lockstep {
namespace {
namespace builtins {

using enum Builtin;
using enum Origin;
using enum OtherCounts;

constexpr auto table = std::to_array<BuiltinInfo>({
    {add, "+", primitive, 2, allowed},
    {subtract, "-", primitive, 2, allowed},
    {multiply, "*", primitive, 2, allowed},
    {quotient, "quotient", primitive, 2, error},
    {remainder, "remainder", primitive, 2, error},
    {equal_numbers, "=", primitive, 2, unspecified},
    {less, "<", primitive, 2, unspecified},
    {greater, ">", primitive, 2, unspecified},
    {less_or_equal, "<=", primitive, 2, unspecified},
    {greater_or_equal, ">=", primitive, 2, unspecified},
    {is_zero, "zero?", primitive, 1, error},
    {add1, "add1", primitive, 1, error},
    {sub1, "sub1", primitive, 1, error},
    {logical_not, "not", primitive, 1, error},
    {is_eq, "eq?", primitive, 2, unspecified},
    {is_equal, "equal?", primitive, 2, unspecified},
    {cons, "cons", primitive, 2, error},
    {car, "car", primitive, 1, error},
    {cdr, "cdr", primitive, 1, error},
    {list, "list", primitive, 2, allowed},
    {is_null, "null?", primitive, 1, error},
    {is_pair, "pair?", primitive, 1, error},
    {string_append, "string-append", primitive, 2, allowed},
    {number_to_string, "number->string", primitive, 1, error},
    {make_void, "void", primitive, 2, allowed},
    {display, "display", primitive, 1, error},
    {newline, "newline", primitive, 0, error},
    {append, "append", library, 2, unspecified},
    {length, "length", library, 1, error},
    {reverse, "reverse", library, 1, error},
    {map, "map", library, 2, unspecified},
    {for_each, "for-each", library, 2, unspecified},
    {call_cc, "call/cc", control, 1, error},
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
});

static_assert(std::ranges::all_of(table, [](const BuiltinInfo& row) {
  return &row == &table[static_cast<std::size_t>(row.builtin)];
}));

}  // namespace builtins
}  // namespace

const BuiltinInfo& info(Builtin builtin) { return builtins::table[static_cast<std::size_t>(builtin)]; }

std::span<const BuiltinInfo> source_builtins() {
  return std::span(builtins::table).first(static_cast<std::size_t>(Builtin::choose));
}

std::optional<Builtin> find_builtin(std::string_view name) {
  if (name == "call-with-current-continuation") return Builtin::call_cc;
  for (const BuiltinInfo& row : source_builtins()) {
    if (row.name == name) return row.builtin;
  }
  return std::nullopt;
}

}  // namespace lockstep
