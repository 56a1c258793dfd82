#include <algorithm>

#include <fmt/format.h>

#include "reports/finding_trace.hpp"
#include "reports/html/sections.hpp"
#include "reports/page.hpp"
#include "reports/shown_answers.hpp"

namespace lockstep::html {
namespace {

/// The most steps shown for one machine between two compared pairs.
constexpr std::size_t longest_stretch = 24;
constexpr std::size_t longest_ending = 300;

/// A configuration, and the first position of the stepper at which it is on show.
struct Cue {
  const StepSnapshot* snapshot;
  std::size_t position;
};

struct Timeline {
  std::array<std::vector<Cue>, 2> sides;
  /// A character for each position: '=' at a compared pair, '!' at the break, and '.' elsewhere.
  std::string positions;
  /// The steps between two compared pairs that there was no room for.
  std::size_t steps_left_out = 0;
};

/// A pair is not compared once one of its machines has met a limit.
bool was_compared(const Trace::Row& row) {
  return std::ranges::none_of(row, [](const std::vector<StepSnapshot>& side) {
    const std::optional<Outcome> outcome = side.empty() ? std::nullopt : side.back().outcome;
    return outcome && is_machine_limit(outcome->reason);
  });
}

Timeline timeline_of(const Trace& trace) {
  Timeline timeline;
  for (const Trace::Row& row : trace.rows) {
    const std::size_t length = std::min(std::max(row[0].size(), row[1].size()), longest_stretch);
    if (length == 0) continue;
    for (std::size_t side = 0; side < row.size(); ++side) {
      const std::size_t shown = std::min(row[side].size(), length);
      timeline.steps_left_out += row[side].size() - shown;
      // The sides arrive together, so a mark appears only once both have reached the pair.
      for (std::size_t i = 0; i < shown; ++i) {
        timeline.sides[side].push_back({i + 1 < shown ? &row[side][i] : &row[side].back(),
                                        timeline.positions.size() + length - shown + i});
      }
    }
    timeline.positions.append(length - 1, '.')
        .append(!trace.relation.empty() && was_compared(row) ? "=" : ".");
  }
  if (ends_at_break(trace)) timeline.positions.back() = '!';
  return timeline;
}

Markup marked(const Snapshot::Item& item) {
  const std::string_view text = item.text;
  const std::size_t end = std::min(item.mark_end, text.size());
  if (item.mark_begin >= end) return text;
  return {text.substr(0, item.mark_begin), tag("mark", text.substr(item.mark_begin, end - item.mark_begin)),
          text.substr(end)};
}

/// How many frames on top of this stack were not there a step ago.
std::size_t pushed_since(const StepSnapshot* before, const Snapshot::Register& now) {
  if (before == nullptr) return 0;
  const std::vector<Snapshot::Register>& registers = before->configuration.registers;
  const auto old = std::ranges::find(registers, now.name, &Snapshot::Register::name);
  if (old == registers.end()) return now.items.size();
  const auto same = [](const Snapshot::Item& a, const Snapshot::Item& b) { return a.text == b.text; };
  const auto kept =
      std::mismatch(now.items.rbegin(), now.items.rend(), old->items.rbegin(), old->items.rend(), same);
  return static_cast<std::size_t>(now.items.rend() - kept.first);
}

Markup register_value(const Snapshot::Register& each, const StepSnapshot* before) {
  if (each.items.empty()) return tag("i", "empty");
  if (!each.is_stack) return marked(each.items.front());
  const std::size_t pushed = pushed_since(before, each);
  Markup frames;
  for (std::size_t i = 0; i < each.items.size(); ++i) {
    const Snapshot::Item& item = each.items[i];
    frames += tag(fmt::format("li{}{}", item.is_delimiter ? ".delimiter" : "", i < pushed ? ".new" : ""),
                  marked(item));
  }
  return tag("ol", frames);
}

Markup configuration(const StepSnapshot& snapshot, const StepSnapshot* before) {
  Markup registers;
  for (const Snapshot::Register& each : snapshot.configuration.registers)
    registers += {tag("dt", each.name), tag("dd", register_value(each, before))};
  if (snapshot.outcome)
    registers +=
        {tag("dt", "ends"), tag("dd", tag("b", shortened(describe(*snapshot.outcome), longest_ending)))};
  return {tag("p", {tag("b", snapshot.machine), " ", tag("span", "step " + with_commas(snapshot.step)), " ",
                    tag("code", snapshot.rule)}),
          tag("dl", registers)};
}

Markup column(std::span<const Cue> cues, std::size_t opening, bool is_right) {
  Markup snapshots;
  for (std::size_t i = 0; i < cues.size(); ++i) {
    const bool is_shown =
        cues[i].position <= opening && (i + 1 == cues.size() || cues[i + 1].position > opening);
    snapshots +=
        tag("div.snapshot", {{"data-from", std::to_string(cues[i].position)}, {"hidden", "", !is_shown}},
            configuration(*cues[i].snapshot, i > 0 ? cues[i - 1].snapshot : nullptr));
  }
  return tag(is_right ? "div.side.right" : "div.side", snapshots);
}

/// A mark under the slider for each capture and each resume. Machines have different names for those rules.
Markup marks(const Timeline& timeline) {
  constexpr std::string_view captures[] = {"shift",   "control", "shift0", "control0",
                                           "call/cc", "callcc",  "take",   "take-subcont"};
  constexpr std::string_view resumes[] = {"resume",     "jump",         "push",
                                          "push-delim", "push-subcont", "push-delim-subcont"};
  Markup all;
  for (const Cue& cue : timeline.sides[0]) {
    const bool is_capture = std::ranges::count(captures, cue.snapshot->rule) > 0;
    if (!is_capture && std::ranges::count(resumes, cue.snapshot->rule) == 0) continue;
    const double place =
        100.0 * static_cast<double>(cue.position) / static_cast<double>(timeline.positions.size() - 1);
    all += tag(
        is_capture ? "text.capture" : "text.resume", {{"x", fmt::format("{:.1f}%", place)}, {"y", "9"}},
        {tag("title", fmt::format("{} at step {}", is_capture ? "capture" : "resume", cue.snapshot->step)),
         is_capture ? "▲" : "●"});
  }
  return all.empty() ? all : tag("svg.marks", {{"aria-hidden", "true"}, {"height", "10"}}, all);
}

Markup controls(const Timeline& timeline, std::size_t opening, bool has_break) {
  const auto button = [](const char* move, const char* label, const char* face) {
    return tag("button", {{"type", "button"}, {"data-move", move}, {"aria-label", label}}, face);
  };
  return tag(
      "div.controls", {{"hidden", ""}},
      {button("first", "First step", "First"), button("previous", "Previous step", "←"),
       button("next", "Next step", "→"),
       tag("div.track", {tag("input",
                             {{"type", "range"},
                              {"aria-label", "Step"},
                              {"autocomplete", "off"},
                              {"max", std::to_string(timeline.positions.size() - 1)},
                              {"value", std::to_string(opening)}},
                             {}),
                         marks(timeline)}),
       has_break ? button("last", "Break: the last step", "Break") : button("last", "Last step", "Last")});
}

/// The line over the configurations, for each kind of position. The script shows the one that applies.
Markup captions(const Trace& trace, const Timeline& timeline, char opening) {
  const auto caption = [&](char kind, std::string_view selector, const Markup& words) {
    if (timeline.positions.find(kind) == std::string::npos) return Markup();
    return tag(selector, {{"data-at", std::string(1, kind)}, {"hidden", "", kind != opening}}, words);
  };
  const char* unrelated = trace.machines.size() > 1
                              ? "No relation joins these two: each takes one step at a time."
                              : "One machine, a step at a time.";
  Markup all{caption('.', "p.caption",
                     trace.relation.empty() ? unrelated : "On the way to the next pair that is compared."),
             caption('=', "p.caption.good", {tag("b", trace.relation), " holds for this pair."})};
  if (trace.failure)
    all += caption('!', "p.caption.bad",
                   {tag("b", trace.failure->oracle), " breaks here: ", trace.failure->cause});
  return all;
}

Markup key_to_the_notation() {
  const auto entry = [](const char* sign, const char* meaning) {
    return Markup{tag("dt", sign), tag("dd", meaning)};
  };
  return tag("details.key",
             {tag("summary", "Key to the notation"),
              tag("dl", {entry("□", "where a frame waits for a value"), entry("⟨□⟩", "a delimiter"),
                         entry("•", "an empty context"),
                         entry("eval, where", "the expression that is being evaluated, and its variables"),
                         entry("value, cont", "a value on its way to the top frame"),
                         entry("▲ ●", "under the slider: a capture, and a resume"),
                         entry("%name", "a constant or a variable that lowering has added"),
                         entry("pushP, takeSC, pushSC",
                               "push a prompt; take the frames up to it; push them back")})});
}

Markup footnote(const Trace& trace, const Timeline& timeline, bool can_move) {
  Markup words;
  if (trace.skipped_rows > 0) words += "Earlier steps are left out. ";
  if (timeline.steps_left_out > 0)
    words += {count_of(timeline.steps_left_out, "step"), " between pairs left out. "};
  if (trace.is_cut_short) words += "Later steps are left out: the run goes on after the last one shown. ";
  words += "Stacks have their top first; a heavy line is a delimiter, and a tinted frame is new. ";
  if (can_move)
    words += tag("span.keys", {{"hidden", ""}}, {tag("kbd", "←"), " ", tag("kbd", "→"), " to step."});
  return tag("p.note", words);
}

}  // namespace

Markup stepper(const Trace& trace, const Finding* finding) {
  const Timeline timeline = timeline_of(trace);
  if (timeline.positions.empty()) return {};
  const std::size_t last = timeline.positions.size() - 1;
  const bool has_break = timeline.positions.back() == '!';
  const std::size_t opening = has_break ? last : 0;
  Markup columns;
  std::string label = "Steps of";
  for (std::size_t side = 0; side < trace.machines.size(); ++side) {
    columns +=
        column(timeline.sides[side], opening, finding != nullptr && !accuses(*finding, trace.machines[side]));
    label += (side == 0 ? " " : " and ") + trace.machines[side];
  }
  return {tag("div.stepper",
              {{"role", "group"},
               {"aria-label", label},
               {"tabindex", "0"},
               {"data-positions", timeline.positions}},
              {last > 0 ? controls(timeline, opening, has_break) : Markup(),
               captions(trace, timeline, timeline.positions[opening]), tag("div.sides", columns),
               tag("p.spoken", {{"role", "status"}}, {})}),
          footnote(trace, timeline, last > 0), key_to_the_notation()};
}

}  // namespace lockstep::html
