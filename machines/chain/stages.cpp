#include "machines/chain/stages.hpp"

#include "machines/shift/vm.hpp"

namespace lockstep::chain {
namespace {

constexpr std::string_view interpreter_rules[] = {"start",  "constant", "variable", "closure", "operator",
                                                  "shift",  "reset",    "operand",  "beta",    "delta",
                                                  "resume", "restore",  "stop"};

constexpr std::string_view instruction_rules[] = {
    "start",  "const", "access", "push-closure", "return",  "push-env", "pop-env", "call",
    "resume", "delta", "shift",  "reset",        "restore", "stop",     "sequence"};

constexpr Machine interpreter(std::string_view name, std::string_view summary,
                              decltype(Machine::start) start) {
  return {.name = name,
          .family = "chain",
          .summary = summary,
          .rules = interpreter_rules,
          .features = feature::general | feature::shift,
          .start = start};
}

constexpr Machine compiler(std::string_view name, std::string_view summary, decltype(Machine::start) start) {
  Machine machine = interpreter(name, summary, start);
  machine.rules = std::span(instruction_rules).first(static_cast<std::size_t>(InstructionRule::sequence));
  machine.overhead = vm::overhead_of_returns;
  return machine;
}

/// A code tree has fewer sequences than instructions, so their steps at most double the overhead.
constexpr Machine with_sequences(Machine machine) {
  machine.rules = instruction_rules;
  machine.overhead = [](const Effort& effort) { return 2 * vm::overhead_of_returns(effort); };
  return machine;
}

}  // namespace

constinit const Machine definitional::machine =
    interpreter("definitional", "the interpreter with two continuations, in host closures",
                start_with<Transitions<Rules>>);

constinit const Machine eval1::machine =
    interpreter("eval1", "an interpreter in continuation-passing style; reset and resume are nested calls",
                start_on_host<Transitions<Rules>>);

constinit const Machine eval2::machine =
    interpreter("eval2", "eval1, with continuations as data", start_on_host<Transitions<Rules>>);

constinit const Machine eval3::machine =
    interpreter("eval3", "eval2, with a continuation as a list of frames", start_on_host<Transitions<Rules>>);

constinit const Machine eval4::machine =
    interpreter("eval4", "eval3, with the frames' values on a data stack", start_on_host<Transitions<Rules>>);

constinit const Machine eval5::machine = interpreter(
    "eval5", "eval4, with the list of frames as nested constructors", start_on_host<Transitions<Rules>>);

constinit const Machine eval6::machine =
    interpreter("eval6", "eval5, with continuations as functions", start_on_host<Transitions<Rules>>);

constinit const Machine eval7::machine = interpreter(
    "eval7", "eval6, with environment and result on top of the stack", start_on_host<Transitions<Rules>>);

constinit const Machine eval8::machine =
    compiler("eval8", "eval7, compiled to combinators, with return addresses on the stack",
             start_on_host<Transitions<Rules>>);

constinit const Machine eval9::machine =
    compiler("eval9", "eval8, with a dump in place of nested calls", start_with<Transitions<Rules>>);

constinit const Machine eval10::machine = with_sequences(compiler(
    "eval10", "eval9, with instructions, continuation and dump as data", start_with<Transitions<Rules>>));

constinit const Machine eval11::machine =
    compiler("eval11", "eval10, with its tree of code flattened", start_with<Transitions<Rules>>);

}  // namespace lockstep::chain
