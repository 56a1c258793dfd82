#include "machines/cps/segmented.hpp"
#include "machines/cps/swap.hpp"
#include "oracles/cps/oracles.hpp"
#include "oracles/invariant.hpp"

// What a step may cost, in frames and words. Each law reads the term to learn what the next step will be,
// and does not rely on the rule that the machine says it fired.

namespace lockstep::cps {
namespace {

bool is_call(const Serious& e) { return e.function != nullptr && is_function(e.function); }
bool is_capture(const Serious& e) { return is_call(e) && sort_of(e.function) == Sort::first_class; }

/// A law about the step between two configurations.
template <class State>
class StepLaw : public InvariantOn<State> {
 public:
  using InvariantOn<State>::InvariantOn;

 protected:
  struct Step {
    const Serious& from;
    std::size_t depth_before;
    std::size_t depth_after;
    std::uint64_t words_copied;
  };

  virtual bool allows(const Step& step) = 0;

 private:
  bool holds_of(const State& state) final {
    const Term from = std::exchange(term_, state.term);
    const std::size_t depth_before = std::exchange(depth_, depth_of(state));
    const std::uint64_t words_before = std::exchange(words_, this->runtime().words_copied());
    if (from == nullptr) return true;
    const auto& e = as<Serious>(from);
    const bool is_tail_call = is_call(e) && e.continuation == star;
    return this->require(!is_tail_call || depth_ == depth_before,
                         "a tail call changes the depth of the stack") &&
           allows({e, depth_before, depth_, words_ - words_before});
  }

  Term term_ = nullptr;
  std::size_t depth_ = 0;
  std::uint64_t words_ = 0;
};

class SwapCost final : public StepLaw<swapping::State> {
 public:
  using StepLaw::StepLaw;

 private:
  bool allows(const Step& step) override {
    const Serious& e = step.from;
    const bool swaps = is(Sort::captured, e.continuation) && (e.function == nullptr || is_call(e));
    const std::size_t copied_in = swaps ? as<swapping::Swap>(e.continuation).frames.size() : 0;
    const std::size_t copied_out = is_capture(e) ? step.depth_after : 0;
    return require(step.words_copied == copied_in + copied_out,
                   "the words copied are not those of the stacks captured and swapped in");
  }
};

class CaptureCost final : public StepLaw<segmented::State> {
 public:
  using StepLaw::StepLaw;

 private:
  bool allows(const Step& step) override {
    return require(step.words_copied <= runtime().limits().segment_size,
                   is_capture(step.from) ? "a capture copies more than one segment"
                                         : "a step copies more than one segment");
  }
};

/// Without captures every segment is full, so a stack of d frames needs d/N of them.
class SegmentsMade final : public InvariantOn<segmented::State> {
 public:
  using InvariantOn::InvariantOn;

 private:
  bool holds_of(const segmented::State& state) override {
    // A program λ¹k.e has captured before its first step, which shows once it uses that k.
    const auto& e = as<Serious>(state.term);
    // The law says nothing from there on, so the run ends and no more checks are counted.
    if (is_capture(e) || is(Sort::captured, e.continuation)) runtime().stop(Reason::work);
    deepest_ = std::max(deepest_, depth_of(state));
    if (state.heap != nullptr && !seen(state.heap)) ++made_;
    return require(made_ <= deepest_ / runtime().limits().segment_size || differ(state.heap),
                   "more segments have been made than the deepest stack needs");
  }

  std::size_t deepest_ = 0;
  std::size_t made_ = 0;
};

}  // namespace

constinit const Oracle swap_cost_oracle =
    invariant_oracle<SwapCost>("cps-swap-cost", "cps-swap",
                               "a tail call leaves the depth as it was; a capture or a swap copies the whole "
                               "stack, and nothing else copies",
                               OracleKind::law);

constinit const Oracle capture_cost_oracle = invariant_oracle<CaptureCost>(
    "cps-capture-cost", "cps-segmented",
    "a tail call leaves the depth as it was; a capture, like any step, copies at most one segment",
    OracleKind::law);

constinit const Oracle segments_made_oracle = invariant_oracle<SegmentsMade>(
    "cps-segments-made", "cps-recycling",
    "until the first capture, no more segments are made than the deepest stack needs", OracleKind::law);

}  // namespace lockstep::cps
