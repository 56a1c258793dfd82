#include <algorithm>

#include <CLI/CLI.hpp>

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "support/errors.hpp"
#include "support/spelling.hpp"

namespace lockstep::cli {
namespace {

void add_flag(CLI::App& app, const Flag& flag) {
  if (flag.placeholder.empty()) {
    app.add_flag_callback(flag.name, [take = flag.take] { take(""); }, flag.help);
    return;
  }
  const auto take_each = [flag](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) flag.take(value);
    } catch (const InputError& error) {
      throw InputError(flag.name + ": " + error.what());
    }
    return true;
  };
  CLI::Option* const option = app.add_option(flag.name, take_each, flag.help);
  option->type_name(flag.placeholder)->required(flag.required)->trigger_on_parse(flag.is_urgent);
  if (!flag.repeats) return;
  option->take_all();
  if (!flag.name.starts_with('-') || flag.takes_many) option->expected(1, -1)->allow_extra_args();
}

/// Rejects unknown arguments. The parser is told to let them through, so that the error can suggest a name.
void reject_leftovers(const CLI::App& app, bool expects_command) {
  const std::vector<std::string> leftovers = app.remaining();
  const auto stray = std::ranges::find_if(leftovers, [](const std::string& word) { return word != "--"; });
  if (stray == leftovers.end()) return;
  const bool is_flag = stray->starts_with('-');
  if (!is_flag && !expects_command) throw InputError("unexpected argument '" + *stray + "'");
  const std::string word = stray->substr(0, stray->find('='));
  if (const CLI::App* const parent = app.get_parent()) {
    for (const CLI::App* other : parent->get_subcommands({})) {
      if (other->get_option_no_throw(word) != nullptr)
        throw InputError(word + " does not apply to " + app.get_name());
    }
  }
  std::vector<std::string> names;
  if (is_flag) {
    for (const CLI::Option* option : app.get_options()) names.push_back(option->get_name());
  } else {
    for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  }
  reject_name(is_flag ? "flag" : "command", word, std::vector<std::string_view>(names.begin(), names.end()));
}

Status parse_and_run(int argc, char** argv) {
  CLI::App app(
      "Lockstep runs abstract machines for continuations side by side, and shrinks what they disagree on.",
      "lockstep");
  app.set_version_flag("--version", "lockstep " LOCKSTEP_VERSION);
  app.require_subcommand(0, 1)->allow_extras();
  const std::vector<std::unique_ptr<Command>> commands = all_commands();
  for (const auto& command : commands) {
    const Command::About about = command->about();
    CLI::App* const parser = app.add_subcommand(std::string(about.name), std::string(about.summary));
    parser->footer("Example:\n  " + std::string(about.example));
    for (const Flag& flag : flags_of(*command)) add_flag(*parser, flag);
  }
  app.footer(
      "Exit status: 0 checked and nothing found, 1 a finding, 2 bad usage or input, 3 not done, 130 "
      "interrupted.");

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Status::passed;
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see --help");
  }
  reject_leftovers(app, app.get_subcommands().empty());
  for (const auto& command : commands) {
    const CLI::App& parser = *app.get_subcommand(std::string(command->about().name));
    if (!parser.parsed()) continue;
    reject_leftovers(parser, false);
    return command->run();
  }
  throw InputError("no command was given\n\n" + app.help());
}

Status guarded(int argc, char** argv) {
  try {
    return parse_and_run(argc, argv);
  } catch (const InputError& error) {
    log_error(error.what());
    return Status::bad_input;
  } catch (const Interrupted&) {
    return Status::interrupted;
  } catch (const std::bad_alloc&) {
    log_error("out of memory");
  } catch (const std::exception& error) {
    log_error(error.what());
  }
  return Status::not_done;
}

}  // namespace
}  // namespace lockstep::cli

int main(int argc, char** argv) {
  lockstep::cli::set_up_terminal(argc > 0 ? argv[0] : "lockstep");
  return static_cast<int>(lockstep::cli::guarded(argc, argv));
}
