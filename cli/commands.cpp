#include <algorithm>

#include "cli/command.hpp"

namespace lockstep::cli {

std::unique_ptr<Command> check_command();
std::unique_ptr<Command> gate_command();
std::unique_ptr<Command> run_command();
std::unique_ptr<Command> trace_command();
std::unique_ptr<Command> replay_command();
std::unique_ptr<Command> shrink_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> equiv_command();
std::unique_ptr<Command> faults_command();
std::unique_ptr<Command> probe_command();
std::unique_ptr<Command> export_command();
std::unique_ptr<Command> fuzz_command();
std::unique_ptr<Command> merge_command();
std::unique_ptr<Command> report_command();
std::unique_ptr<Command> promote_command();
std::unique_ptr<Command> list_command();

std::vector<std::unique_ptr<Command>> all_commands() {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make :
       {check_command, gate_command, run_command, trace_command, replay_command, shrink_command,
        generate_command, equiv_command, faults_command, probe_command, export_command, fuzz_command,
        merge_command, report_command, promote_command, list_command}) {
    commands.push_back(make());
  }
  return commands;
}

Flags flags_of(Command& command) {
  Flags flags;
  command.declare(flags);
  std::erase_if(flags, [&](const Flag& flag) {
    return !flag.only_for.empty() && std::ranges::count(flag.only_for, command.about().name) == 0;
  });
  return flags;
}

}  // namespace lockstep::cli
