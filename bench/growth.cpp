// Replays programs that are long, or that capture often, at one and at ten times a size. A ratio near 10 is
// linear. Times are processor seconds, with every oracle that the chosen machines allow.

#include <ctime>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fuzz/comparison.hpp"
#include "language/parser.hpp"

namespace {

using namespace lockstep;

std::string chain_of_definitions(int count) {
  std::string text = "(define (f0 x) x)\n";
  for (int i = 1; i <= count; ++i) text += fmt::format("(define (f{} x) (f{} (+ x 1)))\n", i, i - 1);
  return text + fmt::format("(f{} 0)", count);
}

std::string loop_around(std::string_view capture, int rounds) {
  return fmt::format("(let loop ((i 0)) (if (< i {}) (begin {} (loop (add1 i))) i))", rounds, capture);
}

std::string shifts(int rounds) { return loop_around("(shift k (k 0))", rounds); }
std::string call_ccs(int rounds) { return loop_around("(call/cc (lambda (k) (k 0)))", rounds); }

std::string generator(int rounds) {
  return fmt::format("(let drain ((next (reset {}))) (if (pair? next) (drain ((cdr next) 0)) next))",
                     loop_around("(shift k (cons i k))", rounds));
}

struct Workload {
  std::string_view name;
  /// A program whose value is its size.
  std::string (*program)(int size);
  int size;
  std::vector<std::string> machines = {};
};

struct Cost {
  double seconds;
  std::vector<std::string> undecided;
};

Cost cost_of(const Workload& workload, int size) {
  const std::string text = workload.program(size);
  const std::clock_t before = std::clock();
  const Comparison comparison = compare(make_plan({.machines = workload.machines}), parse_program(text));
  Cost cost{static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC};
  if (comparison.status() != Status::passed) throw std::runtime_error(fmt::format("{} fails", workload.name));
  for (const Answer& answer : comparison.answers) {
    if (!answer.outcome.decided()) {
      cost.undecided.push_back(fmt::format("{} ({})", answer.machine, name_of(answer.outcome.reason)));
    } else if (answer.outcome.value != std::to_string(size)) {
      throw std::runtime_error(fmt::format("{} gives {}", answer.machine, describe(answer.outcome)));
    }
  }
  return cost;
}

}  // namespace

int main() try {
  const Workload workloads[] = {
      {"definitions", chain_of_definitions, 100},
      {"definitions, mdc and env", chain_of_definitions, 1700, {"mdc", "env"}},
      {"shifts", shifts, 1000},
      {"call/ccs", call_ccs, 1000},
      {"generator, midc and scapi", generator, 1000, {"midc", "scapi"}},
      {"generator", generator, 1000},
  };
  fmt::print("{:<28}{:>6}{:>10}{:>10}{:>8}  undecided at ten times\n", "", "size", "once", "ten times",
             "ratio");
  for (const Workload& workload : workloads) {
    const Cost small = cost_of(workload, workload.size);
    const Cost large = cost_of(workload, 10 * workload.size);
    fmt::print("{:<28}{:>6}{:>10.3f}{:>10.3f}{:>8.1f}  {}\n", workload.name, workload.size, small.seconds,
               large.seconds, large.seconds / small.seconds, fmt::join(large.undecided, ", "));
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  std::fputs("\n", stderr);
  return 1;
}
