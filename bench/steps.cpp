// Checks an outside machine's states at one, ten and a hundred times a size. The last column is the time for
// a state over its nodes and the steps that it has left, so a steady one is linear. Times are processor time.

#include <ctime>
#include <stdexcept>
#include <string>

#include <fmt/format.h>

#include "language/parser.hpp"
#include "language/printer.hpp"
#include "oracles/steps/check.hpp"
#include "oracles/steps/meaning.hpp"
#include "oracles/steps/reductions.hpp"

namespace {

using namespace lockstep;

constexpr std::size_t states_checked = 40;
constexpr double least_seconds = 0.3;

std::string nested(std::string_view opening, int count, std::string_view inside) {
  std::string text;
  for (int i = 0; i < count; ++i) text += opening;
  return text.append(inside).append(static_cast<std::size_t>(count), ')');
}

std::string deep_stack(int size) { return nested("(add1 ", size, "0"); }
std::string deep_capture(int size) { return nested("(add1 ", size, "(shift k (k (k 0)))"); }
std::string many_binders(int size) {
  return nested("((lambda (f) f) ", states_checked, nested("(lambda (x) ", size, "x"));
}
std::string long_run(int size) {
  return fmt::format("(((lambda (f) (lambda (x) {})) (lambda (x) {})) 0)", nested("(f ", 20, "x"),
                     nested("(add1 ", size, "x"));
}

void measure(std::string_view name, const std::string& text, int size) {
  const Program program = parse_program(text);
  Runtime run;
  steps::Meanings meanings(program.root(), run);
  Arena arena;
  steps::ReportedSteps reported{.is_cut = true};
  double units = 0;
  for (auto next = steps::reduce(Syntax(arena), program.root());
       next && reported.list.size() < states_checked; next = steps::reduce(Syntax(arena), *next->term)) {
    reported.list.push_back({"step", print(*next->term)});
    meanings.of_state(*next->term);
    units += static_cast<double>(next->term->size + run.steps());
  }
  double seconds = 0;
  double rounds = 0;
  for (const std::clock_t before = std::clock(); seconds < least_seconds; ++rounds) {
    if (steps::check({"bench", text, reported}, {.meaning = true, .reduction = true}, run).failure)
      throw std::runtime_error(fmt::format("{} fails", name));
    seconds = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
  }
  const auto states = static_cast<double>(reported.list.size());
  fmt::print("| {} | {} | {:.0f} | {:.1f} µs | {:.0f} ns |\n", name, size, units / states,
             1e6 * seconds / rounds / states, 1e9 * seconds / rounds / units);
}

}  // namespace

int main() try {
  const std::pair<std::string_view, std::string (*)(int)> workloads[] = {{"deep stack", deep_stack},
                                                                         {"deep capture", deep_capture},
                                                                         {"many binders", many_binders},
                                                                         {"long run", long_run}};
  fmt::print(
      "| program | size | nodes and steps left | a state | each of those |\n| --- | ---: | ---: | ---: | "
      "---: |\n");
  for (const auto& [name, program] : workloads) {
    for (const int size : {40, 400, 4000}) measure(name, program(size), size);
  }
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
