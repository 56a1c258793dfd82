// Lockstep against PLT Redex, and against itself, each side measured in this one run.
//   bench_speed [SECONDS_FOR_EACH_RATE [SECONDS_FOR_EACH_REDEX_HUNT]]

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "fuzz/hunt.hpp"
#include "language/parser.hpp"
#include "machines/catalogue.hpp"
#include "oracles/harness.hpp"
#include "support/terminal_text.hpp"

namespace lockstep {
namespace {

constexpr std::uint64_t hunts_for_a_median = 5;
/// Other work on the computer only ever slows a run. So the sides take turns, and each keeps its best.
constexpr int rounds = 3;
/// Redex is slow to reach its full rate, so a short run would be unfair to it.
constexpr double longer_for_redex = 4;
/// The Redex model gives its machine so many steps.
constexpr std::uint64_t fuel_in_redex = 1'000;

nlohmann::json run_redex(double seconds, std::string_view fault = "none", std::uint64_t seed = 1) {
  const std::string command =
      fmt::format("racket {} {} {} {}", shell_word(LOCKSTEP_SOURCE_DIR "/bench/redex-shift-reset.rkt"),
                  seconds, fault, seed);
  std::FILE* const pipe = ::popen(command.c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot start racket");
  const nlohmann::json result = nlohmann::json::parse(pipe, nullptr, false);
  if (::pclose(pipe) != 0 || result.is_discarded()) throw std::runtime_error("failed: " + command);
  return result;
}

double ratio(std::uint64_t a, std::uint64_t b) { return static_cast<double>(a) / static_cast<double>(b); }
double mean_size(const Report& report) { return ratio(report.tally.nodes, report.tally.programs); }
double node_rate(const Report& report) { return static_cast<double>(report.tally.nodes) / report.seconds; }

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

Plan plan_with_relations() {
  Plan plan = make_plan({.limits = {.fuel = fuel_for_generated_programs}});
  std::erase_if(plan.oracles, [](const Oracle* oracle) {
    return oracle->kind == OracleKind::invariant || oracle->kind == OracleKind::law;
  });
  return plan;
}

Plan plan_of(std::vector<std::string> machines, const std::string& oracles, std::string fault = "") {
  return make_plan({.machines = std::move(machines),
                    .oracles = {oracles},
                    .fault = std::move(fault),
                    .limits = {.fuel = fuel_for_generated_programs}});
}

Report measure(const Plan& plan, const CheckOptions& options) {
  Report report = check(plan, options);
  if (report.status() != Status::passed) throw std::runtime_error("a measured run did not pass");
  return report;
}

/// The options, with the bound on size that brings the mean size nearest to `mean`.
GeneratorOptions with_mean_size(GeneratorOptions options, double mean) {
  const auto mean_at = [&](std::uint32_t max_size) {
    constexpr std::uint64_t sample = 2000;
    options.max_size = max_size;
    Arena arena;
    std::uint64_t nodes = 0;
    for (std::uint64_t i = 0; i < sample; ++i, arena.reset())
      nodes += generate(arena, options, 101 * i)->size;
    return ratio(nodes, sample);
  };
  std::uint32_t low = 1;
  std::uint32_t high = 2;
  while (high < 8192 && mean_at(high) < mean) low = std::exchange(high, 2 * high);
  while (high - low > 1 + low / 50) (mean_at((low + high) / 2) < mean ? low : high) = (low + high) / 2;
  options.max_size = mean - mean_at(low) < mean_at(high) - mean ? low : high;
  return options;
}

void row(std::string_view measure, const std::string& figure, std::string_view target, bool is_met) {
  fmt::print("| {} | {} | {} | {} |\n", measure, figure, target,
             target.empty() ? ""
             : is_met       ? "met"
                            : "missed");
  std::fflush(stdout);
}

void against_redex(double seconds) {
  Plan two = plan_of({"subst", "reduction"}, "answers");
  two.limits = {.fuel = fuel_in_redex};
  const CheckOptions shift{.generator = {.dialects = {Dialect::shift}}, .seconds = seconds};
  double redex_rate = 0;
  double redex_mean = 0;
  std::array<std::vector<Report>, 4> ours;
  for (int round = 0; round < rounds; ++round) {
    const nlohmann::json redex = run_redex(longer_for_redex * seconds);
    redex_rate = std::max(redex_rate, redex.at("nodes").get<double>() / redex.at("seconds").get<double>());
    redex_mean = ratio(redex.at("nodes"), redex.at("programs"));
    const GeneratorOptions scoped =
        with_mean_size({.dialects = {Dialect::shift}, .kind = GeneratorKind::scoped}, redex_mean);
    ours[0].push_back(measure(two, {.generator = scoped, .seconds = seconds}));
    ours[1].push_back(measure(plan_with_relations(), shift));
    ours[2].push_back(measure(plan_of({}, "all"), shift));
    ours[3].push_back(measure(plan_of({}, "answers"), shift));
  }
  const auto compare = [&](std::string_view what, const std::vector<Report>& runs, int target = 0) {
    const Report& report = *std::ranges::max_element(runs, {}, node_rate);
    const double times = node_rate(report) / redex_rate;
    row(what,
        fmt::format("{:.1f} times Redex ({:.0f} against {:.0f} nodes/s; mean sizes {:.1f} and {:.1f})", times,
                    node_rate(report), redex_rate, mean_size(report), redex_mean),
        target > 0 ? std::to_string(target) : "", times >= target);
  };
  compare("Redex's work: scoped, subst and reduction, answers", ours[0], 100);
  compare("default generator, every machine and relation of shift", ours[1], 3);
  compare("… with the invariants and laws too", ours[2]);
  compare("… with answers only", ours[3]);
}

void time_to_counterexample(std::string_view fault, double patience) {
  const Plan plan = plan_of({"subst", "reduction"}, "answers", "subst/" + std::string(fault));
  std::vector<double> ours;
  std::vector<double> theirs;
  for (std::uint64_t seed = 1; seed <= hunts_for_a_median; ++seed) {
    const Report report =
        check(plan, {.generator = {.dialects = {Dialect::shift}, .seed = seed}, .seconds = patience});
    ours.push_back(report.findings.empty() ? INFINITY : report.findings.front().seconds);
    // Three misses settle the median.
    const bool is_settled = std::ranges::count(theirs, INFINITY) > static_cast<long>(hunts_for_a_median / 2);
    const nlohmann::json redex =
        is_settled ? nlohmann::json{{"size", nullptr}} : run_redex(patience, fault, seed);
    theirs.push_back(redex.at("size").is_null() ? INFINITY : redex.at("seconds").get<double>());
  }
  const double redex = median(theirs);
  row(fmt::format("median time to find {}", fault),
      fmt::format("{:.2f} ms; Redex {}", 1000 * median(ours),
                  std::isinf(redex) ? fmt::format("not within {} s", patience)
                                    : fmt::format("{:.0f} ms", 1000 * redex)),
      "1/100, or 1 ms", median(ours) < std::max(0.001, std::min(redex, patience) / 100));
}

void cost_of_relations(double seconds) {
  const std::uint64_t count = measure(plan_of({}, "all"), {.seconds = seconds / 2}).tally.programs;
  const auto seconds_for = [&](const Plan& plan, unsigned jobs = 1) {
    return measure(plan, {.count = count, .jobs = jobs}).seconds;
  };
  double answers = INFINITY;
  double relations = INFINITY;
  double all = INFINITY;
  double in_two_jobs = INFINITY;
  for (int round = 0; round < rounds; ++round) {
    answers = std::min(answers, seconds_for(plan_of({}, "answers")));
    relations = std::min(relations, seconds_for(plan_with_relations()));
    all = std::min(all, seconds_for(plan_of({}, "all")));
    in_two_jobs = std::min(in_two_jobs, seconds_for(plan_of({}, "all"), 2));
  }
  row("all relations on, against answers only", fmt::format("{:.2f} times the time", relations / answers),
      "at most 4", relations <= 4 * answers);
  row("… with the invariants and laws too", fmt::format("{:.2f} times the time", all / answers), "", true);
  row("two jobs against one", fmt::format("{:.2f} times the rate", all / in_two_jobs), "1.8",
      all >= 1.8 * in_two_jobs);
}

void cost_of_size(double seconds) {
  std::vector<std::string> machines;
  for (const Machine* machine : all_machines()) {
    // A step of these walks the whole term by definition.
    if (!machine->name.ends_with("reduction") && machine->name != "mdefn")
      machines.emplace_back(machine->name);
  }
  Plan plan = plan_of(machines, "all");
  const Report small = measure(plan, {.seconds = seconds});
  plan.limits = {.fuel = 10 * fuel_for_generated_programs};
  const Report large =
      measure(plan, {.generator = with_mean_size({}, 10 * mean_size(small)), .seconds = seconds});
  const auto step_time = [](const Report& report) {
    return report.seconds / static_cast<double>(report.tally.steps);
  };
  const double times = step_time(large) / step_time(small);
  row("time per step at ten times the size",
      fmt::format("{:.2f} times (mean sizes {:.0f} and {:.0f})", times, mean_size(large), mean_size(small)),
      "at most 2", times <= 2);
}

void seeded_faults() {
  const Report report = hunt(all_faults(), {.generator = {.seed = 1}, .seconds = 10});
  const auto found =
      std::ranges::count_if(report.hunts, [](const Hunt& hunt) { return hunt.finding.has_value(); });
  const Hunt& slowest = *std::ranges::max_element(report.hunts, {}, &Hunt::seconds);
  row("seeded faults found",
      fmt::format("{} of {}; the slowest, {}, in {:.2f} s", found, report.hunts.size(), slowest.fault,
                  slowest.seconds),
      "all, each within 10 s", found == std::ssize(report.hunts));
}

/// Whether fewer than one in a hundred programs show the fault to any oracle, in the dialect of its witness.
bool is_rare(const Fault& fault) {
  constexpr std::uint64_t sample = 10'000;
  constexpr std::uint64_t first_of_full_size = 1'500;
  const GeneratorOptions options{.dialects = {dialect_of(features_of(parse_program(fault.witness).root()))}};
  Harness harness(plan_for(fault));
  Arena arena;
  std::uint64_t shown = 0;
  for (std::uint64_t i = first_of_full_size; i < first_of_full_size + sample; ++i, arena.reset()) {
    if (!harness.test(*generate(arena, options, i), i).empty() && 100 * ++shown >= sample) return false;
  }
  return true;
}

void rare_faults() {
  const auto rare = std::ranges::count_if(all_faults(), is_rare);
  row("seeded faults that fewer than 1 program in 100 shows", std::to_string(rare), "20", rare >= 20);
}

}  // namespace
}  // namespace lockstep

int main(int argc, char** argv) try {
  using namespace lockstep;
  const double seconds = argc > 1 ? std::stod(argv[1]) : 10;
  const double patience = argc > 2 ? std::stod(argv[2]) : 30;
  fmt::print("| measure | figure | target | |\n| --- | --- | --- | --- |\n");
  against_redex(seconds);
  for (const char* fault : {"capture-reversed", "capture-four-frames", "shift-keeps-context",
                            "shift-pops-delimiter", "resume-without-delimiter", "resume-drops-context"}) {
    if (patience > 0) time_to_counterexample(fault, patience);
  }
  cost_of_relations(seconds);
  cost_of_size(seconds);
  seeded_faults();
  rare_faults();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 3;
}
