#include "language/primitives.hpp"

#include <algorithm>
#include <functional>

#include "language/builtins.hpp"
#include "language/write_value.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

using Arguments = std::span<const Value>;

bool all_are(Kind kind, Arguments arguments) {
  return std::ranges::all_of(arguments, [kind](Value value) { return value->kind == kind; });
}

std::int64_t number(Value value) { return as<Integer>(value).number; }

/// Wide enough for any one operation on 64-bit integers.
__extension__ using Wide = __int128;

Value narrow(Runtime& run, Wide wide) {
  if (wide < INT64_MIN || wide > INT64_MAX) return run.stop(Reason::overflow);
  return integer(run.arena, static_cast<std::int64_t>(wide));
}

template <class Operator>
[[gnu::noinline]] Value fold(Runtime& run, Wide result, Arguments arguments, Operator combine) {
  if (!all_are(Kind::integer, arguments)) return run.stop(Reason::bad_argument);
  for (const Value argument : arguments) {
    result = combine(result, Wide{number(argument)});
    if (result < INT64_MIN || result > INT64_MAX) break;
  }
  return narrow(run, result);
}

/// For a primitive that takes integers alone. `compute` gets the first and the last.
template <class Compute>
Value on_integers(Runtime& run, Arguments arguments, Compute compute) {
  if (!all_are(Kind::integer, arguments)) return run.stop(Reason::bad_argument);
  return compute(Wide{number(arguments.front())}, Wide{number(arguments.back())});
}

template <class Comparison>
Value compare_integers(Runtime& run, Arguments arguments, Comparison holds) {
  return on_integers(run, arguments, [&](Wide a, Wide b) { return boolean(holds(a, b)); });
}

template <class Division>
[[gnu::noinline]] Value divide(Runtime& run, Arguments arguments, Division result_of) {
  return on_integers(run, arguments, [&](Wide a, Wide b) {
    return b == 0 ? run.stop(Reason::bad_argument) : narrow(run, result_of(a, b));
  });
}

[[gnu::noinline]] Value subtract(Runtime& run, Arguments arguments) {
  if (arguments.empty()) return run.stop(Reason::arity);
  if (arguments.size() == 1) return fold(run, 0, arguments, std::minus{});
  return on_integers(run, arguments.first(1), [&](Wide first, Wide /*last*/) {
    return fold(run, first, arguments.subspan(1), std::minus{});
  });
}

/// Whether every Scheme system gives this value one identity.
bool is_immediate(Value value) {
  constexpr std::int64_t smallest_fixnum_bound = std::int64_t{1} << 59;
  constexpr EnumSet<Kind> unique = {Kind::boolean, Kind::null, Kind::void_value, Kind::symbol};
  if (value->kind != Kind::integer) return unique.has(value->kind);
  return -smallest_fixnum_bound <= number(value) && number(value) <= smallest_fixnum_bound;
}

[[gnu::noinline]] Value eq(Runtime& run, Value a, Value b) {
  if (!is_immediate(a) && !is_immediate(b)) return run.stop(Reason::unspecified);
  return boolean(same_atom(a, b));
}

std::uint64_t words_in(std::size_t bytes) { return bytes / sizeof(Value); }

// Shared pairs get no short cut: what is shared differs between machines, and the answer must not.
[[gnu::noinline]] Value equal(Runtime& run, Value a, Value b) {
  if (stack_is_low()) return on_fresh_stack([&] { return equal(run, a, b); });
  for (; a->kind == Kind::pair && b->kind == Kind::pair; a = as<Pair>(a).cdr, b = as<Pair>(b).cdr) {
    if (!run.spend(1)) return nullptr;
    const Value cars = equal(run, as<Pair>(a).car, as<Pair>(b).car);
    if (cars != boolean(true)) return cars;
  }
  if (category_of(a->kind) != Category::datum && category_of(b->kind) != Category::datum)
    return run.stop(Reason::unspecified);
  if (a->kind == Kind::string && !run.spend(words_in(as<Text>(a).text.size()))) return nullptr;
  return boolean(same_atom(a, b));
}

[[gnu::noinline]] Value list(Arena& arena, Arguments arguments) {
  Value result = null_value;
  for (std::size_t i = arguments.size(); i > 0; --i) result = pair(arena, arguments[i - 1], result);
  return result;
}

[[gnu::noinline]] Value string_append(Runtime& run, Arguments arguments) {
  if (!all_are(Kind::string, arguments)) return run.stop(Reason::bad_argument);
  std::size_t length = 0;
  for (const Value argument : arguments) length += as<Text>(argument).text.size();
  const std::span<char> text = run.arena.array<char>(length);
  if (!run.spend(words_in(length))) return nullptr;
  char* end = text.data();
  for (const Value argument : arguments) end = std::ranges::copy(as<Text>(argument).text, end).out;
  return run.arena.make<Text>(Node{Kind::string}, std::string_view(text.data(), length));
}

[[gnu::noinline]] Value digits_of(Runtime& run, Value value) {
  if (value->kind != Kind::integer) return run.stop(Reason::bad_argument);
  return string(run.arena, std::to_string(number(value)));
}

[[gnu::noinline]] Value display(Runtime& run, Value value) {
  const bool fits = write_value(run.world.output, value, Notation::display, max_output_bytes);
  return fits ? void_value : run.stop(Reason::memory);
}

Value store(Runtime& run, std::size_t cell, Value contents) {
  run.arena.charge(2 * sizeof(Value));
  run.world.cells[cell] = contents;
  run.world.writes.push_back(cell);
  return void_value;
}

[[gnu::noinline]] Value new_cell(Runtime& run, Value contents) {
  const std::size_t cell = run.world.cells.size();
  run.world.cells.emplace_back();
  store(run, cell, contents);
  return run.arena.make<Numbered>(Node{Kind::cell}, cell);
}

/// Makes so many cells in a row, and gives the first.
[[gnu::noinline]] Value empty_cells(Runtime& run, std::uint32_t count) {
  const Value first = new_cell(run, nullptr);
  for (std::uint32_t i = 1; i < count; ++i) new_cell(run, nullptr);
  return first;
}

[[gnu::noinline]] Value nth_cell(Runtime& run, Value first, std::uint32_t offset) {
  const bool exists =
      first->kind == Kind::cell && as<Numbered>(first).number + offset < run.world.cells.size();
  if (!exists) return run.stop(Reason::bad_argument);
  return run.arena.make<Numbered>(Node{Kind::cell}, as<Numbered>(first).number + offset);
}

[[gnu::noinline]] Value use_cell(Runtime& run, Builtin builtin, Arguments arguments) {
  // Only a faulty machine brings anything else here, and it must get an outcome, not a crash.
  if (arguments[0]->kind != Kind::cell) return run.stop(Reason::bad_argument);
  const std::size_t cell = as<Numbered>(arguments[0]).number;
  const Value contents = run.world.cells[cell];
  if (builtin == Builtin::read_cell) return contents != nullptr ? contents : run.stop(Reason::unassigned);
  if ((contents == nullptr) != (builtin == Builtin::initialise_cell)) return run.stop(Reason::unspecified);
  return store(run, cell, arguments[1]);
}

/// The primitive that wraps a tagged procedure, or null.
const Primitive* tag_of(Value value) {
  if (value->kind != Kind::partial || as<Partial>(value).function->kind != Kind::primitive) return nullptr;
  const auto& tag = as<Primitive>(as<Partial>(value).function);
  constexpr Builtins tags = {Builtin::procedure, Builtin::variadic, Builtin::continuation};
  return tags.has(tag.builtin) ? &tag : nullptr;
}

/// The curried function that a call with this many operands enters. A bad call fails only after its operands
/// have been evaluated.
[[gnu::noinline]] Value callee(Runtime& run, Value function, std::uint32_t operands) {
  const auto refuse = [&](Reason reason) { return failure(run.arena, reason, operands); };
  if (!is_procedure(function)) return refuse(Reason::not_a_function);
  const Primitive* const tag = tag_of(function);
  if (tag == nullptr) return operands == 1 ? function : refuse(Reason::arity);
  const bool resumes_with_nothing = tag->builtin == Builtin::continuation && operands == 0;
  run.world.resumed_with_nothing |= resumes_with_nothing;
  if (operands == tag->detail || resumes_with_nothing) return as<Partial>(function).argument;
  return refuse(tag->builtin == Builtin::variadic ? Reason::unspecified : Reason::arity);
}

[[gnu::noinline]] Value expect_list(Runtime& run, Value value) {
  for (; value->kind == Kind::pair; value = as<Pair>(value).cdr) {
    if (!run.spend(1)) return nullptr;
  }
  return value == null_value ? void_value : run.stop(Reason::unspecified);
}

Value expect_unary(Runtime& run, Value value) {
  const Primitive* const tag = tag_of(value);
  const bool fits = is_procedure(value) && (tag == nullptr || tag->builtin != Builtin::procedure);
  return fits ? void_value : run.stop(Reason::unspecified);
}

bool is_injection(Value value) {
  const Value head = value->kind == Kind::partial ? as<Partial>(value).function : value;
  return head->kind == Kind::primitive && as<Primitive>(head).builtin == Builtin::injection;
}

constexpr Text line_break{Node{Kind::string}, "\n"};

}  // namespace

// What is long is not inlined, or every call would begin by saving all the registers.
Value act(Runtime& run, const Primitive& function, Arguments arguments) {
  const Value first = arguments.empty() ? void_value : arguments[0];
  switch (function.builtin) {
    case Builtin::add: return fold(run, 0, arguments, std::plus{});
    case Builtin::subtract: return subtract(run, arguments);
    case Builtin::multiply: return fold(run, 1, arguments, std::multiplies{});
    case Builtin::quotient: return divide(run, arguments, std::divides{});
    case Builtin::remainder: return divide(run, arguments, std::modulus{});
    case Builtin::equal_numbers: return compare_integers(run, arguments, std::equal_to{});
    case Builtin::less: return compare_integers(run, arguments, std::less{});
    case Builtin::greater: return compare_integers(run, arguments, std::greater{});
    case Builtin::less_or_equal: return compare_integers(run, arguments, std::less_equal{});
    case Builtin::greater_or_equal: return compare_integers(run, arguments, std::greater_equal{});
    case Builtin::is_zero:
      return compare_integers(run, arguments, [](Wide a, Wide /*last*/) { return a == 0; });
    case Builtin::add1: return fold(run, 1, arguments, std::plus{});
    case Builtin::sub1: return fold(run, -1, arguments, std::plus{});
    case Builtin::number_to_string: return digits_of(run, first);
    case Builtin::logical_not: return boolean(is_false(first));
    case Builtin::is_eq: return eq(run, first, arguments[1]);
    case Builtin::is_equal: return equal(run, first, arguments[1]);
    case Builtin::cons: return pair(run.arena, first, arguments[1]);
    case Builtin::car:
      return first->kind == Kind::pair ? as<Pair>(first).car : run.stop(Reason::bad_argument);
    case Builtin::cdr:
      return first->kind == Kind::pair ? as<Pair>(first).cdr : run.stop(Reason::bad_argument);
    case Builtin::list: return list(run.arena, arguments);
    case Builtin::is_null: return boolean(first == null_value);
    case Builtin::is_pair: return boolean(first->kind == Kind::pair);
    case Builtin::string_append: return string_append(run, arguments);
    case Builtin::make_void: return void_value;
    case Builtin::display: return display(run, first);
    case Builtin::newline: return display(run, &line_break);

    case Builtin::choose: return arguments[is_false(first) ? 2 : 1];
    case Builtin::new_cell: return new_cell(run, first);
    case Builtin::empty_cell: return new_cell(run, nullptr);
    case Builtin::empty_cells: return empty_cells(run, function.detail);
    case Builtin::nth_cell: return nth_cell(run, first, function.detail);
    case Builtin::read_cell:
    case Builtin::assign_cell:
    case Builtin::initialise_cell: return use_cell(run, function.builtin, arguments);
    case Builtin::procedure:
    case Builtin::continuation: return run.stop(Reason::arity);
    case Builtin::variadic: return run.stop(Reason::unspecified);
    case Builtin::callee: return callee(run, first, function.detail);
    case Builtin::fail: return run.stop(static_cast<Reason>(function.detail));
    case Builtin::expect_list: return expect_list(run, first);
    case Builtin::resumption:
      return is_procedure(first) ? callee(run, first, 1) : failure(run.arena, Reason::bad_argument, 1);
    case Builtin::injection: return first;
    case Builtin::is_injection: return boolean(is_injection(first));
    case Builtin::expect_unary:
      return expect_unary(run, first);

      // `lower` makes no primitive of these.
    case Builtin::append:
    case Builtin::length:
    case Builtin::reverse:
    case Builtin::map:
    case Builtin::for_each:
    case Builtin::dynamic_wind:
    case Builtin::make_parameter:
    case Builtin::values:
    case Builtin::call_with_values:
    case Builtin::raise:
    case Builtin::raise_continuable:
    case Builtin::with_handler:
    case Builtin::raise_error:
    case Builtin::is_error_object:
    case Builtin::error_message:
    case Builtin::error_irritants:
    case Builtin::current_marks:
    case Builtin::continuation_marks:
    case Builtin::marks_to_list:
    case Builtin::first_mark:
    case Builtin::make_tag:
    case Builtin::default_tag:
    case Builtin::call_with_prompt:
    case Builtin::abort_to_tag:
    case Builtin::call_with_composable:
    case Builtin::is_tag:
    case Builtin::is_prompt_available:
    case Builtin::call_with_immediate_mark:
    case Builtin::apply:
    case Builtin::vector:
    case Builtin::make_vector:
    case Builtin::vector_ref:
    case Builtin::vector_set:
    case Builtin::vector_length:
    case Builtin::vector_to_list:
    case Builtin::list_to_vector:
    case Builtin::is_vector:
    case Builtin::set_car:
    case Builtin::set_cdr:
    case Builtin::write:
    case Builtin::is_eqv:
    case Builtin::is_procedure:
    case Builtin::is_number:
    case Builtin::is_boolean:
    case Builtin::is_symbol:
    case Builtin::is_string:
    case Builtin::is_character:
    case Builtin::character_to_integer:
    case Builtin::integer_to_character:
    case Builtin::string_to_list:
    case Builtin::list_to_string:
    case Builtin::string_to_symbol:
    case Builtin::symbol_to_string:
    case Builtin::call_cc: return run.stop(Reason::not_a_function);
  }
  no_other_case();
}

}  // namespace lockstep
