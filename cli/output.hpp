#pragma once

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "reports/json.hpp"
#include "reports/text.hpp"

namespace lockstep::cli {

/// --format, and the writing of a result in that format.
class Output {
 public:
  void declare(Flags& flags);
  /// --html and --junit, for a command that ends with `finish`. Until then the files say that the job has not
  /// finished.
  void declare_report_files(Flags& flags, Report::Job job);
  bool is_json() const { return is_json_; }

  template <class Result>
  void write(const Result& result) const {
    write_output(is_json_ ? to_json(result) : to_text(result, output_style()));
  }

  /// Writes the report in each form that was asked for, logs what went wrong beside it, and gives its status.
  /// A file that cannot be written is one more problem. `plan` is the one that the job ran under, if it had
  /// one.
  Status finish(Report report, const Plan* plan = nullptr) const;

 private:
  bool is_json_ = false;
  std::optional<std::string> html_;
  std::optional<std::string> junit_;
};

}  // namespace lockstep::cli
