#pragma once

#include "machines/chain/data_stack.hpp"
#include "oracles/pairs.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep::chain {

/// What the relations between neighbouring stages share: all that neither stage has changed.
template <class Left, class Right>
class StageRelation : public RelationOn<Left, Right> {
 public:
  using RelationOn<Left, Right>::RelationOn;

 protected:
  /// Whether two VCont values are related.
  virtual bool captured(Value left, Value right) = 0;

  bool own_values(Value left, Value right) final {
    if (left->kind != right->kind) return false;
    if (left->kind == Kind::continuation) return captured(left, right);
    return as<Numbered>(left).number == as<Numbered>(right).number;
  }

  bool names(Names left, Names right) {
    return (left.empty() && right.empty()) || last_names_.is(left, right) ||
           this->stacks(left, right, [](const Name* l, const Name* r) { return l == r; });
  }

  bool environments(Environment left, Environment right) {
    return (left.empty() && right.empty()) || last_environments_.is(left, right) ||
           this->stacks(left, right, [this](Value l, Value r) { return this->terms(l, r); });
  }

  template <class L, class R, class Addresses>
  bool slots(DataStack<L> left, DataStack<R> right, Addresses addresses) {
    return this->stacks(
        left, right,
        [&](const Slot<L>& l, const Slot<R>& r) {
          if (l.holds != r.holds) return false;
          if (l.holds == Holds::value) return this->terms(l.value, r.value);
          return l.holds == Holds::environment ? environments(l.environment, r.environment)
                                               : addresses(l.address, r.address);
        },
        slots_.walk());
  }

  RecentTails::Walk walk_of_continuations() { return continuations_.walk(); }

 private:
  LastPair last_names_;
  LastPair last_environments_;
  RecentTails continuations_{this->memo()};
  RecentTails slots_{this->memo()};
};

}  // namespace lockstep::chain
