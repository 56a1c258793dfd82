#include "machines/cps/stack.hpp"
#include "machines/cps/standard.hpp"
#include "machines/cps/swap.hpp"
#include "oracles/cps/oracles.hpp"
#include "oracles/cps/sweep.hpp"
#include "oracles/pairs.hpp"
#include "support/deep_recursion.hpp"

// The standard state is e{φ}: e with its trivial terms named, and ⋆{φ} for the ⋆ that ends it.
//
//     ⋆{•} = k_init      ⋆{(λv.e)·φ} = λv.(e{φ})      (swap φ'){φ} = ⋆{φ'}

namespace lockstep::cps {
namespace {

/// What a stripped chain of λv's has in the place of its ⋆, on the standard side.
struct ChainEnd {
  bool matches = false;
  /// Null if the chain ends in a continuation of its own, and so the frames beneath it play no part.
  Term for_star = nullptr;
  /// The λv's above that place.
  std::uint32_t binders = 0;
};

template <class Left>
class NamesInto : public RelationOn<Left, standard::State> {
 public:
  using RelationOn<Left, standard::State>::RelationOn;

 protected:
  /// Whether `c` is ⋆{φ}, for the machine's own φ.
  virtual bool is_the_stack(const Left& left, Term c) = 0;
  /// Whether `c` is ⋆{φ'}, for swap φ'.
  virtual bool is_the_copy(Term /*swap*/, Term /*c*/) { return false; }

  ChainEnd continuation(Term left, Term right) {
    if (left == star) return {true, right, 0};
    if (!is(Sort::receiver, left)) return {this->terms(left, right)};
    if (!is(Sort::receiver, right)) return {this->differ(left, right)};
    // The third key keeps these entries apart from those of `terms`.
    if (const std::uint32_t known = this->memo().note(left, right, star)) return ends_[known - 1];
    if (stack_is_low()) return on_fresh_stack([&] { return continuation(left, right); });
    ChainEnd end = chain(as<Receiver>(left).body, as<Receiver>(right).body);
    if (!end.matches) return {this->differ(left, right)};
    ++end.binders;
    ends_.push_back(end);
    this->memo().note(left, right, star) = static_cast<std::uint32_t>(ends_.size());
    return end;
  }

 private:
  bool related(const Left& left, const standard::State& right) final {
    const ChainEnd end = chain(left.term, right.term);
    return this->require(end.matches, "the terms differ") &&
           this->require(end.for_star == nullptr || is_the_stack(left, end.for_star),
                         "the stack is not the continuation");
  }

  ChainEnd chain(Term left, Term right) {
    const auto& l = as<Serious>(left);
    const auto& r = as<Serious>(right);
    const bool same_operator = l.function == nullptr || r.function == nullptr
                                   ? l.function == r.function
                                   : this->terms(l.function, r.function);
    if (!same_operator || !this->terms(l.argument, r.argument)) return {this->differ(left, right)};
    return continuation(l.continuation, r.continuation);
  }

  bool own_values(Value left, Value right) final {
    if (!is_function(left)) return is_the_copy(left, right);
    if (!is_function(right)) return false;
    const ChainEnd end = chain(as<Function>(left).body, as<Function>(right).body);
    const Term k = end.for_star;
    return end.matches &&
           (k == nullptr || (k->kind == Kind::variable && as<Variable>(k).index() == end.binders));
  }

  std::vector<ChainEnd> ends_;
};

class StackStandard final : public NamesInto<stack::State> {
 public:
  using NamesInto::NamesInto;

 private:
  bool is_the_stack(const stack::State& left, Term c) override {
    for (stack::Frames phi = left.frames; !phi.empty(); phi = phi.rest()) {
      if (seen(phi.identity(), c)) return true;
      const ChainEnd end = continuation(phi.top(), c);
      if (!end.matches || end.for_star == nullptr) return differ(phi.identity(), c);
      c = end.for_star;
    }
    return c == k_init || differ(nullptr, c);
  }
};

class SwapStandard final : public NamesInto<swapping::State> {
 public:
  using NamesInto::NamesInto;

 private:
  friend detail::Pairs;

  /// A frame, the standard continuation that it begins, and the one beneath.
  struct Link {
    Term frame = nullptr;
    Term whole = nullptr;
    Term rest = nullptr;
  };

  void advance(Side& left, Side& right) override {
    const auto& e = as<Serious>(left_state().term);
    if (is(Sort::captured, e.continuation)) sweep_.look_at_all_next();
    NamesInto::advance(left, right);
  }

  bool is_the_stack(const swapping::State& left, Term c) override {
    return array(left.frames.all(), c, sweep_.floor(left.frames.size()));
  }

  bool is_the_copy(Term swap, Term c) override {
    return is(Sort::captured, swap) && array(as<swapping::Swap>(swap).frames, c, 0);
  }

  bool array(std::span<const Term> frames, Term c, std::size_t floor) {
    if (links_.size() < frames.size()) links_.resize(frames.size());
    for (std::size_t i = frames.size(); i-- > 0 && c != nullptr; c = links_[i].rest) {
      if (links_[i].frame == frames[i] && links_[i].whole == c) {
        if (i < floor) return true;
        continue;
      }
      const ChainEnd end = continuation(frames[i], c);
      if (!end.matches) return differ(place_of(frames[i]), c);
      links_[i] = {frames[i], c, end.for_star};
    }
    return c == nullptr || c == k_init || differ(nullptr, c);
  }

  /// What was last found at each height.
  std::vector<Link> links_;
  Sweep sweep_;
};

}  // namespace

constinit const Oracle stack_standard_oracle =
    inlined_relation_oracle<StackStandard>("cps-stack~cps-standard", "cps-stack", "cps-standard",
                                           "step for step: putting the stack for ⋆ gives the standard term");

constinit const Oracle swap_standard_oracle = inlined_relation_oracle<SwapStandard>(
    "cps-swap~cps-standard", "cps-swap", "cps-standard",
    "step for step: putting the stack for ⋆, and each copy for its swap, gives the standard term");

}  // namespace lockstep::cps
