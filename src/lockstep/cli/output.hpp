#pragma once

#include "lockstep/cli/command.hpp"
#include "lockstep/cli/terminal.hpp"
#include "lockstep/reports/json.hpp"
#include "lockstep/reports/text.hpp"

namespace lockstep::cli {

/// --format, and the writing of a result in that format.
class Output {
 public:
  void declare(Flags& flags);
  bool is_json() const { return is_json_; }

  template <class Result>
  void write(const Result& result) const {
    write_output(is_json_ ? to_json(result) : to_text(result, output_style()));
  }

  /// Writes the report, logs what went wrong beside it, and gives its status.
  Status finish(const Report& report) const;

 private:
  bool is_json_ = false;
};

}  // namespace lockstep::cli
