#include "cli/output.hpp"

#include <filesystem>

#include "cli/report_file.hpp"
#include "reports/html.hpp"
#include "reports/junit.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/spelling.hpp"

namespace lockstep::cli {

void Output::declare(Flags& flags) {
  flags.push_back(
      {"--format", "text|json", "The form of the result (default: text)", [this](const std::string& text) {
         constexpr std::string_view formats[] = {"text", "json"};
         if (text != "text" && text != "json") reject_name("format", text, formats);
         is_json_ = text == "json";
       }});
}

void Output::declare_report_files(Flags& flags, Report::Job job) {
  for (Flag flag : {report_file_flag("--html", "Also write the report as one page for a browser", html_),
                    report_file_flag("--junit", "Also write the report as JUnit XML", junit_)}) {
    flag.take = [this, job, is_html = flag.name == "--html", take = flag.take](const std::string& path) {
      take(path);
      const auto place = [](const std::string& name) {
        return std::filesystem::absolute(name).lexically_normal();
      };
      if (html_ && junit_ && place(*html_) == place(*junit_)) throw InputError("--html names the same file");
      const Report unfinished{
          .job = job,
          .problems = {
              "this run has not finished: it is still going, or it failed to start, or it was killed"}};
      replace_stale_report(path, is_html ? to_html(unfinished, nullptr) : to_junit(unfinished));
    };
    flag.is_urgent = true;
    flags.push_back(std::move(flag));
  }
}

Status Output::finish(Report report, const Plan* plan) const {
  const auto write_to = [&](const std::optional<std::string>& path, const auto& render) {
    try {
      if (path) write_file(*path, render());
    } catch (const std::exception& error) {
      report.problems.emplace_back(error.what());
    }
  };
  write_to(html_, [&] { return to_html(report, plan); });
  write_to(junit_, [&] { return to_junit(report); });
  for (const CaseResult& result : report.cases) {
    if (result.status == Status::bad_input) log_error(result.detail);
  }
  write(report);
  const Conclusion conclusion = conclude(report);
  for (const std::string& problem : conclusion.problems) log_error(problem);
  return conclusion.status;
}

}  // namespace lockstep::cli
