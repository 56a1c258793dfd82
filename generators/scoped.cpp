#include <algorithm>
#include <array>
#include <vector>

#include "generators/literals.hpp"
#include "generators/recipe.hpp"
#include "generators/scoped_variables.hpp"
#include "language/builtins.hpp"
#include "language/clauses.hpp"
#include "language/value.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

using namespace scoped;
using enum Form;

constexpr std::size_t most_names = 4;
constexpr std::size_t most_children = 6;
/// Far inside the reader's limit, although a form may print as three brackets.
constexpr unsigned deepest = 500;

/// The forms that are no control operators, each as often as it should be drawn.
constexpr auto deck = std::to_array<Form>(
    {call,         call,         call,         call,         call,   call,        builtin_call,
     builtin_call, builtin_call, builtin_call, builtin_call, lambda, lambda,      let,
     let,          let_star,     named_let,    letrec,       set,    begin,       define,
     cond,         when,         if_then,      if_then,      unless, logical_and, logical_or});

/// The builtins that accept any argument, or an integer, and so seldom end a run with an error.
constexpr Builtins forgiving = {Builtin::add,  Builtin::subtract, Builtin::add1,   Builtin::cons,
                                Builtin::list, Builtin::display,  Builtin::call_cc};

/// They are drawn as control operators are.
constexpr Builtins dynamic_builtins =
    Builtins::where([](Builtin which) { return info(which).feature.meets(dynamic_features); });

/// A form under construction.
struct Parts {
  std::array<const Expr*, most_children> children;
  std::size_t child_count = 0;
  /// The nodes that the remaining children may use.
  std::uint32_t room;

  explicit Parts(std::uint32_t nodes) : room(nodes) {}
  void add(const Expr* child) {
    children[child_count++] = child;
    room -= child->size;
  }
  std::span<const Expr* const> all() const { return {children.data(), child_count}; }
};

class Scoped {
 public:
  [[gnu::always_inline]] Scoped(Arena& arena, Choices& choices, const Recipe& recipe)
      : syntax_(arena),
        choices_(choices),
        variables_(arena, choices),
        recipe_(recipe),
        words_(recipe.vocabulary) {
    // Swarm testing: most programs leave out a quarter or a half of what they could use.
    const auto random_word = [&] { return choices.word(); };
    const Forms half = Forms::from_bits(random_word);
    const Forms kept = half | Forms::from_bits(random_word) | Forms{call, lambda, builtin_call};
    forms_ = words_.forms & choices.pick(4, Forms::all(), kept);
    const Builtins some = Builtins::from_bits(random_word) | Builtins{Builtin::call_cc};
    dynamic_ = words_.builtins & dynamic_builtins;
    builtins_ = (words_.builtins & choices.pick(2, forgiving, some)) - dynamic_;
    controls_ = (words_.forms & control_forms) - Forms{new_prompt, clause};
    if (words_.has(Builtin::call_cc)) controls_ = controls_ | Forms{builtin_call};
    control_share_ = controls_.empty() && dynamic_.empty() ? 0 : choices.between(20, 55);
    lacks_control_ = control_share_ > 0;
    data_ = choices.pick(2, words_.data, Data{});
    // With several values, a continuation takes any number.
    has_continuations_ =
        (words_.forms.meets(continuation_binders | handler_forms) || words_.has(Builtin::call_cc)) &&
        !words_.has(Builtin::values);
  }

  const Expr* program() {
    for (const Role role : {Role::parameter, Role::tag}) {
      if (!can_make(role) || !words_.has(let) || recipe_.size <= 6 || choices_.one_in(3)) continue;
      const Env env = variables_.bind(nullptr, letters[0], role);
      const Expr* const value = initial_value(*env, 2, nullptr);
      return syntax_.form(let, {env->name}, {value, body_of(recipe_.size - 1 - value->size, env)});
    }
    const bool makes_prompt = words_.forms.includes({let, new_prompt, push_prompt}) && recipe_.size > 6;
    if (!makes_prompt || choices_.one_in(8)) return body_of(recipe_.size, nullptr);
    const Name name = letters[0];
    const Expr* const inside = body_of(recipe_.size - 4, variables_.bind(nullptr, name, Role::prompt));
    const Expr* const pushed = syntax_.form(push_prompt, {syntax_.variable(name), inside});
    return syntax_.form(let, {name}, {syntax_.form(new_prompt, {}), pushed});
  }

 private:
  [[gnu::always_inline]] const Expr* expr(std::uint32_t size, Env env) {
    return size <= 1 || depth_ >= deepest ? leaf(env) : compound(size, env);
  }

  const Expr* compound(std::uint32_t size, Env env) {
    if (stack_is_low()) return on_fresh_stack([=, this] { return compound(size, env); });
    ++depth_;
    const Expr* made = nullptr;
    for (int tries = 0; made == nullptr && tries < 8; ++tries) {
      // A program with no control operator would be drawn again, so until it has one, an operator gets
      // likelier as room runs out.
      if (choices_.percent(lacks_control_ ? control_share_ + 120 / size : control_share_)) {
        lacks_control_ = false;
        made = control_operator(size - 1, env);
      } else if (const Form form = choices_.among(deck); forms_.has(form)) {
        made = with_parts(form, size - 1, env);
      }
    }
    --depth_;
    return made != nullptr ? made : leaf(env);
  }

  const Expr* control_operator(std::uint32_t room, Env env) {
    if (!dynamic_.empty() && (controls_.empty() || choices_.one_in(2)))
      return dynamic_call(choices_.among(dynamic_), room, env);
    const Form form = choices_.among(controls_);
    return form == builtin_call ? call_cc(room, env) : with_parts(form, room, env);
  }

  /// Most operands are of the kind that the builtin wants, since any other is unspecified.
  const Expr* dynamic_call(Builtin which, std::uint32_t room, Env env) {
    const OperandCount counts = info(which).operands;
    auto count = choices_.between(static_cast<std::uint32_t>(counts.least),
                                  static_cast<std::uint32_t>(std::min<std::size_t>(counts.most, 3)));
    // A missing tag is that of reset.
    const bool needs_tag =
        !words_.has(reset) && info(which).feature.meets(feature::tags) && which != Builtin::make_tag;
    if (needs_tag && info(which).expects.others == Expects::tag) count = std::max(count, 2U);
    if (room < count || (needs_tag && which == Builtin::default_tag) || (count == 0 && room > 3))
      return nullptr;
    const std::array<const Expr*, 3> holes{syntax_.number(0), syntax_.number(0), syntax_.number(0)};
    const Expr& model = *syntax_.call(which, std::span(holes).first(count));
    return words_.allows_node(model) ? with_operands(model, room, env) : nullptr;
  }

  /// The model with new children.
  const Expr* with_operands(const Expr& model, std::uint32_t room, Env env) {
    Parts parts(room);
    for (auto left = static_cast<std::uint32_t>(model.children.size()); left > 0; --left) {
      const Expects wanted = expected_of(model, parts.child_count);
      const bool is_name = wanted == Expects::tag || wanted == Expects::parameter || wanted == Expects::key ||
                           wanted == Expects::mark_set;
      parts.add(operand(wanted, is_name ? 1 : share(parts, left), env));
    }
    return syntax_.rebuild(model, model.names, parts.all());
  }

  const Expr* operand(Expects wanted, std::uint32_t size, Env env) {
    if (wanted == Expects::key) return syntax_.number(choices_.below(2));
    if (wanted == Expects::mark_set && words_.has(DataKind::boolean)) return syntax_.literal(boolean(false));
    if (wanted == Expects::string && words_.has(DataKind::string))
      return syntax_.literal(draw_string(choices_));
    if (wanted == Expects::tag || wanted == Expects::parameter) {
      const Binding* const known =
          variables_.with_role(wanted == Expects::tag ? Role::tag : Role::parameter, env);
      return known != nullptr                                ? syntax_.variable(known->name)
             : wanted == Expects::tag && can_make(Role::tag) ? syntax_.call(Builtin::make_tag, {})
                                                             : leaf(env);
    }
    if (wanted != Expects::thunk && wanted != Expects::receiver && wanted != Expects::consumer)
      return expr(size, env);
    if (size < 2 && words_.has(builtin) && words_.has(Builtin::list)) return syntax_.builtin(Builtin::list);
    if (size < 2 || !words_.has(lambda) || words_.unary) return expr(size, env);
    const std::uint32_t arity = wanted == Expects::thunk ? 0 : wanted == Expects::receiver ? 1 : draw_arity();
    return function(arity, size - 1, env, wanted == Expects::receiver ? Role::continuation : Role::any);
  }

  const Expr* dynamic_form(Form form, std::uint32_t room, Env env) {
    const Expr* const hole = syntax_.number(0);
    if (room < 3 || (form == parameterize && variables_.with_role(Role::parameter, env) == nullptr))
      return nullptr;
    if (form == parameterize || form == with_mark)
      return with_operands(*syntax_.form(form, {hole, hole, hole}), room, env);
    Parts parts(room);
    parts.add(expr(share(parts, 3), env));
    if (form == guard) {
      const Env inside = variables_.bind(env, variables_.fresh(env), Role::any);
      fill(parts, choices_.between(1, std::min(parts.room, 3U)), inside);
      return make_guard(syntax_, inside->name, parts.all());
    }
    const Expr& consumer = *function(draw_arity(), parts.room, env);
    const Formals formals{consumer.names.size(),
                          !consumer.names.empty() && words_.has(rest_lambda) && choices_.one_in(3)};
    return make_let_values(syntax_, {&formals, 1}, consumer.names, {parts.children[0], &consumer.last()});
  }

  bool can_make(Role role) const {
    return words_.has(role == Role::tag ? Builtin::make_tag : Builtin::make_parameter);
  }

  const Expr* leaf(Env env) {
    const std::uint32_t roll = choices_.below(32);
    if (env != nullptr && (roll < 19 || (words_.unary && builtins_.empty())))
      return syntax_.variable(variables_.any_binding(env)->name);
    if (roll >= 30 && forms_.has(builtin) && !builtins_.empty())
      return syntax_.builtin(choices_.among(builtins_));
    if (roll == 29 && words_.has(new_prompt)) return syntax_.form(new_prompt, {});
    return syntax_.literal(draw_datum(syntax_.arena(), choices_, data_));
  }

  /// Null if the form does not fit. `room` is for its children.
  const Expr* with_parts(Form form, std::uint32_t room, Env env) {
    switch (form) {
      case call: return application(room, env);
      case builtin_call:
        return builtins_.empty() ? nullptr : builtin_application(choices_.among(builtins_), room, env);
      case lambda:
      case rest_lambda: {
        const Expr* const made = function(draw_arity(), room, env);
        const bool has_rest =
            forms_.has(rest_lambda) && !words_.unary && !made->names.empty() && choices_.one_in(4);
        return has_rest ? syntax_.form(rest_lambda, made->names, made->children) : made;
      }
      case parameterize:
      case let_values:
      case guard:
      case with_mark: return dynamic_form(form, room, env);
      case let:
      case let_star:
      case letrec:
      case named_let: return binder(form, room, env);
      case define: return forms_.has(let) && room > 2 ? syntax_.form(let, {definitions(room, env)}) : nullptr;
      case set: {
        const Binding* const target = env != nullptr ? variables_.any_binding(env) : nullptr;
        if (target == nullptr || target->role == Role::procedure) return nullptr;
        return syntax_.form(set, {target->name}, {expr(room, env)});
      }
      case if_then: return filled(form, choices_.one_in(6) ? 2 : 3, room, env);
      case cond: return filled(form, choices_.between(2, 5), room, env);
      case when:
      case unless: return filled(form, 2, room, env);
      case begin: return filled(form, choices_.between(1, 3), room, env);
      case logical_and:
      case logical_or: return filled(form, room < 3 ? choices_.below(3) : choices_.between(2, 3), room, env);
      case reset:
      case prompt:
      case reset0:
      case prompt0: return delimiter(form, room, env);
      case shift:
      case control:
      case shift0:
      case control0:
      case let_cc: return capture(form, room, env);
      case throw_to: return syntax_.form(form, {draw_tag()}, {expr(room, env)});
      case try_catch:
      case push_prompt:
      case abort_to:
      case take_subcont:
      case push_subcont:
      case push_delim_subcont: return room < 2 ? nullptr : two_part_control(form, Parts(room), env);
      case handle:
      case handle_shallow: return handler(form, Parts(room), env);
      case perform: return syntax_.form(form, {draw_tag()}, {expr(room, env)});
      case discontinue: return room < 2 ? nullptr : two_part_control(form, Parts(room), env);
      case try_finally: return filled(form, 2, room, env);
      // `leaf`, `body_of` and `handler` make these.
      case clause:
      case literal:
      case variable:
      case builtin:
      case new_prompt:
      case body: return nullptr;
    }
    no_other_case();
  }

  const Expr* delimiter(Form form, std::uint32_t room, Env env) {
    const Expr* const inside = body_of(room, env);
    return syntax_.form(form, {}, {inside}, recipe_.draw_level(choices_));
  }

  const Expr* capture(Form form, std::uint32_t room, Env env) {
    const Name name = variables_.fresh(env);
    const Expr* const inside = body_of(room, variables_.bind(env, name, Role::continuation));
    return syntax_.form(form, {name}, {inside}, recipe_.draw_level(choices_));
  }

  const Expr* call_cc(std::uint32_t room, Env env) {
    return syntax_.call(Builtin::call_cc, {receiver(Role::continuation, room, env)});
  }

  const Expr* two_part_control(Form form, Parts parts, Env env) {
    if (form == try_catch) {
      const Name tag = words_.has(perform) && choices_.one_in(6) ? unhandled_tag : draw_tag();
      parts.add(expr(share(parts, 2), env));
      parts.add(receiver(Role::any, parts.room, env));
      return syntax_.form(form, {tag}, parts.all());
    }
    if (form == discontinue) {
      const Binding* const k = variables_.with_role(Role::continuation, env);
      if (k == nullptr && !choices_.one_in(8)) return nullptr;
      parts.add(k != nullptr ? syntax_.variable(k->name) : expr(share(parts, 2), env));
      parts.add(expr(parts.room, env));
      return syntax_.form(form, {draw_tag()}, parts.all());
    }
    const bool resumes = form == push_subcont || form == push_delim_subcont;
    const Binding* const known = variables_.with_role(resumes ? Role::subcontinuation : Role::prompt, env);
    if (known == nullptr && !choices_.one_in(4)) return nullptr;
    parts.add(known != nullptr && !choices_.one_in(8) ? syntax_.variable(known->name)
                                                      : expr(share(parts, 2), env));
    if (form == take_subcont) {
      parts.add(receiver(Role::subcontinuation, parts.room, env));
    } else {
      parts.add(form == abort_to ? expr(parts.room, env) : body_of(parts.room, env));
    }
    return syntax_.form(form, parts.all());
  }

  const Expr* handler(Form form, Parts parts, Env env) {
    std::vector<Name> operations{letters[0], choices_.one_in(2) ? return_name : letters[1], letters[2]};
    if (choices_.one_in(3)) std::swap(operations[0], operations[1]);
    operations.resize(std::min(choices_.among({1U, 1U, 2U, 2U, 3U}), (parts.room - 1) / 2));
    auto left = static_cast<std::uint32_t>(operations.size());
    parts.room -= left;
    parts.add(expr(share(parts, left + 1), env));
    for (const Name operation : operations) {
      std::vector<Name> names{variables_.fresh(env)};
      Env inner = variables_.bind(env, names[0], Role::any);
      if (operation != return_name)
        inner =
            variables_.bind(inner, names.emplace_back(variables_.fresh(inner, names)), Role::continuation);
      const Expr* const inside = body_of(share(parts, left--), inner);
      ++parts.room;
      parts.add(make_clause(syntax_, operation, names, inside));
    }
    return syntax_.form(form, parts.all());
  }

  const Expr* application(std::uint32_t room, Env env) {
    Parts parts(room);
    const Binding* const callee =
        env != nullptr && choices_.percent(60) ? variables_.likely_callee(env) : nullptr;
    if (const Binding* const parameter = can_make(Role::parameter) && !words_.unary && choices_.one_in(3)
                                             ? variables_.with_role(Role::parameter, env)
                                             : nullptr)
      return syntax_.form(call, {syntax_.variable(parameter->name)});
    const bool is_known = callee != nullptr && callee->role == Role::procedure;
    std::uint32_t count = is_known && !choices_.one_in(16) ? callee->arity : draw_arity();
    const bool is_literal =
        callee == nullptr && words_.has(lambda) && room > count + 1 && !choices_.one_in(3);
    if (has_continuations_ && !is_known && !is_literal) count = 1;
    if (room <= count) return nullptr;
    if (callee != nullptr) {
      parts.add(syntax_.variable(callee->name));
    } else if (is_literal) {
      const std::uint32_t arity = choices_.one_in(16) ? draw_arity() : count;
      --parts.room;
      const std::uint32_t inside = share(parts, count + 1);
      ++parts.room;
      parts.add(function(arity, inside, env));
    } else {
      parts.add(expr(share(parts, count + 1), env));
    }
    fill(parts, count, env);
    // The operator may have turned out to be a builtin that takes two.
    const Expr* const made = syntax_.form(call, parts.all());
    return words_.allows_node(*made) ? made : nullptr;
  }

  const Expr* builtin_application(Builtin which, std::uint32_t room, Env env) {
    const BuiltinInfo& row = info(which);
    const bool is_odd = !words_.unary && choices_.one_in(row.other_counts == OtherCounts::allowed ? 3 : 40);
    const std::uint32_t count = is_odd ? choices_.below(5) : row.arity;
    if (room < count || (count == 0 && room > 3)) return nullptr;
    Parts parts(room);
    const bool takes_function = (which == Builtin::map || which == Builtin::for_each) && count == 2;
    if (takes_function) parts.add(receiver(Role::any, share(parts, 2), env));
    fill(parts, takes_function ? 1 : count, env);
    return syntax_.call(which, parts.all());
  }

  const Expr* function(std::uint32_t arity, std::uint32_t room, Env env, Role role = Role::any) {
    std::array<Name, most_names> names;
    for (std::uint32_t i = 0; i < arity; ++i) {
      names[i] = variables_.fresh(env, std::span(names).first(i));
      env = variables_.bind(env, names[i], role);
    }
    return syntax_.form(lambda, {names.data(), arity}, {body_of(room, env)});
  }

  /// Usually a lambda of one parameter.
  const Expr* receiver(Role role, std::uint32_t size, Env env) {
    if (size < 2 || !words_.has(lambda) || choices_.one_in(8)) return expr(size, env);
    return function(1, size - 1, env, role);
  }

  /// Decides what a new variable is to hold, before any initial value is made.
  Env declare(Env env, std::span<const Name> beside, bool may_be_procedure) {
    const Name name = variables_.fresh(env, beside);
    if (may_be_procedure && words_.has(lambda) && choices_.percent(40)) {
      return variables_.bind(env, name, Role::procedure, draw_arity());
    }
    for (const Role role : {Role::parameter, Role::tag}) {
      if (can_make(role) && choices_.one_in(4)) return variables_.bind(env, name, role);
    }
    return variables_.bind(env, name,
                           words_.has(new_prompt) && choices_.one_in(3) ? Role::prompt : Role::any);
  }

  const Expr* initial_value(const Binding& binding, std::uint32_t size, Env env) {
    if (binding.role == Role::prompt) return syntax_.form(new_prompt, {});
    if (binding.role == Role::tag) return syntax_.call(Builtin::make_tag, {});
    if (binding.role == Role::parameter && size > 1)
      return syntax_.call(Builtin::make_parameter, {expr(size - 1, env)});
    if (binding.role != Role::procedure) return expr(size, env);
    // With no room for a lambda, a number will do: `Role::procedure` only promises to hold no continuation.
    return size < 2 ? syntax_.number(0) : function(binding.arity, size - 1, env);
  }

  const Expr* binder(Form form, std::uint32_t room, Env env) {
    const std::uint32_t count = draw_arity();
    if (room <= count) return nullptr;
    std::array<Name, most_names> names;
    std::array<Env, most_names> declared{};
    std::size_t named = 0;
    Env inner = env;
    if (form == named_let) {
      names[named++] = variables_.fresh(env);
      inner = variables_.bind(env, names[0], Role::procedure, count);
    }
    for (std::uint32_t i = 0; i < count; ++i) {
      inner = declared[i] =
          declare(inner, std::span(names).first(named), form != named_let && room > 2 * count);
      names[named++] = inner->name;
    }
    Parts parts(room);
    for (std::uint32_t i = 0; i < count; ++i) {
      const Env visible = form == letrec ? inner : form == let_star ? declared[i]->outer : env;
      parts.add(initial_value(*declared[i], share(parts, count + 1 - i), visible));
    }
    parts.add(body_of(parts.room, inner));
    return syntax_.form(form, {names.data(), named}, parts.all());
  }

  /// A body that opens with one or two definitions. It needs three nodes.
  const Expr* definitions(std::uint32_t size, Env env) {
    const std::uint32_t count = size > 8 && choices_.one_in(2) ? 2 : 1;
    const Env first = declare(env, {}, size > 4);
    const Env inner = count == 2 ? declare(first, {&first->name, 1}, true) : first;
    Parts parts(size - count);
    for (std::uint32_t i = 0; i < count; ++i) {
      const Binding& binding = i == 0 ? *first : *inner;
      const Expr* const value = initial_value(binding, share(parts, count + 1 - i), inner);
      ++parts.room;
      parts.add(syntax_.form(define, {binding.name}, {value}));
    }
    fill(parts, parts.room > 3 && choices_.one_in(3) ? 2 : 1, inner);
    return syntax_.form(body, parts.all());
  }

  const Expr* body_of(std::uint32_t size, Env env) {
    if (size < 4 || !forms_.has(body) || !choices_.one_in(8)) return expr(size, env);
    return forms_.has(define) && choices_.one_in(2) ? definitions(size, env) : filled(body, 2, size, env);
  }

  const Expr* filled(Form form, std::uint32_t count, std::uint32_t room, Env env) {
    if (room < count) return nullptr;
    Parts parts(room);
    fill(parts, count, env);
    return syntax_.form(form, parts.all());
  }

  void fill(Parts& parts, std::uint32_t count, Env env) {
    for (; count > 0; --count) parts.add(expr(share(parts, count), env));
  }

  /// The size of the next of `count` children, which leaves a node for each of the others.
  std::uint32_t share(const Parts& parts, std::uint32_t count) {
    const std::uint32_t spare = parts.room - count;
    if (count == 1) return parts.room;
    const std::uint32_t roll = choices_.below(count + 2);
    return 1 + (roll == 0 ? spare : roll <= 2 ? choices_.below(spare + 1) : 0);
  }

  std::uint32_t draw_arity() {
    return words_.unary ? 1 : choices_.among({1U, 1U, 1U, 1U, 1U, 1U, 2U, 2U, 0U, 3U});
  }
  Name draw_tag() { return letters[choices_.among({0U, 0U, 0U, 1U, 1U, 2U})]; }

  Syntax syntax_;
  Choices& choices_;
  Variables variables_;
  const Recipe& recipe_;
  const Vocabulary& words_;
  Forms forms_;
  /// Here `builtin_call` stands for call/cc.
  Forms controls_;
  Builtins builtins_;
  Builtins dynamic_;
  Data data_;
  std::uint32_t control_share_;
  bool lacks_control_;
  bool has_continuations_;
  unsigned depth_ = 0;
};

}  // namespace

const Expr* scoped_program(Arena& arena, Choices& choices, const Recipe& recipe) {
  return Scoped(arena, choices, recipe).program();
}

}  // namespace lockstep
