#include <algorithm>

#include "generators/typed/generator.hpp"
#include "language/value.hpp"

// A frame that two runs share, and that one of them overwrites, does no harm while each run ends before the
// next begins. It shows when a first run pauses, a second passes the same frame, and the first goes on.

namespace lockstep::typed {

using enum Builtin;

/// How one delimited body pauses: by a capture that gives its continuation as the answer.
struct Generator::Pauses {
  Delimiter delimiter;
  Form form;
  /// If set, a function that pauses when it is called.
  const Variable* function = nullptr;
};

/// A body that pauses an exact number of times is a curried function of that many values:
///   (let* ((r (reset (f (shift k k) (shift k k)))) (a (r 1)) (b (r 2))) (mix (a 3) (b 4)))
const Expr* Generator::interleave(const Goal& goal) {
  const bool applies = goal.size >= 26 && goal.runs <= 2 && !words_.unary && is_data(goal.type);
  if (!applies || must_answer(goal)) return nullptr;
  Goal outer = goal;
  const auto delimiter = draw_delimiter(outer, main_, true);
  if (!delimiter) return nullptr;
  Pauses pauses{*delimiter, choices_.among(capture_forms(delimiter->family, delimiter->key))};
  if (delimiter->family == Family::prompt && !has(Form::push_subcont)) return nullptr;

  Goal inner = outer;
  const Expr* function = nullptr;
  if (choices_.one_in(3)) {
    Goal inside = inner.idle().under({}).of(main_).sized(4);
    const Variable* const parameter = declare(inside, 'x', main_);
    const Expr* const body =
        choices_.one_in(2) ? pause(pauses, inside) : mix(inside, pause(pauses, inside), parameter->reference);
    function = syntax_.form(Form::lambda, {parameter->name()}, {body});
    pauses.function = declare(inner, 'f', &never_type, false);
  }
  const unsigned count = goal.size < 40 ? 2 : choices_.among({2U, 2U, 2U, 3U, 3U, 4U});
  // The body gets an empty context, since any other effect that escaped it would change the number of pauses.
  const Goal body = inner.idle().under({}).of(main_).sized(goal.size / 2).times(3);
  const Expr* const start = wrap(*delimiter, pausing(pauses, count, body), body);
  const Expr* whole = take_turns(pauses, start, count, inner.less(static_cast<int>(start->size)));
  if (function != nullptr) whole = bind({pauses.function}, {function}, whole);
  return with_prompt_made(goal, outer, whole);
}

/// Grows a tree of runs from the first pause, and then takes the newest few to their ends, in any order.
const Expr* Generator::take_turns(const Pauses& pauses, const Expr* start, unsigned count, const Goal& goal) {
  struct Run {
    const Variable* variable;
    const Expr* value;
    unsigned pauses_left;
  };
  Goal inner = goal;
  const auto plain = [&] { return inner.idle().under({}).of(main_).sized(1); };
  std::array<Run, 6> runs = {{{declare(inner, 'k', &never_type, false), start, count}}};
  const std::size_t total = choices_.between(3, count == 2 ? 4 : runs.size());
  for (std::size_t i = 1; i < total; ++i) {
    const Run* parent = &runs[choices_.below(i)];
    if (parent->pauses_left == 1) parent = runs.data();
    const Expr* const value = resume(pauses, parent->variable->reference, plain());
    runs[i] = {declare(inner, 'k', &never_type, false), value, parent->pauses_left - 1};
  }

  std::array<const Expr*, 4> results{};
  const std::size_t finished = std::min(total - 1, results.size() - 1);
  for (std::size_t i = 0; i < finished; ++i) {
    const Run& run = runs[total - finished + i];
    results[i] = run.variable->reference;
    for (unsigned left = run.pauses_left; left > 0; --left) results[i] = resume(pauses, results[i], plain());
    if (choices_.one_in(3)) std::swap(results[i], results[choices_.below(i + 1)]);
  }
  const Goal rest = inner.of(main_).less(static_cast<int>(4 * (total + finished)));
  const bool has_rest = !rest.duties.empty() || rest.size > 8;
  if (has_rest) results[finished] = expr(rest);
  const Expr* whole =
      convert(mix_all(rest, {results.data(), finished + (has_rest ? 1 : 0)}), main_, inner.idle().sized(0));
  for (std::size_t i = total; i-- > 0;) whole = bind({runs[i].variable}, {runs[i].value}, whole);
  return whole;
}

const Expr* Generator::pause(const Pauses& pauses, const Goal& goal) {
  if (pauses.function != nullptr) return syntax_.form(Form::call, {pauses.function->reference, leaf(goal)});
  const Name k("k");
  return write_capture(pauses.form, pauses.delimiter, k, syntax_.variable(k));
}

/// Resumes a paused run, under a new delimiter for its next pause if the continuation brings none.
const Expr* Generator::resume(const Pauses& pauses, const Expr* paused, const Goal& goal) {
  const bool is_subcont = pauses.form == Form::take_subcont;
  const bool is_delimited = is_subcont ? has(Form::push_delim_subcont) && choices_.one_in(2)
                                       : pauses.form == Form::shift || pauses.form == Form::shift0;
  const Form form = !is_subcont ? Form::call : is_delimited ? Form::push_delim_subcont : Form::push_subcont;
  const Expr* const resumed = syntax_.form(form, {paused, constant(goal)});
  return is_delimited ? resumed : wrap(pauses.delimiter, resumed, goal);
}

/// An expression that pauses exactly `count` times.
const Expr* Generator::pausing(const Pauses& pauses, unsigned count, const Goal& goal) {
  if (count == 0) return expr(goal.sized(std::min(goal.size, static_cast<int>(choices_.between(1, 6)))));
  if (count == 1 && (goal.size < 7 || choices_.one_in(2))) return pause(pauses, goal);
  const Expr* made = nullptr;
  const std::uint32_t roll = choices_.below(10);
  if (roll < 3 && count > 1) made = pausing_rounds(pauses, count, goal);
  if (roll >= 8) made = pausing_in_order(pauses, count, goal);
  return made != nullptr ? made : pausing_operands(pauses, count, goal);
}

/// Spreads the pauses over the operands of a primitive, or over those of a binding form and its body.
const Expr* Generator::pausing_operands(const Pauses& pauses, unsigned count, const Goal& goal) {
  const std::size_t operands = draw_count({2U, 2U, 2U, 3U, 3U, 4U}, most_parts - 1);
  const bool binds = !choices_.one_in(3);
  const std::size_t places = operands + (binds && choices_.one_in(2) ? 1 : 0);
  std::array<unsigned, most_parts> shares{};
  for (unsigned i = 0; i < count; ++i) {
    const std::size_t place = choices_.below(places);
    ++shares[shares[place] > 0 && (goal.size < 12 || !choices_.one_in(4)) ? (place + 1) % places : place];
  }
  const Goal each = goal.sized((goal.size - (binds ? 3 : 1)) / static_cast<int>(places));
  std::array<const Expr*, most_parts> values{};
  for (std::size_t i = 0; i < operands; ++i) values[i] = pausing(pauses, shares[i], each);
  if (!binds) return mix_all(goal, {values.data(), operands});

  Goal inner = each;
  const Variable* const loop =
      can_loop() && choices_.one_in(5) ? declare(inner, 'l', &never_type, false) : nullptr;
  std::array<const Variable*, most_parts> variables{};
  std::array<const Expr*, most_parts> shown{};
  for (std::size_t i = 0; i < operands; ++i) {
    variables[i] = declare(inner, 'x', goal.type);
    shown[i + 1] = variables[i]->reference;
  }
  // The body pauses before it reads the variables.
  const bool body_pauses = shares[operands] > 0;
  if (body_pauses) shown[0] = pausing(pauses, shares[operands], inner);
  const Expr* body = mix_all(goal, std::span(shown).first(operands + 1).subspan(body_pauses ? 0 : 1));
  // Each run must get a location of its own for an assigned variable.
  if (has(Form::set) && choices_.one_in(3)) {
    const Variable& assigned = *variables[choices_.below(operands)];
    body = sequence(assignment(assigned, inner.sized(1)), body);
  }
  if (loop != nullptr) return tie_loop(loop, {variables.data(), operands}, {values.data(), operands}, body);
  return bind({variables.data(), operands}, {values.data(), operands}, body, true);
}

/// One pause in each round of a loop or a traversal. Null if there can be neither.
const Expr* Generator::pausing_rounds(const Pauses& pauses, unsigned count, const Goal& goal) {
  Goal inner = goal.less(12).times(count);
  if (has_lists() && has(Builtins{map, for_each, display}) && choices_.percent(40)) {
    const Variable* const item = declare(inner, 'x', goal.type);
    const Expr* const value = mix(goal, pausing(pauses, 1, inner), item->reference);
    Value items = null_value;
    for (unsigned i = 0; i < count; ++i) items = pair(arena_, constant(goal)->literal, items);
    const bool is_map = !choices_.one_in(3);
    const Expr* const function =
        syntax_.form(Form::lambda, {item->name()}, {is_map ? value : syntax_.call(display, {value})});
    const Expr* const traversal = syntax_.call(is_map ? map : for_each, {function, syntax_.literal(items)});
    return is_map ? convert(traversal, make_type(Sort::list, {goal.type}), goal.sized(0))
                  : sequence(traversal, leaf(goal));
  }
  if (!can_loop() || !can_spell({is_zero, sub1})) return nullptr;
  const Variable* const loop = declare(inner, 'l', &never_type, false);
  const Variable* const counter = declare(inner, 'n', &integer_type, false);
  const Variable* const total = declare(inner, 'x', goal.type, false);
  const Expr* const value = pausing(pauses, 1, inner);
  const auto again = [&](const Expr* sum) {
    return syntax_.form(Form::call, {loop->reference, spell(sub1, counter->reference), sum});
  };
  const Expr* round = nullptr;
  switch (choices_.below(4)) {
    case 0: round = again(mix(goal, value, total->reference)); break;
    case 1: round = mix(goal, value, again(total->reference)); break;
    default: {
      const Variable* const item = declare(inner, 'x', goal.type);
      round = bind({item}, {value}, again(mix(goal, total->reference, item->reference)), true);
    }
  }
  const Expr* const body = choose(spell(is_zero, counter->reference), total->reference, round);
  return tie_loop(loop, {counter, total}, {syntax_.number(count), constant(goal)}, body);
}

/// The first pause is in an assignment, a statement or a test, and the others come after it. May give null.
const Expr* Generator::pausing_in_order(const Pauses& pauses, unsigned count, const Goal& goal) {
  const bool assigns = has(Form::set) && choices_.one_in(2);
  const bool tests = goal.type == &integer_type && has(less) && has(Form::if_then) &&
                     words_.has(DataKind::boolean) && choices_.one_in(2);
  if (!assigns && !tests && !has(display)) return nullptr;
  Goal half = goal.sized(goal.size / 2 - 2);
  const Variable* const state = assigns ? declare(half, 's', goal.type, false) : nullptr;
  const Expr* const first = pausing(pauses, 1, half);
  const Expr* const rest = pausing(pauses, count - 1, half);
  if (assigns) {
    const Expr* const change = syntax_.form(Form::set, {state->name()}, {mix(goal, first, state->reference)});
    return bind({state}, {constant(goal)}, sequence(change, mix(goal, rest, state->reference)));
  }
  if (!tests) return sequence(syntax_.call(display, {first}), rest);
  return mix(goal, decide(syntax_.call(less, {first, syntax_.number(5)}), goal.sized(1)), rest);
}

/// (call/cc (lambda (k) (cons 0 k))), now and then in the test of an `or`.
const Expr* Generator::ticket(Goal goal) {
  const Variable* const k = declare(goal, 'k', &never_type, false);
  const Expr* const made = call_cc(k, spell_pair(syntax_.number(0), k->reference));
  return has(Form::logical_or) && choices_.one_in(8)
             ? syntax_.form(Form::logical_or, {made, syntax_.number(0)})
             : made;
}

/// A list that begins with two `ticket` expressions, the earlier first.
const Expr* Generator::two_tickets(const Goal& goal) {
  Goal inner = goal;
  const Variable* const item = declare(inner, 'x', &never_type, false);
  const std::uint32_t roll = choices_.below(3);
  if (roll == 0 && has(map)) {
    const Expr* const function = syntax_.form(Form::lambda, {item->name()}, {ticket(inner)});
    return syntax_.call(map, {function, short_list(goal.of(make_type(Sort::list, {&integer_type})))});
  }
  if (roll != 1 || !can_loop() || !can_spell({sub1, reverse}))
    return syntax_.call(list, {ticket(goal), ticket(goal), leaf(goal)});
  const Variable* const loop = declare(inner, 'l', &never_type, false);
  const Variable* const counter = declare(inner, 'n', &integer_type, false);
  const Expr* const longer = syntax_.call(cons, {ticket(inner), item->reference});
  const Expr* const round =
      syntax_.form(Form::call, {loop->reference, spell(sub1, counter->reference), longer});
  const Expr* const body =
      choose(spell(is_zero, counter->reference), syntax_.call(reverse, {item->reference}), round);
  return tie_loop(loop, {counter, item}, {syntax_.number(2), syntax_.literal(null_value)}, body);
}

/// Interleaves two runs with call/cc and no assignment. The second run starts from `a`, and resumes the first
/// run's `b`, where `a` must still have its first value.
///   (let ((a ticket) … (b ticket))
///     (if (zero? (car b)) ((cdr a) (cons (add1 (car a)) (cdr b))) (mix (car a) …)))
const Expr* Generator::relay(const Goal& goal) {
  const bool applies =
      can_spell({is_zero, add1}) && has(Form::if_then) && is_data(goal.type) && !words_.unary;
  if (!applies || goal.size < 32 || goal.runs > 4 || must_answer(goal)) return nullptr;
  const bool is_listed = has_lists() && has(Builtins{car, cdr}) && choices_.one_in(2);
  const std::size_t count = is_listed ? 1 : draw_count({2U, 2U, 3U, 4U}, 7);
  const std::size_t first = is_listed ? 0 : choices_.below(count - 1);
  Goal inner = goal.less(26 + 2 * static_cast<int>(count));
  const Variable* const loop =
      can_loop() && choices_.one_in(6) ? declare(inner, 'l', &never_type, false) : nullptr;
  std::array<const Variable*, most_parts> variables{};
  std::array<const Expr*, most_parts> values{};
  for (std::size_t i = 0; i < count; ++i) {
    const bool is_ticket = i == first || i + 1 == count;
    values[i] = is_listed ? two_tickets(goal.idle()) : is_ticket ? ticket(goal) : leaf(goal.idle().of(main_));
    variables[i] = declare(inner, 'x', is_ticket ? &never_type : main_, !is_ticket);
  }
  const Expr* a = variables[first]->reference;
  const Expr* b = variables[count - 1]->reference;
  if (is_listed) {
    b = spell(car, spell(cdr, a));
    a = spell(car, a);
  }
  const Expr* const onwards =
      syntax_.form(Form::call, {spell(cdr, a), spell_pair(spell(add1, spell(car, a)), spell(cdr, b))});
  const Expr* const ending = expr(using_variable(inner, arena_.make<Variable>(spell(car, a), &integer_type)));
  const Expr* const body = choose(spell(is_zero, spell(car, b)), onwards, ending);
  if (loop != nullptr) return tie_loop(loop, {variables.data(), count}, {values.data(), count}, body);
  return bind({variables.data(), count}, {values.data(), count}, body, true);
}

}  // namespace lockstep::typed
