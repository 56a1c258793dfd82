#include "machines/cps/segmented.hpp"
#include "machines/cps/swap.hpp"
#include "oracles/cps/oracles.hpp"
#include "oracles/cps/sweep.hpp"
#include "oracles/pairs.hpp"

namespace lockstep::cps {
namespace {

using segmented::Captured;
using segmented::Segment;

/// Two machines that run the same stripped terms, and differ in how they keep frames.
template <class Right>
class SameTerms : public RelationOn<segmented::State, Right> {
 public:
  using RelationOn<segmented::State, Right>::RelationOn;

 protected:
  virtual bool same_stacks(const segmented::State& left, const Right& right) = 0;
  virtual bool same_captured(const Segment* left, Term right) = 0;

  /// Compares two arrays of frames that begin at height `base`, from the top down to an already matched pair
  /// beneath `floor`.
  bool runs(const Term* left, const Term* right, std::size_t count, std::size_t base, std::size_t floor) {
    if (pairs_.size() < base + count) pairs_.resize(base + count);
    for (std::size_t i = count; i-- > 0;) {
      if (pairs_[base + i] == std::pair(left[i], right[i])) {
        if (base + i < floor) break;
      } else if (this->terms(left[i], right[i])) {
        pairs_[base + i] = {left[i], right[i]};
      } else {
        return this->differ(place_of(left[i]), place_of(right[i]));
      }
    }
    return true;
  }

 private:
  bool related(const segmented::State& left, const Right& right) final {
    return this->require(parts_of(left.term, right.term) || this->differ(left.term, right.term),
                         "the terms differ") &&
           this->require(same_stacks(left, right), "the stacks differ");
  }

  bool own_values(Value left, Value right) final {
    if (left->kind != right->kind || left->label != right->label) return false;
    if (is_function(left)) return parts_of(as<Function>(left).body, as<Function>(right).body);
    if (sort_of(left) == Sort::receiver) return parts_of(as<Receiver>(left).body, as<Receiver>(right).body);
    return sort_of(left) == Sort::captured && same_captured(as<Captured>(left).top, right);
  }

  bool parts_of(Term left, Term right) {
    const auto& l = as<Serious>(left);
    const auto& r = as<Serious>(right);
    return (l.function == nullptr) == (r.function == nullptr) && this->terms(l.function, r.function) &&
           this->terms(l.argument, r.argument) && this->terms(l.continuation, r.continuation);
  }

  /// The frames last found related at each height.
  std::vector<std::pair<Term, Term>> pairs_;
};

/// Joining the cache and the segments gives the array.
class SegmentedSwap final : public SameTerms<swapping::State> {
 public:
  using SameTerms::SameTerms;

 private:
  friend detail::Pairs;

  void advance(Side& left, Side& right) override {
    if (is(Sort::captured, as<Serious>(right_state().term).continuation)) sweep_.look_at_all_next();
    SameTerms::advance(left, right);
  }

  bool same_stacks(const segmented::State& left, const swapping::State& right) override {
    const std::span<const Term> array = right.frames.all();
    if (left.count > array.size()) return false;
    const std::size_t floor = sweep_.floor(array.size());
    const std::size_t base = array.size() - left.count;
    return runs(left.cache, array.data() + base, left.count, base, floor) &&
           joined(left.heap, array.first(base), floor);
  }

  bool same_captured(const Segment* left, Term right) override {
    return joined(left, as<swapping::Swap>(right).frames, 0);
  }

  bool joined(const Segment* segment, std::span<const Term> array, std::size_t floor) {
    for (; segment != nullptr; segment = segment->beneath) {
      if (segment->depth != array.size() || segment->count == 0 || segment->count > array.size())
        return differ(segment);
      if (array.size() < floor) return true;
      const std::size_t base = array.size() - segment->count;
      if (!runs(segment->frames, array.data() + base, segment->count, base, floor)) return false;
      array = array.first(base);
    }
    return array.empty() || differ(nullptr, place_of(array.back()));
  }

  Sweep sweep_;
};

/// Both machines have the same frames in the same segments. The frames of a shot segment are not compared.
class SameSegments final : public SameTerms<segmented::State> {
 public:
  using SameTerms::SameTerms;

 private:
  bool same_stacks(const segmented::State& left, const segmented::State& right) override {
    const std::size_t floor = sweep_.floor(depth_of(right));
    return left.count == right.count &&
           runs(left.cache, right.cache, right.count, depth_of(right.heap), floor) &&
           lists(left.heap, right.heap, floor);
  }

  bool same_captured(const Segment* left, Term right) override {
    return lists(left, as<Captured>(right).top, SIZE_MAX);
  }

  bool lists(const Segment* left, const Segment* right, std::size_t floor) {
    for (; left != nullptr && right != nullptr; left = left->beneath, right = right->beneath) {
      if (left->identity != right->identity || left->count != right->count || left->depth != right->depth)
        return differ(left, right);
      const bool is_beneath_floor = right->depth <= floor;
      if (is_beneath_floor && seen(left, right)) return true;
      if (left->is_shot) continue;
      const std::size_t base = depth_of(right->beneath);
      if (!runs(left->frames, right->frames, right->count, base, is_beneath_floor ? 0 : floor)) return false;
    }
    return left == right || differ(left, right);
  }

  Sweep sweep_;
};

}  // namespace

constinit const Oracle segmented_swap_oracle = inlined_relation_oracle<SegmentedSwap>(
    "cps-segmented~cps-swap", "cps-segmented", "cps-swap",
    "step for step: joining the segments gives the array, in every continuation too");

constinit const Oracle recycling_segmented_oracle =
    inlined_relation_oracle<SameSegments>("cps-recycling~cps-segmented", "cps-recycling", "cps-segmented",
                                          "step for step: the same frames in the same segments");

constinit const Oracle one_shot_segmented_oracle = inlined_relation_oracle<SameSegments>(
    "cps-one-shot~cps-segmented", "cps-one-shot", "cps-segmented",
    "step for step, until a segment is shot: the same frames in the same segments");

}  // namespace lockstep::cps
