#include "machines/razor/linear.hpp"
#include "machines/razor/tree.hpp"
#include "oracles/invariant.hpp"
#include "oracles/snapshot.hpp"
#include "oracles/verdict.hpp"

namespace lockstep::razor {
namespace {

using tree::Tree;

/// Rewrites a tree by the machine's own rotation, one use at a time, always at the outermost place.
class Rotator {
 public:
  Rotator(Arena& arena, const tree::State& start, std::size_t program_size)
      : arena_(arena), rotate_(start.rotate), rest_(start.function), uses_left_(program_size) {}

  /// False if no place is left. Each use takes a composition out of a left branch for good, so a rotation
  /// that goes on for longer than the program is large is wrong, and is stopped.
  bool rotate_once() {
    for (; rest_->op == tree::Op::b && rest_->g->op != tree::Op::b; rest_ = rest_->f) {
      passed_ = push(arena_, rest_, passed_);
    }
    if (rest_->op != tree::Op::b || uses_left_ == 0) return false;
    --uses_left_;
    rest_ = rotate_(arena_, *rest_);
    return true;
  }

  const Tree* whole(Arena& arena) const {
    const Tree* whole = rest_;
    for (const Tree* above : passed_) whole = tree::b(arena, above->r, above->g, whole);
    return whole;
  }

 private:
  Arena& arena_;
  tree::Rotation rotate_;
  /// The compositions on the right spine that are in their final form, the last first.
  Stack<const Tree*> passed_;
  const Tree* rest_;
  std::size_t uses_left_;
};

const Tree*& tree_in(Execution& execution) {
  return dynamic_cast<ExecutionOf<tree::State>&>(execution).state.function;
}

/// Runs the whole tree after each use. That is quadratic, so it stops when the budget of work is spent.
Verdict check_meaning(Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
  const Machine& machine = *subjects[0];
  const Outcome& meaning = trial.run_of(machine.name)->outcome;
  const std::unique_ptr<Execution> original = trial.watch(machine, 0);
  Verdict verdict;
  if (original == nullptr || !meaning.decided()) return verdict;
  try {
    const std::size_t size = trial.size_for(machine);
    Rotator rotator(trial.fresh_scratch(), state_of<tree::State>(*original), size);
    for (std::uint64_t spent = 0; spent < trial.limits().work && !verdict.failure && rotator.rotate_once();) {
      const std::unique_ptr<Execution> rotated = trial.watch(machine, 1);
      if (rotated == nullptr) break;
      Runtime& run = rotated->runtime();
      const Tree* const whole = tree_in(*rotated) = rotator.whole(run.arena);
      rotated->run();
      if (is_machine_limit(run.reason())) break;
      spent += size + run.steps() + run.work();
      ++verdict.checks;
      if (run.outcome() == meaning) continue;
      tree_in(*original) = whole;
      verdict.failure = {.machines = {std::string(machine.name)},
                         .cause = "after rotation " + std::to_string(verdict.checks) + " the tree gives " +
                                  describe(run.outcome()) + ", not " + describe(meaning),
                         .snapshots = {snapshot_of(machine, *original)}};
    }
  } catch (const std::bad_alloc&) {
    return verdict.given_up();  // It held as far as the memory went.
  }
  return verdict;
}

/// Whether the tree is that code: bʳ (Ret n) k for BRet n k, bʳ Sub k for BSub k, with r the values that
/// lie under those that the link takes. If not, it leaves both at the first difference.
bool is_code(const Tree*& t, linear::Code& code) {
  for (std::uint32_t values = 0; t->op == tree::Op::b && !code.empty(); t = t->f, code = code.rest()) {
    const bool matches = code.top().op == linear::Op::b_ret
                             ? t->g->op == tree::Op::ret && t->g->n == code.top().n && t->r == values++
                             : t->g->op == tree::Op::sub && t->r + 2 == values--;
    if (!matches) return false;
  }
  return t->op == tree::Op::halt && code.empty();
}

Verdict check_normal_form(Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
  const std::unique_ptr<Execution> left = trial.watch(*subjects[0], 0);
  const std::unique_ptr<Execution> right = trial.watch(*subjects[1], 1);
  if (left == nullptr || right == nullptr || !right->running()) return {};
  try {
    Arena& arena = trial.fresh_scratch();
    Rotator rotator(arena, state_of<tree::State>(*left), trial.size_for(*subjects[0]));
    while (rotator.rotate_once()) {
    }
    tree_in(*left) = rotator.whole(arena);
  } catch (const std::bad_alloc&) {
    return Verdict{}.given_up();
  }
  const Tree* rest = tree_in(*left);
  linear::Code code = state_of<linear::State>(*right).code;
  if (is_code(rest, code)) return {.checks = 1};
  const std::array<const void*, 1> in_tree{rest};
  const std::array<const void*, 1> in_code{code.identity()};
  return {1, Failure{.machines = {std::string(subjects[0]->name), std::string(subjects[1]->name)},
                     .cause = "the tree, rotated until no place is left, is not the linear code",
                     .snapshots = {snapshot_of(*subjects[0], *left, in_tree),
                                   snapshot_of(*subjects[1], *right, in_code)}}};
}

}  // namespace

extern constinit const Oracle rotation_meaning_oracle{
    .name = "razor-rotation-meaning",
    .kind = OracleKind::law,
    .summary = "each use of the rotation bʳ (bˢ⁺¹ h g) f = bʳ⁺ˢ h (bʳ g f) keeps the meaning of the tree",
    .machines = {"razor-tree"},
    .check = check_meaning,
    .applies = [](Trial& trial) { return !is_lit(trial.core().term); },
};

extern constinit const Oracle rotation_code_oracle{
    .name = "razor-rotation-code",
    .kind = OracleKind::law,
    .summary = "rotating b⁰ tree halt until no place is left gives the code of razor-linear",
    .machines = {"razor-tree", "razor-linear"},
    .check = check_normal_form,
};

}  // namespace lockstep::razor
