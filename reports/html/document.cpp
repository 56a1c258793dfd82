#include "reports/html/document.hpp"

#include <fmt/format.h>

#include "reports/html/assets.hpp"

namespace lockstep::html {
namespace {

/// CMake gives a digest in hexadecimal, and a policy takes it in base 64.
std::string hash_source(const Asset& asset) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const std::string padded = std::string(asset.sha256) + "00";
  std::string text;
  for (std::size_t at = 0; at < padded.size(); at += 3) {
    const std::size_t twelve_bits = std::stoul(padded.substr(at, 3), nullptr, 16);
    text += {digits[twelve_bits / 64], digits[twelve_bits % 64]};
  }
  text.back() = '=';
  return "'sha256-" + text + "'";
}

}  // namespace

void Document::add_section(std::string_view id, std::string_view title, const Markup& content) {
  if (content.empty()) return;
  links_ += {tag("a", {{"href", "#" + std::string(id)}}, title), " "};
  sections_ += {tag("section", {{"id", std::string(id)}}, {tag("h2", title), content}), "\n"};
}

std::string Document::finish() const {
  const Markup masthead = tag("div.masthead", {tag("p", {tag("b", "Lockstep"), " ", verdict_.job}),
                                               tag("nav", {{"aria-label", "Sections"}}, links_)});
  const Markup heading = tag("h1", {tag("strong." + std::string(verdict_.tone), verdict_.word), " ",
                                    tag("span", verdict_.sentence)});
  const Markup title = tag("title", {verdict_.word, ": ", verdict_.sentence, " · Lockstep ", verdict_.job});
  const Markup body{tag("header", {masthead, heading, verdict_.details}), "\n", tag("main", sections_)};
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{}; style-src {}; script-src {}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
{}
<style>{}</style>
</head>
<body>
{}
<script>{}</script>
</body>
</html>
)",
                     "default-src 'none'; base-uri 'none'; form-action 'none'", hash_source(style_sheet),
                     hash_source(script), title.source(), style_sheet.text, body.source(), script.text);
}

}  // namespace lockstep::html
