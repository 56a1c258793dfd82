#include "oracles/bisimulation.hpp"

#include "oracles/escort.hpp"
#include "oracles/pairs.hpp"
#include "oracles/snapshot.hpp"

namespace lockstep {
namespace {

using detail::Pairs;

/// For a pair of which at least one has ended.
bool endings_are_related(Relation& relation, const Runtime& left, const Runtime& right) {
  if (!relation.require(!left.running() && !right.running(), "one run has ended and the other has not") ||
      !relation.require(left.reason() == right.reason(), "the runs end differently"))
    return false;
  if (left.reason() == Reason::none && !relation.require(relation.holds(), Pairs::configurations_differ))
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

/// False at the first pair that is not related.
bool follow_both(Relation& relation, Side& left, Side& right, const std::function<void()>& after_pair,
                 Verdict& verdict) {
  if (!Pairs::follow(relation, left, right, after_pair, verdict.checks)) return false;
  const Runtime& l = left.runtime();
  const Runtime& r = right.runtime();
  verdict.is_out_of_memory = l.reason() == Reason::memory || r.reason() == Reason::memory;
  if (is_machine_limit(l.reason()) || is_machine_limit(r.reason())) return true;
  ++verdict.checks;
  if (!endings_are_related(relation, l, r)) return false;
  if (after_pair) after_pair();
  return true;
}

void call_escort(Trial& trial, Side& side, Execution& execution) {
  Escort* const escort = trial.escort_for(side.machine());
  if (escort == nullptr) return;
  escort->join(trial, side.machine(), execution);
  side.after_step = [escort](const Side& /*side*/) { escort->look(); };
}

/// A first run goes on to its end, and gives the machine's answer.
void hand_over(Trial& trial, Side& side, Execution& execution) {
  Escort* const escort = trial.escort_for(side.machine());
  while (escort != nullptr && side.running()) side.step();
  if (trial.adopt(side.machine(), execution) && escort != nullptr) escort->arrive();
}

}  // namespace

bool detail::Pairs::follow(Relation& relation, Side& left, Side& right,
                           const std::function<void()>& after_pair, std::uint64_t& checks) {
  return (relation.follow_ != nullptr ? relation.follow_ : follow_as<Relation>)(relation, left, right,
                                                                                after_pair, checks);
}

Verdict drive(Relation& relation, Side& left, Side& right, const std::function<void()>& after_pair) {
  Verdict verdict;
  try {
    if (follow_both(relation, left, right, after_pair, verdict)) return verdict;
  } catch (const std::bad_alloc&) {
    return verdict.given_up();  // The relation's own memory is bounded like a run's. It held up to here.
  }
  verdict.failure = failure_of(relation.difference(), left, right);
  return verdict;
}

Verdict check_relation(Trial& trial, const Oracle& oracle, const Subjects& subjects) {
  const std::unique_ptr<Execution> l = trial.follow(*subjects[0], 0);
  const std::unique_ptr<Execution> r = trial.follow(*subjects[1], 1);
  if (l == nullptr || r == nullptr) return Verdict{}.given_up();
  Side left(*subjects[0], *l, trial.size_for(*subjects[0]));
  Side right(*subjects[1], *r, trial.size_for(*subjects[1]));
  call_escort(trial, left, *l);
  call_escort(trial, right, *r);
  Verdict verdict = drive(*oracle.relation(trial.fresh_memo(), *l, *r), left, right);
  hand_over(trial, left, *l);
  hand_over(trial, right, *r);
  return verdict;
}

}  // namespace lockstep
