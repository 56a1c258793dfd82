#include "machines/cps/transformation.hpp"

#include "support/deep_recursion.hpp"

namespace lockstep::cps {
namespace {

constexpr Name escaping_value{"x"};
constexpr Name call_cc_operand{"f"};

/// The λk.e of call/cc (λk.e), or null.
const Binder* as_let_cc(Term term) {
  if (term->kind != Kind::apply || as<Binary>(term).first->kind != Kind::call_cc) return nullptr;
  const Term operand = as<Binary>(term).second;
  return operand->kind == Kind::lambda ? &as<Binder>(operand) : nullptr;
}

/// The λv.e1 of (λv.e1) e0, or null. A λ that names its continuation is a function, and no `let`.
const Binder* as_let(Term term) {
  if (term->kind != Kind::apply || as<Binary>(term).first->kind != Kind::lambda) return nullptr;
  const auto& lambda = as<Binder>(as<Binary>(term).first);
  return as_let_cc(lambda.body) == nullptr ? &lambda : nullptr;
}

/// The x of x e, or null.
Term called_variable(Term term) {
  const bool calls_one = term->kind == Kind::apply && as<Binary>(term).first->kind == Kind::variable;
  return calls_one ? as<Binary>(term).first : nullptr;
}

}  // namespace

Core into_cps(Arena& arena, const Core& source) { return Transformation(arena).of(source); }

bool spells_cps(Term program) {
  const Binder* const top = as_let_cc(program);
  if (top == nullptr) return false;
  Term last = top->body;
  std::uint32_t lets = 0;
  for (; as_let(last) != nullptr; ++lets) last = as_let(last)->body;
  const Term callee = called_variable(last);
  return callee != nullptr && as<Variable>(callee).index() == lets;
}

Core Transformation::of(const Core& source) {
  const Binder* const spelled = spells_cps(source.term) ? as_let_cc(source.term) : nullptr;
  is_spelled_ = spelled != nullptr;
  const Bound nothing = bind(nullptr);
  const Bound k = bind_continuation();
  if (is_spelled_) scope_.push_back(k);
  const Term body = in_tail(spelled != nullptr ? spelled->body : source.term, k);
  return {close(nothing, k, body), source.features, 0, 0};
}

Transformation::Call Transformation::operands(const Binary& call) {
  return {evaluate(call.first), evaluate(call.second)};
}

Term Transformation::tail_call(Term t0, Term t1, Bound k) { return serious(arena_, t0, t1, use(k)); }

Term Transformation::body_of(const Binder& /*lambda*/, Term body, Bound k) { return in_tail(body, k); }

Term Transformation::escape_to(Bound k) {
  const Bound x = bind(&escaping_value);
  const Bound ignored = bind_continuation();
  return close(x, ignored, give(arena_, use(k), use(x)));
}

Transformation::Operand Transformation::evaluate(Term term) {
  if (term->kind != Kind::apply) return {term, {}};
  if (stack_is_low()) return on_fresh_stack([&] { return evaluate(term); });
  return {nullptr, name_result(term, nullptr)};
}

Term Transformation::in_tail(Term term, Bound k) {
  const std::size_t steps_outside = steps_.size();
  const std::size_t scope_outside = scope_.size();
  Term e = last_step(term, k);
  for (; steps_.size() > steps_outside; steps_.pop_back(), --depth_) {
    const Step& step = steps_.back();
    e = serious(arena_, step.function, step.argument, receiver(arena_, step.result, e));
  }
  scope_.resize(scope_outside);
  return e;
}

Term Transformation::close(Bound x, Bound k, Term body) {
  depth_ -= 2;
  return function(arena_, Sort::named, x.name, k.name, body);
}

Term Transformation::trivial(Operand operand) {
  const Term t = operand.source;
  if (t == nullptr) return use(operand.result);
  if (t->kind == Kind::variable) return meaning(t).is_continuation ? escape_to(meaning(t)) : use(meaning(t));
  if (t->kind == Kind::lambda) return abstraction(as<Binder>(t));
  return t->kind == Kind::call_cc ? call_cc() : t;
}

Term Transformation::abstraction(const Binder& lambda) {
  if (stack_is_low()) return on_fresh_stack([&] { return abstraction(lambda); });
  const std::size_t scope_outside = scope_.size();
  const Bound x = bind(lambda.name);
  const Bound k = bind_continuation();
  const Binder* const named = is_spelled_ ? as_let_cc(lambda.body) : nullptr;
  scope_.push_back(x);
  if (named != nullptr) scope_.push_back(k);
  const Term body = body_of(lambda, named != nullptr ? named->body : lambda.body, k);
  scope_.resize(scope_outside);
  return close(x, k, body);
}

/// λf.λk. f (λx.λk'. k x) k
Term Transformation::call_cc() {
  const Bound f = bind(&call_cc_operand);
  const Bound k = bind_continuation();
  const Term escape = escape_to(k);
  return close(f, k, tail_call(use(f), escape, k));
}

/// Adds every step but the last, which it returns.
Term Transformation::last_step(Term term, Bound k) {
  while (is_spelled_) {
    if (const Binder* const let = as_let(term)) {
      const Bound v = name_result(as<Binary>(term).second, let->name);
      scope_.push_back(v);
      term = let->body;
    } else if (const Term x = called_variable(term); x != nullptr && meaning(x).is_continuation) {
      k = meaning(x);
      term = as<Binary>(term).second;
    } else {
      break;
    }
  }
  if (term->kind != Kind::apply) return give(arena_, use(k), trivial({term, {}}));
  const Call call = operands(as<Binary>(term));
  const Term t0 = trivial(call.function);
  return tail_call(t0, trivial(call.argument), k);
}

/// Adds the steps of ⟦term⟧(λv.□), with a fresh v if it is given none.
Transformation::Bound Transformation::name_result(Term term, const Name* v) {
  Step step{};
  if (term->kind == Kind::apply) {
    const Call call = operands(as<Binary>(term));
    step = {trivial(call.function), trivial(call.argument)};
  } else {
    step.argument = trivial({term, {}});
  }
  step.result = v != nullptr ? v : numbered_name(arena_, 'v', ++results_);
  steps_.push_back(step);
  return bind(step.result);
}

}  // namespace lockstep::cps
