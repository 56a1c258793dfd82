#include "machines/source/primitives.hpp"

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "language/write_value.hpp"

namespace lockstep::source {
namespace {

using Arguments = std::span<const Value>;

bool is_integer(Value value) { return value->kind == Kind::integer; }
bool is_pair(Value value) { return value->kind == Kind::pair; }
std::int64_t number_of(Value value) { return as<Integer>(value).number; }
std::string_view text_of(Value value) { return as<Text>(value).text; }

/// From left to right, starting with `result`. `overflows(a, b, &c)` is one of the compiler's checked
/// operations.
template <class Overflows>
Value accumulate(Runtime& run, std::int64_t result, Arguments arguments, Overflows overflows) {
  if (!std::ranges::all_of(arguments, is_integer)) return run.stop(Reason::bad_argument);
  for (const Value argument : arguments) {
    if (overflows(result, number_of(argument), &result)) return run.stop(Reason::overflow);
  }
  return integer(run.arena, result);
}

bool sum(std::int64_t a, std::int64_t b, std::int64_t* c) { return __builtin_add_overflow(a, b, c); }
bool difference(std::int64_t a, std::int64_t b, std::int64_t* c) { return __builtin_sub_overflow(a, b, c); }
bool product(std::int64_t a, std::int64_t b, std::int64_t* c) { return __builtin_mul_overflow(a, b, c); }

Value subtract(Runtime& run, Arguments arguments) {
  if (arguments.empty()) return run.stop(Reason::arity);
  if (arguments.size() == 1) return accumulate(run, 0, arguments, difference);
  if (!is_integer(arguments[0])) return run.stop(Reason::bad_argument);
  return accumulate(run, number_of(arguments[0]), arguments.subspan(1), difference);
}

bool can_divide(Value a, Value b) { return is_integer(a) && is_integer(b) && number_of(b) != 0; }

// The processor traps on the least integer over -1, so neither of these divides by -1.
Value quotient(Runtime& run, Value a, Value b) {
  if (!can_divide(a, b)) return run.stop(Reason::bad_argument);
  return number_of(b) == -1 ? subtract(run, {&a, 1}) : integer(run.arena, number_of(a) / number_of(b));
}

Value remainder(Runtime& run, Value a, Value b) {
  if (!can_divide(a, b)) return run.stop(Reason::bad_argument);
  return integer(run.arena, number_of(b) == -1 ? 0 : number_of(a) % number_of(b));
}

template <class Holds>
Value compare(Runtime& run, Value a, Value b, Holds holds) {
  if (!is_integer(a) || !is_integer(b)) return run.stop(Reason::bad_argument);
  return boolean(holds(number_of(a), number_of(b)));
}

/// For data other than pairs.
bool are_same(Value a, Value b) {
  if (a->kind != b->kind) return false;
  if (is_integer(a)) return number_of(a) == number_of(b);
  return a->kind == Kind::symbol || a->kind == Kind::string ? text_of(a) == text_of(b) : a == b;
}

/// Whether `eq?` on this value means the same in every Scheme.
bool has_one_identity(Value value) {
  constexpr std::int64_t bound = std::int64_t{1} << 59;
  if (is_integer(value)) return -bound <= number_of(value) && number_of(value) <= bound;
  return value->kind == Kind::symbol || value->kind == Kind::boolean || value == null_value ||
         value == void_value;
}

Value is_eq(Runtime& run, Value a, Value b) {
  if (!has_one_identity(a) && !has_one_identity(b)) return run.stop(Reason::unspecified);
  return boolean(are_same(a, b));
}

Value is_equal(Runtime& run, Value first, Value second) {
  const auto is_datum = [](Value value) { return category_of(value->kind) == Category::datum; };
  for (std::vector<std::pair<Value, Value>> pending = {{first, second}}; !pending.empty();) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (is_pair(a) && is_pair(b)) {
      if (!run.spend(1)) return nullptr;
      pending.emplace_back(as<Pair>(a).cdr, as<Pair>(b).cdr);
      pending.emplace_back(as<Pair>(a).car, as<Pair>(b).car);
      continue;
    }
    if (!is_datum(a) && !is_datum(b)) return run.stop(Reason::unspecified);
    if (a->kind == Kind::string && !run.spend(text_of(a).size() / sizeof(Value))) return nullptr;
    if (!are_same(a, b)) return boolean(false);
  }
  return boolean(true);
}

/// The items, in front of `tail`.
Value list_of(Runtime& run, Arguments items, Value tail) {
  for (std::size_t i = items.size(); i-- > 0;) tail = pair(run.arena, items[i], tail);
  return tail;
}

std::vector<Value> items_of(Value list) {
  std::vector<Value> items;
  for (; is_pair(list); list = as<Pair>(list).cdr) items.push_back(as<Pair>(list).car);
  return items;
}

Value reversed(Runtime& run, Value list) {
  Value result = null_value;
  for (const Value item : items_of(list)) result = pair(run.arena, item, result);
  return result;
}

Value string_append(Runtime& run, Arguments arguments) {
  std::size_t length = 0;
  for (const Value argument : arguments) {
    if (argument->kind != Kind::string) return run.stop(Reason::bad_argument);
    length += text_of(argument).size();
  }
  if (!run.spend(length / sizeof(Value))) return nullptr;
  std::string text;
  for (const Value argument : arguments) text += text_of(argument);
  return string(run.arena, text);
}

Value display(Runtime& run, Value value) {
  if (!write_value(run.world.output, value, Notation::display, max_output_bytes))
    return run.stop(Reason::memory);
  return void_value;
}

}  // namespace

bool require_list(Runtime& run, Value value) {
  for (; is_pair(value) && run.spend(1); value = as<Pair>(value).cdr) {
  }
  if (value != null_value) run.stop(Reason::unspecified);
  return run.running();
}

Arity arity_of(Builtin builtin) {
  switch (builtin) {
    case Builtin::add:
    case Builtin::subtract:
    case Builtin::multiply:
    case Builtin::list:
    case Builtin::string_append:
    case Builtin::make_void: return {2, Reason::none, Reason::unspecified};
    case Builtin::equal_numbers:
    case Builtin::less:
    case Builtin::greater:
    case Builtin::less_or_equal:
    case Builtin::greater_or_equal:
    case Builtin::is_eq:
    case Builtin::is_equal:
    case Builtin::append:
    case Builtin::map:
    case Builtin::for_each: return {2, Reason::unspecified, Reason::unspecified};
    case Builtin::quotient:
    case Builtin::remainder:
    case Builtin::cons: return {2, Reason::arity, Reason::arity};
    case Builtin::is_zero:
    case Builtin::add1:
    case Builtin::sub1:
    case Builtin::logical_not:
    case Builtin::car:
    case Builtin::cdr:
    case Builtin::is_null:
    case Builtin::is_pair:
    case Builtin::number_to_string:
    case Builtin::display:
    case Builtin::length:
    case Builtin::reverse:
    case Builtin::call_cc: return {1, Reason::arity, Reason::arity};
    case Builtin::newline:
      // No program can name the rest.
    case Builtin::choose:
    case Builtin::new_cell:
    case Builtin::empty_cell:
    case Builtin::read_cell:
    case Builtin::assign_cell:
    case Builtin::initialise_cell:
    case Builtin::procedure:
    case Builtin::variadic:
    case Builtin::continuation:
    case Builtin::callee:
    case Builtin::fail:
    case Builtin::expect_list:
    case Builtin::expect_unary:
    case Builtin::empty_cells:
    case Builtin::nth_cell: return {0, Reason::arity, Reason::arity};
  }
  no_other_case();
}

Value apply_primitive(Runtime& run, Builtin builtin, Arguments arguments) {
  const Value a = arguments.empty() ? void_value : arguments.front();
  const Value b = arguments.empty() ? void_value : arguments.back();
  const auto bad_argument = [&] { return run.stop(Reason::bad_argument); };
  switch (builtin) {
    case Builtin::add: return accumulate(run, 0, arguments, sum);
    case Builtin::subtract: return subtract(run, arguments);
    case Builtin::multiply: return accumulate(run, 1, arguments, product);
    case Builtin::quotient: return quotient(run, a, b);
    case Builtin::remainder: return remainder(run, a, b);
    case Builtin::equal_numbers: return compare(run, a, b, std::equal_to{});
    case Builtin::less: return compare(run, a, b, std::less{});
    case Builtin::greater: return compare(run, a, b, std::greater{});
    case Builtin::less_or_equal: return compare(run, a, b, std::less_equal{});
    case Builtin::greater_or_equal: return compare(run, a, b, std::greater_equal{});
    case Builtin::is_zero: return is_integer(a) ? boolean(number_of(a) == 0) : bad_argument();
    case Builtin::add1: return accumulate(run, 1, arguments, sum);
    case Builtin::sub1: return accumulate(run, -1, arguments, sum);
    case Builtin::logical_not: return boolean(is_false(a));
    case Builtin::is_eq: return is_eq(run, a, b);
    case Builtin::is_equal: return is_equal(run, a, b);
    case Builtin::cons: return pair(run.arena, a, b);
    case Builtin::car: return is_pair(a) ? as<Pair>(a).car : bad_argument();
    case Builtin::cdr: return is_pair(a) ? as<Pair>(a).cdr : bad_argument();
    case Builtin::list: return list_of(run, arguments, null_value);
    case Builtin::is_null: return boolean(a == null_value);
    case Builtin::is_pair: return boolean(is_pair(a));
    case Builtin::string_append: return string_append(run, arguments);
    case Builtin::number_to_string:
      return is_integer(a) ? string(run.arena, std::to_string(number_of(a))) : bad_argument();
    case Builtin::make_void: return void_value;
    case Builtin::display: return display(run, a);
    case Builtin::newline: return display(run, string(run.arena, "\n"));
    case Builtin::append: return require_list(run, a) ? list_of(run, items_of(a), b) : nullptr;
    case Builtin::length: return require_list(run, a) ? integer(run.arena, std::ssize(items_of(a))) : nullptr;
    case Builtin::reverse:
      return require_list(run, a) ? reversed(run, a) : nullptr;
      // The machine itself applies the first three, and no program can name the rest.
    case Builtin::map:
    case Builtin::for_each:
    case Builtin::call_cc:
    case Builtin::choose:
    case Builtin::new_cell:
    case Builtin::empty_cell:
    case Builtin::read_cell:
    case Builtin::assign_cell:
    case Builtin::initialise_cell:
    case Builtin::procedure:
    case Builtin::variadic:
    case Builtin::continuation:
    case Builtin::callee:
    case Builtin::fail:
    case Builtin::expect_list:
    case Builtin::expect_unary:
    case Builtin::empty_cells:
    case Builtin::nth_cell: return run.stop(Reason::not_a_function);
  }
  no_other_case();
}

}  // namespace lockstep::source
