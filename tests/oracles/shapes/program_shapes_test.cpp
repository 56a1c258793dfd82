#include "oracles/shapes/program_shapes.hpp"

#include "language/parser.hpp"
#include "reports/json.hpp"
#include "reports/shapes_text.hpp"
#include "tests/helpers/catch.hpp"

using namespace lockstep;

namespace {

std::string names_of_behaviours(std::string_view source) {
  Runtime run;
  const Behaviours seen = behaviours_of(parse_program(source).root(), run);
  std::string names;
  for (unsigned i = 0; i < seen.size(); ++i) {
    names.append(i > 0 ? " " : "").append(behaviours()[static_cast<std::size_t>(seen[i])].name);
  }
  return names;
}

}  // namespace

TEST_CASE("a program is seen to do what it does, and nothing else", "[behaviours]") {
  const auto [source, expected] = GENERATE(table<std::string, std::string>({
      {"(lambda (x) (shift k (k 1)))", "value"},
      {"(let l () (l))", "undecided"},
      {"(throw a 1)", "error no-frames"},
      {"(shift k (k 1))", "value resume no-frames"},
      {"(+ 1 (shift k (k (k 1))))", "value resume resume-twice in-later-operand frame-matters"},
      {"(+ (shift k (k 1)) 0)", "value resume in-first-operand"},
      {"(list (call/cc (lambda (k) 1)))", "value in-first-operand"},
      {"(let/cc k (k 1))", "value resume no-frames"},
      {"((reset (shift k k)) 1)", "value resume escape escape-as-result no-frames"},
      {"((car (reset (shift k (list k)))) 1)", "value resume escape escape-in-list no-frames"},
      {"(let ((c 0)) (reset (shift k (set! c k))) (c 1))",
       "value resume escape escape-by-assignment no-frames"},
      {"((let/cc k k) (lambda (x) 1))", "value resume escape escape-as-result in-operator frame-matters"},
      {"(try a (try a (throw a 1) (lambda (x) (throw a x))) add1)",
       "value jump no-frames in-tail-position in-handler"},
      {"(map (lambda (x) (if (shift k 0) 1 2)) '(1))", "value in-test under-map"},
      {"(shift k (shift j 1))", "value no-frames in-capture-body"},
      {"(let l ((n 30)) (if (zero? n) (shift k 0) (add1 (l (- n 1)))))",
       "value 24-frames in-first-operand in-tail-position in-loop"},
      {"(try a (try b (try c (throw a 1) add1) add1) add1)", "value jump no-frames across-2-delimiters"},
  }));
  CAPTURE(source);
  CHECK(names_of_behaviours(source) == expected);
}

TEST_CASE("the shapes of programs are reported in text and in JSON", "[behaviours]") {
  ProgramShapes shapes;
  shapes.add(parse_program("(shift k (k 1))").root());
  shapes.add(parse_program("(car 1)").root());
  CHECK_THAT(to_text(7, shapes),
             Catch::Contains("mean size 3.0") && Catch::Contains("50.0%  ends in an error"));
  CHECK_THAT(to_json(7, shapes), Catch::Contains("\"name\": \"resume\",\n      \"programs\": 1"));
}
