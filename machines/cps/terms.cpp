#include "machines/cps/terms.hpp"

#include <array>

#include "machines/picture.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep::cps {
namespace {

/// Substitutes `values` for the lowest free indices. Every other free index falls by `values.size()` and
/// rises by `added`.
struct Substitution {
  Arena& arena;
  std::span<const Term> values;
  std::uint32_t added = 0;
  std::uint64_t nodes_copied = 0;

  Term in(Term term, std::uint32_t binders) {
    return term == nullptr || term->free <= binders ? term : in_open(term, binders);
  }

  Term in_variable(const Variable& x, std::uint32_t binders) {
    const std::uint32_t outer = x.index() - binders;
    if (outer < values.size()) return lift(arena, values[outer], binders);
    return variable(arena, x.index() - static_cast<std::uint32_t>(values.size()) + added, x.name);
  }

  Term in_open(Term term, std::uint32_t binders) {
    if (term->kind == Kind::variable) return in_variable(as<Variable>(term), binders);
    if (stack_is_low()) return on_fresh_stack([&] { return in_open(term, binders); });
    ++nodes_copied;
    if (sort_of(term) == Sort::serious) {
      const auto& e = as<Serious>(term);
      return serious(arena, in(e.function, binders), in(e.argument, binders), in(e.continuation, binders));
    }
    if (sort_of(term) == Sort::receiver)
      return receiver(arena, as<Receiver>(term).parameter, in(as<Receiver>(term).body, binders + 1));
    const auto& f = as<Function>(term);
    return function(arena, sort_of(term), f.parameter, f.continuation, in(f.body, binders + 2));
  }
};

/// A v that is used far down its chain has the chain copied, so a deep nest of operands takes quadratic time.
Term instantiate(Runtime& run, Term body, std::span<const Term> values) {
  constexpr std::uint64_t free_of_charge = 512;
  Substitution substitution{run.arena, values};
  const Term result = substitution.in(body, 0);
  if (substitution.nodes_copied > free_of_charge) run.spend(substitution.nodes_copied - free_of_charge);
  return result;
}

void draw_function(Picture& picture, const Function& f) {
  picture.text("(");
  if (f.parameter != nullptr) picture.text("λ").text(f.parameter->text()).text(".");
  picture.text(sort_of(&f) == Sort::first_class ? "λ¹" : "λ");
  picture.text(f.continuation == nullptr ? "⋆" : f.continuation->text()).text(". ").term(f.body).text(")");
}

}  // namespace

Term enter(Runtime& run, Term function, Term t, Term c) {
  const std::array values{c, t};
  return instantiate(run, as<Function>(function).body, values);
}

Term receive(Runtime& run, Term receiver, Term t) {
  return instantiate(run, as<Receiver>(receiver).body, {&t, 1});
}

Term lift(Arena& arena, Term term, std::uint32_t binders) {
  return binders == 0 ? term : Substitution{arena, {}, binders}.in(term, 0);
}

bool same_term(Term a, Term b) {
  if (a == b) return true;
  if (a == nullptr || b == nullptr || a->kind != b->kind || a->label != b->label) return false;
  if (a->kind == Kind::variable) return a->free == b->free;
  if (is_constant(a)) return same_atom(a, b);
  if (stack_is_low()) return on_fresh_stack([&] { return same_term(a, b); });
  if (is_function(a)) return same_term(as<Function>(a).body, as<Function>(b).body);
  if (sort_of(a) == Sort::receiver) return same_term(as<Receiver>(a).body, as<Receiver>(b).body);
  return sort_of(a) == Sort::serious && same_term(as<Serious>(a).function, as<Serious>(b).function) &&
         same_term(as<Serious>(a).argument, as<Serious>(b).argument) &&
         same_term(as<Serious>(a).continuation, as<Serious>(b).continuation);
}

const Name* numbered_name(Arena& arena, char stem, std::uint32_t number) {
  constexpr std::string_view digits = "₀₁₂₃₄₅₆₇₈₉";
  constexpr std::size_t digit_bytes = digits.size() / 10;
  std::array<char, 1 + 10 * digit_bytes> text{};
  std::size_t begin = text.size();
  do {
    begin -= digit_bytes;
    digits.copy(&text[begin], digit_bytes, number % 10 * digit_bytes);
    number /= 10;
  } while (number > 0);
  text[--begin] = stem;
  return arena.make<Name>(arena.copy(std::string_view(&text[begin], text.size() - begin)));
}

void draw_term(Picture& picture, Value term) {
  if (is_function(term)) return draw_function(picture, as<Function>(term));
  if (sort_of(term) == Sort::receiver) {
    const auto& c = as<Receiver>(term);
    picture.text("(λ").text(c.parameter->text()).text(". ").term(c.body).text(")");
  } else if (sort_of(term) != Sort::serious) {
    picture.text(term == star ? "⋆" : "k_init");
  } else if (const auto& e = as<Serious>(term); e.function == nullptr) {
    picture.term(e.continuation).text(" ").term(e.argument);
  } else {
    picture.term(e.function).text(" ").term(e.argument).text(" ").term(e.continuation);
  }
}

std::string shown(Term term) {
  Picture picture;
  picture.draw_own_values_with(draw_term);
  picture.field("").term(term);
  return std::move(picture).finish().registers.front().items.front().text;
}

}  // namespace lockstep::cps
