#include "machines/prompts/abortive_translations.hpp"

#include "language/builtins.hpp"
#include "machines/prompts/mex_extended.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

constexpr Name aborted_prompt_name{"%p"};
constexpr Name aborted_value_name{"%v"};
constexpr Name raised_name{"%y"};
constexpr Name target_name{"%z"};

/// The term with `rewrite` applied to each of its parts. What does not change is shared.
template <class Rewrite>
Term with_parts_rewritten(Arena& arena, Term term, Rewrite rewrite) {
  switch (shape_of(term)) {
    case Shape::binary: {
      const auto& form = as<Binary>(term);
      const Term first = rewrite(form.first);
      const Term second = rewrite(form.second);
      return first == form.first && second == form.second
                 ? term
                 : binary(arena, form.kind, first, second, form.label);
    }
    case Shape::binder: {
      const Term body = rewrite(as<Binder>(term).body);
      return body == as<Binder>(term).body ? term : lambda(arena, as<Binder>(term).name, body);
    }
    case Shape::unary: return unary(arena, term->kind, rewrite(as<Unary>(term).body), term->label);
    case Shape::leaf: return term;
  }
  no_other_case();
}

Term without_aborts(Arena& arena, Term term, Term function) {
  if (stack_is_low()) return on_fresh_stack([&] { return without_aborts(arena, term, function); });
  term = with_parts_rewritten(arena, term, [&](Term part) { return without_aborts(arena, part, function); });
  if (term->kind != Kind::abort_to) return term;
  return apply(arena, apply(arena, function, as<Binary>(term).first), as<Binary>(term).second);
}

Term call_primitive(Arena& arena, Builtin builtin, std::initializer_list<Term> operands) {
  Term call = primitive(arena, builtin, info(builtin).arity);
  for (const Term operand : operands) call = apply(arena, call, operand);
  return call;
}

}  // namespace

Term abort_function(Arena& arena) {
  const Term receiver = lambda(arena, &unused_name, variable(arena, 1, &aborted_value_name));
  const Term take = binary(arena, Kind::take_subcont, variable(arena, 1, &aborted_prompt_name), receiver);
  return lambda(arena, &aborted_prompt_name, lambda(arena, &aborted_value_name, take));
}

Core replace_aborts(Arena& arena, const Core& source, Term function) {
  Core result = source;
  if (source.features.meets(feature::abortive)) result.term = without_aborts(arena, source.term, function);
  return result;
}

Core abort_as_take(Arena& arena, const Core& source) {
  return replace_aborts(arena, source, abort_function(arena));
}

Term prompt_handler(Arena& arena, Term q, std::uint32_t tag) {
  const Term with_z = lambda(arena, &target_name,
                             call_primitive(arena, Builtin::cons, {q, variable(arena, 0, &target_name)}));
  const Term both =
      apply(arena, with_z, call_primitive(arena, Builtin::cdr, {variable(arena, 0, &raised_name)}));
  const Term y_in_branch = variable(arena, 1, &raised_name);
  const Term branch = call_primitive(
      arena, Builtin::choose,
      {apply(arena, &mex_extended::same_identifiers, both),
       lambda(arena, &unused_name, call_primitive(arena, Builtin::car, {y_in_branch, void_value})),
       lambda(arena, &unused_name, unary(arena, Kind::raise, y_in_branch, tag)), void_value});
  return lambda(arena, &raised_name, branch);
}

Core IntoExceptions::translate_program() {
  return {translate(source_.term), source_.features | feature::exceptions, 0, source_.tags + 1};
}

Term IntoExceptions::translate(Term term) {
  if (stack_is_low()) return on_fresh_stack([&] { return translate(term); });
  if (term->kind == Kind::push_prompt || term->kind == Kind::take_subcont) return control(as<Binary>(term));
  if (term->kind == Kind::variable) {
    const auto& x = as<Variable>(term);
    const std::uint32_t level = source_levels_[source_levels_.size() - 1 - x.index()];
    return depth_ - 1 - level == x.index() ? term : variable_at(level, x.name);
  }
  const bool binds = term->kind == Kind::lambda;
  if (binds) source_levels_.push_back(depth_++);
  term = with_parts_rewritten(arena_, term, [this](Term part) { return translate(part); });
  if (binds) {
    source_levels_.pop_back();
    --depth_;
  }
  return term;
}

Term IntoExceptions::variable_at(std::uint32_t level, const Name* name) {
  return variable(arena_, depth_ - 1 - level, name);
}

Term IntoExceptions::control(const Binary& form) {
  // Where e is no value, ⌊pushP e e'⌋ = ⌊(λx. pushP x e') e⌋, and likewise takeSC.
  const bool binds_prompt = !is_value(form.first) && form.first->kind != Kind::variable;
  const std::uint32_t x = depth_;
  if (binds_prompt) ++depth_;
  const auto the_prompt = [&] {
    return binds_prompt ? variable_at(x, &aborted_prompt_name) : translate(form.first);
  };

  Term result = translate(form.second);
  if (form.kind == Kind::take_subcont) {
    // ⌊takeSC v (λ_.e)⌋ = raise (λ_.⌊e⌋, ⌊v⌋)
    result = unary(arena_, Kind::raise, call_primitive(arena_, Builtin::cons, {result, the_prompt()}),
                   reserved_tag());
  } else {
    // ⌊pushP v e⌋ = try ⌊e⌋ TH(⌊v⌋)
    depth_ += 2;
    const Term q = the_prompt();
    depth_ -= 2;
    result = binary(arena_, Kind::handle, result, handler(q), reserved_tag());
  }
  if (!binds_prompt) return result;
  --depth_;
  return apply(arena_, lambda(arena_, &aborted_prompt_name, result), translate(form.first));
}

}  // namespace lockstep
