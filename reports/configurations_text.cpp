#include "reports/configurations_text.hpp"

#include <algorithm>

#include "support/terminal_text.hpp"

namespace lockstep {
namespace {

constexpr std::size_t label_width = 9;

/// The end of the longest piece from `begin` that fits, after a space if there is one in its second half.
std::size_t end_of_line(std::string_view text, std::size_t begin, std::size_t width) {
  std::size_t end = begin;
  for (std::size_t used = 0; end < text.size() && used < width;) {
    const std::size_t size = first_character_size(text.substr(end));
    used += display_width(printable(text.substr(end, size)));
    end += size;
  }
  const std::size_t space = text.rfind(' ', end - 1);
  return end < text.size() && space != std::string_view::npos && space > (begin + end) / 2 ? space + 1 : end;
}

void add_item(Lines& lines, std::string_view label, const Snapshot::Item& item, std::size_t width) {
  const std::string_view text = item.text;
  const std::size_t hang = std::max(label_width, label.size() + 1);
  const Ink ink = item.is_delimiter ? Ink::strong : Ink::plain;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    end = end_of_line(text, begin, width - hang - (begin == 0 ? 0 : 2));
    const std::size_t from = std::clamp(item.mark_begin, begin, end);
    const std::size_t to = std::clamp(item.mark_end, from, end);
    Line line(begin == 0 ? label : "", Ink::faint);
    line.pad_to(hang + (begin == 0 ? 0 : 2)).add(text.substr(begin, from - begin), ink);
    const std::size_t before_mark = line.width();
    const Line marked(text.substr(from, to - from), Ink::bad);
    lines.push_back(line.add(marked).add(text.substr(to, end - to), ink));
    if (to > from)
      lines.push_back(Line().pad_to(before_mark).add(std::string(marked.width(), '^'), Ink::bad));
  }
}

/// How many frames one line stands for: three or more that look alike and have no mark, or else one.
std::size_t repeats_from(std::span<const Snapshot::Item> items, std::size_t first) {
  const auto is_alike = [&](const Snapshot::Item& item) {
    return item.text == items[first].text && item.mark_begin == item.mark_end;
  };
  const std::span<const Snapshot::Item> rest = items.subspan(first);
  const auto count = static_cast<std::size_t>(std::ranges::find_if_not(rest, is_alike) - rest.begin());
  return count >= 3 ? count : 1;
}

Lines lines_of(std::span<const StepSnapshot> snapshots, std::size_t width) {
  Lines lines;
  for (const StepSnapshot& snapshot : snapshots) {
    lines.push_back(Line(snapshot.machine, Ink::strong)
                        .add(", step " + with_commas(snapshot.step) + ": ")
                        .add(snapshot.rule, Ink::strong));
    for (const Snapshot::Register& each : snapshot.configuration.registers) {
      if (each.items.empty()) add_item(lines, each.name, {"•"}, width);
      for (std::size_t i = 0, count = 0; i < each.items.size(); i += count) {
        count = repeats_from(each.items, i);
        Snapshot::Item item = each.items[i];
        if (count > 1) item.text += " × " + with_commas(count);
        add_item(lines, i == 0 ? each.name : "", item, width);
      }
    }
    if (snapshot.outcome) add_item(lines, "ends", {shortened(describe(*snapshot.outcome), 2 * width)}, width);
  }
  return lines;
}

}  // namespace

void add_side_by_side(Page& page, std::span<const StepSnapshot> left, std::span<const StepSnapshot> right,
                      bool paired, std::size_t indent) {
  const std::size_t room = std::max<std::size_t>(page.width(), 72) - indent;
  if (!paired) return page.add(lines_of(left, room), indent);
  const std::size_t column = (room - 3) / 2;
  Lines left_lines = lines_of(left, column);
  Lines right_lines = lines_of(right, column);
  left_lines.resize(std::max(left_lines.size(), right_lines.size()));
  right_lines.resize(left_lines.size());
  for (std::size_t i = 0; i < left_lines.size(); ++i) {
    page.add(left_lines[i].pad_to(column).add(" │ ", Ink::faint).add(right_lines[i]), indent);
  }
}

}  // namespace lockstep
