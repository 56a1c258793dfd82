#include "machines/chain/code_list.hpp"
#include "machines/shift/vm.hpp"
#include "oracles/pairs.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep::chain {
namespace {

/// The chain's last link: `vm` is eval11 with its functions defunctionalized, step for step.
class MachineCode final : public RelationOn<eval11::State, vm::State> {
 public:
  using RelationOn::RelationOn;

 private:
  friend detail::Pairs;

  bool related(const eval11::State& left, const vm::State& right) override {
    const auto saved = [this](const eval11::Saved& l, const vm::Saved& r) {
      return code(l.c, r.code) && slots(l.s, r.stack);
    };
    return require(code(left.c, right.code), "the code differs") &&
           require(slots(left.s, right.stack), "the stacks differ") &&
           require(last_dumps_.is(left.d, right.dump) || stacks(left.d, right.dump, saved),
                   "the dumps differ");
  }

  /// The two number their operations alike, and take their constants from one term.
  bool code(eval11::Code left, vm::Code right) {
    if (stack_is_low()) return on_fresh_stack([&] { return code(left, right); });
    return stacks(left, right, [this](const eval11::Instruction& l, const vm::Instruction& r) {
      return static_cast<int>(l.op) == static_cast<int>(r.op) && l.n == r.index && l.k == r.constant &&
             code(l.code, r.body);
    });
  }

  bool slots(eval11::Slots left, vm::Slots right) {
    return stacks(
        left, right,
        [this](const Slot<eval11::Code>& l, const vm::Slot& r) {
          switch (r.holds) {
            case vm::Slot::Holds::value: return l.holds == Holds::value && terms(l.value, r.value);
            case vm::Slot::Holds::environment:
              return l.holds == Holds::environment && environments(l.environment, r.environment);
            case vm::Slot::Holds::return_address:
              return l.holds == Holds::return_address && code(l.address, r.code);
          }
          no_other_case();
        },
        slots_.walk());
  }

  bool environments(Environment left, Environment right) {
    return last_environments_.is(left, right) ||
           stacks(left, right, [this](Value l, Value r) { return terms(l, r); });
  }

  /// A function of eval11 is a host closure, which cannot be opened. Two functions are paired in the step
  /// that makes them, and may never meet another. Their code and environments are compared at each call.
  bool own_values(Value left, Value right) override {
    if (left->kind != right->kind) return false;
    if (left->kind == Kind::closure) return !seen(left) && !seen(right);
    const auto& l = as<eval11::Captured>(left);
    const vm::Saved& r = as<vm::Continuation>(right).saved;
    return code(l.c, r.code) && slots(l.s, r.stack);
  }

  LastPair last_environments_;
  LastPair last_dumps_;
  RecentTails slots_{memo()};
};

}  // namespace

extern constinit const Oracle machine_code_oracle = inlined_relation_oracle<MachineCode>(
    "eval11~vm", "eval11", "vm",
    "step for step: the same code, stack and dump, with functions paired as they are made");

}  // namespace lockstep::chain
