#include "machines/chain/code_list.hpp"
#include "machines/chain/code_tree.hpp"
#include "oracles/chain/stage_relation.hpp"
#include "oracles/snapshot.hpp"
#include "oracles/verdict.hpp"

// eval11's code is eval10's, flattened. The law checks this for the two compilers' output, and the relation
// checks it for every configuration.

namespace lockstep::chain {
namespace {

using Tree = eval10::Code;
using List = eval11::Code;

/// Compares all but the bodies. The two stages number their operations alike, and take
/// constants from one term.
bool same_instruction(const eval10::Instruction& l, const eval11::Instruction& r) {
  return static_cast<int>(l.op) == static_cast<int>(r.op) && l.n == r.n && l.k == r.k;
}

class Flattening final : public StageRelation<eval10::State, eval11::State> {
 public:
  using StageRelation::StageRelation;

  /// The law: the same walk, on the configurations that hold the whole program.
  bool compiled_alike() {
    return require(is_all_of(left_state().i, right_state().c), "the list of code is not the tree, flattened");
  }

  /// eval10's sequence steps match no step of eval11. A wrong sequence step shows after the next instruction.
  void advance(Side& left, Side& right) override {
    left.step();
    left.step_until([&] { return left.last_rule() != static_cast<std::size_t>(InstructionRule::sequence); });
    right.step();
  }

 private:
  friend detail::Pairs;

  bool related(const eval10::State& left, const eval11::State& right) override {
    List rest = right.c;
    const auto pairs = [this](const eval10::Saved& l, const eval11::Saved& r) {
      return continuations(l.c, r.c) && data_stacks(l.s, r.s);
    };
    return require((left.i == nullptr || take(left.i, rest)) && continuations(left.c, rest),
                   "the code differs") &&
           require(data_stacks(left.s, right.s), "the stacks differ") &&
           require(last_dumps_.is(left.d, right.d) || stacks(left.d, right.d, pairs), "the dumps differ");
  }

  bool captured(Value left, Value right) override {
    const auto& l = as<eval10::Captured>(left);
    const auto& r = as<eval11::Captured>(right);
    return continuations(l.c, r.c) && data_stacks(l.s, r.s);
  }

  bool data_stacks(eval10::Slots left, eval11::Slots right) {
    return slots(left, right, [this](eval10::Continuation l, List r) { return continuations(l, r); });
  }

  /// The trees, each flattened, one after another.
  bool continuations(eval10::Continuation trees, List list) {
    for (auto has_seen = walk_of_continuations(); !trees.empty(); trees = trees.rest()) {
      if (has_seen(trees.size(), trees.identity(), list.identity())) return true;
      const List whole = list;
      if (!take(trees.top(), list)) return differ(trees.identity(), whole.identity());
    }
    return list.empty() || differ(nullptr, list.identity());
  }

  bool is_all_of(Tree tree, List list) {
    return take(tree, list) && (list.empty() || differ(tree, list.identity()));
  }

  /// Takes flatten(tree) off the front of the list, if it is there.
  bool take(Tree tree, List& list) {
    for (; tree->op == eval10::Op::sequence && tree->code->code == nullptr; tree = tree->second) {
      if (!take_one(tree->code, list)) return false;
    }
    if (tree->code == nullptr) return take_one(tree, list);
    const List whole = list;
    if (const std::uint32_t known = memo().note(tree, whole.identity())) {
      list = rests_[known - 1];
      return true;
    }
    if (!take_parts(tree, list)) return differ(tree, whole.identity());
    rests_.push_back(list);
    memo().note(tree, whole.identity()) = static_cast<std::uint32_t>(rests_.size());
    return true;
  }

  bool take_parts(Tree tree, List& list) {
    if (stack_is_low()) return on_fresh_stack([&] { return take_parts(tree, list); });
    if (tree->op == eval10::Op::sequence) return take(tree->code, list) && take(tree->second, list);
    const List whole = list;
    return take_one(tree, list) && is_all_of(tree->code, whole.top().code);
  }

  bool take_one(Tree tree, List& list) {
    if (list.empty() || !same_instruction(*tree, list.top())) return differ(tree, list.identity());
    list = list.rest();
    return true;
  }

  /// What follows each tree that has been walked; the memo's notes point here.
  std::vector<List> rests_;
  LastPair last_dumps_;
};

Verdict check_flattening(Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
  const std::unique_ptr<Execution> tree = trial.follow(*subjects[0], 0);
  const std::unique_ptr<Execution> list = trial.follow(*subjects[1], 1);
  if (tree == nullptr || list == nullptr) return {};
  Flattening flattening(trial.fresh_memo(), *tree, *list);
  try {
    if (flattening.compiled_alike()) return {.checks = 1};
  } catch (const std::bad_alloc&) {
    return Verdict{}.given_up();  // The law's own memory is bounded like a run's.
  }
  const Difference& difference = flattening.difference();
  return {1, Failure{.machines = {std::string(subjects[0]->name), std::string(subjects[1]->name)},
                     .cause = std::string(difference.what),
                     .snapshots = {snapshot_of(*subjects[0], *tree, difference.trails[0]),
                                   snapshot_of(*subjects[1], *list, difference.trails[1])}}};
}

}  // namespace

extern constinit const Oracle flattening_law_oracle{
    .name = "flattening",
    .kind = OracleKind::law,
    .summary = "eval11's list of code is eval10's tree, flattened",
    .machines = {"eval10", "eval11"},
    .check = check_flattening,
};

extern constinit const Oracle flattening_relation_oracle = inlined_relation_oracle<Flattening>(
    "eval10~eval11", "eval10", "eval11",
    "flattening the code in every part of the state gives eval11's state");

}  // namespace lockstep::chain
