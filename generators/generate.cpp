#include "generators/generate.hpp"

#include <algorithm>
#include <array>

#include "generators/cps_terms.hpp"
#include "generators/exhaustive.hpp"
#include "generators/outlining.hpp"
#include "generators/recipe.hpp"
#include "generators/renaming.hpp"
#include "generators/simulation.hpp"
#include "language/syntax_builder.hpp"
#include "support/deep_recursion.hpp"
#include "support/errors.hpp"
#include "support/spelling.hpp"

namespace lockstep {
namespace {

/// Sizes grow over this many programs, so that a shallow fault is first met in a small one.
constexpr std::uint64_t programs_to_full_size = 1'500;
constexpr std::uint32_t first_reach = 16;

std::span<const Dialect> or_all(const std::vector<Dialect>& dialects) {
  return dialects.empty() ? std::span<const Dialect>(enum_members<Dialect>) : dialects;
}

/// Out of 100. `mixed` stands for every pair of dialects, and faults gather where two meet.
unsigned weight_of(Dialect dialect) {
  switch (dialect) {
    case Dialect::arith: return 6;
    case Dialect::pure: return 16;
    case Dialect::mixed: return 100;
    case Dialect::shift:
    case Dialect::levels:
    case Dialect::callcc:
    case Dialect::exceptions:
    case Dialect::abortive:
    case Dialect::prompts:
    case Dialect::control:
    case Dialect::zero: return 40;
  }
  no_other_case();
}

Dialect draw_dialect(Choices& choices, const GeneratorOptions& options) {
  const std::span<const Dialect> dialects = or_all(options.dialects);
  if (options.kind == GeneratorKind::cps) {
    if (std::ranges::count(dialects, Dialect::callcc) > 0) return Dialect::callcc;
    throw InputError("the generator cps makes programs in the dialect callcc only");
  }
  if (dialects.size() == 1) return dialects[0];
  for (;;) {
    const Dialect dialect = choices.among(dialects);
    if (choices.percent(weight_of(dialect))) return dialect;
  }
}

/// The features of two or more dialects that may stand together.
Features draw_mixture(Choices& choices, std::span<const Dialect> mixable) {
  Features mixture = feature::general;
  for (int tries = 0; tries < 24; ++tries) {
    const Features wider = mixture | info(choices.among(mixable)).features;
    if (!is_refused_mixture(wider)) mixture = wider;
    if (dialect_of(mixture) == Dialect::mixed && !choices.one_in(3)) break;
  }
  return mixture;
}

unsigned draw_top_level(Choices& choices) {
  return choices.one_in(8) ? choices.between(2, highest_level) : choices.among({2U, 2U, 2U, 3U, 3U, 4U});
}

/// Keeps what the core has itself: lambdas and calls of one argument, and the control operators.
void make_unary(Recipe& recipe, bool with_primitives) {
  Vocabulary& words = recipe.vocabulary;
  const Forms core = {Form::literal, Form::variable, Form::lambda, Form::call, Form::builtin_call};
  const Builtins primitives = with_primitives ? Builtins{Builtin::add1, Builtin::list} : Builtins{};
  words.forms = words.forms & (core | control_forms);
  words.builtins = words.builtins & (primitives | Builtins{Builtin::call_cc});
  words.data = {};
  words.unary = true;
}

/// Renaming takes time quadratic in the size.
constexpr std::uint32_t largest_to_shadow = 400;

constexpr std::array outlined_functions = {Name("far"), Name("farther"), Name("farthest")};

const Expr* varied_typed_program(Arena& arena, Choices& choices, const Recipe& recipe) {
  const bool simulates = can_simulate_shift(recipe) && choices.one_in(2);
  const Expr* program =
      simulates ? simulated_shift_program(arena, choices, recipe) : typed_program(arena, choices, recipe);
  const unsigned outlinings = recipe.size >= 12 && choices.one_in(4) ? choices.between(1, 3) : 0;
  for (const Name function : std::span(outlined_functions).first(outlinings)) {
    program = outline_an_effect(Syntax(arena), choices, recipe.vocabulary, *program, function);
  }
  const bool shadows = program->size <= largest_to_shadow && choices.one_in(10);
  return shadows ? rename_to_shadow(Syntax(arena), *program) : program;
}

/// Draws typed programs with ever smaller target sizes, until one has at most `max_size` nodes.
const Expr* typed_within(Arena& arena, Choices& choices, Recipe recipe, std::uint32_t max_size) {
  for (; recipe.size > 1; recipe.size -= recipe.size / 4 + 1) {
    const Expr* const program = varied_typed_program(arena, choices, recipe);
    if (program->size <= max_size) return program;
  }
  return Syntax(arena).number(choices.below(10));
}

/// Whether the program, with the features `seen` so far, is in no smaller dialect. It seldom has to look far.
bool needs(Dialect dialect, const Expr& expr, Features& seen) {
  if (stack_is_low()) return on_fresh_stack([&] { return needs(dialect, expr, seen); });
  const Features before = std::exchange(seen, seen | own_features(expr));
  if (seen != before && dialect_of(seen) == dialect) return true;
  return std::ranges::any_of(expr.children, [&](const Expr* child) { return needs(dialect, *child, seen); });
}

/// Counting costs far more than finding one program, so each thread keeps its latest count.
const Enumeration& enumeration_for(const GeneratorOptions& options) {
  thread_local GeneratorOptions counted = options;
  thread_local Enumeration enumeration(options);
  if (counted != options) {
    enumeration = Enumeration(options);
    counted = options;
  }
  return enumeration;
}

}  // namespace

std::span<const std::string_view> generator_names() {
  static constexpr std::string_view names[] = {"typed", "scoped", "exhaustive", "cps"};
  return names;
}

GeneratorKind generator_kind_named(std::string_view name) {
  const auto names = generator_names();
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) reject_name("generator", name, names);
  return static_cast<GeneratorKind>(found - names.begin());
}

std::optional<std::uint64_t> program_count(const GeneratorOptions& options) {
  return options.kind == GeneratorKind::exhaustive ? enumeration_for(options).total() : std::nullopt;
}

std::string what_was_enumerated(const GeneratorOptions& options, std::uint64_t programs) {
  return options.kind == GeneratorKind::exhaustive ? enumeration_for(options).statement(programs) : "";
}

const Expr* generate(Arena& arena, const GeneratorOptions& options, Choices& choices, std::uint32_t reach) {
  if (options.kind == GeneratorKind::exhaustive)
    return enumeration_for(options).program(arena, choices.word());
  reach = std::max(1U, std::min(reach, options.max_size));
  const Dialect dialect = draw_dialect(choices, options);
  const Features features =
      dialect == Dialect::mixed ? draw_mixture(choices, or_all(options.mixable)) : info(dialect).features;

  Recipe recipe{.vocabulary = options.vocabulary.within(features)};
  if (dialect == Dialect::arith) {
    recipe.size = choices.between(1, reach);
    // Large integers often overflow, and then nothing is decided.
    if (options.kind != GeneratorKind::scoped && !choices.one_in(4)) recipe.vocabulary.data = {};
    return arith_program(arena, choices, recipe);
  }
  if (recipe.vocabulary.levels) recipe.top_level = draw_top_level(choices);
  if (choices.one_in(25)) make_unary(recipe, choices.one_in(2));

  if (dialect == Dialect::callcc &&
      (options.kind ? options.kind == GeneratorKind::cps : choices.one_in(16))) {
    recipe.size = choices.between(std::min(reach, 3U), reach);
    return cps_program(arena, choices, recipe);
  }
  const bool is_typed = options.kind ? options.kind == GeneratorKind::typed : !choices.one_in(8);
  const bool can_type = recipe.vocabulary.has(Form::lambda);

  // A program that happens to use none of its dialect's own forms is drawn again.
  const Expr* program = nullptr;
  for (int tries = 0; tries < 8; ++tries) {
    if (is_typed && can_type) {
      recipe.size = choices.between(reach / 5 + 1, reach);
      program = typed_within(arena, choices, recipe, options.max_size);
    } else {
      recipe.size = choices.between(std::min(reach, 3U), reach);
      program = scoped_program(arena, choices, recipe);
    }
    if (Features seen; needs(dialect_of(features), *program, seen)) break;
  }
  return program;
}

const Expr* generate(Arena& arena, const GeneratorOptions& options, std::uint64_t number) {
  if (options.kind == GeneratorKind::exhaustive) return enumeration_for(options).program(arena, number);
  Choices choices(options.seed, number);
  const std::uint64_t grown =
      options.max_size * std::min(number, programs_to_full_size) / programs_to_full_size;
  return generate(arena, options, choices, std::max(first_reach, static_cast<std::uint32_t>(grown)));
}

}  // namespace lockstep
