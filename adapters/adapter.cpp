#include "adapters/adapter.hpp"

#include <algorithm>

#include "language/printer.hpp"
#include "language/source_text.hpp"
#include "oracles/steps/reductions.hpp"
#include "support/deep_recursion.hpp"
#include "support/enum_table.hpp"
#include "support/errors.hpp"
#include "support/spelling.hpp"

namespace lockstep {
namespace {

const Expr* first_node_outside(const Vocabulary& vocabulary, const Expr& expr) {
  if (stack_is_low()) return on_fresh_stack([&] { return first_node_outside(vocabulary, expr); });
  if (!vocabulary.allows_node(expr)) return &expr;
  for (const Expr* child : expr.children) {
    if (const Expr* const found = first_node_outside(vocabulary, *child)) return found;
  }
  return nullptr;
}

std::vector<Dialect> unmixed(std::vector<Dialect> listed) {
  std::erase(listed, Dialect::mixed);
  return listed;
}

Features union_of(const std::vector<Dialect>& listed) {
  Features all;
  for (const Dialect dialect : unmixed(listed)) all |= info(dialect).features;
  return all;
}

bool lists_mixed(const Adapter& adapter) { return std::ranges::count(adapter.dialects, Dialect::mixed) > 0; }

}  // namespace

void Adapter::remove(std::string_view entry) {
  std::vector<std::string_view> names = Vocabulary::names();
  if (std::ranges::count(names, entry) > 0) return vocabulary.remove(entry);
  const auto* const lack = std::ranges::find(lack_names, entry);
  if (lack != lack_names.end()) return lacks.add(static_cast<Lack>(lack - lack_names.begin()));
  names.insert(names.end(), lack_names.begin(), lack_names.end());
  reject_name("form, primitive or kind of data", entry, names);
}

void Adapter::hold_steps_to(Steps setting) {
  steps = setting;
  step_oracles.meaning = setting != Steps::none;
  step_oracles.reduction = setting == Steps::reductions;
  if (setting != Steps::reductions) return;
  vocabulary = steps::fragment_of(vocabulary);
  supplied = {};
  is_left_to_right = true;
  std::erase_if(dialects, [](Dialect dialect) {
    return !info(dialect).features.within(info(Dialect::levels).features);
  });
}

Vocabulary Adapter::source_vocabulary() const {
  Vocabulary words = vocabulary;
  words.builtins = words.builtins | supplied;
  return words;
}

bool Adapter::has(Features features) const {
  if (lists_mixed(*this)) return features.within(union_of(dialects));
  return std::ranges::any_of(dialects, [&](Dialect own) { return features.within(info(own).features); });
}

std::string Adapter::why_not(const Expr& program) const {
  if (steps == Steps::reductions) {
    if (const Expr* const beyond = first_node_outside(steps::fragment_of({}), program))
      return "steps = \"reductions\" rules out " + cited(print(*beyond));
  }
  const Features features = features_of(program);
  if (!has(features)) {
    const Dialect dialect = dialect_of(features);
    if (dialect == Dialect::mixed && !features.within(union_of(dialects)))
      return "it does not list every dialect that the program mixes";
    return "it does not list the dialect " + std::string(info(dialect).name);
  }
  const Expr* const lacking = first_node_outside(source_vocabulary(), program);
  return lacking == nullptr ? "" : "its key 'without' rules out " + cited(print(*lacking));
}

void Adapter::narrow(GeneratorOptions& options) const {
  const bool mixes = lists_mixed(*this) && dialect_of(union_of(dialects)) == Dialect::mixed;
  for (const Dialect dialect : options.dialects) {
    if (dialect == Dialect::mixed ? mixes : has(info(dialect).features)) continue;
    if (steps == Steps::reductions)
      throw InputError("the adapter " + name + " has steps = \"reductions\", and under that no dialect " +
                       std::string(info(dialect).name));
    throw InputError("the adapter " + name + " does not list the dialect " + std::string(info(dialect).name));
  }
  if (options.dialects.empty()) options.dialects = mixes ? dialects : unmixed(dialects);
  options.mixable = unmixed(dialects);
  options.vocabulary = source_vocabulary();
}

std::string Adapter::filled_template(std::string_view program) const {
  return filled(program_template, "{program}", program) + "\n";
}

std::string Adapter::after_prelude(std::string_view rest) const {
  return (prelude.empty() || prelude.ends_with('\n') ? prelude : prelude + "\n") + std::string(rest);
}

std::string_view name_of(Adapter::Mode mode) { return mode == Adapter::Mode::file ? "file" : "server"; }

std::string_view name_of(Adapter::Steps steps) {
  constexpr auto names = std::to_array<std::string_view>({"none", "meaning", "reductions"});
  return names[static_cast<std::size_t>(steps)];
}

Reason error_named(const std::string& name) {
  std::vector<std::string_view> names;
  for (const Reason reason : enum_members<Reason>) {
    if (ending_of(reason) != Ending::error) continue;
    if (name_of(reason) == name) return reason;
    names.push_back(name_of(reason));
  }
  reject_name("error", name, names);
}

std::string filled(std::string pattern, std::string_view placeholder, std::string_view text) {
  for (std::size_t at = 0; (at = pattern.find(placeholder, at)) != std::string::npos; at += text.size())
    pattern.replace(at, placeholder.size(), text);
  return pattern;
}

}  // namespace lockstep
