#include "generators/typed/generator.hpp"
#include "language/value.hpp"

namespace lockstep::typed {
namespace {

/// Loops within loops run their bodies about this often at most.
constexpr unsigned most_runs = 12;
/// The most rounds of a loop, whose rounds may hold any expression. Only a `tower`, with
/// cheap rounds, has more.
constexpr unsigned deepest_recursion = 24;

}  // namespace

using enum Builtin;

/// A loop that counts down. A deep loop piles up frames and delimiters over its base case; a short loop has
/// effects in each round, and often an accumulator and a tail call.
const Expr* Generator::counting_loop(const Goal& goal) {
  if (!can_loop() || !can_spell({is_zero, sub1}) || goal.size < 18 || must_answer(goal)) return nullptr;
  const bool is_deep = goal.runs == 1 && choices_.one_in(3);
  const unsigned rounds = is_deep ? choices_.between(5, deepest_recursion) : choices_.between(2, 4);
  if (!is_deep && goal.runs * rounds > most_runs) return nullptr;
  const bool accumulates = !is_deep && is_mixable(goal.type) && choices_.percent(60);

  Goal inner = goal.less(accumulates ? 14 : 10);
  const Type* const type =
      accumulates ? make_type(Sort::function, {&integer_type, goal.type, goal.type}, goal.context)
                  : make_type(Sort::function, {&integer_type, goal.type}, goal.context);
  const Variable* const loop = declare(inner, 'l', type, false);
  // Only an alias of the counter is open, so that nothing assigns or shadows it.
  const Variable* const counter = declare(inner, 'n', &integer_type, false);
  const Variable* const next = part_of(inner, sub1, counter, &integer_type);
  // A list or a string that went into itself twice in each round would soon be too long to print.
  const Variable* const total =
      accumulates ? declare(inner, 'x', goal.type, goal.type == &integer_type) : nullptr;
  const Variable* const again = arena_.make<Variable>(loop->reference, type, false, next->reference);

  const bool is_in_step = !is_deep && may_repeat(goal) && !choices_.one_in(4);
  const Goal minor =
      inner.idle().sized(is_deep ? static_cast<int>(choices_.between(5, 8)) : 1 + inner.size / 5);
  const Goal major = inner.less(minor.size);
  const Goal base = is_in_step ? minor : major;
  Goal step = (is_in_step ? major : minor).times(rounds);
  if (accumulates && choices_.percent(mutation_)) step = with(step, {Duty::Kind::assign, total});
  const Expr* const last = expr(accumulates ? using_variable(base, total) : base);
  const Expr* round = nullptr;
  if (!accumulates) {
    // A frame is written out here, since a duty with little room would be a bare tail call.
    const Goal recursion = using_variable(step, again);
    if (is_deep && choices_.one_in(3)) round = delimit(recursion);
    if (round == nullptr && is_deep) round = construct(recursion);
    if (round == nullptr) round = expr(recursion);
  } else if (choices_.one_in(2)) {
    round = syntax_.form(Form::call, {loop->reference, next->reference, expr(using_variable(step, total))});
  } else {
    const Expr* const value = expr(step.less(3));
    const Variable* const item = declare(inner, 'x', goal.type);
    const Expr* const sum = mix(goal, total->reference, item->reference);
    round = bind({item}, {value}, syntax_.form(Form::call, {loop->reference, next->reference, sum}));
  }
  const Expr* const body = choose(spell(is_zero, counter->reference), last, round);
  if (!accumulates) return tie_loop(loop, {counter}, {syntax_.number(rounds)}, body);
  return tie_loop(loop, {counter, total}, {syntax_.number(rounds), leaf(goal)}, body);
}

const Expr* Generator::list_loop(const Goal& goal) {
  const bool applies = can_loop() && has_lists() && has(Builtins{is_null, car, cdr}) && goal.size >= 22;
  if (!applies || !may_repeat(goal) || 3 * goal.runs > most_runs) return nullptr;
  const Type* const type = make_type(Sort::list, {draw_data_type()});
  const Expr* const items = short_list(goal.idle().of(type));
  Goal inner = goal.less(12);
  const Variable* const loop =
      declare(inner, 'l', make_type(Sort::function, {type, goal.type}, goal.context), false);
  const Variable* const rest = declare(inner, 'x', type, false);
  const Expr* const last = leaf(inner.idle());
  const Variable* const item = part_of(inner, car, rest, type->first());
  const Variable* const again =
      arena_.make<Variable>(loop->reference, loop->type, false, syntax_.call(cdr, {rest->reference}));
  const Expr* const round = expr(using_variable(using_variable(inner.times(3), item), again));
  return tie_loop(loop, {rest}, {items}, choose(syntax_.call(is_null, {rest->reference}), last, round));
}

/// Mostly two or three items, each a leaf.
const Expr* Generator::short_list(const Goal& goal) {
  const std::size_t count = goal.runs == 1 ? draw_count({2U, 3U}, 8) : choices_.between(2, 3);
  const Goal item = goal.of(goal.type->first());
  if (!is_plain(item.type) || choices_.one_in(4)) {
    std::array<const Expr*, most_parts> items{};
    for (std::size_t i = 0; i < count; ++i) items[i] = leaf(item);
    return syntax_.call(list, {items.data(), count});
  }
  Value items = null_value;
  for (std::size_t i = 0; i < count; ++i) items = pair(arena_, constant(item)->literal, items);
  return syntax_.literal(items);
}

const Expr* Generator::mapping(const Goal& goal) {
  const bool is_list = goal.type->sort == Sort::list && is_data(goal.type);
  const Type* const type = is_list ? goal.type : make_type(Sort::list, {main_});
  const Expr* const results = traverse(map, goal.less(fits(type, goal.type) ? 0 : 2), type->first());
  return results != nullptr ? convert(results, type, goal.idle().sized(0)) : nullptr;
}

/// A `map` or `for-each` whose function has the duties.
const Expr* Generator::traverse(Builtin traversal, const Goal& goal, const Type* result) {
  const bool applies = has(traversal) && has_lists() && (traversal == map || has(display)) && goal.size >= 6;
  if (!applies || !may_repeat(goal) || 3 * goal.runs > most_runs) return nullptr;
  const Type* const item = draw_data_type();
  // The list may come from another `map`, which must end before this one starts.
  const int inner_size = goal.size >= 14 && has(map) && choices_.one_in(4) ? goal.size / 2 : 0;
  const Goal operand =
      goal.less(2 + inner_size).times(3).of(make_type(Sort::function, {item, result}, goal.context));
  const Expr* function = traversal == map ? expr(operand) : lambda(operand);
  if (traversal == for_each)
    function = syntax_.with_child(*function, 0, syntax_.call(display, {&function->last()}));
  Goal source = goal.idle().of(make_type(Sort::list, {item})).sized(inner_size);
  if (inner_size > 0 && !goal.context.empty()) source = aiming_at(source, goal.context.top());
  const Expr* const items = inner_size > 0 ? traverse(map, source, item) : nullptr;
  return syntax_.call(traversal, {function, items != nullptr ? items : short_list(source.idle())});
}

/// Resumes a stream until it ends. It may resume each pause twice, or take turns with a second run of it.
const Expr* Generator::drain(const Expr* stream, const Type* type, const Goal& goal) {
  const Goal item = goal.of(type->first()).sized(goal.size / 2);
  Goal inner = item;
  const Variable* const loop = declare(inner, 'l', &never_type, false);
  const Variable* const state = declare(inner, 's', type, false);
  const Variable* const head = part_of(inner, car, state, item.type);
  const Expr* const tail = syntax_.call(cdr, {state->reference});
  const auto resumed = [&] { return syntax_.form(Form::call, {tail, expr(inner.times(3))}); };
  const Expr* const has_ended = syntax_.call(is_null, {tail});

  const Expr* drained = nullptr;
  if (choices_.one_in(3)) {
    const Variable* const other = declare(inner, 's', type, false);
    const Expr* const last = mix(item, head->reference, syntax_.call(car, {other->reference}));
    const Expr* const turn = syntax_.form(Form::call, {loop->reference, other->reference, resumed()});
    const Expr* const body = choose(has_ended, last, mix(item, head->reference, turn));
    drained =
        bind({state}, {stream}, tie_loop(loop, {state, other}, {state->reference, state->reference}, body));
  } else {
    const Expr* const seen = choices_.one_in(3) ? syntax_.call(car, {resumed()}) : head->reference;
    const Expr* const turn = syntax_.form(Form::call, {loop->reference, resumed()});
    drained = tie_loop(loop, {state}, {stream}, choose(has_ended, head->reference, mix(item, seen, turn)));
  }
  return convert(drained, item.type, goal.sized(0));
}

}  // namespace lockstep::typed
