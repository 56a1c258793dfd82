#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

namespace lockstep::html {

struct Attribute {
  std::string_view name;
  std::string value;
  bool is_present = true;
};

/// A piece of HTML. A string is always escaped on conversion, so text cannot turn into markup.
class Markup {
 public:
  Markup() = default;
  Markup(std::string_view text);
  Markup(const std::string& text);
  Markup(const char* text);
  Markup(std::initializer_list<Markup> pieces);

  Markup& operator+=(const Markup& more);
  bool empty() const { return source_.empty(); }
  const std::string& source() const { return source_; }

  friend Markup tag(std::string_view selector, std::initializer_list<Attribute> attributes,
                    const Markup& content);

 private:
  std::string source_;
};

/// `selector` is an element's name and then its classes, as in "td.number". It is never a user's text.
Markup tag(std::string_view selector, std::initializer_list<Attribute> attributes, const Markup& content);
Markup tag(std::string_view selector, const Markup& content);

/// A table that scrolls sideways if it must. A heading that starts with '>' is set to the right.
Markup table(std::string_view label, std::initializer_list<std::string_view> headings, const Markup& rows);

/// A term and its description, for a `dl`.
Markup fact(std::string_view term, const Markup& description);

/// Text under a heading, line for line and cut to a bounded length. Nothing if the text is empty.
Markup excerpt(std::string_view heading, std::string_view text);

/// "0.25 s", "12 min 5 s", "8 h 0 min"
std::string duration(double seconds);

}  // namespace lockstep::html
