#include "machines/scapi/scapi.hpp"

#include "fuzz/check.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

namespace lockstep::testing::scapi_machine {
namespace {

using scapi::Calls;
using scapi::Ek;
using scapi::Role;

/// Makes every `try` a host handler that catches everything.
struct CatchingEverything : scapi::KeepingExceptions<> {
  using KeepingExceptions::KeepingExceptions;
  Term handle(const Binary& form) override {
    const auto& kept = as<Binary>(KeepingExceptions::handle(form));
    return binary(arena(), Kind::handle, kept.first, kept.second, scapi::any_tag);
  }
};

Plan catching_everything(const Selection& selection) {
  Plan plan = make_plan(selection);
  std::ranges::find(plan.machines, "scapi", &Machine::name)->translation = translate_with<CatchingEverything>;
  return plan;
}

std::string under_catch_all(std::string_view source, const std::string& fault = "") {
  const Plan plan = catching_everything({.machines = {"scapi"}, .oracles = {"answers"}, .fault = fault});
  return describe(compare(plan, parse_program(source)).answers.at(0).outcome);
}

/// Pushes a frame for each letter: x for an exception frame, and . for any other.
void build(scapi::Host& host, std::string_view frames) {
  for (const char frame : frames) scapi::enter(host, frame == 'x' ? Role::auxiliary : Role::call, void_value);
}

std::vector<Ek> chain_of(const scapi::Host& host) {
  std::vector<Ek> chain;
  for (Ek ek = Calls::get_ek(host); ek != 0; ek = host.frames()[ek - 1].link) chain.push_back(ek);
  return chain;
}

}  // namespace

TEST_CASE("the five calls copy, cut and splice the host's stack", "[scapi]") {
  Runtime run;
  scapi::Host host(run);
  CHECK(Calls::get_ek(host) == 0);
  build(host, "x.x.x..x..");
  CHECK(chain_of(host) == std::vector<Ek>{8, 5, 3, 1});

  const scapi::Fragment fragment = Calls::copy_stack_fragment(host, 3);
  CHECK(fragment.frames.size() == 5);
  CHECK(host.frames().size() == 10);
  CHECK(run.words_copied() == 15);

  Calls::reset_ek(host, 1, {7, null_value});
  CHECK(host.frames().size() == 1);
  CHECK((host.control.mode == scapi::Control::Mode::throwing && host.control.tag == 7));

  build(host, "..");
  Calls::push_stack_fragment(host, fragment, scapi::library_exception);
  CHECK(chain_of(host) == std::vector<Ek>{6, 3, 1});
  CHECK(Calls::rebase_ek(5, fragment.base, 1) == 3);

  // Often enough that the stack has to move.
  for (int i = 0; i < 20; ++i) Calls::push_stack_fragment(host, fragment, scapi::library_exception);
  CHECK(chain_of(host).size() == 43);
  CHECK(run.words_copied() == 330);
  CHECK(run.running());
}

TEST_CASE("a call that is given no exception frame stops the run", "[scapi]") {
  const Ek wrong = GENERATE(0, 2, 4, UINT32_MAX);
  const bool copies = GENERATE(false, true);
  Runtime run;
  scapi::Host host(run);
  build(host, "x.x");
  if (copies) {
    CHECK(Calls::copy_stack_fragment(host, wrong).frames.empty());
  } else {
    Calls::reset_ek(host, wrong, scapi::library_exception);
  }
  CHECK(run.reason() == Reason::bad_argument);
  CHECK(host.frames().size() == 3);
}

TEST_CASE("handlers are captured and reinstated with the rest", "[scapi]") {
  const std::string_view source = R"(
    (define p (new-prompt))
    (define k (push-prompt p (try a (add1 (take-subcont p (lambda (k) k))) (lambda (x) (list 'inner x)))))
    (try a (list (push-subcont k 1) (push-subcont k (throw a 2)) (try b (push-delim-subcont k (throw b 3)) add1))
         (lambda (x) 'outer)))";
  CHECK(answer_on("scapi", source).outcome.value == "(2 (inner 2) 4)");
  CHECK(objections(make_plan({}), source).empty());
}

TEST_CASE("a host handler that catches everything never sees the library's exception", "[scapi]") {
  const auto guarded = [](const std::string& body) {
    return "(define p (new-prompt)) (push-prompt p (try any " + body + " (lambda (x) (display 'caught) x)))";
  };
  const std::string aborts = guarded("(abort-to p 1)");
  const std::string resumes =
      guarded("(add1 (take-subcont p (lambda (k) (push-subcont k (push-delim-subcont k 1)))))");
  CHECK(under_catch_all(aborts) == "1");
  CHECK(under_catch_all(resumes) == "3");
  CHECK(under_catch_all(guarded("(push-prompt p 1)")) == "1");

  // The handler does catch everything else, and does see the exception if it is thrown in the ordinary way.
  CHECK(under_catch_all(guarded("(throw other 1)")) == "1, after writing \"caught\"");
  CHECK_THAT(under_catch_all(aborts, "scapi/reset-by-throwing"), Catch::Contains("caught"));
}

TEST_CASE("programs that throw nothing mean the same under handlers that catch everything", "[scapi]") {
  CheckOptions options{.generator = {.dialects = {Dialect::prompts, Dialect::mixed}, .seed = 1},
                       .count = 1000};
  options.generator.vocabulary.remove("throw");
  Selection selection{
      .machines = {"mdc", "scapi"}, .oracles = {"answers"}, .limits = {.fuel = fuel_for_generated_programs}};
  CHECK(check(catching_everything(selection), options).status() == Status::passed);
}

TEST_CASE("the stack of scapi counts against the memory limit", "[scapi]") {
  constexpr std::size_t memory = std::size_t{1} << 20;
  const Answer answer =
      answer_on("scapi", "(let grow () (list (list (list (list (grow))))))", {.memory = memory});
  CHECK(answer.outcome.reason == Reason::memory);
  CHECK(answer.max_depth * sizeof(scapi::HostFrame) <= memory);
  CHECK(answer.max_depth > 10'000);
}

}  // namespace lockstep::testing::scapi_machine
