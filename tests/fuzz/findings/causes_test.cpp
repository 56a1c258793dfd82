#include "support/folder_listing.hpp"
#include "support/terminal_text.hpp"
#include "tests/adapters/judging.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::testing::causes {
namespace {

using Catch::Contains;
using Names = std::vector<std::string>;

const Names five_faults{"subst/resume-without-delimiter", "delta/sum-drops-third", "lower/unless-as-when",
                        "delta/string-append-reversed", "lower/or-gives-true"};

Judged searched(const Workspace& here, const Names& faults, const std::string& seed, Names more) {
  more.insert(more.begin(), {"check", "--against", faulty_server(here, faults), "--count", "2000", "--jobs",
                             "1", "--seed", seed, "--out", "findings-" + seed});
  return judged(here, more);
}

bool shows(const Workspace& here, const std::string& fault, const std::string& file) {
  return here.lockstep({"replay", file, "--against", faulty_server(here, {fault})}).status == 1;
}

TEST_CASE("five faults at once give a finding each, and none hides another once it is known", "[causes]") {
  const Workspace here;
  REQUIRE(searched(here, five_faults, "1", {"--keep-going"}).status == 1);
  const Names files = files_under(here.path("findings-1"), ".scm");
  CHECK(files.size() <= 12);
  for (const std::string& fault : five_faults) {
    INFO(fault);
    Names others{"--known"};
    std::ranges::copy_if(files, std::back_inserter(others),
                         [&](const std::string& file) { return !shows(here, fault, file); });
    REQUIRE(others.size() <= files.size());
    const Judged result = searched(here, five_faults, "2", others);
    REQUIRE(result.status == 1);
    CHECK(shows(here, fault, result.finding()["file"]));
  }
  for (const char* seed : {"3", "4"}) {
    const Judged result = searched(here, five_faults, seed, {"--known", "findings-1"});
    INFO(result.json["findings"].dump());
    CHECK(result.status == 0);
    CHECK(result.json["known"].size() == files.size());
    CHECK(result.json["against"]["agreed"] > 1500);
    CHECK(result.json["against"]["disagreed"] >= 5);
  }
}

TEST_CASE("a known fault is counted, and once it is mended it takes no failure", "[causes]") {
  const Workspace here;
  here.write("known/or.scm", "(or 0)");
  const std::string lines = "dialects = ['shift']\nknown = ['known']";
  const Judged green = checked(here, faulty_server(here, {"lower/or-gives-true"}, lines), 1000,
                               {"--junit", "r.xml", "--html", "r.html"});
  REQUIRE(green.status == 0);
  CHECK(green.json["known"][0]["program"] == "(or 0)");
  CHECK(green.json["known"][0]["occurrences"] > 0);
  CHECK_THAT(read_file(here.path("r.xml")), Contains("or.scm still fails") && !Contains("<failure"));
  CHECK_THAT(read_file(here.path("r.html")), Contains("or.scm still fails"));

  const Judged red = checked(here, faulty_server(here, {"lower/unless-as-when"}, lines), 1000);
  CHECK(red.status == 1);
  CHECK(red.json["known"][0]["mended"] == true);
  CHECK(red.json["known"][0]["occurrences"] == 0);
  CHECK(here.lockstep({"check", "--known", "known"}).status == 2);
  CHECK(here.lockstep({"check", "--against", "faulty.toml", "--known", "nowhere"}).status == 2);
}

TEST_CASE("a known fault does not come to stand for a broader one", "[causes]") {
  const Workspace here;
  here.write("known.scm", "(list (shift k (list (k 1) (k 2))))");
  CHECK(checked(here, faulty_server(here, {"subst/resume-drops-context"}), 1000, {"--known", "known.scm"})
            .status == 1);
}

TEST_CASE("shrinking goes on past a local minimum, unless its time is up", "[causes]") {
  const Workspace here;
  const std::string program =
      "(define (f) (shift f (append (f 8) (f 3))))"
      "(map (lambda (x) (- (f) (begin (display x) 6))) (list '() '(2 7)))";
  Names arguments{"shrink", "--against", faulty_server(here, {"subst/resume-without-delimiter"}), "-e",
                  program};
  CHECK(judged(here, arguments).finding()["size"] <= 12);
  arguments.insert(arguments.end(), {"--shrink-time", "1ms"});
  CHECK(judged(here, arguments).finding()["size"] > 12);
}

TEST_CASE("a finding tells what was expected, what was given and what the program does", "[causes]") {
  const Workspace here;
  faulty_server(here, {"subst/resume-drops-context"});
  here.write("p.scm", "(display 'a) (shift k (display (k 0)) (display (k 1)) 2)");
  const Exit replayed = here.lockstep({"replay", "p.scm", "--against", "faulty.toml", "--html", "r.html"});
  CHECK_THAT(replayed.out, Contains("k is captured once, and resumed twice.") &&
                               Contains("expected     2, after writing \"a01\"") &&
                               Contains("faulty gave  0") && Contains("^ they part here"));
  const std::string page = read_file(here.path("r.html"));
  CHECK_THAT(page, Contains("Steps of source") && Contains("Key to the notation") &&
                       Contains("capture at step") && Contains("resume at step") &&
                       Contains("--against " + here.path("faulty.toml")));
  CHECK(page.find("machine accused") == page.rfind("machine accused"));

  const Judged shrunk = judged(here, {"shrink", "p.scm", "--against", "faulty.toml"});
  const std::string file = shrunk.finding()["file"];
  CHECK_THAT(read_file(here.path(file)),
             Contains(";; expect: ") && Contains(";; faulty gave: ") && Contains(";; needs: "));
  CHECK_THAT(here.lockstep({"replay", file}).out,
             Contains("the implementation was not asked; add --against faulty.toml"));
}

TEST_CASE("the head of standard error is kept, and its end", "[causes]") {
  const Workspace here;
  here.write("vm.sh",
             "grep -q 7 \"$1\" && [ $(wc -c <\"$1\") = 2 ] || exec cat \"$1\"\n"
             "echo the message >&2; seq 9000 >&2; kill -SEGV $$");
  here.write("vm.toml", "command = ['sh', 'vm.sh', '{file}']\ndialects = ['arith']");
  CHECK_THAT(here.lockstep({"run", "-e", "7", "--against", "vm.toml"}).out,
             Contains("the message") && Contains("9000"));
}

TEST_CASE("the gate replays the corpus and the user's cases, searches, and gives one verdict", "[gate]") {
  const Workspace here;
  here.write("cases/or.scm", ";; expect: 5\n(add1 (or #f 4))");
  const auto gate = [&](const Names& faults, Names more) {
    more.insert(more.begin(), {"gate", "cases", "--against", faulty_server(here, faults), "--count", "3",
                               "--junit", "r.xml"});
    return judged(here, more);
  };
  const Judged sound = gate({}, {});
  CHECK(sound.status == 0);
  CHECK(sound.json["seed"] == 1);
  CHECK(sound.json["passed"] > 20);
  CHECK_THAT(sound.json["cases"].dump(),
             Contains("cases/or.scm") && Contains("corpus/shift/") && !Contains("no-argument"));

  const Judged faulty = gate({"lower/or-gives-true"}, {});
  CHECK(faulty.status == 1);
  CHECK_THAT(read_file(here.path("r.xml")), Contains("name=\"cases/or.scm\"") && Contains("<failure"));
  here.write("or.scm", "(or 0)");
  CHECK(gate({"lower/or-gives-true"}, {"--known", "or.scm"}).status == 0);
  CHECK(judged(here, {"gate", "--machines", "subst,env", "--count", "100"}).status == 0);
}

}  // namespace
}  // namespace lockstep::testing::causes
