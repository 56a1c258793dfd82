#include "adapters/adapter_file.hpp"
#include "adapters/judge.hpp"
#include "adapters/sent_text.hpp"
#include "language/parser.hpp"
#include "language/printer.hpp"
#include "tests/adapters/judging.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/skip.hpp"

// What Scheme leaves open is not held against an implementation.

namespace lockstep::testing::portability {
namespace {

using Catch::Contains;

Adapter adapter_with(const std::string& lines) {
  return parse_adapter("command = ['x']\ndialects = ['shift', 'callcc', 'mixed']\n" + lines, "x.toml");
}

std::string reason_for(const std::string& lines, std::string_view source) {
  Harness harness = reference_harness({});
  const Program program = parse_program(source);
  harness.test(program.root());
  return kept_back(adapter_with(lines), program.root(), harness, Author::generator).reason;
}

std::string sent(const std::string& lines, std::string_view source) {
  return sent_text(adapter_with(lines), parse_program(source).root());
}

TEST_CASE("A program that depends on an unspecified value is kept back", "[adapters]") {
  const std::string source = GENERATE(
      "(cond (#f 0))", "(unless 0 0)", "(list 1 (list (display 0)))", "(let ((x 0)) (if (set! x 1) 1 2))",
      "(begin (display (list (newline))) 0)", "(call/cc (lambda (k) (call/cc (set! k 0))))",
      "(or (for-each add1 '(1)) 2)", "(not (if #f #f))", "((display 1) 2)");
  CAPTURE(source);
  CHECK(reason_for("", source) == uses_unspecified_value);
  CHECK(reason_for("unspecified = 'void'", source).empty());
}

TEST_CASE("A program that only passes an unspecified value on is sent", "[adapters]") {
  const std::string source =
      GENERATE("(begin (display 1) 2)", "(let ((x (display 1))) 2)", "(list (void))",
               "(cdr (cons (newline) 2))", "(begin (reset (display (shift k (k 1)))) 3)");
  CHECK(reason_for("", source).empty());
}

TEST_CASE("Each other thing that an adapter lacks keeps back just the programs that rely on it",
          "[adapters]") {
  const auto [lines, kept, fine] = GENERATE(table<std::string, std::string, std::string>({
      {"", "(eq? 1 1)", "(eq? 1 2)"},
      {"", "(number->string 10 2)", "(number->string)"},
      {"", "(begin (void 0) 1)", "(begin (void) 1)"},
      {"", "(shift k (k 1 2))", "(shift k (k 1))"},
      {"order = 'unspecified'", "(let/cc k (0 (k 1)))", "(0 (add1 1))"},
      {"order = 'unspecified'", "(let/cc k (+ 'a (k 1)))", "(let/cc k (+ 2 (k 1)))"},
      {"order = 'unspecified'", "((lambda (x) x) 1 (begin (display 1) 2))",
       "((lambda (x y) x) 1 (display 1))"},
      {"without = ['re-entry']", "((let/cc k k) (lambda (x) 1))", "(+ 1 (let/cc k (+ 2 (k 3))))"},
      {"without = ['re-entry']", "((let/cc j (let/cc k (j k))) (lambda (x) 1))",
       "(let/cc j (let/cc k (j 1)))"},
      {"without = ['re-entry']", "(shift k (k 1))", "(+ 1 (shift k 1))"},
      {"without = ['call/cc-re-entry']", "((let/cc k k) (lambda (x) 1))", "(shift k (k (k 1)))"},
      {"without = ['long-subtraction']", "(- 3 2 1)", "(- 3 2)"},
      {"without = ['dead-errors']", "(if 1 2 (car 1 2))", "(if 1 2 (car '(1)))"},
      {"without = ['dead-errors']", "(define (f x) x) (if 1 2 (f))", "(define (f x) x) (if 1 2 (f 1))"},
      {"without = ['large-integers']", "(* 100000 100000)", "(* 1000 1000)"},
      {"without = ['ordered-definitions', 'set!']", "(define (f) y) (define x (add1 1)) (define y x) (f)",
       "(define x 1) (display x) (define y x) y"},
  }));
  CAPTURE(lines, kept, fine);
  CHECK_FALSE(reason_for(lines, kept).empty());
  CHECK(reason_for(lines, fine).empty());
}

TEST_CASE("What is sent needs no letrec*, no order of map, and no name or escape of one reader's own",
          "[adapters]") {
  const std::string r5rs = "order = 'unspecified'\nwithout = ['ordered-definitions', 'short-call/cc']";
  CHECK(sent(r5rs, "(letrec ((x 1) (y (add1 x))) y)") ==
        "(let () (define x 1) (let () (define y (add1 x)) y))");
  CHECK(sent(r5rs, "(display 1) (define x 2) x") == "(display 1) (let () (define x 2) x)");
  CHECK(sent(r5rs, "(letrec ((f (lambda () y)) (y (add1 1))) (f))") ==
        "(let ((f 0) (y 0)) (set! f (lambda () y)) (set! y (add1 1)) (f))");
  CHECK(sent(r5rs, "(call/cc call/cc)") == "(call-with-current-continuation call-with-current-continuation)");
  CHECK(sent(r5rs, "(map add1 '(1 2))") == "(map add1 '(1 2))");
  CHECK_THAT(sent(r5rs, "(map display '(1 2))"), Contains("(my-map display '(1 2))"));
  CHECK(sent("", "(lambda (k: :k X x v1) (list k: :k X))") == "(lambda (v2 v3 v4 x v1) (list v2 v3 v4))");
  CHECK(sent("", R"("\x1b;\x1;\n\\e\"")") == "\"\x1b\x01\\n\\\\e\\\"\"");
}

TEST_CASE("A program means the same once it is adapted", "[adapters]") {
  const Adapter adapter =
      adapter_with(GENERATE("order = 'unspecified'", "without = ['ordered-definitions', 'let']",
                            "order = 'unspecified'\nwithout = ['define', 'for-each']",
                            "order = 'unspecified'\nwithout = ['ordered-definitions']"));
  GeneratorOptions options{.seed = 1};
  adapter.narrow(options);
  Harness harness = reference_harness({.fuel = 20'000});
  Harness patient = reference_harness({.fuel = 200'000});
  int compared = 0;
  for (std::uint64_t number = 0; number < 1500; ++number) {
    Arena arena;
    const Expr& program = *generate(arena, options, number);
    harness.test(program);
    if (kept_back(adapter, program, harness, Author::generator)) continue;
    const Program adapted = parse_program(sent_text(adapter, program));
    patient.test(adapted.root());
    if (reference_run(patient).outcome != reference_run(harness).outcome) FAIL(print(program));
    ++compared;
  }
  CHECK(compared > 1200);
}

TEST_CASE("A search draws again where a program would be kept back, and counts it", "[adapters]") {
  const Workspace workspace;
  const Judged result =
      checked(workspace, faulty_server(workspace, {}, "dialects = ['callcc']\nwithout = ['re-entry']"), 300);
  CHECK(result.status == 0);
  CHECK(result.json["against"]["agreed"] > 280);
  CHECK(result.json["against"]["redrawn"]["its continuations only escape"] > 30);
}

TEST_CASE("Guile's server takes a string with a control character", "[adapters][guile]") {
  if (skips_without({"guile-3.0"})) return;
  CHECK(judged(Workspace(), {"run", "-e", R"((list "\x1b;" (let ((k: 1)) k:)))", "--against", "guile"})
            .status == 0);
}

TEST_CASE("probe --write keeps the rest of the file, and --verbose shows why", "[adapters][guile]") {
  if (skips_without({"guile-3.0"})) return;
  const Workspace workspace;
  // An R5RS system whose continuations only escape.
  const std::string kept =
      "# mine\r\ncommand = ['guile-3.0', '--no-auto-compile', '-s', '{file}']\r\n"
      "prelude = '(use-modules (ice-9 control)) (define call/cc 0) (define call-with-current-continuation "
      "call/ec)'\r\n"
      "template = '(write (let () {program}))'\r\ntimeout = '20s'\r\n";
  workspace.write("small.toml", kept + "dialects = [\r\n 'zero',\r\n]  # to be found\r\n");
  const Exit exit = workspace.lockstep({"probe", "small.toml", "--write", "--verbose"});
  CHECK_THAT(exit.out, Contains("program   (add1 1)") && Contains("Unbound variable: add1"));
  CHECK_THAT(read_file(workspace.path("small.toml")), Catch::StartsWith(kept + "dialects = [\"") &&
                                                          Contains("]  # to be found\r\n") &&
                                                          Contains("short-call/cc") && Contains("re-entry") &&
                                                          Contains("order = \"unspecified\"\r\n"));
  CHECK(checked(workspace, "small.toml", 200, {"--dialect", "callcc"}).status == 0);
  CHECK(workspace.lockstep({"probe", "guile", "--write"}).status == 2);
}

}  // namespace
}  // namespace lockstep::testing::portability
