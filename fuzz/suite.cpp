#include "fuzz/suite.hpp"

#include <set>

#include <fmt/format.h>

#include "adapters/judge.hpp"
#include "adapters/sent_text.hpp"
#include "generators/simplicity.hpp"
#include "language/case_file.hpp"
#include "language/printer.hpp"
#include "support/deep_recursion.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace lockstep {
namespace {

/// An error says little about an implementation, so at most one program in so many ends in one.
constexpr std::uint64_t programs_for_each_error = 10;
/// After this many programs in a row that add nothing to the suite, the search gives up.
constexpr std::uint64_t most_fruitless_draws = 5'000;

/// A hash of a program's forms and builtins, with how often each occurs. Programs that
/// share it are much alike.
std::uint64_t makeup_of(const Expr& expr) {
  if (stack_is_low()) return on_fresh_stack([&] { return makeup_of(expr); });
  std::uint64_t sum = (std::uint64_t{expr.level} << 16U) + (static_cast<std::uint64_t>(expr.form) << 8U) +
                      static_cast<std::uint64_t>(expr.builtin);
  sum = (sum + 1) * 0x9E3779B97F4A7C15U;
  sum = (sum ^ (sum >> 29U)) * 0xBF58476D1CE4E5B9U;
  for (const Expr* child : expr.children) sum += makeup_of(*child);
  return sum;
}

class SuiteWriter {
 public:
  explicit SuiteWriter(const SuiteOptions& options)
      : options_(options),
        harness_(make_plan({.oracles = {"answers"}, .limits = {.fuel = fuel_for_generated_programs}})),
        suite_{.folder = options.folder,
               .seed = options.generator.seed,
               .is_through_template = options.against && options.against->mode == Adapter::Mode::file} {}

  Suite run() && {
    const std::uint64_t wanted = options_.shard.share_of(options_.count);
    Arena arena;
    for (std::uint64_t position = 0, fruitless = 0;
         suite_.files.size() < wanted && fruitless < most_fruitless_draws; ++position) {
      if (options_.interrupted && options_.interrupted()) break;
      arena.release();
      const Expr& program = *generate(arena, options_.generator, options_.shard.number_at(position));
      fruitless = offer(program) ? 0 : fruitless + 1;
    }
    return std::move(suite_);
  }

 private:
  bool offer(const Expr& program) {
    if (makeups_.contains(makeup_of(program))) return false;
    if (!harness_.test(program).empty())
      throw JobError("the machines disagree on " + print(program) + ", so no suite can be trusted");
    const Outcome& outcome = reference_run(harness_).outcome;
    if (!outcome.decided() || harness_.trial().resumed_with_nothing()) return false;
    // The suite is for comparing texts, and every implementation prints procedures and void in its own way.
    if (shows_unwritable(outcome)) return false;
    if (options_.against && !why_not_judged(*options_.against, program, harness_, false).empty())
      return false;
    const bool is_error = outcome.ending() == Ending::error;
    if (is_error && (suite_.errors + 1) * programs_for_each_error > suite_.files.size() + 1) return false;

    makeups_.insert(makeup_of(program));
    suite_.errors += is_error ? 1 : 0;
    write(program, outcome);
    return true;
  }

  void write(const Expr& program, const Outcome& outcome) {
    const std::string dialect(info(dialect_of(features_of(program))).name);
    const std::string stem =
        fmt::format("{}{}{}/{:03}-{:012x}", options_.folder, options_.folder.ends_with('/') ? "" : "/",
                    dialect, program.size, fingerprint(program) & 0xFFFF'FFFF'FFFFU);
    const bool is_error = outcome.ending() == Ending::error;
    const Adapter* const adapter = options_.against.get();
    ++suite_.dialects[dialect];
    if (suite_.is_through_template) {
      write_file(suite_.files.emplace_back(stem + adapter->extension),
                 adapter->after_prelude(adapter->filled_template(sent_text(*adapter, program))));
      write_file(stem + (is_error ? ".error" : ".expected"), outcome.output + outcome.value);
      return;
    }
    Case test_case{Program::copy_of(program), {is_error ? "error" : outcome.value, outcome.output}};
    if (adapter != nullptr) test_case.program = adapted_program(*adapter, program);
    write_file(suite_.files.emplace_back(stem + ".scm"), print_case(test_case));
  }

  const SuiteOptions& options_;
  Harness harness_;
  std::set<std::uint64_t> makeups_;
  Suite suite_;
};

}  // namespace

Suite export_suite(SuiteOptions options) {
  if (options.against) options.against->narrow(options.generator);
  return SuiteWriter(options).run();
}

}  // namespace lockstep
