#include "lockstep/campaign/targets.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "lockstep/language/printer.hpp"
#include "lockstep/machines/catalogue.hpp"
#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/support/errors.hpp"
#include "lockstep/support/spelling.hpp"

namespace lockstep::campaign {
namespace {

std::vector<std::string> names_in(std::string_view list) {
  std::vector<std::string> names;
  for (std::size_t begin = 0, end = 0; begin <= list.size(); begin = end + 1) {
    end = std::min(list.find(',', begin), list.size());
    names.emplace_back(list.substr(begin, end - begin));
  }
  return names;
}

std::vector<std::string> names_of(std::span<const Dialect> chosen) {
  std::vector<std::string> names;
  names.reserve(chosen.size());
  for (const Dialect dialect : chosen) names.emplace_back(info(dialect).name);
  return names;
}

std::vector<std::string> names_missing_from(const Vocabulary& vocabulary) {
  std::vector<std::string> names;
  for (const std::string_view name : Vocabulary::names()) {
    Vocabulary less = vocabulary;
    less.remove(name);
    if (less == vocabulary) names.emplace_back(name);
  }
  return names;
}

template <class Number>
Number number_in(std::string_view flag) {
  Number number = 0;
  const char* const end = flag.data() + flag.size();
  const auto [stop, error] = std::from_chars(flag.data() + flag.find('=') + 1, end, number);
  if (error != std::errc{} || stop != end || number == 0)
    throw InputError(fmt::format("{}: expected a positive number", flag));
  return number;
}

Plan plan_of_family(const Plan& whole, std::string_view family) {
  Plan plan = whole;
  const auto is_own = [&](std::string_view name) {
    return !name.empty() && whole.find(name)->family == family;
  };
  std::erase_if(plan.oracles, [&](const Oracle* oracle) {
    return !oracle->machines[0].empty() && std::ranges::none_of(oracle->machines, is_own);
  });
  // Without the reference, all that were chosen give the second opinion.
  if (whole.find(reference_machine().name) == nullptr) return plan;
  std::erase_if(plan.machines, [&](const Machine& machine) {
    const auto names_it = [&](const Oracle* oracle) {
      return std::ranges::count(oracle->machines, machine.name) > 0;
    };
    return machine.family != family && machine.name != reference_machine().name &&
           std::ranges::none_of(plan.oracles, names_it);
  });
  return plan;
}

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

std::vector<std::string> Settings::flags() const {
  const Settings usual;
  const Limits& limits = selection.limits;
  std::vector<std::string> flags;
  const auto add_if = [&](bool is_set, std::string_view name, const auto& value) {
    if (is_set) flags.push_back(fmt::format("--{}={}", name, value));
  };
  const auto add_list = [&](std::string_view name, const std::vector<std::string>& values) {
    add_if(!values.empty() && values != std::vector<std::string>{"all"}, name,
           fmt::to_string(fmt::join(values, ",")));
  };
  add_list("machines", selection.machines);
  add_list("oracles", selection.oracles);
  add_if(!selection.fault.empty(), "fault", selection.fault);
  add_if(limits.fuel != usual.selection.limits.fuel, "fuel", limits.fuel);
  add_if(limits.memory != usual.selection.limits.memory, "memory", limits.memory);
  add_if(!selection.varies_segment_size, "segment-size", limits.segment_size);
  add_list("dialect", names_of(generator.dialects));
  add_list("mixable", names_of(generator.mixable));
  add_list("without", names_missing_from(generator.vocabulary));
  add_if(generator.max_size != usual.generator.max_size, "size", generator.max_size);
  if (generator.kind) add_if(true, "generator", generator_names()[static_cast<std::size_t>(*generator.kind)]);
  return flags;
}

std::vector<std::string> Settings::replay_flags() const {
  std::vector<std::string> words;
  for (const std::string& flag : Settings{.selection = selection}.flags())
    words.insert(words.end(), {flag.substr(0, flag.find('=')), flag.substr(flag.find('=') + 1)});
  return words;
}

bool Settings::take(std::string_view flag) {
  const std::string_view value = flag.substr(flag.find('=') + 1);
  Limits& limits = selection.limits;
  if (flag.starts_with("--machines=")) {
    selection.machines = names_in(value);
  } else if (flag.starts_with("--oracles=")) {
    selection.oracles = names_in(value);
  } else if (flag.starts_with("--dialect=")) {
    for (const std::string& name : names_in(value)) generator.dialects.push_back(dialect_named(name));
  } else if (flag.starts_with("--mixable=")) {
    for (const std::string& name : names_in(value)) generator.mixable.push_back(dialect_named(name));
  } else if (flag.starts_with("--without=")) {
    for (const std::string& name : names_in(value)) generator.vocabulary.remove(name);
  } else if (flag.starts_with("--fault=")) {
    selection.fault = fault_named(value).name;
  } else if (flag.starts_with("--fuel=")) {
    limits = {
        .fuel = number_in<std::uint64_t>(flag), .memory = limits.memory, .segment_size = limits.segment_size};
  } else if (flag.starts_with("--memory=")) {
    limits.memory = number_in<std::size_t>(flag);
  } else if (flag.starts_with("--segment-size=")) {
    limits.segment_size = number_in<std::size_t>(flag);
    selection.varies_segment_size = false;
  } else if (flag.starts_with("--size=")) {
    generator.max_size = number_in<std::uint32_t>(flag);
  } else if (flag.starts_with("--generator=")) {
    generator.kind = generator_kind_named(value);
  } else {
    return false;
  }
  return true;
}

Settings settings_from(std::span<const std::string> flags) {
  Settings settings;
  for (const std::string& flag : flags) {
    if (!settings.take(flag)) throw InputError("a fuzz target has no flag " + flag);
  }
  return settings;
}

std::size_t Target::longest_input() const {
  constexpr std::size_t bytes_for_a_node = 48;
  return std::max<std::size_t>(4096, plan ? bytes_for_a_node * generator.max_size : 0);
}

std::vector<Target> all_targets(const Settings& settings) {
  if (settings.generator.kind == GeneratorKind::exhaustive)
    throw InputError("a campaign draws its programs at random; --generator exhaustive is for check");
  const Plan whole = make_plan(settings.selection);
  std::vector<Target> targets;
  for (const Machine& machine : whole.machines) {
    if (&*std::ranges::find(whole.machines, machine.family, &Machine::family) != &machine) continue;
    Target target{std::string(machine.family), plan_of_family(whole, machine.family), settings.generator};
    target.generator.dialects = dialects_of_family(*target.plan, machine.family, settings.generator.dialects);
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
    std::ranges::rotate(targets, std::ranges::find(targets, faulty.family, &Target::name));
  }
  if (targets.empty())
    throw InputError("with these machines, oracles and dialects, nothing would be checked");
  return targets;
}

std::string input_of(const Expr& program) { return pretty_print(program) + "\n"; }

std::string digest_of(std::string_view bytes) {
  // FNV-1a, whose last bytes reach the high digits only through the mixing at the end.
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
  return fmt::format("{:016x}", (hash ^ (hash >> 32U)) * 0x9E3779B97F4A7C15U);
}

}  // namespace lockstep::campaign
