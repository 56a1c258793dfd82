#pragma once

#include <cstdint>

namespace lockstep {

/// Every procedure that a program can use without defining it, and those that only `lower` writes. A new one
/// goes at the end, and has a row in the table of builtins.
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
  empty_cells,
  nth_cell,
};

}  // namespace lockstep
