#include "adapters/notation.hpp"

#include "tests/adapters/judging.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::testing {
namespace {

TEST_CASE("Procedures and void may be printed in any bracketed way", "[adapters]") {
  const ForeignNotation notation;
  for (const std::string procedure :
       {"#<procedure:number->string>", "#<procedure < (#:optional _ . _)>",
        "#<procedure 7f at <unknown port>:1:0 (x)>", "#<continuation>", "#[compound-procedure 12]",
        "<function f.<locals>.<lambda> at 0x1>", "[Function: k]", "<fn>"}) {
    CAPTURE(procedure);
    CHECK(notation.is_value("(1 #<procedure> 2)", "(1 " + procedure + " 2)"));
    CHECK_FALSE(notation.is_value("(1 #<procedure> 2)", "(1 " + procedure + " 3)"));
    CHECK_FALSE(notation.is_value("#<void>", procedure));
  }
  for (const std::string nothing : {"#<void>", "#<unspecified>", "#!void", "#!unspecific", "<nil>"}) {
    CAPTURE(nothing);
    CHECK(notation.is_output("a#<void>b", "a" + nothing + "b"));
  }
  CHECK(notation.is_value("#<void>", ""));
}

TEST_CASE("A procedure may print with its code, and a string with any system's escapes", "[adapters]") {
  ForeignNotation notation;
  for (const std::string procedure :
       {"#<closure ((x) (> x 0))>", "#<closure ((x) (if (> x 0) (< x 1)\n 2))>"})
    CHECK(notation.is_value("(#<procedure> 2)", "(" + procedure + " 2)"));
  CHECK_FALSE(notation.is_value("(#<procedure> #<procedure>)", "((lambda (y) y) car)"));
  notation.learn(Unwritable::procedure, "(lambda (x) x)");
  CHECK(notation.is_value("(#<procedure> #<procedure>)", "((lambda (y) y) car)"));
  CHECK_FALSE(notation.is_value("(#<procedure> #<procedure>)", "((lambda (y) y) 3)"));
  for (const std::string escape : {"\\x1b;", "\\x1B", "\\033", "\x1b", "\\u001b"})
    CHECK(notation.is_value(R"("a\eb")", "\"a" + escape + "b\""));
  CHECK_FALSE(notation.is_value(R"("a\eb")", R"("a\x1c;b")"));
  CHECK(notation.respelt("(#<void> 1)", "(#!unspecific 2)") == "(#<void> 2)");
}

TEST_CASE("Forgiveness does not hide a wrong answer", "[adapters]") {
  ForeignNotation notation;
  notation.learn(Unwritable::procedure, "0");
  CHECK_FALSE(notation.is_value("#<procedure>", "0"));
  CHECK_FALSE(notation.is_value("#<procedure>", "#<void>"));
  CHECK_FALSE(notation.is_value("#<procedure>", ""));
  CHECK_FALSE(notation.is_value("#<void>", "3"));
  CHECK_FALSE(notation.is_output("#<void>", ""));
  CHECK_FALSE(notation.is_output("#<procedure>", "#<procedure>1#<procedure>"));
  CHECK(notation.is_output_then_value({.value = "2", .output = "a\n"}, "a\n2\n"));
  CHECK_FALSE(notation.is_output_then_value({.value = "2", .output = "a"}, "a\n2\n"));
  CHECK_FALSE(notation.is_output_then_value({.value = "2", .output = "a"}, "aa2"));
}

TEST_CASE("Other spellings are learnt from the implementation", "[adapters]") {
  const Workspace workspace;
  workspace.write("vm.sh", R"sh(case $(cat "$1") in
    "(void)") echo nil ;;
    "(lambda (x) x)") echo "function: 0x11" ;;
    "(begin (display 1) 2)") printf '1\n2\n' ;;
    "(begin (display 5) (list car (void) 1))") printf '5\n(function: 0x22 nil 1)\n' ;;
    "(list car (void) 2)") echo "(function: 0x22 none 2)" ;;
    *) cat "$1" ;;
  esac)sh");
  const std::string adapter = workspace.write(
      "lua-like.toml", "command = ['sh', 'vm.sh', '{file}']\ndialects = ['pure']\ntimeout = 10");
  CHECK(workspace.lockstep({"run", "-e", "(begin (display 5) (list car (void) 1))", "--against", adapter})
            .status == 0);
  CHECK(workspace.lockstep({"run", "-e", "(list car (void) 2)", "--against", adapter}).status == 1);
}

TEST_CASE("Any error agrees with any error, but a server's output before it counts", "[adapters]") {
  const Workspace workspace;
  const std::string adapter = workspace.write("failing.toml", R"(
    command = ["sh", "-c", 'echo banner; while read -r _; do echo "{\"outcome\":\"error\",\"output\":\"1\"}"; done']
    mode = "server"
    dialects = ["pure"])");
  CHECK(judged(workspace, {"run", "-e", "(display 1) (car 1)", "--against", adapter}).json["agree"] == true);
  CHECK(judged(workspace, {"run", "-e", "(display 1) (1)", "--against", adapter}).json["agree"] == true);
  CHECK(judged(workspace, {"run", "-e", "(display 2) (1)", "--against", adapter}).finding()["cause"] ==
        "the outputs differ");
}

}  // namespace
}  // namespace lockstep::testing
