#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "support/errors.hpp"

namespace lockstep::cli {
namespace {

class ProbeAdapter final : public Command {
 public:
  About about() const override {
    return {"probe", "Find out what an outside implementation has, and print the lines for its adapter file",
            "lockstep probe examples/own-interpreter/adapter.toml"};
  }

  void declare(Flags& flags) override {
    flags.push_back({.name = "adapter",
                     .placeholder = "FILE.toml|NAME",
                     .help = "The adapter; its command, and its mode or template, are all that it needs yet",
                     .take = [this](const std::string& text) { adapter_ = text; },
                     .required = true});
    flags.push_back({"--write", "", "Put the lines into the file, and keep the rest of it",
                     [this](const std::string&) { writes_ = true; }});
    flags.push_back({"--verbose", "", "Show the program and the reply for each thing that it lacks",
                     [this](const std::string&) { is_verbose_ = true; }});
    output_.declare(flags);
  }

  Status run() override {
    const std::shared_ptr<const Adapter> adapter = open_adapter(adapter_, DialectsKey::optional);
    if (writes_ && adapter->unpacked)
      throw InputError("--write needs a file, and " + adapter_ + " is a shipped adapter");
    catch_interrupts();
    Probe result = probe(*adapter, interrupted);
    result.is_verbose = is_verbose_;
    if (writes_) {
      write_adapter_lines(adapter_, result.keys());
      result.written_to = adapter_;
    }
    output_.write(result);
    return result.wrong.empty() ? Status::passed : Status::found;
  }

 private:
  std::string adapter_;
  bool writes_ = false;
  bool is_verbose_ = false;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> probe_command() { return std::make_unique<ProbeAdapter>(); }

}  // namespace lockstep::cli
