#include "lockstep/cli/output.hpp"

#include "lockstep/support/spelling.hpp"

namespace lockstep::cli {

void Output::declare(Flags& flags) {
  flags.push_back(
      {"--format", "text|json", "The form of the result (default: text)", [this](const std::string& text) {
         constexpr std::string_view formats[] = {"text", "json"};
         if (text != "text" && text != "json") reject_name("format", text, formats);
         is_json_ = text == "json";
       }});
}

Status Output::finish(const Report& report) const {
  for (const CaseResult& result : report.cases) {
    if (result.status == Status::bad_input) log_error(result.detail);
  }
  write(report);
  for (const std::string& problem : report.problems) log_error(problem);
  return report.status();
}

}  // namespace lockstep::cli
