#include "generators/literals.hpp"
#include "generators/recipe.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {
namespace {

class Subtractions {
 public:
  Subtractions(Arena& arena, Choices& choices, Data data)
      : syntax_(arena), choices_(choices), data_(data), lean_(choices.below(100)) {}

  /// A spine is built by a loop and only its branches by recursion, each with at most half of the
  /// subtractions. So the recursion is logarithmic, and the nesting at most that many spines.
  const Expr* tree(std::uint32_t subtractions) {
    constexpr std::uint32_t longest_spine = 200;
    const Expr* whole = syntax_.literal(draw_integer(syntax_.arena(), choices_, data_));
    for (std::uint32_t spine = 0; subtractions > 0; ++spine) {
      const std::uint32_t half = subtractions / 2;
      const std::uint32_t aside = spine > longest_spine ? half
                                  : choices_.one_in(3)  ? choices_.below(half + 1)
                                                        : 0;
      const Expr* const branch = tree(aside);
      whole = choices_.percent(lean_) ? syntax_.call(Builtin::subtract, {whole, branch})
                                      : syntax_.call(Builtin::subtract, {branch, whole});
      subtractions -= aside + 1;
    }
    return whole;
  }

 private:
  Syntax syntax_;
  Choices& choices_;
  Data data_;
  std::uint32_t lean_;
};

}  // namespace

const Expr* arith_program(Arena& arena, Choices& choices, const Recipe& recipe) {
  const std::uint32_t subtractions = recipe.vocabulary.has(Builtin::subtract) ? (recipe.size - 1) / 2 : 0;
  return Subtractions(arena, choices, recipe.vocabulary.data).tree(subtractions);
}

}  // namespace lockstep
