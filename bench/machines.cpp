// Times three programs that lean on control on every machine that can run them, and a reset in `bytecode` at
// several depths. Each figure is the least processor time of several rounds, and every round takes all
// the machines in turn, so that a busy spell of the computer falls on all alike.

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <stdexcept>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "language/lower.hpp"
#include "language/parser.hpp"
#include "machines/catalogue.hpp"
#include "machines/shift/bytecode.hpp"
#include "support/files.hpp"

namespace {

using namespace lockstep;

constexpr std::array<std::string_view, 3> program_names = {"search", "generator", "state"};
constexpr int rounds = 15;

double processor_seconds() {
  timespec now{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

std::string text_of(std::string_view program) {
  return read_bytes(fmt::format("{}/bench/programs/{}.scm", LOCKSTEP_SOURCE_DIR, program), max_program_bytes);
}

struct Timing {
  double seconds = INFINITY;
  Reason reason = Reason::none;

  /// Infinite for a run that a limit stopped.
  double to_finish() const { return reason == Reason::none ? seconds : INFINITY; }
};

struct Row {
  const Machine* machine;
  std::array<Timing, program_names.size()> timings;
};

/// Compiling counts, translating does not.
void time_program(Runtime& runtime, std::vector<Row>& rows, std::size_t column) {
  Arena arena;
  const Program program = parse_program(text_of(program_names[column]));
  const Core core = lower(arena, program.root());
  std::string answer;
  for (int round = 0; round < rounds; ++round) {
    for (auto& [machine, timings] : rows) {
      Timing& timing = timings[column];
      if (timing.reason != Reason::none) continue;
      const Core own = machine->translation != nullptr ? machine->translation(arena, core) : core;
      runtime.reset({});
      const double before = processor_seconds();
      machine->start(runtime, own)->run();
      timing = {std::min(timing.seconds, processor_seconds() - before), runtime.reason()};
      const Outcome outcome = runtime.outcome();
      if (answer.empty()) answer = outcome.value;
      if (outcome.decided() && outcome.value != answer)
        throw std::runtime_error(
            fmt::format("{} gives {}, not {}", machine->name, describe(outcome), answer));
    }
  }
}

void print_ratios(const std::vector<Row>& rows) {
  const auto row_of = [&](std::string_view name) {
    return *std::ranges::find(rows, &machine_named(name), &Row::machine);
  };
  for (std::size_t column = 0; column < program_names.size(); ++column) {
    const auto seconds = [&](const Row& row) { return row.timings[column].to_finish(); };
    const auto unless_bytecode = [&](const Row& row) {
      return row.machine == &bytecode::machine ? INFINITY : seconds(row);
    };
    const Row& rival = *std::ranges::min_element(rows, {}, unless_bytecode);
    const double own = seconds(row_of("bytecode"));
    fmt::print(
        "{:<10} bytecode is {:.2f} times as fast as vm, and {:.2f} times as fast as the best other, {}\n",
        program_names[column], seconds(row_of("vm")) / own, seconds(rival) / own, rival.machine->name);
  }
}

void compare_machines(Runtime& runtime) {
  std::vector<Row> rows;
  for (const Machine* machine : all_machines()) {
    if (machine->accepts(info(Dialect::shift).features)) rows.push_back({machine});
  }
  for (std::size_t column = 0; column < program_names.size(); ++column) time_program(runtime, rows, column);

  fmt::print("{:<22}", "milliseconds");
  for (const std::string_view name : program_names) fmt::print("{:>12}", name);
  for (const auto& [machine, timings] : rows) {
    fmt::print("\n{:<22}", machine->name);
    for (const auto& [seconds, reason] : timings) {
      fmt::print("{:>12}", reason == Reason::none ? fmt::format("{:.2f}", 1e3 * seconds)
                                                  : fmt::format("({})", name_of(reason)));
    }
  }
  fmt::print("\n\n");
  print_ratios(rows);
}

/// Runs ⟨⟨…⟨0⟩…⟩⟩ again and again under so many calls. Only the steps that enter and leave them are timed.
void time_resets(Runtime& runtime, int calls) {
  constexpr int nested = 2000;
  std::string resets;
  for (int i = 0; i < nested; ++i) resets += "(reset ";
  resets += "0" + std::string(nested, ')');
  const Program program =
      parse_program(fmt::format("(define (repeat n) (unless (zero? n) {} (repeat (- n 1))))"
                                "(define (descend n) (if (zero? n) (repeat 200) (list (descend (- n 1)))))"
                                "(descend {})",
                                resets, calls));
  Arena arena;
  runtime.reset({});
  const auto execution = bytecode::machine.start(runtime, lower(arena, program.root()));
  const bytecode::State& state = state_of<bytecode::State>(*execution);
  double least = INFINITY;
  std::size_t words = 0;
  for (; execution->running(); execution->step()) {
    if (state.image.code[state.pc].op != bytecode::Op::reset) continue;
    if (words == 0) words = state.size();
    const double before = processor_seconds();
    for (int step = 0; step < 2 * nested + 1; ++step) execution->step();
    least = std::min(least, processor_seconds() - before);
  }
  fmt::print("{:>16}{:>16.1f}{:>16}\n", words, 1e9 * least / nested, runtime.words_copied());
}

}  // namespace

int main() try {
  Runtime runtime;
  compare_machines(runtime);
  fmt::print("\nEntering and leaving a reset in bytecode, a step at a time\n{:>16}{:>16}{:>16}\n",
             "words on stack", "nanoseconds", "words copied");
  for (const int calls : {0, 100, 10'000, 200'000}) time_resets(runtime, calls);
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  std::fputs("\n", stderr);
  return 1;
}
