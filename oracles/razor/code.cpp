#include "machines/razor/linear.hpp"
#include "machines/razor/stack.hpp"
#include "oracles/invariant.hpp"
#include "oracles/pairs.hpp"
#include "oracles/snapshot.hpp"
#include "oracles/verdict.hpp"

// The laws of linear code.

namespace lockstep::razor {
namespace {

bool pushes(const linear::Link& link) { return link.op == linear::Op::b_ret; }
bool pushes(const stack::Instruction& instruction) { return instruction.op == stack::Op::push; }

/// BRet n is Push n, BSub is Sub, and the stacks are the same at every step.
class LinearIsStackCode final : public RelationOn<linear::State, stack::State> {
 public:
  using RelationOn::RelationOn;

 private:
  bool related(const linear::State& left, const stack::State& right) override {
    return require(same_code(left.code, right.code), "the code differs") &&
           require(stacks(left.values, right.values, std::equal_to{}), "the stacks differ");
  }

  bool same_code(linear::Code left, std::span<const stack::Instruction> right) {
    for (; !left.empty() && !right.empty(); left = left.rest(), right = right.subspan(1)) {
      if (seen(left.identity(), right.data())) return true;
      if (pushes(left.top()) != pushes(right[0]) || left.top().n != right[0].n) break;
    }
    return (left.empty() && right.empty()) || differ(left.identity(), right.data());
  }

  bool own_values(Value /*left*/, Value /*right*/) override { return false; }
};

/// Halt needs one value. `Push; k` needs one fewer than k does. `Sub; k` needs one more
/// than k, and at least two.
template <class State>
class CodeFindsWhatItNeeds final : public InvariantOn<State> {
 public:
  using InvariantOn<State>::InvariantOn;

 private:
  bool holds_of(const State& state) override {
    if (needs_.empty()) count_needs(state);
    const std::size_t needed = needs_[std::min(state.code.size(), needs_.size() - 1)];
    return this->require(state.values.size() >= needed, "the code finds fewer values than it needs") &&
           this->require(state.values.size() == needed, "there are values that the code will never use");
  }

  void count_needs(const State& start) {
    std::vector<bool> is_push;
    for (const auto& instruction : start.code) is_push.push_back(pushes(instruction));
    for (needs_ = {1}; !is_push.empty(); is_push.pop_back()) {
      const std::size_t after = std::max<std::size_t>(needs_.back(), 1);
      needs_.push_back(is_push.back() ? after - 1 : after + 1);
    }
  }

  /// The number of values that the remaining code needs, indexed by its length.
  std::vector<std::size_t> needs_;
};

bool are_equal(linear::Code x, linear::Code y) {
  if (x.size() != y.size()) return false;
  for (; !x.empty(); x = x.rest(), y = y.rest()) {
    if (x.top().op != y.top().op || x.top().n != y.top().n) return false;
  }
  return true;
}

/// What append gets wrong on the three pieces that two cuts make of the code, if anything.
std::string_view flaw_of_append(Arena& arena, const linear::State& state, std::size_t first,
                                std::size_t second) {
  const auto append = [&](linear::Code x, linear::Code y) { return state.append(arena, x, y); };
  const linear::Code a = take(arena, state.code, first);
  const linear::Code b = take(arena, state.code.drop(first), second - first);
  const linear::Code c = state.code.drop(second);
  if (!are_equal(append(append(a, b), c), append(a, append(b, c)))) return "append is not associative";
  return are_equal(append({}, b), b) && are_equal(append(b, {}), b) ? "" : "Halt is not the unit of append";
}

Verdict check_append(Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
  const std::unique_ptr<Execution> execution = trial.watch(*subjects[0], 0);
  if (execution == nullptr || !execution->running()) return {};
  const auto& state = state_of<linear::State>(*execution);
  const std::size_t length = state.code.size();
  const std::array<std::size_t, 4> cuts{0, length / 3, (2 * length + 1) / 3, length};
  Verdict verdict;
  try {
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      for (std::size_t j = i; j < cuts.size() && !verdict.failure; ++j) {
        const std::string_view flaw = flaw_of_append(trial.fresh_scratch(), state, cuts[i], cuts[j]);
        ++verdict.checks;
        if (flaw.empty()) continue;
        verdict.failure = {.machines = {std::string(subjects[0]->name)},
                           .cause = std::string(flaw) + ", on the code cut at " + std::to_string(cuts[i]) +
                                    " and " + std::to_string(cuts[j]),
                           .snapshots = {snapshot_of(*subjects[0], *execution)}};
      }
    }
  } catch (const std::bad_alloc&) {
    return verdict.given_up();  // It held as far as the memory went.
  }
  return verdict;
}

}  // namespace

extern constinit const Oracle linear_stack_oracle = inlined_relation_oracle<LinearIsStackCode>(
    "razor-linear~razor-stack", "razor-linear", "razor-stack",
    "the linear code, read as instructions, is the stack code, and runs step for step with it");

extern constinit const Oracle stack_needs_oracle = invariant_oracle<CodeFindsWhatItNeeds<stack::State>>(
    "razor-stack-needs", "razor-stack", "each piece of code finds just the number of values that it needs");

extern constinit const Oracle linear_needs_oracle = invariant_oracle<CodeFindsWhatItNeeds<linear::State>>(
    "razor-linear-needs", "razor-linear", "each piece of code finds just the number of values that it needs");

extern constinit const Oracle append_oracle{
    .name = "razor-append",
    .kind = OracleKind::law,
    .summary = "append is associative, with Halt as its unit, on the pieces of the program's code",
    .machines = {"razor-linear"},
    .check = check_append,
};

}  // namespace lockstep::razor
