#include "machines/shift/reduction.hpp"
#include "machines/shift/subst.hpp"
#include "oracles/look_ahead.hpp"
#include "oracles/pairs.hpp"

namespace lockstep {
namespace {

/// Plugging the `subst` configuration together gives the term. The term is taken apart along the
/// configuration instead, which comes to the same and allocates nothing.
class SubstReduction final : public RelationOn<subst::State, reduction::State> {
 public:
  using RelationOn::RelationOn;

 private:
  friend detail::Pairs;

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
    if (std::exchange(term_, right.term) != right.term) {
      matched_ = 0;
      fetch_next_spine(right);
    }
    const std::size_t depth = depth_of(left);
    if (!require(note_layers(left.context, left.meta, depth), "the recorded depth is wrong")) return false;
    Layer* layer = layers_.data() + matched_;
    Term inside = matched_ == 0 ? term_ : layer[-1].inside;
    for (const Layer* const end = layers_.data() + depth; layer != end; ++layer) {
      if (!require(enter(*layer, inside), "the context is not the term's")) return false;
    }
    matched_ = depth;
    return require(terms(left.focus, inside), "the term in focus is not the one in the hole");
  }

  /// Lists the layers, outermost first, down to one that the last configuration had in the same place.
  bool note_layers(subst::Context context, subst::Meta meta, std::size_t depth) {
    if (layers_.size() < depth) layers_.resize(2 * depth);
    const std::size_t noted = std::exchange(noted_, depth);
    for (; depth > 0; --depth) {
      if (context.empty() && meta.empty()) return false;
      Layer& layer = layers_[depth - 1];
      const bool is_same =
          layer.context.identity() == context.identity() && layer.meta.identity() == meta.identity();
      if (is_same && depth <= noted) break;
      if (!is_same) layer = {context, meta};
      context = context.empty() ? std::exchange(meta, meta.rest()).top().context : context.rest();
    }
    matched_ = std::min(matched_, depth);
    return true;
  }

  /// Moves `term` into the layer's hole.
  bool enter(Layer& layer, Term& term) {
    if (layer.context.empty()) {
      if (term->kind != Kind::reset) return differ(layer.meta.identity(), term);
      term = layer.inside = as<Unary>(term).body;
      return true;
    }
    if (term->kind != Kind::apply) return differ(layer.context.identity(), term);
    const Frame& expected = layer.context.top();
    const auto& call = as<Binary>(term);
    const auto [inside, beside] = expected.hole == Hole::first ? std::pair(call.first, call.second)
                                                               : std::pair(call.second, call.first);
    if (beside != layer.beside) {
      if (!frame(expected, frame_around(term, expected.hole))) return differ(layer.context.identity(), term);
      layer.beside = beside;
    }
    term = layer.inside = inside;
    return true;
  }

  bool own_values(Value left, Value right) override {
    return right->kind == Kind::continuation &&
           frames(as<Captured>(left).context, as<Captured>(right).context);
  }

  std::vector<Layer> layers_;
  /// How many of the outermost layers are the last configuration's, and how many are matched with `term_`.
  std::size_t noted_ = 0;
  std::size_t matched_ = 0;
  Term term_ = nullptr;
};

}  // namespace

extern constinit const Oracle subst_reduction_oracle = inlined_relation_oracle<SubstReduction>(
    "subst~reduction", "subst", "reduction",
    "plugging the configuration gives the term, and contractions match reductions");

}  // namespace lockstep
