#include <unordered_set>

#include "machines/cps/segmented.hpp"
#include "oracles/cps/oracles.hpp"
#include "oracles/invariant.hpp"
#include "oracles/snapshot.hpp"
#include "oracles/verdict.hpp"

// When a segment may be used again: after it is freed, and after it is restored in place.

namespace lockstep::cps {
namespace {

/// Everything that a configuration can still reach, by a walk over all of it.
class Reachable {
 public:
  Reachable(const segmented::State& state, const World& world) {
    add(state.term);
    add_frames(state.cache, state.count);
    add_segments(state.heap);
    for (const Value cell : world.cells) add(cell);
    while (!waiting_.empty()) {
      const Term term = waiting_.back();
      waiting_.pop_back();
      add_parts(term);
    }
  }

  bool has(const segmented::Segment* segment) const { return found_.contains(segment); }
  std::size_t size() const { return found_.size(); }

 private:
  void add(Term term) {
    if (term != nullptr && found_.insert(term).second) waiting_.push_back(term);
  }

  void add_frames(const Term* frames, std::size_t count) {
    for (const Term frame : std::span(frames, count)) add(frame);
  }

  void add_segments(const segmented::Segment* segment) {
    for (; segment != nullptr && found_.insert(segment).second; segment = segment->beneath)
      add_frames(segment->frames, segment->count);
  }

  void add_parts(Term term) {
    if (term->kind == Kind::pair) {
      add(as<Pair>(term).car);
      add(as<Pair>(term).cdr);
    }
    if (term->kind == Kind::partial) {
      add(as<Partial>(term).function);
      add(as<Partial>(term).argument);
    }
    if (is_function(term)) add(as<Function>(term).body);
    if (is(Sort::receiver, term)) add(as<Receiver>(term).body);
    if (is(Sort::captured, term)) add_segments(as<segmented::Captured>(term).top);
    if (!is(Sort::serious, term)) return;
    const auto& e = as<Serious>(term);
    for (const Term part : {e.function, e.argument, e.continuation}) add(part);
  }

  std::unordered_set<const void*> found_;
  std::vector<Term> waiting_;
};

/// Checks each segment as it joins the free list, since the unreachable stays unreachable. The configuration
/// is walked only for a segment that is still in the stack or has been beneath a capture, as no other can be
/// reachable. The shared bits are under test, so they are not consulted.
class FreeListIsUnreachable final : public InvariantOn<segmented::State> {
 public:
  using InvariantOn::InvariantOn;

 private:
  using Segment = segmented::Segment;

  bool holds_of(const segmented::State& state) override {
    if (was_capture_) {
      for (const Segment* s = state.heap; s != nullptr && add_note(s, captured); s = s->beneath) {
      }
    }
    const Term f = as<Serious>(state.term).function;
    was_capture_ = f != nullptr && is(Sort::first_class, f);
    for (const Segment* s = state.free_list; s != nullptr; s = s->next_free) {
      const bool is_suspect = (notes_on(s) & captured) != 0 || is_in_stack(state, s);
      if (!add_note(s, freed)) break;
      if (!is_suspect) continue;
      const Reachable reachable(state, runtime().world);
      runtime().spend(reachable.size());
      if (reachable.has(s)) return require(differ(s), "a segment on the free list is still reachable");
    }
    return true;
  }

  static bool is_in_stack(const segmented::State& state, const Segment* segment) {
    const Segment* s = state.heap;
    for (std::size_t above = SIZE_MAX; s != nullptr && segment->depth < s->depth && s->depth < above;) {
      above = s->depth;
      s = s->beneath;
    }
    return s == segment;
  }

  /// An address serves many segments in turn, so the notes go by identity.
  std::uint8_t& notes_on(const Segment* segment) {
    if (notes_.size() <= segment->identity) notes_.resize(2 * segment->identity + 1);
    return notes_[segment->identity];
  }

  /// Adds the note, and says whether it is new.
  bool add_note(const Segment* segment, std::uint8_t note) {
    std::uint8_t& notes = notes_on(segment);
    return (std::exchange(notes, notes | note) & note) == 0;
  }

  static constexpr std::uint8_t captured = 1;
  static constexpr std::uint8_t freed = 2;

  std::vector<std::uint8_t> notes_;
  bool was_capture_ = false;
};

/// The segment that the next step of cps-segmented restores, or null.
const segmented::Segment* about_to_restore(const segmented::State& state) {
  const auto& e = as<Serious>(state.term);
  if (e.function != nullptr) return nullptr;
  if (is(Sort::captured, e.continuation)) return as<segmented::Captured>(e.continuation).top;
  return e.continuation == star && state.count == 0 ? state.heap : nullptr;
}

Verdict check_shot(Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
  const std::unique_ptr<Execution> once = trial.watch(*subjects[0], 0);
  const std::unique_ptr<Execution> copying = trial.watch(*subjects[1], 1);
  if (once == nullptr || copying == nullptr) return {};
  const auto& state = state_of<segmented::State>(*copying);
  std::vector<bool> restored;
  Verdict verdict;
  while (once->running() && copying->running()) {
    const segmented::Segment* const segment = about_to_restore(state);
    if (restored.size() <= state.flushes) restored.resize(2 * state.flushes + 1);
    const bool is_again = segment != nullptr && restored[segment->identity];
    if (segment != nullptr) restored[segment->identity] = true;
    once->step();
    copying->step();
    const bool is_shot = once->runtime().reason() == Reason::shot;
    if (!is_shot && is_machine_limit(once->runtime().reason())) break;
    ++verdict.checks;
    if (is_shot == is_again && once->runtime().words_copied() == 0) continue;
    verdict.failure = {
        .machines = {std::string(subjects[0]->name), std::string(subjects[1]->name)},
        .cause = is_shot == is_again ? "a segment is copied"
                 : is_shot           ? "the run is shot, though no segment is restored again"
                                     : "a segment is restored again, and the run is not shot",
        .snapshots = {snapshot_of(*subjects[0], *once, {}), snapshot_of(*subjects[1], *copying, {})}};
    break;
  }
  return verdict;
}

}  // namespace

constinit const Oracle free_list_oracle = invariant_oracle<FreeListIsUnreachable>(
    "cps-free-list", "cps-recycling", "nothing reachable is on the free list");

constinit const Oracle shot_oracle{
    .name = "cps-shot",
    .kind = OracleKind::law,
    .summary =
        "cps-one-shot copies nothing, and is shot exactly where cps-segmented restores a segment again",
    .machines = {"cps-one-shot", "cps-segmented"},
    .check = check_shot,
};

}  // namespace lockstep::cps
