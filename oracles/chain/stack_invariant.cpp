#include "machines/chain/stack_based.hpp"
#include "oracles/invariant.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep::chain {
namespace {

/// Each frame has its slot on the data stack: VEnv for CApp0, and a value for CApp1.
class SlotForEachFrame final : public InvariantOn<Nest<eval4::Call>> {
 public:
  using InvariantOn::InvariantOn;

 private:
  // Checks only the next call and a VCont that shift has just bound. Each waiting call was
  // checked when it was next.
  bool holds_of(const Nest<eval4::Call>& nest) override {
    const eval4::Call& call = nest.call;
    if (!paired(call.c, call.s)) return false;
    if (call.vs.empty() || call.vs.top()->kind != Kind::continuation) return true;
    const auto& k = as<eval4::Captured>(call.vs.top());
    return paired(k.c, k.s) || differ(&k);
  }

  bool paired(eval4::Continuation c, eval4::Slots s) {
    if (c.size() != s.size()) {
      return require(differ(c.size() > s.size() ? c.identity() : s.identity()),
                     "the continuation and the stack are not equally long");
    }
    for (auto has_seen = tails_.walk(); !c.empty() && !has_seen(c.size(), c.identity(), s.identity());
         c = c.rest(), s = s.rest()) {
      const Holds wanted = c.top().tag == eval4::Tag::app0 ? Holds::environment : Holds::value;
      if (s.top().holds != wanted) return require(differ(s.identity()), "a slot is not of its frame's kind");
    }
    return true;
  }

  RecentTails tails_{memo()};
};

}  // namespace

extern constinit const Oracle stack_invariant_oracle = invariant_oracle<SlotForEachFrame>(
    "eval4-invariant", "eval4",
    "continuation and data stack are equally long, and each slot suits its frame");

}  // namespace lockstep::chain
