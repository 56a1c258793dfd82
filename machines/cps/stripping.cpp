#include "machines/cps/stripping.hpp"

#include "machines/cps/transformation.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep::cps {

Term strip(Arena& arena, Term program) { return Stripping(arena).of(program); }

Term name(Arena& arena, Term program) { return Naming(arena).of(program); }

Core into_stripped_cps(Arena& arena, const Core& source) {
  Core core = into_cps(arena, source);
  core.term = strip(arena, core.term);
  return core;
}

Term Respelling::of(Term term) {
  if (term == nullptr || is_constant(term) || term->kind == Kind::variable) return term;
  if (stack_is_low()) return on_fresh_stack([&] { return of(term); });
  if (is_function(term)) {
    const auto& f = as<Function>(term);
    depth_ += 2;
    scopes_.push_back(open(f, depth_ - 1));
    const Term body = of(f.body);
    const Scope k = scopes_.back();
    scopes_.pop_back();
    depth_ -= 2;
    return function(arena_, k.sort, f.parameter, k.sort == Sort::second_class ? nullptr : k.name, body);
  }
  const auto& e = as<Serious>(term);
  const Term t0 = of(e.function);
  const Term t1 = of(e.argument);
  if (!is(Sort::receiver, e.continuation)) return serious(arena_, t0, t1, chain_end(e.continuation));
  ++depth_;
  const Term rest = of(as<Receiver>(e.continuation).body);
  --depth_;
  return serious(arena_, t0, t1, receiver(arena_, as<Receiver>(e.continuation).parameter, rest));
}

Respelling::Scope& Respelling::binder_of(Term k) {
  return *std::ranges::lower_bound(scopes_, depth_ - k->free, {}, &Scope::level);
}

Respelling::Scope Stripping::open(const Function& f, std::uint32_t level) {
  return {level, Sort::second_class, f.continuation};
}

Term Stripping::chain_end(Term c) {
  Scope& k = binder_of(c);
  if (&k == &innermost()) return star;
  k.sort = Sort::first_class;
  return c;
}

Respelling::Scope Naming::open(const Function& /*f*/, std::uint32_t level) {
  return {level, Sort::named, numbered_name(arena(), 'k', ++names_)};
}

Term Naming::chain_end(Term c) { return use(c == star ? innermost() : binder_of(c)); }

}  // namespace lockstep::cps
