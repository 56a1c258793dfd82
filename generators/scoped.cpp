#include <algorithm>
#include <array>

#include "generators/literals.hpp"
#include "generators/recipe.hpp"
#include "generators/scoped_variables.hpp"
#include "language/builtins.hpp"
#include "language/syntax_builder.hpp"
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
  Scoped(Arena& arena, Choices& choices, const Recipe& recipe)
      : syntax_(arena),
        choices_(choices),
        variables_(arena, choices),
        recipe_(recipe),
        words_(recipe.vocabulary) {
    // Swarm testing: most programs leave out a quarter or a half of what they could use.
    const auto random_word = [&] { return choices.word(); };
    const Forms half = Forms::from_bits(random_word);
    const Forms kept = half | Forms::from_bits(random_word) | Forms{call, lambda, builtin_call};
    forms_ = choices.one_in(4) ? words_.forms : words_.forms & kept;
    const Builtins some = Builtins::from_bits(random_word) | Builtins{Builtin::call_cc};
    builtins_ = words_.builtins & (choices.one_in(2) ? forgiving : some);
    controls_ = (words_.forms & control_forms) - Forms{new_prompt};
    if (words_.has(Builtin::call_cc)) controls_ = controls_ | Forms{builtin_call};
    control_share_ = controls_.empty() ? 0 : choices.between(20, 55);
    lacks_control_ = !controls_.empty();
    data_ = choices.one_in(2) ? words_.data : Data{};
    has_continuations_ = words_.forms.meets(continuation_binders) || words_.has(Builtin::call_cc);
  }

  const Expr* program() {
    const bool makes_prompt = words_.forms.includes({let, new_prompt, push_prompt}) && recipe_.size > 6;
    if (!makes_prompt || choices_.one_in(8)) return body_of(recipe_.size, nullptr);
    const Name name = letters[0];
    const Expr* const inside = body_of(recipe_.size - 4, variables_.bind(nullptr, name, Role::prompt));
    const Expr* const pushed = syntax_.form(push_prompt, {syntax_.variable(name), inside});
    return syntax_.form(let, {name}, {syntax_.form(new_prompt, {}), pushed});
  }

 private:
  const Expr* expr(std::uint32_t size, Env env) {
    if (size <= 1 || depth_ >= deepest) return leaf(env);
    if (stack_is_low()) return on_fresh_stack([&] { return expr(size, env); });
    ++depth_;
    const Expr* made = nullptr;
    for (int tries = 0; made == nullptr && tries < 8; ++tries) {
      // A program with no control operator would be drawn again, so until it has one, an operator gets
      // likelier as room runs out.
      if (choices_.percent(lacks_control_ ? control_share_ + 120 / size : control_share_)) {
        lacks_control_ = false;
        const Form form = choices_.among(controls_);
        made = form == builtin_call ? call_cc(size - 1, env) : with_parts(form, size - 1, env);
      } else if (const Form form = choices_.among(deck); forms_.has(form)) {
        made = with_parts(form, size - 1, env);
      }
    }
    --depth_;
    return made != nullptr ? made : leaf(env);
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
      case lambda: return function(draw_arity(), room, env);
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
      // `leaf` and `body_of` make these.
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
      const Name tag = draw_tag();
      parts.add(expr(share(parts, 2), env));
      parts.add(receiver(Role::any, parts.room, env));
      return syntax_.form(form, {tag}, parts.all());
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

  const Expr* application(std::uint32_t room, Env env) {
    Parts parts(room);
    const Binding* const callee =
        env != nullptr && choices_.percent(60) ? variables_.likely_callee(env) : nullptr;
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
    return variables_.bind(env, name,
                           words_.has(new_prompt) && choices_.one_in(3) ? Role::prompt : Role::any);
  }

  const Expr* initial_value(const Binding& binding, std::uint32_t size, Env env) {
    if (binding.role == Role::prompt) return syntax_.form(new_prompt, {});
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
