// Writes the man page and the bash completion from the commands' own flags, so that neither can go stale.
//   lockstep_manual MAN_PAGE COMPLETION

#include <algorithm>
#include <cstdio>
#include <map>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "support/files.hpp"

namespace lockstep::cli {
namespace {

struct Described {
  Command::About about;
  Flags flags;
};

std::string replaced(std::string_view text, char old, std::string_view with) {
  std::string result;
  for (const char c : text) result += c == old ? with : std::string_view(&c, 1);
  return result;
}

std::string roff(std::string_view text) {
  return "\\&" + replaced(replaced(replaced(text, '\\', "\\e"), '-', "\\-"), '\'', "\\(aq");
}

bool is_operand(const Flag& flag) { return !flag.name.starts_with('-'); }

std::string man_page(const std::vector<Described>& commands) {
  std::string page = R"(.TH LOCKSTEP 1 "" "lockstep )" LOCKSTEP_VERSION R"(" "User Commands"
.SH NAME
lockstep \- equivalence testing and fuzzing for continuations
.SH SYNOPSIS
.B lockstep
.I COMMAND
.RI [ FLAG ...]
.SH DESCRIPTION
Lockstep generates programs that use shift and reset, call/cc or prompts, and runs them side by side on
abstract machines and on outside implementations.
It compares their configurations step by step, and their answers.
What fails is shrunk and saved.
Results go to standard output; logs and progress go to standard error.
.SH COMMANDS
)";
  for (const auto& [about, flags] : commands) {
    page +=
        fmt::format(".SS {}\n{}.\n.IP\n.EX\n{}\n.EE\n", about.name, roff(about.summary), roff(about.example));
    for (const Flag& flag : flags) {
      const std::string name =
          is_operand(flag) ? "" : "\\fB" + roff(replaced(flag.name, ',', ", ")) + "\\fR ";
      page += fmt::format(".TP\n{}\\fI{}\\fR\n{}\n", name, roff(flag.placeholder), roff(flag.help));
    }
  }
  return page + R"(.SH EXIT STATUS
.IP 0
Something was checked, and nothing was found.
.IP 1
A finding.
.IP 2
Bad usage or bad input.
.IP 3
The job could not be done, or nothing was decided.
.IP 130
Interrupted, after saving and reporting what there was.
.SH ENVIRONMENT
.IP NO_COLOR
If set, nothing is coloured.
.SH SEE ALSO
The manual, in share/doc/lockstep under the prefix of the installation.
)";
}

/// The shell words that offer the values of a flag.
std::string values_for(const Flag& flag) {
  static const std::map<std::string, std::string> lists = {{"--machines", "machines"},
                                                           {"--oracles", "oracles"},
                                                           {"--fault", "faults"},
                                                           {"--dialect", "dialects"},
                                                           {"--against", "adapters"}};
  const std::string& form = flag.placeholder;
  const bool is_path =
      form.find("FILE") != std::string::npos || form.starts_with("PATH") || form.starts_with("DIR");
  std::string words = is_path ? "compopt -o default 2>/dev/null; " : "";
  if (lists.contains(flag.name)) {
    words += fmt::format(R"w(words=$("$1" list {} 2>/dev/null | cut -d ' ' -f 1); )w", lists.at(flag.name));
  } else if (form.find('|') != std::string::npos &&
             std::ranges::none_of(form, [](char c) { return c >= '0' && c <= 'Z'; })) {
    words += fmt::format("words='{}'; ", replaced(form, '|', " "));
  }
  return words + ";;";
}

std::string completion(const std::vector<Described>& commands) {
  std::string names;
  std::string cases;
  for (const auto& [about, flags] : commands) {
    names.append(about.name).append(" ");
    std::string flag_names = "--help";
    std::string operands = ";;";
    cases += fmt::format("    {})\n      case $previous in\n", about.name);
    for (const Flag& flag : flags) {
      if (is_operand(flag)) {
        operands = values_for(flag);
        continue;
      }
      flag_names += " " + replaced(flag.name, ',', " ");
      if (!flag.placeholder.empty())
        cases += fmt::format("        {}) {}\n", replaced(flag.name, ',', "|"), values_for(flag));
    }
    cases += fmt::format("        *) case $word in -*) words='{}' ;; *) {} esac ;;\n      esac ;;\n",
                         flag_names, operands);
  }
  return fmt::format(R"(# shellcheck shell=bash
_lockstep() {{
  local word=$2 previous=$3 words='' earlier=''
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  else
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  # In a list, complete the name after the last comma.
  [[ $word != *,* ]] || earlier=${{word%,*}},
  mapfile -t COMPREPLY < <(compgen -P "$earlier" -W "$words" -- "${{word##*,}}")
}}
complete -F _lockstep lockstep ./lockstep
)",
                     names, cases);
}

}  // namespace
}  // namespace lockstep::cli

int main(int argc, char** argv) try {
  using namespace lockstep::cli;
  if (argc != 3) throw std::runtime_error("usage: lockstep_manual MAN_PAGE COMPLETION");
  const auto commands = all_commands();
  std::vector<Described> described;
  described.reserve(commands.size());
  for (const auto& command : commands) described.push_back({command->about(), flags_of(*command)});
  lockstep::write_file(argv[1], man_page(described));
  lockstep::write_file(argv[2], completion(described));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
