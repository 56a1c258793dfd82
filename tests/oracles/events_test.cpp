#include "fuzz/hunt.hpp"
#include "machines/catalogue.hpp"
#include "machines/chain/refunctionalized.hpp"
#include "oracles/trace.hpp"
#include "oracles/verdict.hpp"
#include "support/errors.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

namespace lockstep::testing::events {
namespace {

using Pair = std::vector<std::string>;
using Eval6 = chain::eval6::Transitions<chain::eval6::Rules>;

constexpr std::string_view endless = "(let loop () (reset 0) (loop))";

/// Announces one resume too many, before its event of this number.
template <std::uint64_t Number>
struct Stutters : Eval6 {
  static chain::eval6::Call step(Driver& host, const chain::eval6::Call& call) {
    if (host.runtime().events().count + 1 == Number) host.runtime().announce(Event::resume);
    return Eval6::step(host, call);
  }
};

struct GivesUpAtOnce : Eval6 {
  static chain::eval6::Call step(Driver& host, const chain::eval6::Call& /*call*/) {
    return stuck<chain::eval6::Call>(host.runtime(), Reason::depth);
  }
};

std::vector<Failure> failures_of(const Plan& plan, std::string_view source) {
  const Program program = parse_program(source);
  Harness harness(plan);
  const std::span<const Failure> failures = harness.test(program.root());
  return {failures.begin(), failures.end()};
}

Trace trace_of(const Selection& selection, std::string_view source, std::size_t rows = 200) {
  return trace(make_plan(selection), parse_program(source).root(), rows);
}

/// What each row shows of one side's event.
std::vector<std::string> events_in(const Trace& trace, std::size_t side) {
  std::vector<std::string> shown;
  for (const Trace::Row& row : trace.rows) {
    const Snapshot::Register& first = row[side].at(0).configuration.registers.at(0);
    if (first.name == "event") shown.push_back(first.items.at(0).text);
  }
  return shown;
}

}  // namespace

TEST_CASE("events objects to a difference that no answer shows, and says which", "[chain]") {
  const Plan plan = with_start(make_plan({}), "eval6", chain::start_on_host<Stutters<2>>);
  const std::vector<Failure> failures = failures_of(plan, "(list (reset (shift k 0)))");
  REQUIRE(failures.size() == 1);
  CHECK(failures[0].oracle == "events");
  CHECK(failures[0].machines == Pair{"eval5", "eval6"});
  CHECK(failures[0].cause == "event 2 differs: capture against resume");
  CHECK(failures[0].snapshots.size() == 2);
}

TEST_CASE("the events of an undecided run must begin those of the others", "[chain]") {
  const Plan sound = make_plan({.oracles = {"events"}, .limits = {.fuel = 2'000}});
  Harness harness(sound);
  const Program program = parse_program(endless);
  CHECK(harness.test(program.root()).empty());
  CHECK(harness.tally().oracles.at(0).checks == 0);
  const auto count_on = [&](std::string_view name) {
    return std::ranges::find(harness.runs(), harness.plan().find(name), &Run::machine)->events.count;
  };
  CHECK(count_on("eval10") < count_on("eval9"));

  const std::vector<Failure> failures =
      failures_of(with_start(sound, "eval6", chain::start_on_host<Stutters<50>>), endless);
  REQUIRE(failures.size() == 1);
  CHECK(failures[0].machines == Pair{"eval5", "eval6"});
}

TEST_CASE("a run that is cut short hides no break behind it", "[chain]") {
  Plan plan = with_start(make_plan({.oracles = {"events"}}), "eval6", chain::start_on_host<GivesUpAtOnce>);
  plan = with_start(plan, "eval7", chain::start_on_host<Stutters<1>>);
  const std::vector<Failure> failures = failures_of(plan, "(reset 0)");
  REQUIRE(failures.size() == 1);
  CHECK(failures[0].machines == Pair{"eval5", "eval7"});
}

TEST_CASE("check finds each fault of the chain, and names two neighbours", "[chain]") {
  const auto machines = all_machines();
  std::size_t faults = 0;
  for (const Fault& fault : all_faults()) {
    const auto faulty = std::ranges::find(machines, fault.machine_name(), &Machine::name);
    if ((*faulty)->family != "chain") continue;
    INFO(fault.name);
    ++faults;
    const Pair before{std::string(faulty[-1]->name), std::string(faulty[0]->name)};
    const Pair after{before[1], std::string(faulty[1]->name)};
    const Plan plan = make_plan({.machines = {before[0], before[1], after[1]},
                                 .fault = std::string(fault.name),
                                 .limits = {.fuel = fuel_for_generated_programs}});
    const Report report =
        check(plan, {.generator = {.dialects = {Dialect::shift}, .seed = 1}, .count = 50'000, .jobs = 1});
    REQUIRE(report.findings.size() == 1);
    // Where a stage is wrong only inside, just a relation can tell, and eval2 and eval10 have none before
    // them.
    const Failure& failure = report.findings[0].failure;
    const bool is_only_related_onwards = before[1] == "eval2" || before[1] == "eval10";
    CHECK((failure.machines == before || (is_only_related_onwards && failure.machines == after)));
  }
  CHECK(faults >= 24);
}

TEST_CASE("a finding shows the relation's step where there is one, and else the event", "[chain]") {
  const auto shown_by = [](const std::string& fault, std::string_view source) {
    const Comparison comparison = compare(make_plan({.fault = fault}), parse_program(source));
    const Failure* const broken = comparison.finding ? comparison.finding->broken_step() : nullptr;
    return broken != nullptr ? broken->oracle : "";
  };
  CHECK(shown_by("eval5/reset-as-operator-skipped", "(begin ((reset (shift k add1)) 0) 1)") == "eval4~eval5");
  CHECK(shown_by("eval1/reset-is-a-tail-call", "(begin (reset (shift k 0)) 1)") == "events");
}

TEST_CASE("trace shows higher-order stages by their events", "[chain][trace]") {
  constexpr std::string_view program = "(list (reset (shift k (k ((lambda (x) x) 0)))))";
  const std::vector<std::string> expected{"1: reset", "2: capture", "3: call", "4: resume"};
  const Trace pair = trace_of({.machines = {"eval1", "eval9"}}, program);
  CHECK(pair.relation == "events");
  CHECK_FALSE(pair.failure);
  CHECK(events_in(pair, 0) == expected);
  CHECK(events_in(pair, 1) == expected);
  CHECK(events_in(trace_of({.machines = {"definitional"}}, program), 0) == expected);
  CHECK(trace_of({.machines = {"eval2", "eval3"}}, program).relation == "eval2~eval3");
}

TEST_CASE("a trace by events ends where either run is cut short", "[chain][trace]") {
  const Trace shown = trace_of({.machines = {"eval9", "eval10"}, .limits = {.fuel = 200}}, endless);
  CHECK_FALSE(shown.failure);
  CHECK(shown.rows.back()[1].at(0).outcome.has_value());
  CHECK_FALSE(shown.rows.back()[0].at(0).outcome.has_value());
}

TEST_CASE("trace can show every stage", "[chain][trace]") {
  for (const Machine* machine : all_machines()) {
    if (machine->family != "chain") continue;
    INFO(machine->name);
    const Trace shown = trace_of({.machines = {"subst", std::string(machine->name)}},
                                 "(list 1 (reset (list 2 (shift k (k ((lambda (x) x) 3))))))");
    CHECK(shown.rows.size() > 20);
    CHECK(shown.outcomes.at(1).value == "(1 (2 3))");
  }
}

TEST_CASE("of many machines, trace takes the pair whose events disagree", "[chain][trace]") {
  const Plan plan = with_start(make_plan({}), "eval6", chain::start_on_host<Stutters<6>>);
  const Trace shown = trace(plan, parse_program("0 0 0 0 (reset 0)").root(), 2);
  CHECK(shown.machines == Pair{"eval5", "eval6"});
  CHECK(shown.failure.value_or(Failure{}).oracle == "events");
  CHECK(shown.skipped_rows == 5);
  CHECK(events_in(shown, 0) == std::vector<std::string>{"5: reset", "6: none"});
  CHECK(events_in(shown, 1) == std::vector<std::string>{"5: reset", "6: resume"});
}

TEST_CASE("of many machines, trace takes the pair whose answers disagree", "[chain][trace]") {
  const Trace shown =
      trace_of({.machines = {"reduction", "subst", "eval1", "mdc"}, .fault = "eval1/reset-is-a-tail-call"},
               "(list (reset (shift k 0)))");
  CHECK(shown.machines == Pair{"subst", "eval1"});
  CHECK(shown.failure.value_or(Failure{}).oracle == "answers");
  CHECK(shown.outcomes.at(0) != shown.outcomes.at(1));
}

TEST_CASE("trace refuses one of two machines that cannot run the program, and passes over one of many",
          "[chain][trace]") {
  constexpr std::string_view program = "(new-prompt)";
  CHECK_THROWS_WITH(trace_of({.machines = {"eval3", "mdc"}}, program), Catch::Contains("eval3 cannot run"));
  CHECK_THROWS_AS(trace_of({.machines = {"eval3", "eval4", "vm"}}, program), InputError);
  CHECK(trace_of({.machines = {"eval3", "mdefn", "midc"}}, program).machines == Pair{"mdefn", "midc"});
}

}  // namespace lockstep::testing::events
