#include "machines/shift/reduction.hpp"
#include "machines/shift/subst.hpp"
#include "oracles/relation.hpp"

namespace lockstep {
namespace {

/// Plugging the `subst` configuration together gives the term. The term is taken apart along the
/// configuration instead, which comes to the same and allocates nothing.
class SubstReduction final : public RelationOn<subst::State, reduction::State> {
 public:
  using RelationOn::RelationOn;

 private:
  /// A frame or a delimiter of the configuration, and what has been matched with it.
  struct Layer {
    subst::Context context;
    subst::Meta meta;
    /// The part of the term in its hole.
    Term inside = nullptr;
    /// The part of the term beside its hole.
    Term beside = nullptr;
  };

  unsigned steps_matching(std::size_t rule) const override {
    using enum subst::Rule;
    const auto fired = static_cast<subst::Rule>(rule);
    return fired == beta || fired == delta || fired == shift || fired == resume || fired == pop ||
                   fired == stop
               ? 1
               : 0;
  }

  bool related(const subst::State& left, const reduction::State& right) override {
    if (right.term != term_) matched_ = 0;
    term_ = right.term;
    const std::size_t depth = depth_of(left);
    if (!require(note_layers(left, depth), "the recorded depth is wrong")) return false;
    Term inside = matched_ == 0 ? term_ : layers_[matched_ - 1].inside;
    for (; matched_ < depth; inside = layers_[matched_++].inside) {
      if (!require(enter(layers_[matched_], inside), "the context is not the term's")) return false;
    }
    return require(terms(left.focus, inside), "the term in focus is not the one in the hole");
  }

  /// Lists the layers, outermost first, down to one that is already matched with this very term.
  bool note_layers(subst::State state, std::size_t depth) {
    if (layers_.size() < depth) layers_.resize(2 * depth);
    for (; depth > 0; --depth) {
      if (state.context.empty() && state.meta.empty()) return false;
      Layer& layer = layers_[depth - 1];
      const bool is_same = layer.context.identity() == state.context.identity() &&
                           layer.meta.identity() == state.meta.identity();
      if (is_same && depth <= matched_) break;
      if (!is_same) layer = {state.context, state.meta};
      state = state.context.empty() ? subst::cont(state.meta.top().context, nullptr, state.meta.rest())
                                    : subst::cont(state.context.rest(), nullptr, state.meta);
    }
    matched_ = depth;
    return true;
  }

  bool enter(Layer& layer, Term term) {
    if (layer.context.empty()) {
      if (term->kind != Kind::reset) return differ(layer.meta.identity(), term);
      layer.inside = as<Unary>(term).body;
      return true;
    }
    const Frame& expected = layer.context.top();
    if (term->kind != Kind::apply) return differ(layer.context.identity(), term);
    const Frame found = frame_around(term, expected.hole);
    if (found.other != layer.beside && !frame(expected, found)) return differ(layer.context.identity(), term);
    layer.beside = found.other;
    layer.inside = expected.hole == Hole::first ? as<Binary>(term).first : as<Binary>(term).second;
    return true;
  }

  bool own_values(Value left, Value right) override {
    return right->kind == Kind::continuation &&
           frames(as<Captured>(left).context, as<Captured>(right).context);
  }

  std::vector<Layer> layers_;
  /// How many of the outermost layers are matched with `term_`.
  std::size_t matched_ = 0;
  Term term_ = nullptr;
};

}  // namespace

extern constinit const Oracle subst_reduction_oracle = relation_oracle<SubstReduction>(
    "subst~reduction", "subst", "reduction",
    "plugging the configuration gives the term, and contractions match reductions");

}  // namespace lockstep
