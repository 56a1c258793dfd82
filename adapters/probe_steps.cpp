#include "adapters/probe_steps.hpp"

#include <fmt/format.h>

#include "adapters/judge.hpp"
#include "language/parser.hpp"

namespace lockstep {
namespace {

constexpr std::uint64_t programs_generated = 150;
constexpr std::uint32_t largest_generated = 30;
constexpr std::uint64_t coarsest_proposed = 4;

/// Tried first, so that a setting which does not hold is shown not to by a plain program.
constexpr std::string_view plain_programs[] = {
    "((lambda (x) x) 1)",
    "(- (- 5 1) (- 2 1))",
    "(add1 (add1 1))",
    "(reset 1)",
    "(reset (shift k 1))",
    "(reset (shift k (k 1)))",
    "(add1 (reset (add1 (shift k (k (k 1))))))",
    "(add1 (shift k (add1 (k 1))))",
    "(reset-level 2 (add1 (reset (add1 (shift-level 2 k (k (k 1)))))))",
};

/// What came of holding the machine to one setting.
struct Hearing {
  bool lists_steps = false;
  std::uint64_t states = 0;
  std::optional<Probe::Attempt> broken;

  bool holds() const { return states > 0 && !broken; }
};

class StepProber {
 public:
  StepProber(const Adapter& probed, const std::function<bool()>& interrupted, Probe& probe)
      : probed_(probed), interrupted_(interrupted), probe_(probe) {}

  Hearing hold_to(Adapter::Steps setting, std::uint64_t reductions_per_step = 1) {
    Adapter adapter = probed_;
    adapter.hold_steps_to(setting);
    adapter.step_oracles.reductions_per_step = reductions_per_step;
    Judge judge(adapter, interrupted_);
    Hearing hearing;
    for (const std::string_view source : plain_programs)
      ask(adapter, judge, parse_program(source).root(), hearing);
    if (!hearing.lists_steps) return hearing;
    GeneratorOptions options{.max_size = largest_generated};
    adapter.narrow(options);
    Arena arena;
    for (std::uint64_t number = 0; number < programs_generated && !hearing.broken; ++number, arena.reset())
      ask(adapter, judge, *generate(arena, options, 10 * number), hearing);
    return hearing;
  }

 private:
  void ask(const Adapter& adapter, Judge& judge, const Expr& program, Hearing& hearing) {
    if (hearing.broken) return;
    harness_.test(program);
    if (kept_back(adapter, program, harness_, Author::generator)) return;
    const Question question = question_for(adapter, program, harness_);
    const Ruling ruling = judge.hear(question);
    ++probe_.programs;
    if (!ruling.of_steps || !ruling.reply.steps) return;
    hearing.lists_steps = true;
    hearing.states += ruling.of_steps->meaning.checks;
    if (const Failure* const broken = ruling.broken_step())
      hearing.broken = {broken->oracle, question.text, question.expected, ruling.reply, broken->cause};
  }

  const Adapter& probed_;
  const std::function<bool()>& interrupted_;
  Probe& probe_;
  Harness harness_ = reference_harness({.fuel = fuel_for_generated_programs});
};

}  // namespace

void probe_steps(const Adapter& probed, const Adapter& written, const std::function<bool()>& interrupted,
                 Probe& probe) {
  using enum Adapter::Steps;
  if (probed.mode != Adapter::Mode::server) return;
  StepProber prober(probed, interrupted, probe);
  const Hearing by_meaning = prober.hold_to(meaning);
  if (by_meaning.states == 0 && !by_meaning.broken) {
    if (by_meaning.lists_steps || written.steps != none)
      probe.advice.emplace_back("No reply has a step with a state, so no step can be checked.");
    return;
  }
  probe.steps = meaning;
  if (by_meaning.broken) probe.wrong.push_back(*by_meaning.broken);
  // The reductions are those of shift and reset, so they would check none of another machine's control.
  if (!probed.has(info(Dialect::shift).features) && written.steps != reductions) return;

  const std::uint64_t coarsest = std::max(written.step_oracles.reductions_per_step, coarsest_proposed);
  const Hearing by_reductions = prober.hold_to(reductions, coarsest);
  if (by_reductions.holds() && !by_meaning.broken) {
    std::uint64_t per_step = 1;
    while (per_step < coarsest && !prober.hold_to(reductions, per_step).holds())
      per_step = per_step < coarsest_proposed ? per_step + 1 : coarsest;
    probe.reductions_per_step = per_step;
    probe.advice.emplace_back(
        R"(With steps = "reductions" it is sent only unary functions, arithmetic, shift and reset. )"
        R"(If it has more, check it with steps = "meaning" as well.)");
  } else if (written.steps == reductions) {
    // To propose less than the file asks for would hide the fault.
    probe.reductions_per_step = written.step_oracles.reductions_per_step;
    if (by_reductions.broken && !by_meaning.broken) probe.wrong.push_back(*by_reductions.broken);
  } else {
    if (by_meaning.broken)
      probe.advice.emplace_back("Probe again once that is mended: a stronger setting may then hold.");
    if (by_reductions.broken && !by_meaning.broken) {
      probe.advice.push_back(fmt::format(R"(steps = "reductions" does not hold: {} breaks at {}.)",
                                         by_reductions.broken->program, by_reductions.broken->objection));
    }
    return;
  }
  probe.steps = reductions;
  probe.is_left_to_right = true;
}

}  // namespace lockstep
