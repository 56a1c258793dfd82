#include "machines/source/source.hpp"

#include <algorithm>
#include <optional>

#include "language/forms.hpp"
#include "machines/source/calls.hpp"
#include "machines/source/control.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep::source {
namespace {

/// The level of the delimiter that a program stands inside, if it has any form that needs one.
std::optional<unsigned> implicit_level(const Expr& expr) {
  if (stack_is_low()) return on_fresh_stack([&] { return implicit_level(expr); });
  std::optional<unsigned> level;
  const Features features = own_features(expr);
  if (features.meets(feature::shift | feature::control)) level = std::max<unsigned>(expr.level, 1);
  if (features.meets(feature::zero)) level = zero_level;
  for (const Expr* child : expr.children) level = std::max(level, implicit_level(*child));
  return level;
}

/// One step, from either kind of configuration.
class Step {
 public:
  Step(Runtime& run, State& state) : run_(run), state_(state) {}

  void evaluate(const Expr& e, Environment env) {
    switch (e.form) {
      case Form::literal: return give(Rule::constant, e.literal);
      case Form::builtin: return give(Rule::constant, primitive(run_.arena, e.builtin, 0));
      case Form::variable: return read(e.name(), env);
      case Form::lambda: return give(Rule::lambda, closure(e.names, e.last(), env));
      case Form::new_prompt:
        return give(Rule::new_prompt, run_.arena.make<Numbered>(Node{Kind::prompt}, state_.prompts_made++));
      case Form::call:
      case Form::builtin_call:
      case Form::let:
      case Form::set:
      case Form::define:
      case Form::throw_to:
      case Form::abort_to:
      case Form::take_subcont: return next_operand(waiting(e, env));
      case Form::named_let: return enter_loop(e, env);
      case Form::let_star:
      case Form::begin:
      case Form::push_prompt:
      case Form::push_subcont:
      case Form::push_delim_subcont: return go_to_child(Rule::enter, waiting(e, env));
      case Form::letrec: return go_to_child(Rule::declare, waiting(e, declare(run_, e.names, env)));
      case Form::body: return go_to_child(Rule::declare, waiting(e, declare(run_, defined_in(e), env)));
      case Form::if_then:
      case Form::cond:
      case Form::when:
      case Form::unless: return next_test(Rule::enter, waiting(e, env));
      case Form::logical_and:
      case Form::logical_or:
        if (e.children.empty()) return give(Rule::constant, boolean(e.form == Form::logical_and));
        return go_to_child(Rule::enter, waiting(e, env));
      case Form::reset: return enter_delimiter(e.level, e, env);
      case Form::prompt: return enter_delimiter(1, e, env);
      case Form::reset0:
      case Form::prompt0: return enter_delimiter(zero_level, e, env);
      case Form::shift: return enter_with(Rule::shift, capture(run_, state_, e), e, env);
      case Form::control: return enter_with(Rule::control, capture(run_, state_, e), e, env);
      case Form::shift0: return enter_with(Rule::shift0, capture(run_, state_, e), e, env);
      case Form::control0: return enter_with(Rule::control0, capture(run_, state_, e), e, env);
      case Form::let_cc: return enter_with(Rule::call_cc, current_continuation(run_, state_), e, env);
      case Form::try_catch:
        run_.fire(Rule::delimit);
        push_frame(run_, state_, {.kind = Frame::Kind::handler, .form = &e, .environment = env});
        return state_.evaluate(e.child(0), env);
    }
  }

  /// Returns a value to the frame that was on top.
  void give_to(Frame frame, Value v) {
    switch (frame.kind) {
      case Frame::Kind::form: return continue_form(frame, v);
      case Frame::Kind::call: return call_with_one(run_, state_, frame.held, v);
      case Frame::Kind::delimiter:
      case Frame::Kind::prompt:
      case Frame::Kind::handler: return give(Rule::leave, v);
      case Frame::Kind::map: frame.values = push(run_.arena, v, frame.values); [[fallthrough]];
      case Frame::Kind::for_each: return traverse(run_, state_, frame);
    }
  }

 private:
  /// The child `frame.hole` has given the value.
  void continue_form(Frame frame, Value v) {
    const Expr& e = *frame.form;
    const std::uint32_t hole = frame.hole++;
    switch (e.form) {
      case Form::call:
      case Form::builtin_call:
      case Form::let:
      case Form::named_let:
      case Form::set:
      case Form::define:
      case Form::throw_to:
      case Form::abort_to:
      case Form::take_subcont: frame.values = push(run_.arena, v, frame.values); return next_operand(frame);
      case Form::let_star:
        frame.environment = bind(run_, e.names.subspan(hole, 1), one(v), frame.environment);
        return go_to_child(Rule::bind, frame);
      case Form::letrec:
        initialise(e.names[hole], v, frame.environment);
        return go_to_child(Rule::initialise, frame);
      case Form::body:
      case Form::begin: return go_to_child(Rule::next, frame);
      case Form::if_then:
      case Form::cond:
      case Form::when:
      case Form::unless:
        if (is_false(v) == (e.form == Form::unless))
          return tail(Rule::branch, e.child(hole + 1), frame.environment);
        frame.hole = hole + 2;
        return next_test(Rule::branch, frame);
      case Form::logical_and: return is_false(v) ? give(Rule::branch, v) : go_to_child(Rule::branch, frame);
      case Form::logical_or: return is_false(v) ? go_to_child(Rule::branch, frame) : give(Rule::branch, v);
      case Form::try_catch: return call_with_one(run_, state_, v, frame.held);
      case Form::push_prompt:
        push_prompt(run_, state_, v);
        return tail(Rule::delimit, e.last(), frame.environment);
      case Form::push_subcont:
        push_subcontinuation(run_, state_, v, false);
        return tail(Rule::push_subcont, e.last(), frame.environment);
      case Form::push_delim_subcont:
        push_subcontinuation(run_, state_, v, true);
        return tail(Rule::push_delim_subcont, e.last(), frame.environment);
        // These never wait for a child.
      case Form::literal:
      case Form::variable:
      case Form::builtin:
      case Form::lambda:
      case Form::new_prompt:
      case Form::reset:
      case Form::prompt:
      case Form::reset0:
      case Form::prompt0:
      case Form::shift:
      case Form::control:
      case Form::shift0:
      case Form::control0:
      case Form::let_cc: break;
    }
    no_other_case();
  }

  /// Operands are evaluated from left to right. When all have values, the form acts.
  void next_operand(const Frame& frame) {
    const Expr& e = *frame.form;
    const bool has_body = e.form == Form::let || e.form == Form::named_let;
    if (frame.hole < e.children.size() - (has_body ? 1 : 0))
      return wait_for_child(frame.hole == 0 ? Rule::enter : Rule::next, frame);
    const std::span<Value> values = run_.arena.array<Value>(frame.values.size());
    for (std::size_t i = values.size(); const Value value : frame.values) values[--i] = value;
    act(e, values, frame.environment);
  }

  void act(const Expr& e, std::span<Value> values, Environment env) {
    if (e.form == Form::call || e.form == Form::named_let)
      return call(run_, state_, values[0], values.subspan(1));
    if (e.form == Form::builtin_call) return call_by_name(run_, state_, e.builtin, values);
    if (e.form == Form::let) return tail(Rule::bind, e.last(), bind(run_, e.names, values, env));
    if (e.form == Form::set) {
      assign(e.name(), values[0], env);
      give(Rule::assign, void_value);
    } else if (e.form == Form::define) {
      initialise(e.name(), values[0], env);
      give(Rule::initialise, void_value);
    } else if (e.form == Form::throw_to) {
      run_.fire(Rule::throw_to);
      throw_to(run_, state_, e.name(), values[0]);
    } else if (e.form == Form::abort_to) {
      run_.fire(Rule::abort_to);
      abort_to(run_, state_, values[0], values[1]);
    } else {
      run_.fire(Rule::take_subcont);
      if (const Value k = take_subcontinuation(run_, state_, values[0]))
        schedule_call(run_, state_, values[1], k);
    }
  }

  /// (let f ((x e)…) body) is ((letrec ((f (lambda (x…) body))) f) e…).
  void enter_loop(const Expr& e, Environment env) {
    const Environment inside = declare(run_, e.names.first(1), env);
    inside->values[0] = closure(e.names.subspan(1), e.last(), inside);
    Frame frame = waiting(e, env);
    frame.values = push(run_.arena, inside->values[0], frame.values);
    next_operand(frame);
  }

  /// The children from `frame.hole` on are (test result)… [otherwise].
  void next_test(Rule rule, const Frame& frame) {
    if (frame.hole == frame.form->children.size()) return give(rule, void_value);
    go_to_child(rule, frame);
  }

  void enter_delimiter(unsigned level, const Expr& e, Environment env) {
    delimit(run_, state_, level);
    tail(Rule::delimit, e.last(), env);
  }

  /// Goes into the body of a form that binds the continuation `k`, which is null if the run has ended.
  void enter_with(Rule rule, Value k, const Expr& e, Environment env) {
    tail(rule, e.last(), bind(run_, e.names, one(k), env));
  }

  // Variables

  void read(Name name, Environment env) {
    const Value value = variable_named(run_, name, env);
    if (value == nullptr) run_.stop(Reason::unassigned);
    give(Rule::variable, value);
  }

  void assign(Name name, Value value, Environment env) {
    Value& variable = variable_named(run_, name, env);
    if (variable == nullptr) run_.stop(Reason::unspecified);
    variable = value;
  }

  void initialise(Name name, Value value, Environment env) {
    Value& variable = variable_named(run_, name, env);
    if (variable != nullptr) run_.stop(Reason::unspecified);
    variable = value;
  }

  std::span<const Name> defined_in(const Expr& body) {
    const auto is_definition = [](const Expr* item) { return item->form == Form::define; };
    const std::span<Name> names =
        run_.arena.array<Name>(static_cast<std::size_t>(std::ranges::count_if(body.children, is_definition)));
    for (std::size_t i = 0; const Expr* item : body.children) {
      if (is_definition(item)) names[i++] = item->name();
    }
    return names;
  }

  // The ways in which a step ends

  void give(Rule rule, Value value) {
    run_.fire(rule);
    state_.give(value);
  }

  void tail(Rule rule, const Expr& next, Environment env) {
    run_.fire(rule);
    state_.evaluate(next, env);
  }

  void wait_for_child(Rule rule, const Frame& frame) {
    push_frame(run_, state_, frame);
    tail(rule, frame.form->child(frame.hole), frame.environment);
  }

  /// The last child is in tail position, and so gets no frame.
  void go_to_child(Rule rule, const Frame& frame) {
    if (frame.hole + 1 < frame.form->children.size()) return wait_for_child(rule, frame);
    tail(rule, frame.form->last(), frame.environment);
  }

  static Frame waiting(const Expr& e, Environment env) {
    return {.kind = Frame::Kind::form, .form = &e, .environment = env};
  }

  std::span<Value> one(Value value) { return {run_.arena.make<Value>(value), 1}; }

  Value closure(std::span<const Name> parameters, const Expr& body, Environment env) {
    return run_.arena.make<Closure>(Node{Kind::closure}, parameters, &body, env);
  }

  Runtime& run_;
  State& state_;
};

constexpr std::string_view rule_names[] = {"start",
                                           "constant",
                                           "variable",
                                           "lambda",
                                           "enter",
                                           "next",
                                           "branch",
                                           "bind",
                                           "declare",
                                           "initialise",
                                           "assign",
                                           "call",
                                           "primitive",
                                           "traverse",
                                           "delimit",
                                           "leave",
                                           "shift",
                                           "control",
                                           "shift0",
                                           "control0",
                                           "call/cc",
                                           "resume",
                                           "jump",
                                           "throw",
                                           "new-prompt",
                                           "abort-to",
                                           "take-subcont",
                                           "push-subcont",
                                           "push-delim-subcont",
                                           "stop"};
static_assert(std::size(rule_names) == enum_size<Rule> && enum_size<Rule> <= max_rules);

}  // namespace

State Transitions::start(Runtime& run, const Expr& program) {
  run.fire(Rule::start);
  State state{.expr = &program};
  if (const std::optional<unsigned> level = implicit_level(program)) delimit(run, state, *level);
  return state;
}

State Transitions::step(Runtime& run, const State& state) {
  State next = state;
  if (next.expr != nullptr) {
    Step(run, next).evaluate(*next.expr, next.environment);
  } else if (!next.stack.empty()) {
    Step(run, next).give_to(next.pop(), next.value);
  } else {
    run.fire(Rule::stop);
    run.finish(next.value);
  }
  return next;
}

constinit const Machine machine{
    .name = "source",
    .family = "source",
    .summary = "the program as it is written, on one stack of frames; the reference",
    .rules = rule_names,
    .features = every_feature,
    .overhead = [](const Effort& effort) { return linear_overhead(effort) + 4 * effort.work; },
    .start = start_from_core,
    .start_from_source = start_from_source_with<Transitions>,
};

}  // namespace lockstep::source
