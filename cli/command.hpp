#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "reports/report.hpp"

namespace lockstep::cli {

/// A flag or an operand, as data. Only main.cpp knows the parser, which is slow to compile.
struct Flag {
  /// "--seed" for a flag; a bare word for an operand.
  std::string name;
  /// What stands for its value in the help. Empty for a flag that takes none.
  std::string placeholder;
  std::string help;
  /// Called for each value. Throws InputError for a bad one.
  std::function<void(const std::string&)> take;
  bool repeats = false;
  bool required = false;
  /// For a flag in a shared group: the only commands that have it. Empty means all that declare the group.
  std::vector<std::string_view> only_for;
  /// It is taken as soon as it is read, and so even if another flag turns out to be wrong.
  bool is_urgent = false;
  /// It takes all the words up to the next flag.
  bool takes_many = false;
};

using Flags = std::vector<Flag>;

/// A subcommand: it takes flags, makes one call to the library, and writes a report.
class Command {
 public:
  struct About {
    std::string_view name;
    std::string_view summary;
    std::string_view example;
  };

  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  virtual About about() const = 0;
  virtual void declare(Flags& flags) = 0;
  virtual Status run() = 0;
};

std::vector<std::unique_ptr<Command>> all_commands();

/// The flags that the command declares, less those of a shared group that are for other commands.
Flags flags_of(Command& command);

}  // namespace lockstep::cli
