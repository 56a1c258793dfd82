#include "lockstep/fuzz/shrinker.hpp"

#include <unordered_set>

#include "lockstep/generators/reductions.hpp"
#include "lockstep/generators/simplicity.hpp"

namespace lockstep {
namespace {

class Shrinker {
 public:
  Shrinker(const Program& failing, const ShrinkOptions& options) : options_(options), best_{failing, 0} {}

  Shrunk run() {
    while (sweep()) {
    }
    return best_;
  }

 private:
  /// Goes through the reducers in order, and stops after the first that gains anything, since the earlier
  /// and cheaper ones may then gain again. Says whether there was one.
  bool sweep() {
    Reductions reductions(best_.program, options_.vocabulary);
    bool gained = false;
    std::size_t gainer = 0;
    while (const Expr* const candidate = reductions.next(options_.should_stop)) {
      const Reductions::Position position = reductions.position();
      if (gained && position.reducer != gainer) break;
      if (!fails(*candidate)) continue;
      best_.program = Program::copy_of(*candidate);
      reductions = Reductions(best_.program, options_.vocabulary, position);
      gained = true;
      gainer = position.reducer;
    }
    return gained;
  }

  /// A candidate that was asked about before did not fail: one that did is no simpler than the best.
  bool fails(const Expr& candidate) {
    if (!asked_.insert(fingerprint(candidate)).second) return false;
    ++best_.attempts;
    return options_.still_fails(candidate);
  }

  const ShrinkOptions& options_;
  Shrunk best_;
  std::unordered_set<std::uint64_t> asked_;
};

}  // namespace

Shrunk shrink(const Program& failing, const ShrinkOptions& options) {
  return Shrinker(failing, options).run();
}

}  // namespace lockstep
