#include "reports/json.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "language/printer.hpp"
#include "reports/campaign_json.hpp"
#include "reports/shown_answers.hpp"
#include "support/enum_table.hpp"
#include "support/unicode.hpp"

namespace lockstep {
namespace {

using Json = nlohmann::ordered_json;

template <class Range, class Convert>
Json array_of(const Range& elements, Convert convert) {
  Json array = Json::array();
  for (const auto& element : elements) array.push_back(convert(element));
  return array;
}

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

/// Escapes control and bidi characters. JSON allows some of them raw, but a terminal would act on them.
std::string with_controls_escaped(std::string_view json) {
  std::string escaped;
  while (!json.empty()) {
    const auto [code, size] = first_character(json);
    if (code != '\n' && (is_control(code) || is_bidi_control(code))) {
      escaped += fmt::format("\\u{:04x}", std::uint32_t{code});
    } else {
      escaped += json.substr(0, size);
    }
    json.remove_prefix(size);
  }
  return escaped;
}

/// Adds the format number and serialises. Invalid UTF-8 is replaced, since file names may contain it.
std::string document(const Json& fields) {
  Json object{{"format", 1}};
  object.update(fields);
  return with_controls_escaped(object.dump(2, ' ', false, Json::error_handler_t::replace)) + "\n";
}

std::string_view name_of(Status status) {
  switch (status) {
    case Status::passed: return "passed";
    case Status::found: return "found";
    case Status::bad_input: return "bad-input";
    case Status::not_done: return "not-done";
    case Status::interrupted: return "interrupted";
  }
  no_other_case();
}

Json outcome_json(const Outcome& outcome) {
  Json object{{"outcome", name_of(outcome.ending())}};
  if (outcome.ending() == Ending::value) {
    object["value"] = outcome.value;
  } else {
    object["reason"] = name_of(outcome.reason);
  }
  object["output"] = outcome.output;
  return object;
}

Json reply_json(const Reply& reply) {
  Json object{{"outcome", reply.is_decided() ? name_of(reply.kind) : "undecided"}};
  if (reply.kind == Reply::Kind::value) {
    object["value"] = reply.value;
  } else {
    object["reason"] = reply.is_misbehaviour() ? name_of(reply.kind) : "unknown";
  }
  const ProcessEnd end = reply.end.value_or(ProcessEnd{});
  object.update({{"output", reply.output},
                 {"detail", text_or_null(reply.detail)},
                 {"exit_status", end.status ? Json(*end.status) : Json()},
                 {"signal", end.signal ? Json(*end.signal) : Json()},
                 {"stderr", reply.errors}});
  if (reply.respelt) object["respelt"] = {{"value", reply.respelt->value}, {"output", reply.respelt->output}};
  return object;
}

Json known_json(const KnownTally& known) {
  return {{"file", known.file},
          {"program", known.program},
          {"occurrences", known.occurrences},
          {"mended", known.state == KnownTally::State::mended},
          {"sent", known.state != KnownTally::State::not_sent}};
}

Json outside_json(const OutsideTally& outside) {
  const auto flake_json = [](const Flake& flake) {
    return Json{{"program", flake.program},
                {"expected", outcome_json(flake.expected)},
                {"first_run", reply_json(flake.first)},
                {"previous_program", text_or_null(flake.previous_program)}};
  };
  Json object{{"name", outside.name},
              {"mode", outside.mode},
              {"agreed", outside.agreed},
              {"disagreed", outside.disagreed},
              {"undecided", outside.undecided},
              {"not_sent", outside.not_sent},
              {"redrawn", outside.redrawn},
              {"processes", outside.processes},
              {"seconds", outside.seconds_outside},
              {"lockstep_share", outside.own_share()}};
  if (outside.flaky > 0)
    object["flaky"] = {{"count", outside.flaky},
                       {"wrong_answers", outside.flaky_answers},
                       {"examples", array_of(outside.flakes, flake_json)}};
  if (outside.unconfirmed > 0) object["unconfirmed"] = outside.unconfirmed;
  return object;
}

Json growth_json(const Growth& growth) {
  const auto run_json = [](const Growth::Run& run) {
    return Json{{"rounds", run.rounds}, {"peak_bytes", run.peak_bytes}};
  };
  return {{"loop", growth.loop},
          {"short", run_json(growth.shorter)},
          {"long", run_json(growth.longer)},
          {"leaks", growth.leaks()},
          {"failure", growth.failure ? reply_json(*growth.failure) : Json()}};
}

Json answer_json(const Answer& answer) {
  Json object{{"machine", answer.machine}};
  object.update(answer.reply ? reply_json(*answer.reply) : outcome_json(answer.outcome));
  object["steps"] = answer.steps;
  object["max_depth"] = answer.max_depth;
  object["words_copied"] = answer.words_copied;
  return object;
}

Json item_json(const Snapshot::Item& item) {
  Json object{{"text", item.text}};
  if (item.is_delimiter) object["delimiter"] = true;
  if (item.mark_end > item.mark_begin) object["mark"] = {{"begin", item.mark_begin}, {"end", item.mark_end}};
  return object;
}

Json snapshot_json(const StepSnapshot& snapshot) {
  const auto register_json = [](const Snapshot::Register& each) {
    return Json{{"name", each.name}, {"stack", each.is_stack}, {"items", array_of(each.items, item_json)}};
  };
  Json object{{"machine", snapshot.machine},
              {"step", snapshot.step},
              {"rule", snapshot.rule},
              {"registers", array_of(snapshot.configuration.registers, register_json)}};
  if (snapshot.outcome) object.update(outcome_json(*snapshot.outcome));
  return object;
}

Json failure_json(const Failure& failure) {
  return {{"oracle", failure.oracle},
          {"machines", failure.machines},
          {"cause", failure.cause},
          {"configurations", array_of(failure.snapshots, snapshot_json)}};
}

Json finding_json(const Finding& finding) {
  const Failure* const broken = finding.broken_step();
  Json object{{"oracle", finding.failure.oracle},
              {"machines", finding.failure.machines},
              {"cause", finding.failure.cause},
              {"program", print(finding.program.root())},
              {"size", finding.program.size()},
              {"original_size", finding.original_size},
              {"file", text_or_null(finding.file)},
              {"command", text_or_null(finding.command)},
              {"seconds", finding.seconds},
              {"programs", finding.programs},
              {"segment_size", finding.failure.segment_size ? Json(*finding.failure.segment_size) : Json()},
              {"occurrences", finding.occurrences},
              {"runs", array_of(finding.answers, answer_json)},
              {"broken_step", broken != nullptr ? failure_json(*broken) : Json()}};
  if (!finding.sent.empty()) object["sent"] = finding.sent;
  if (!finding.sent_before.empty()) object["sent_before"] = finding.sent_before;
  if (!finding.needs.empty()) object["needs"] = finding.needs;
  if (const std::string summary = summary_of(finding); !summary.empty()) object["summary"] = summary;
  if (!finding.trace.empty()) object["trace"] = finding.trace;
  if (finding.is_flaky) object["flaky"] = true;
  return object;
}

Json tally_json(const Tally& tally) {
  const auto machine_json = [](const Tally::OfMachine& machine) {
    Json rules = Json::object();
    for (const Tally::Rule& rule : machine.rules) rules[rule.name] = rule.count;
    Json reasons = Json::object();
    for (const Reason reason : enum_members<Reason>) {
      if (const std::uint64_t count = machine.undecided_by[index_of(reason)])
        reasons[std::string(name_of(reason))] = count;
    }
    return Json{{"name", machine.name},
                {"programs", machine.programs},
                {"undecided", machine.undecided},
                {"undecided_by", reasons},
                {"rules", rules}};
  };
  const auto oracle_json = [](const Tally::OfOracle& oracle) {
    return Json{{"name", oracle.name},
                {"checks", oracle.checks},
                {"programs", oracle.programs},
                {"failures", oracle.failures},
                {"out_of_memory", oracle.out_of_memory},
                {"skipped", oracle.programs == 0}};
  };
  return {{"programs", tally.programs},
          {"nodes", tally.nodes},
          {"steps", tally.steps},
          {"outcomes",
           {{"value", tally.outcomes[0]}, {"error", tally.outcomes[1]}, {"undecided", tally.outcomes[2]}}},
          {"machines", array_of(tally.machines, machine_json)},
          {"oracles", array_of(tally.oracles, oracle_json)}};
}

Json case_json(const CaseResult& result) {
  const auto undecided_json = [](const auto& run) {
    return Json{{"machine", run.first}, {"reason", name_of(run.second)}};
  };
  return {{"file", result.file},
          {"passed", result.status == Status::passed},
          {"status", name_of(result.status)},
          {"not_sent", result.not_sent},
          {"skipped", result.is_skipped()},
          {"known", result.is_known},
          {"undecided", array_of(result.undecided, undecided_json)},
          {"detail", text_or_null(result.detail)}};
}

Json hunt_json(const Hunt& hunt) {
  const std::optional<Finding>& finding = hunt.finding;
  return {{"name", hunt.fault},
          {"found", finding.has_value()},
          {"seconds", hunt.seconds},
          {"programs", hunt.programs},
          {"size", finding ? Json(finding->program.size()) : Json()},
          {"program", finding ? Json(print(finding->program.root())) : Json()},
          {"oracle", finding ? Json(finding->failure.oracle) : Json()},
          {"found_by_answers", hunt.found_by_answers}};
}

}  // namespace

std::string to_json(const Report& report) {
  const Conclusion conclusion = conclude(report);
  Json object{{"status", name_of(conclusion.status)}};
  if (!report.seeded_faults.empty()) object["seeded_faults"] = report.seeded_faults;
  if (report.seed) object["seed"] = *report.seed;
  if (report.job == Report::Job::replay || report.job == Report::Job::gate) {
    object["passed"] = report.count_cases(Status::passed);
    object["failed"] = report.cases.size() - report.count_cases(Status::passed);
    object["skipped"] = report.count_skipped_cases();
    object["left_out"] = report.left_out;
    object["cases"] = array_of(report.cases, case_json);
  }
  if (report.job == Report::Job::faults) object["faults"] = array_of(report.hunts, hunt_json);
  object["seconds"] = report.seconds;
  if (report.job == Report::Job::campaign) object.update(campaign_json(report));
  object.update(tally_json(report.tally));
  if (!report.enumerated.empty()) object["enumerated"] = report.enumerated;
  if (report.outside) object["against"] = outside_json(*report.outside);
  if (!report.growth.empty()) object["space"] = array_of(report.growth, growth_json);
  if (report.outside || !report.closed.empty()) object["known"] = array_of(report.known(), known_json);
  object["findings"] = array_of(report.findings, finding_json);
  object["problems"] = conclusion.problems;
  return document(object);
}

std::string to_json(const Comparison& comparison) {
  Json findings = Json::array();
  if (comparison.finding) findings.push_back(finding_json(*comparison.finding));
  Json object{{"status", name_of(comparison.status())},
              {"agree", comparison.status() == Status::passed},
              {"dialect", info(comparison.dialect).name},
              {"runs", array_of(comparison.answers, answer_json)},
              {"findings", findings}};
  if (comparison.outside) object["against"] = outside_json(*comparison.outside);
  if (!comparison.seeded_fault.empty()) object["seeded_faults"] = {comparison.seeded_fault};
  object["problems"] = comparison.conclusion().problems;
  return document(object);
}

std::string to_json(const Stage& stage) { return document({{"stage", stage.name}, {"text", stage.text}}); }

std::string to_json(const SuspendedRun& run) {
  Json answer = answer_json(run.answer);
  answer.erase("value");
  answer["outcome"] = "suspended";
  return document({{"status", name_of(Status::passed)},
                   {"agree", true},
                   {"dialect", info(run.dialect).name},
                   {"runs", Json::array({answer})},
                   {"file", run.file},
                   {"bytes", run.bytes}});
}

std::string to_json(const Trace& trace) {
  const auto row_json = [](const Trace::Row& row) {
    return Json{{"left", array_of(row[0], snapshot_json)}, {"right", array_of(row[1], snapshot_json)}};
  };
  return document({{"machines", trace.machines},
                   {"relation", text_or_null(trace.relation)},
                   {"skipped_rows", trace.skipped_rows},
                   {"rows", array_of(trace.rows, row_json)},
                   {"cut_short", trace.is_cut_short},
                   {"outcomes", array_of(trace.outcomes, outcome_json)},
                   {"failure", trace.failure ? failure_json(*trace.failure) : Json()}});
}

std::string to_json(const Probe& probe) {
  const auto attempt_json = [](const Probe::Attempt& attempt) {
    return Json{{"subject", attempt.subject},
                {"program", attempt.program},
                {"expected", outcome_json(attempt.expected)},
                {"got", reply_json(attempt.reply)}};
  };
  return document({{"adapter", probe.adapter},
                   {"programs", probe.programs},
                   {"dialects", probe.dialects},
                   {"without", probe.without},
                   {"order", probe.order()},
                   {"order_seen", probe.order_seen},
                   {"unchecked", probe.unchecked},
                   {"wrong", array_of(probe.wrong, attempt_json)},
                   {"lacking", array_of(probe.lacking, attempt_json)},
                   {"advice", probe.advice},
                   {"lines", probe.lines()}});
}

std::string to_json(const Suite& suite) {
  return document({{"seed", suite.seed},
                   {"dir", suite.folder},
                   {"form", suite.is_through_template ? "template" : "cases"},
                   {"programs", suite.files.size()},
                   {"errors", suite.errors},
                   {"dialects", suite.dialects},
                   {"files", suite.files}});
}

std::string to_json(const Listing& listing) {
  const auto entry_json = [](const Listing::Entry& entry) {
    return Json{{"name", entry.name}, {"summary", entry.summary}};
  };
  Json object;
  object[listing.kind] = array_of(listing.entries, entry_json);
  return document(object);
}

std::string to_json(std::uint64_t seed, std::span<const std::string> programs) {
  return document(
      {{"seed", seed}, {"programs", array_of(programs, [](const std::string& text) { return text; })}});
}

std::string to_json(std::uint64_t seed, const ProgramShapes& shapes) {
  Json rows = Json::array();
  for (std::size_t i = 0; i < behaviour_count; ++i)
    rows.push_back({{"name", behaviours()[i].name}, {"programs", shapes.count(static_cast<Behaviour>(i))}});
  return document(
      {{"seed", seed}, {"programs", shapes.programs()}, {"nodes", shapes.nodes()}, {"shapes", rows}});
}

std::string to_json(const equivalence::Result& result) {
  Json fields{{"distinguished", result.distinction.has_value()},
              {"contexts", result.contexts},
              {"compared", result.compared},
              {"context", result.distinction ? Json(print(result.distinction->context.root())) : Json()},
              {"runs", Json::array()},
              {"dialects", array_of(result.dialects, [](Dialect dialect) { return info(dialect).name; })},
              {"seed", result.seed},
              {"seconds", result.seconds},
              {"status", name_of(result.status())}};
  for (std::size_t side = 0; result.distinction && side < 2; ++side) {
    Json run{{"program", print(result.distinction->programs[side].root())}};
    run.update(outcome_json(result.distinction->outcomes[side]));
    fields["runs"].push_back(run);
  }
  return document(fields);
}

}  // namespace lockstep
