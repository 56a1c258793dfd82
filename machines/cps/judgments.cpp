#include "machines/cps/judgments.hpp"

#include "support/deep_recursion.hpp"

namespace lockstep::cps {
namespace {

class Judge {
 public:
  Judge(Judgment& judgment, std::size_t most) : judgment_(judgment), most_(most) {}

  void trivial(Term t) {
    if (t->kind == Kind::variable) {
      const Binding* const x = binding(t);
      judgment_.is_well_scoped &= x != nullptr && !x->is_continuation;
    } else if (is(Sort::named, t)) {
      abstraction(as<Function>(t));
    } else {
      judgment_.is_well_scoped &= is_constant(t);
    }
  }

 private:
  struct Binding {
    bool is_continuation = false;
    bool is_in_trivial_term = false;
    bool ends_chain = false;
  };

  Binding* binding(Term x) { return x->free <= scope_.size() ? &scope_[scope_.size() - x->free] : nullptr; }

  void abstraction(const Function& f) {
    if (stack_is_low()) return on_fresh_stack([&] { abstraction(f); });
    const std::size_t outside = scope_.size();
    scope_.emplace_back();
    scope_.push_back({.is_continuation = true});
    chain(f.body, outside + 1);
    const Binding k = scope_[outside + 1];
    if (k.is_in_trivial_term) judgment_.first_class.push_back(&f);
    judgment_.second_class += k.ends_chain && !k.is_in_trivial_term ? 1 : 0;
    scope_.resize(outside);
  }

  void chain(Term body, std::size_t own) {
    while (++judgment_.size <= most_) {
      const auto& e = as<Serious>(body);
      const bool goes_on = is(Sort::receiver, e.continuation);
      if (e.function == nullptr ? goes_on : is_function(e.function)) judgment_.redexes.push_back(&e);
      if (e.function != nullptr) trivial(e.function);
      trivial(e.argument);
      if (!goes_on) return end_chain(e.continuation, own);
      scope_.emplace_back();
      body = as<Receiver>(e.continuation).body;
    }
  }

  /// Records the k that ends a chain. A k other than the chain's own is free in the function around the
  /// chain, which is a trivial term.
  void end_chain(Term c, std::size_t own) {
    Binding* const k = c->kind == Kind::variable ? binding(c) : nullptr;
    if (k == nullptr || !k->is_continuation) {
      judgment_.is_well_scoped = false;
    } else {
      (k == &scope_[own] ? k->ends_chain : k->is_in_trivial_term) = true;
    }
  }

  Judgment& judgment_;
  std::size_t most_;
  std::vector<Binding> scope_;
};

}  // namespace

bool Judgment::is_first_class(Term function) const {
  return std::ranges::find(first_class, function) != first_class.end();
}

Judgment judge(Term program, std::size_t most_serious_terms) {
  Judgment judgment;
  Judge(judgment, most_serious_terms).trivial(program);
  return judgment;
}

}  // namespace lockstep::cps
