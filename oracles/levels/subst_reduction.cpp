#include "machines/levels/reduction.hpp"
#include "machines/levels/subst.hpp"
#include "oracles/levels/tuple_relation.hpp"
#include "oracles/look_ahead.hpp"

namespace lockstep::levels {
namespace {

/// Plugging the `levels-subst` configuration together gives the term. The term is taken apart along the
/// configuration instead, and the path is kept for as long as the term stays the same.
class PluggingContexts final : public TupleRelation<subst::State, reduction::State> {
 public:
  using TupleRelation::TupleRelation;

 private:
  friend detail::Pairs;

  /// One step on the path from the root of the term to the focus.
  struct Turn {
    const void* identity = nullptr;
    /// Null for a delimiter.
    const Frame* frame = nullptr;
    unsigned level = 0;
    /// The parts of the term in the hole and beside it, when it was last matched.
    Term inside = nullptr;
    Term beside = nullptr;
  };

  unsigned steps_matching(std::size_t rule) const override {
    switch (static_cast<subst::Rule>(rule)) {
      case subst::Rule::beta:
      case subst::Rule::delta:
      case subst::Rule::shift:
      case subst::Rule::resume:
      case subst::Rule::pop:
      case subst::Rule::stop: return 1;
      case subst::Rule::start:
      case subst::Rule::value:
      case subst::Rule::enter_operator:
      case subst::Rule::reset:
      case subst::Rule::enter_operand:
      case subst::Rule::leave:
      case subst::Rule::climb: return 0;
    }
    no_other_case();
  }

  bool related(const subst::State& left, const reduction::State& right) override {
    if (std::exchange(term_, right.term) != right.term) {
      matched_ = 0;
      fetch_next_spine(right);
    }
    const std::size_t depth = left.contexts.size();
    lay_path(left.contexts);
    Turn* turn = path_.data() + matched_;
    Term inside = matched_ == 0 ? term_ : turn[-1].inside;
    for (const Turn* const end = path_.data() + depth; turn != end; ++turn) {
      if (!require(follow(*turn, inside) || differ(turn->identity, inside),
                   "the contexts are not the term's"))
        return false;
    }
    matched_ = depth;
    return require(terms(left.focus, inside), "the term in focus is not the one in the hole");
  }

  /// Brings the path up to date, and `matched_` down to the outermost turn that is new.
  void lay_path(const subst::Contexts& contexts) {
    std::size_t position = contexts.size();
    if (path_.size() < position) path_.resize(2 * position);
    matched_ = std::min(matched_, position);
    const bool same_upper = std::exchange(upper_, contexts.upper.identity()) == contexts.upper.identity();
    for (Frames frames = contexts.frames; !frames.empty(); frames = frames.rest()) {
      if (same_upper && position <= laid_ && path_[position - 1].identity == frames.identity()) break;
      lay(--position, {frames.identity(), &frames.top()});
    }
    laid_ = contexts.size();
    if (!same_upper) lay_upper_path(contexts, position);
  }

  [[gnu::noinline]] void lay_upper_path(const subst::Contexts& contexts, std::size_t position) {
    walk_upper(
        contexts, [&](unsigned level, const void* identity) { lay(--position, {identity, nullptr, level}); },
        [&](Frames frames) {
          for (; !frames.empty(); frames = frames.rest()) lay(--position, {frames.identity(), &frames.top()});
        });
  }

  void lay(std::size_t position, const Turn& turn) {
    if (path_[position].identity == turn.identity) return;
    path_[position] = turn;
    matched_ = std::min(matched_, position);
  }

  /// Moves `term` into the turn's hole.
  bool follow(Turn& turn, Term& term) {
    if (turn.frame == nullptr) {
      if (term->kind != Kind::reset || term->label != turn.level) return false;
      term = turn.inside = as<Unary>(term).body;
      return true;
    }
    if (term->kind != Kind::apply) return false;
    const auto& call = as<Binary>(term);
    const auto [inside, beside] = turn.frame->hole == Hole::first ? std::pair(call.first, call.second)
                                                                  : std::pair(call.second, call.first);
    if (beside != turn.beside) {
      if (!terms(turn.frame->other, beside)) return false;
      turn.beside = beside;
    }
    term = turn.inside = inside;
    return true;
  }

  bool own_values(Value left, Value right) override {
    return right->kind == Kind::continuation &&
           tuples(tuple_in(left), tuple_in(right), [this](Frames l, Frames r) { return frames(l, r); });
  }

  /// Outermost first. The first `laid_` turns are the last configuration's, and `matched_` fit `term_`.
  std::vector<Turn> path_;
  std::size_t laid_ = 0;
  std::size_t matched_ = 0;
  Term term_ = nullptr;
  const void* upper_ = nullptr;
};

}  // namespace

extern constinit const Oracle subst_reduction_oracle = inlined_relation_oracle<PluggingContexts>(
    "levels-subst~levels-reduction", "levels-subst", "levels-reduction",
    "plugging the contexts gives the term, with each reset at its level, and contractions match reductions");

}  // namespace lockstep::levels
