#include <algorithm>

#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "cli/quantities.hpp"
#include "fuzz/hunt.hpp"
#include "machines/catalogue.hpp"
#include "support/errors.hpp"

namespace lockstep::cli {
namespace {

class HuntFaults final : public Command {
 public:
  About about() const override {
    return {"faults", "Hunt each seeded fault, to show what the generators and oracles would notice",
            "lockstep faults --machines subst --seed 1"};
  }

  void declare(Flags& flags) override {
    const auto add_machines = [this](const std::string& text) {
      for (const std::string& name : parse_names(text)) {
        const auto fault = std::ranges::find(all_faults(), name, &Fault::place);
        machines_.push_back(fault != all_faults().end() ? fault->place() : machine_named(name).name);
      }
    };
    flags.push_back({"--machines", "M,...",
                     "Hunt only the faults in these machines, or in lower, delta or translation",
                     add_machines, true});
    flags.push_back({"--fault", "MACHINE/NAME", "Hunt only this fault",
                     [this](const std::string& text) { faults_.push_back(fault_named(text)); }, true});
    generator_.declare(flags);
    flags.push_back({"--time", "30s|10m|8h",
                     "How long to hunt each fault (default: 10s, unless --count is given)",
                     [this](const std::string& text) { options_.seconds = parse_duration(text); }});
    flags.push_back(jobs_flag(options_.jobs));
    output_.declare(flags);
    output_.declare_report_files(flags, Report::Job::faults);
  }

  Status run() override {
    if (faults_.empty()) faults_.assign(all_faults().begin(), all_faults().end());
    std::erase_if(faults_, [&](const Fault& fault) {
      return !machines_.empty() && std::ranges::count(machines_, fault.place()) == 0;
    });
    if (faults_.empty())
      throw InputError("no seeded fault is both among those asked for and in those machines");
    generator_.apply_to(options_);
    options_.on_progress = [](const Progress& progress) {
      show_progress(progress.done, count_of(progress.findings, "fault") + " hunted");
    };
    catch_interrupts();
    return output_.finish(hunt(faults_, options_));
  }

 private:
  std::vector<Fault> faults_;
  std::vector<std::string_view> machines_;
  GeneratorFlags generator_;
  CheckOptions options_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> faults_command() { return std::make_unique<HuntFaults>(); }

}  // namespace lockstep::cli
