#include "adapters/reply_line.hpp"

#include <nlohmann/json.hpp>

#include "language/write_value.hpp"
#include "support/wording.hpp"

namespace lockstep {
namespace {

constexpr std::size_t bytes_of_nonsense_shown = 120;
constexpr std::size_t longest_rule = 200;

/// Null counts as absent.
nlohmann::json* field_of(nlohmann::json& object, const char* key) {
  const auto field = object.find(key);
  return field == object.end() || field->is_null() ? nullptr : &*field;
}

steps::ReportedStep step_from(nlohmann::json& entry, std::uint64_t written_before) {
  steps::ReportedStep step{.rule = "?", .written = written_before};
  const auto flawed = [&](std::string flaw) {
    step.flaw = std::move(flaw);
    return step;
  };
  if (!entry.is_object()) return flawed("it is no JSON object");
  const nlohmann::json* const rule = field_of(entry, "rule");
  if (rule == nullptr || !rule->is_string()) return flawed("it has no string for 'rule'");
  step.rule = shortened(rule->get_ref<const std::string&>(), longest_rule);
  if (nlohmann::json* const show = field_of(entry, "show")) {
    if (!show->is_string()) return flawed("its 'show' is no string");
    step.show = std::move(show->get_ref<std::string&>());
  }
  if (nlohmann::json* const state = field_of(entry, "state")) {
    if (!state->is_string()) return flawed("its 'state' is no string");
    step.state = std::move(state->get_ref<std::string&>());
  }
  if (const nlohmann::json* const written = field_of(entry, "written")) {
    if (!written->is_number_unsigned()) return flawed("its 'written' is no number of bytes");
    if (*written < written_before) return flawed("its 'written' is less than before the step");
    step.written = *written;
  }
  return step;
}

steps::ReportedSteps steps_from(nlohmann::json& entries) {
  steps::ReportedSteps reported;
  reported.list.reserve(entries.size());
  for (nlohmann::json& entry : entries) {
    reported.list.push_back(step_from(entry, reported.list.empty() ? 0 : reported.list.back().written));
    if (!reported.list.back().flaw.empty()) break;
  }
  return reported;
}

Reply answer_in(const nlohmann::json& object, std::string_view line) {
  const auto text_of = [&](const char* key) -> std::optional<std::string> {
    const auto field = object.find(key);
    if (field == object.end()) return std::nullopt;
    if (field->is_number_integer()) return field->dump();
    return field->is_string() ? std::optional(field->get<std::string>()) : std::nullopt;
  };

  const std::optional<std::string> outcome = text_of("outcome");
  const std::optional<std::string> output = text_of("output");
  if (!output && object.contains("output") && !object["output"].is_null())
    return nonsense("'output' is no string", line);
  if (outcome == "value") {
    const std::optional<std::string> value = text_of("value");
    return value ? Reply{.value = *value, .output = output.value_or("")}
                 : nonsense("no string for 'value'", line);
  }
  if (outcome != "error" && outcome != "undecided")
    return nonsense("'outcome' is not value, error or undecided", line);
  return {.kind = outcome == "error" ? Reply::Kind::error : Reply::Kind::undecided,
          .output = output.value_or(""),
          .has_output = output.has_value(),
          .detail = text_of("reason").value_or("")};
}

}  // namespace

Reply parse_reply(std::string_view line, bool has_steps) {
  auto object = nlohmann::json::parse(line, nullptr, false);
  if (!object.is_object()) return nonsense("not a JSON object", line);
  Reply reply = answer_in(object, line);
  nlohmann::json* const entries = field_of(object, "steps");
  if (!has_steps || entries == nullptr || reply.is_misbehaviour()) return reply;
  if (!entries->is_array()) return nonsense("'steps' is no list", line);
  const nlohmann::json* const cut = field_of(object, "cut");
  if (cut != nullptr && !cut->is_boolean()) return nonsense("'cut' is neither true nor false", line);
  steps::ReportedSteps reported = steps_from(*entries);
  reported.is_cut = cut != nullptr && cut->get<bool>();
  reply.steps = std::make_shared<const steps::ReportedSteps>(std::move(reported));
  return reply;
}

Reply nonsense(std::string_view fault, std::string_view line) {
  return {.kind = Reply::Kind::nonsense,
          .detail = std::string(fault) + ": " + string_literal(line.substr(0, bytes_of_nonsense_shown))};
}

}  // namespace lockstep
