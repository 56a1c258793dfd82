#include "cli/flags.hpp"
#include "cli/output.hpp"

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
    output_.declare(flags);
  }

  Status run() override {
    const std::shared_ptr<const Adapter> adapter = open_adapter(adapter_, DialectsKey::optional);
    catch_interrupts();
    const Probe result = probe(*adapter, interrupted);
    output_.write(result);
    return result.wrong.empty() ? Status::passed : Status::found;
  }

 private:
  std::string adapter_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> probe_command() { return std::make_unique<ProbeAdapter>(); }

}  // namespace lockstep::cli
