#include "oracles/bisimulation.hpp"

#include "oracles/snapshot.hpp"

namespace lockstep {
namespace {

bool pair_is_related(Relation& relation, const Runtime& left, const Runtime& right) {
  const bool end_alike = left.running() == right.running() && left.reason() == right.reason();
  if (!relation.require(end_alike, left.running() || right.running()
                                       ? "one run has ended and the other has not"
                                       : "the runs end differently")) {
    return false;
  }
  if (left.reason() == Reason::none && !relation.require(relation.holds(), "the configurations differ"))
    return false;
  if (!relation.worlds(left.world, right.world)) return false;
  return left.answer() == nullptr ||
         relation.require(relation.terms(left.answer(), right.answer()), "the answers differ");
}

Failure failure_of(const Difference& difference, const Side& left, const Side& right) {
  return {.machines = {std::string(left.machine().name), std::string(right.machine().name)},
          .cause = std::string(difference.what),
          .snapshots = {snapshot_of(left.machine(), left.execution(), difference.trails[0]),
                        snapshot_of(right.machine(), right.execution(), difference.trails[1])}};
}

}  // namespace

Verdict drive(Relation& relation, Side& left, Side& right, const std::function<void()>& after_pair) {
  Verdict verdict;
  try {
    for (relation.begin(left, right);; relation.advance(left, right)) {
      if (!relation.require(!left.overran() && !right.overran(), "one machine steps on alone without end"))
        break;
      if (left.runtime().reason() == Reason::memory || right.runtime().reason() == Reason::memory)
        return verdict.given_up();
      if (is_machine_limit(left.runtime().reason()) || is_machine_limit(right.runtime().reason()))
        return verdict;
      ++verdict.checks;
      if (!pair_is_related(relation, left.runtime(), right.runtime())) break;
      if (after_pair) after_pair();
      if (!left.runtime().running()) return verdict;
    }
  } catch (const std::bad_alloc&) {
    return verdict.given_up();  // The relation's own memory is bounded like a run's. It held up to here.
  }
  verdict.failure = failure_of(relation.difference(), left, right);
  return verdict;
}

Verdict check_relation(Trial& trial, const Oracle& oracle, const Subjects& subjects) {
  const std::unique_ptr<Execution> l = trial.watch(*subjects[0], 0);
  const std::unique_ptr<Execution> r = trial.watch(*subjects[1], 1);
  if (l == nullptr || r == nullptr) return Verdict{}.given_up();
  Side left(*subjects[0], *l, trial.size_for(*subjects[0]));
  Side right(*subjects[1], *r, trial.size_for(*subjects[1]));
  return drive(*oracle.relation(trial.fresh_memo(), *l, *r), left, right);
}

}  // namespace lockstep
