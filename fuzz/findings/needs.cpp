#include "fuzz/findings/needs.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <unordered_set>

#include "generators/simplicity.hpp"
#include "generators/variants.hpp"

namespace lockstep {
namespace {

constexpr std::size_t random_variants = 400;
constexpr std::size_t variants_with_the_same_traits = 2;
constexpr std::size_t tries_for_a_trait = 8;
/// Each round after the first varies some of the variants that have failed.
constexpr int rounds = 3;
constexpr std::size_t parents_in_a_round = 2;
constexpr std::size_t strangers_tried = 12;

Traits difference_of(const Traits& traits, const Traits& less) {
  Traits rest;
  std::ranges::set_difference(traits, less, std::inserter(rest, rest.end()));
  return rest;
}

std::size_t weight_of(const Traits& traits) {
  return traits.size() + 3 * static_cast<std::size_t>(std::ranges::count_if(traits, is_about_control));
}

class NeedsSearch {
 public:
  NeedsSearch(const Traits& traits, const NeedsOptions& options)
      : options_(options), traits_(traits), needs_(traits) {}

  Traits run(const Program& witness) && {
    size_ = witness.size();
    try_strangers();
    add_variants_of(witness);
    for (int round = 0; round < rounds && !options_.should_stop(); ++round) {
      const std::size_t before = needs_.size();
      if (round > 0) add_variants_of_failures();
      for (const bool is_control : {false, true}) {
        for (const std::string& trait : Traits(needs_)) {
          if (is_about_control(trait) == is_control && !options_.pinned.contains(trait) &&
              is_needless(trait, round == 0 ? tries_for_a_trait : tries_for_a_trait / 2))
            needs_.erase(trait);
        }
      }
      if (needs_.size() == before) break;
    }
    return std::move(needs_);
  }

 private:
  struct Variant {
    Program program;
    Traits traits;
    /// Those that the witness lacks.
    Traits added;
    std::optional<bool> fails = {};
    bool is_varied = false;
  };

  /// A witness may need much scaffolding, such as a way out of a loop, of which no one edit can rid it. So
  /// this asks whether what it does with its continuations is enough to make quite other programs fail.
  void try_strangers() {
    Traits core = needs_;
    std::erase_if(core, [](const std::string& trait) { return !is_about_continuations(trait); });
    if (core.empty()) return;
    std::vector<const Described*> alike;
    std::vector<const Described*> unlike;
    for (const Described& stranger : options_.strangers) {
      if (has_all(stranger.traits, core)) {
        if (alike.size() < strangers_tried) alike.push_back(&stranger);
      } else if (unlike.size() < alike.size()) {
        unlike.push_back(&stranger);
      }
    }
    const auto failing_among = [&](std::vector<const Described*> programs) {
      std::erase_if(programs, [&](const Described* each) {
        return options_.should_stop() || !options_.fails(each->program.root());
      });
      return programs;
    };
    const std::vector<const Described*> failing = failing_among(alike);
    // Another fault, not yet seen, would show in the unlike programs too.
    if (failing.size() < strangers_tried / 3 || 2 * failing_among(unlike).size() >= failing.size()) return;
    Traits common = failing.front()->traits;
    for (const Described* each : failing) common = difference_of(common, difference_of(common, each->traits));
    // Or it would need something that all the failing ones have, and that the witness and most others lack.
    for (const std::string& trait : difference_of(common, traits_)) {
      const auto lacking =
          std::ranges::count_if(alike, [&](const Described* each) { return !each->traits.contains(trait); });
      if (2 * static_cast<std::size_t>(lacking) > alike.size() - failing.size() && lacking > 2) return;
    }
    std::erase_if(needs_, [&](const std::string& trait) { return !common.contains(trait); });
    for (const Described* each : failing)
      variants_.push_back({each->program, each->traits, difference_of(each->traits, traits_), true});
  }

  void add_variants_of(const Program& program) {
    for_each_variant(program, options_.generator, random_variants, [&](const Expr& variant) {
      if (options_.should_stop() || !seen_.insert(fingerprint(variant)).second) return;
      const std::optional<Traits> traits = options_.traits_if_fit(variant);
      if (traits && !has_all(*traits, needs_) &&
          ++alike_[{*traits, variant.size}] <= variants_with_the_same_traits)
        variants_.push_back({Program::copy_of(variant), *traits, difference_of(*traits, traits_)});
    });
  }

  void add_variants_of_failures() {
    for (std::size_t count = 0; count < parents_in_a_round; ++count) {
      Variant* leanest = nullptr;
      for (Variant& variant : variants_) {
        if (variant.fails != true || variant.is_varied || !has_all(variant.traits, needs_)) continue;
        if (leanest == nullptr || variant.traits.size() < leanest->traits.size()) leanest = &variant;
      }
      if (leanest == nullptr) return;
      leanest->is_varied = true;
      add_variants_of(leanest->program);
    }
  }

  /// A variant that has lost nodes may have lost something that no trait tells.
  std::size_t distance_of(const Variant& variant) const {
    return 3 * weight_of(difference_of(needs_, variant.traits)) + weight_of(variant.added) +
           (size_ - std::min(size_, variant.program.size()));
  }

  bool is_needless(const std::string& trait, std::size_t most_tries) {
    // What all the variants that fail without the trait have in its place.
    std::optional<Traits> common;
    const auto count_in = [&](const Variant& variant) {
      common = common ? difference_of(*common, difference_of(*common, variant.added)) : variant.added;
    };
    std::vector<std::pair<std::size_t, Variant*>> untried;
    for (Variant& variant : variants_) {
      if (variant.traits.contains(trait)) continue;
      if (variant.fails == true) count_in(variant);
      if (!variant.fails) untried.emplace_back(distance_of(variant), &variant);
    }
    for (std::size_t tries = 0; tries < most_tries && !untried.empty() && common != Traits{}; ++tries) {
      if (options_.should_stop()) break;
      const auto nearest = std::ranges::min_element(untried, {}, [&](const auto& entry) {
        return entry.first + (common && has_all(entry.second->added, *common) ? 100 : 0);
      });
      Variant& variant = *nearest->second;
      untried.erase(nearest);
      variant.fails = options_.fails(variant.program.root());
      if (*variant.fails) count_in(variant);
    }
    return common == Traits{};
  }

  const NeedsOptions& options_;
  const Traits& traits_;
  Traits needs_;
  std::size_t size_ = 0;
  std::deque<Variant> variants_;
  std::unordered_set<std::uint64_t> seen_;
  std::map<std::pair<Traits, std::size_t>, std::size_t> alike_;
};

}  // namespace

Traits needs_of(const Program& witness, const Traits& traits, const NeedsOptions& options) {
  return NeedsSearch(traits, options).run(witness);
}

bool has_all(const Traits& traits, const Traits& needs) { return std::ranges::includes(traits, needs); }

}  // namespace lockstep
