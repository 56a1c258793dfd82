#include "language/scope.hpp"

#include "generators/choices.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::testing::scopes {

TEST_CASE("a scope finds the innermost binding, as it grows and shrinks", "[scope]") {
  constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyz";
  Choices choices(GENERATE(1U, 2U, 3U), 0);
  Scope<int> scope;
  std::vector<std::pair<Name, int>> model;
  for (int round = 0; round < 2'000; ++round) {
    const Name name(alphabet.substr(choices.below(alphabet.size()), 1));
    const auto innermost =
        std::ranges::find(model.rbegin(), model.rend(), name, &std::pair<Name, int>::first);
    const int* const found = scope.find(name);
    REQUIRE((found != nullptr ? *found : -1) == (innermost != model.rend() ? innermost->second : -1));
    if (choices.one_in(60)) {
      model.resize(choices.below(model.size()));
      scope.truncate(model.size());
    } else {
      model.emplace_back(name, round);
      scope.bind(name, round);
    }
    REQUIRE(std::ranges::equal(scope.entries(), model, {}, &Scope<int>::Entry::meaning,
                               &std::pair<Name, int>::second));
  }
}

}  // namespace lockstep::testing::scopes
