#include "machines/cps/transformation.hpp"

#include "machines/cps/judgments.hpp"
#include "machines/cps/stripping.hpp"
#include "support/errors.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/machines/cps/transformed.hpp"

namespace lockstep::cps::transformation_test {

using testing::repeated;
using testing::Transformed;

TEST_CASE("the transformation follows the paper's equations", "[cps]") {
  const auto [source, expected] = GENERATE(table<std::string, std::string>({
      {"1", "λk₁. k₁ 1"},
      {"(lambda (x) x)", "λk₁. k₁ (λx.λk₂. k₂ x)"},
      {"(lambda (f) (f 1))", "λk₁. k₁ (λf.λk₂. f 1 k₂)"},
      {"(lambda (f) ((f 1) 2))", "λk₁. k₁ (λf.λk₂. f 1 (λv₁. v₁ 2 k₂))"},
      {"(lambda (f) (f (f 1)))", "λk₁. k₁ (λf.λk₂. f 1 (λv₁. f v₁ k₂))"},
      {"(lambda (f) ((f 1) (f 2)))", "λk₁. k₁ (λf.λk₂. f 1 (λv₁. f 2 (λv₂. v₁ v₂ k₂)))"},
      {"(call/cc add1)", "λk₁. (λf.λk₂. f (λx.λk₃. k₂ x) k₂) add1 k₁"},
  }));
  CHECK(Transformed(source).line() == expected);
}

TEST_CASE("a program that spells a CPS term is read back as that term", "[cps]") {
  const auto [source, expected] = GENERATE(table<std::string, std::string>({
      {"(let/cc k (k 1))", "λk₁. k₁ 1"},
      {"(let/cc k (let ((v 1)) (k v)))", "λk₁. (λv. k₁ v) 1"},
      {"(let/cc k (let ((v (add1 1))) (k v)))", "λk₁. add1 1 (λv. k₁ v)"},
      {"(let/cc k (k (lambda (f) (let/cc j (k (f f))))))", "λk₁. k₁ (λf.λk₂. f f k₁)"},
      {"(call/cc (lambda (k) (k ((lambda (x) (let/cc j (j x))) 1))))", "λk₁. (λx.λk₂. k₂ x) 1 k₁"},
      {"(let/cc k (k (add1 (k 1))))", "λk₁. (λx.λk₂. k₁ x) 1 (λv₁. add1 v₁ k₁)"},
  }));
  const Transformed program(source);
  CHECK(spells_cps(program.core.term));
  CHECK(program.line() == expected);
}

TEST_CASE("any other use of call/cc gets the paper's transformation", "[cps]") {
  CHECK_FALSE(spells_cps(Transformed("(let/cc k (add1 (k 1)))").core.term));
  CHECK_FALSE(spells_cps(Transformed("(add1 (let/cc k (k 1)))").core.term));
  CHECK_FALSE(spells_cps(Transformed("(let/cc k (let ((f add1)) (f 1)))").core.term));
}

TEST_CASE("nested uses of call/cc and if give a term of linear size", "[cps]") {
  const std::string open = GENERATE("(add1 (call/cc ", "(add1 (let/cc k ", "(add1 (if #t 1 ");
  const auto size_at = [&](int depth) {
    return judge(Transformed(repeated(open, depth) + "0" + repeated("))", depth)).term).size;
  };
  CHECK(size_at(4000) - size_at(2000) == 2 * (size_at(2000) - size_at(1000)));
}

TEST_CASE("the judgments tell first class from second", "[cps]") {
  const Transformed pure("((lambda (x) (add1 x)) 1)");
  CHECK(judge(pure.term).is_2cont_valid());
  CHECK(judge(pure.term).second_class == 2);

  // In λf.λk. f (λx.λk'. k x) k, k is first class and k' is neither.
  const Transformed escaping("call/cc");
  const Judgment judgment = judge(escaping.term);
  CHECK_FALSE(judgment.is_2cont_valid());
  REQUIRE(judgment.first_class.size() == 1);
  CHECK(judgment.first_class[0]->continuation->text() == "k₂");
  CHECK(judgment.second_class == 1);
}

TEST_CASE("a term that confuses its kinds of variable is not well scoped", "[cps]") {
  Arena arena;
  const auto is_well_scoped = [&](std::uint32_t continuation, std::uint32_t argument) {
    const Term body =
        give(arena, variable(arena, continuation, &unused_name), variable(arena, argument, &unused_name));
    return judge(function(arena, Sort::named, &unused_name, &unused_name, body)).is_well_scoped;
  };
  CHECK(is_well_scoped(0, 1));
  CHECK_FALSE(is_well_scoped(1, 1));
  CHECK_FALSE(is_well_scoped(0, 0));
  CHECK_FALSE(is_well_scoped(0, 2));
  CHECK_FALSE(is_well_scoped(2, 1));
}

TEST_CASE("strip keeps just the first-class names, and name undoes it", "[cps]") {
  Transformed program("(add1 (call/cc add1))");
  const Term stripped = strip(program.arena, program.term);
  CHECK(shown(stripped) == "(λ⋆. (λf.λ¹k₂. f (λx.λ⋆. k₂ x) ⋆) add1 (λv₁. add1 v₁ ⋆))");
  CHECK(same_term(name(program.arena, stripped), program.term));
  CHECK_FALSE(same_term(stripped, program.term));
}

TEST_CASE("the text has a call to a line, and no name that means two things", "[cps]") {
  CHECK(cps_text(Transformed(R"((list 'a "b" (add1 1)))").core) == R"(λk₁.
  list/3 'a (λv₁.
  v₁ "b" (λv₂.
  add1 1 (λv₃.
  v₂ v₃ k₁))))");
  CHECK(Transformed("(lambda (x) (lambda (x) x))").line() == "λk₁. k₁ (λx.λk₂. k₂ (λx′1.λk₃. k₃ x′1))");
}

TEST_CASE("the text of a deep term stays linear", "[cps]") {
  const Transformed program(repeated("(lambda (x) ", 9'998) + "x" + repeated(")", 9'998));
  CHECK(cps_text(program.core).size() < 200 * std::size_t{9'998});
}

TEST_CASE("there is no text for a program with another control operator", "[cps]") {
  const Program program = parse_program("(reset 1)");
  Arena arena;
  CHECK_THROWS_AS(cps_text(lower(arena, program.root())), InputError);
}

}  // namespace lockstep::cps::transformation_test
