#include "fuzz/campaign/targets.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "language/printer.hpp"
#include "machines/catalogue.hpp"
#include "machines/faults/fault.hpp"
#include "support/errors.hpp"
#include "support/hash.hpp"
#include "support/spelling.hpp"

namespace lockstep::campaign {
namespace {

std::vector<Dialect> dialects_of_family(const Plan& plan, std::string_view family,
                                        std::span<const Dialect> asked) {
  std::vector<Dialect> chosen;
  for (const DialectInfo& row : dialects()) {
    const auto runs_it = [&](const Machine& machine) {
      return machine.family == family && machine.accepts(row.features);
    };
    const bool is_asked = asked.empty() || std::ranges::count(asked, row.dialect) > 0;
    if (is_asked && plan.checks(row.features) && std::ranges::any_of(plan.machines, runs_it))
      chosen.push_back(row.dialect);
  }
  return chosen;
}

}  // namespace

std::size_t Target::longest_input() const {
  constexpr std::size_t bytes_for_a_node = 48;
  return std::max<std::size_t>(4096, plan ? bytes_for_a_node * generator.max_size : 0);
}

std::vector<Target> all_targets(const Settings& settings) {
  if (settings.generator.kind == GeneratorKind::exhaustive)
    throw InputError("a campaign draws its programs at random; --generator exhaustive is for check");
  const Plan whole = make_plan(settings.selection);
  const std::vector<Dialect>& asked = settings.generator.dialects;
  const auto tries_fault = [&](Dialect dialect) {
    return whole.faulty_machine.empty() || whole.find(whole.faulty_machine)->accepts(info(dialect).features);
  };
  if (!asked.empty() && std::ranges::none_of(asked, tries_fault))
    require_fault_applies(whole, info(asked.front()).features);
  std::vector<Target> targets;
  for (const Machine& machine : whole.machines) {
    if (&*std::ranges::find(whole.machines, machine.family, &Machine::family) != &machine) continue;
    const auto is_of_family = [&](const Machine& other) { return other.family == machine.family; };
    Target target{std::string(machine.family), whole.around(is_of_family), settings.generator};
    target.generator.dialects = dialects_of_family(*target.plan, machine.family, asked);
    if (settings.generator.kind == GeneratorKind::cps)
      std::erase_if(target.generator.dialects, [](Dialect dialect) { return dialect != Dialect::callcc; });
    if (!target.generator.dialects.empty()) targets.push_back(std::move(target));
  }
  for (const std::string_view parser : {reader_target, suspension_target})
    targets.push_back({std::string(parser), std::nullopt, {.max_size = settings.generator.max_size}});
  return targets;
}

Target target_named(const Settings& settings, std::string_view name) {
  const std::vector<Target> targets = all_targets(settings);
  std::vector<std::string_view> names;
  for (const Target& target : targets) {
    if (target.name == name) return target;
    names.push_back(target.name);
  }
  if (std::ranges::count(all_machines(), name, &Machine::family) > 0)
    throw InputError(
        fmt::format("with these machines, oracles and dialects, the target {} checks nothing", name));
  reject_name("target", name, names);
}

std::vector<Target> chosen_targets(const Settings& settings, std::span<const std::string> names) {
  std::vector<Target> targets;
  for (const std::string& name : names) {
    if (std::ranges::count(targets, name, &Target::name) == 0)
      targets.push_back(target_named(settings, name));
  }
  const auto runs_fault = [](const Target& target) {
    return target.plan && target.plan->find(target.plan->faulty_machine) != nullptr;
  };
  if (!targets.empty() && !settings.selection.fault.empty() && std::ranges::none_of(targets, runs_fault))
    throw InputError("none of these targets runs the machine with the fault " + settings.selection.fault);
  if (!targets.empty()) return targets;

  targets = all_targets(settings);
  Settings subject = settings;
  subject.selection.limits = Settings{}.selection.limits;
  subject.selection.varies_segment_size = true;
  subject.generator = {.dialects = settings.generator.dialects};
  if (!subject.flags().empty()) std::erase_if(targets, [](const Target& target) { return !target.plan; });
  if (!settings.selection.fault.empty()) {
    const Machine& faulty = machine_named(fault_named(settings.selection.fault).machine_name());
    std::erase_if(targets,
                  [&](const Target& target) { return target.plan && !target.plan->find(faulty.name); });
    // The reference has no target of its own, since every target runs it.
    const Machine& first = &faulty == &reference_machine() ? second_reference_machine() : faulty;
    std::ranges::rotate(targets, std::ranges::find(targets, first.family, &Target::name));
  }
  if (targets.empty())
    throw InputError("with these machines, oracles and dialects, nothing would be checked");
  return targets;
}

std::string input_of(const Expr& program) { return pretty_print(program) + "\n"; }

std::string digest_of(std::string_view bytes) {
  // The last bytes reach the high digits only through the mixing at the end.
  const std::uint64_t hash = hash_of(bytes);
  return fmt::format("{:016x}", (hash ^ (hash >> 32U)) * 0x9E3779B97F4A7C15U);
}

}  // namespace lockstep::campaign
