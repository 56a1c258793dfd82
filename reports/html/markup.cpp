#include "reports/html/markup.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "reports/page.hpp"
#include "support/terminal_text.hpp"

namespace lockstep::html {

Markup::Markup(std::string_view text) {
  for (const char byte : printable(text)) {
    switch (byte) {
      case '&': source_ += "&amp;"; break;
      case '<': source_ += "&lt;"; break;
      case '>': source_ += "&gt;"; break;
      case '"': source_ += "&quot;"; break;
      default: source_ += byte;
    }
  }
}

Markup::Markup(const std::string& text) : Markup(std::string_view(text)) {}

Markup::Markup(const char* text) : Markup(std::string_view(text)) {}

Markup::Markup(std::initializer_list<Markup> pieces) {
  for (const Markup& piece : pieces) *this += piece;
}

Markup& Markup::operator+=(const Markup& more) {
  source_ += more.source_;
  return *this;
}

Markup tag(std::string_view selector, std::initializer_list<Attribute> attributes, const Markup& content) {
  const std::string_view name = selector.substr(0, selector.find('.'));
  Markup element;
  std::string& out = element.source_;
  out.append("<").append(name);
  if (name.size() < selector.size()) {
    std::string classes(selector.substr(name.size() + 1));
    std::ranges::replace(classes, '.', ' ');
    out.append(" class=\"").append(classes).append("\"");
  }
  for (const Attribute& attribute : attributes) {
    if (!attribute.is_present) continue;
    out.append(" ").append(attribute.name);
    if (!attribute.value.empty()) out.append("=\"").append(Markup(attribute.value).source_).append("\"");
  }
  out.append(">").append(content.source_);
  if (name != "input") out.append("</").append(name).append(">");
  return element;
}

Markup tag(std::string_view selector, const Markup& content) { return tag(selector, {}, content); }

Markup table(std::string_view label, std::initializer_list<std::string_view> headings, const Markup& rows) {
  Markup head;
  for (const std::string_view heading : headings)
    head += heading.starts_with('>') ? tag("th.number", heading.substr(1)) : tag("th", heading);
  return tag("div.scrolls", {{"role", "group"}, {"aria-label", std::string(label)}, {"tabindex", "0"}},
             tag("table", {tag("thead", tag("tr", head)), tag("tbody", rows)}));
}

Markup fact(std::string_view term, const Markup& description) {
  return tag("div", {tag("dt", term), tag("dd", description)});
}

Markup excerpt(std::string_view heading, std::string_view text) {
  constexpr std::size_t longest_excerpt = 8000;
  if (text.empty()) return {};
  return {tag("h4", heading), tag("pre.program", shortened(text, longest_excerpt))};
}

std::string duration(double seconds) {
  if (seconds < 60) return fmt::format("{:.2f} s", seconds);
  const long whole = std::lround(seconds);
  return whole < 3600 ? fmt::format("{} min {} s", whole / 60, whole % 60)
                      : fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace lockstep::html
