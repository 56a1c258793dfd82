#pragma once

#include <string>
#include <string_view>

#include "reports/html/markup.hpp"

namespace lockstep::html {

/// The top of a page.
struct Verdict {
  std::string_view job;
  /// "good", "bad" or "warning"
  std::string_view tone;
  std::string_view word;
  std::string sentence;
  Markup details;
};

/// A page: its verdict, and then its sections.
class Document {
 public:
  explicit Document(Verdict verdict) : verdict_(std::move(verdict)) {}

  /// Leaves out a section that has no content.
  void add_section(std::string_view id, std::string_view title, const Markup& content);

  /// The whole page, with the style sheet and the script inline, and a content security policy that allows
  /// only those two.
  std::string finish() const;

 private:
  Verdict verdict_;
  Markup links_;
  Markup sections_;
};

}  // namespace lockstep::html
