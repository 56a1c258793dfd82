#include "machines/faults/fault.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/stepping.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing::source_machine {
namespace {

using Catch::Contains;

TEST_CASE("source takes one step for each control operator", "[source]") {
  CHECK(Stepped("source", "(reset (shift k (k 1)))").rules() ==
        "delimit shift enter variable next constant resume leave leave leave stop ");
  CHECK(Stepped("source", "(prompt0 (control0 k 1))").rules() == "delimit control0 constant leave stop ");
}

TEST_CASE("the reference starts from a core term, as a program written for the last release starts it",
          "[source]") {
  CHECK(reference_machine().name == "source");
  CHECK(Stepped(reference_machine().name, "(+ 1 (reset (* 2 (shift k (k (k 5))))))").finish() == "21");
}

TEST_CASE("source is drawn in the program's own terms", "[source]") {
  const Exit exit =
      Workspace().lockstep({"trace", "-e", "(+ 1 (reset (* 2 (shift k (k 5)))))", "--machines", "source"});
  CHECK(exit.status == 0);
  CHECK_THAT(exit.out, Contains("(* 2 □)") && Contains("(shift k (k 5))") && !Contains("takeSC"));
}

TEST_CASE("no fault in shared code reaches source, and each changes an answer of mdc", "[source]") {
  std::map<std::string_view, int> faults_in;
  for (const Fault& fault : all_faults()) {
    if (!fault.is_shared()) continue;
    INFO(fault.name);
    ++faults_in[fault.place()];
    const Comparison faulty = compare(plan_for(fault), parse_program(fault.witness));
    const auto outcome_of = [&](std::string_view machine) {
      return std::ranges::find(faulty.answers, machine, &Answer::machine)->outcome;
    };
    CHECK(outcome_of("source") == answer_on("mdc", fault.witness).outcome);
    CHECK(outcome_of("mdc") != outcome_of("source"));
  }
  for (const char* place : {"lower", "delta", "translation"}) CHECK(faults_in[place] >= 4);
}

}  // namespace
}  // namespace lockstep::testing::source_machine
