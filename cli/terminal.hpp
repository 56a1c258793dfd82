#pragma once

#include <string>
#include <string_view>

#include "reports/page.hpp"
#include "support/interruption.hpp"

// Results go to standard output; logs and progress go to standard error.

namespace lockstep::cli {

void set_up_terminal(std::string_view invoked_as);

/// How the user started this program, for the commands that a report shows.
const std::string& invocation();

TextStyle output_style();

/// Throws JobError if it cannot be written.
void write_output(std::string_view text);

void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

/// Redraws a bar on a terminal, `done` going from 0 to 1. Elsewhere it logs the text now and then.
void show_progress(double done, std::string_view text);

/// From now on, SIGINT and SIGTERM ask for a stop. A second one ends the process at once.
void catch_interrupts();

}  // namespace lockstep::cli
