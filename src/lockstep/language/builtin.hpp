#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace lockstep {

/// Every procedure that a program can use without defining it, and those that only `lower` writes.
enum class Builtin : std::uint8_t {
  // Primitives
  add,
  subtract,
  multiply,
  quotient,
  remainder,
  equal_numbers,
  less,
  greater,
  less_or_equal,
  greater_or_equal,
  is_zero,
  add1,
  sub1,
  logical_not,
  is_eq,
  is_equal,
  cons,
  car,
  cdr,
  list,
  is_null,
  is_pair,
  string_append,
  number_to_string,
  make_void,
  display,
  newline,
  // The library
  append,
  length,
  reverse,
  map,
  for_each,
  // Control
  call_cc,
  // Internal
  choose,
  new_cell,
  empty_cell,
  read_cell,
  assign_cell,
  initialise_cell,
  procedure,
  variadic,
  continuation,
  callee,
  fail,
  expect_list,
  expect_unary,
};

enum class Origin : std::uint8_t { primitive, library, control, internal };

/// What a call with other than `arity` arguments does.
enum class OtherCounts : std::uint8_t { error, unspecified, allowed };

struct BuiltinInfo {
  Builtin builtin;
  std::string_view name;
  Origin origin;
  unsigned arity;
  OtherCounts other_counts;
};

const BuiltinInfo& info(Builtin builtin);

/// Those that a program may name.
std::span<const BuiltinInfo> source_builtins();

/// Looks among `source_builtins`, and knows the long name of call/cc.
std::optional<Builtin> find_builtin(std::string_view name);

}  // namespace lockstep
