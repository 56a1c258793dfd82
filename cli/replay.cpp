#include "fuzz/replay.hpp"

#include "cli/flags.hpp"
#include "cli/output.hpp"

namespace lockstep::cli {
namespace {

class ReplayCases final : public Command {
 public:
  About about() const override {
    return {"replay", "Run case files under the oracles and their own expectations",
            "lockstep replay corpus"};
  }

  void declare(Flags& flags) override {
    flags.push_back({.name = "paths",
                     .placeholder = "PATH",
                     .help = "Case files, or folders of them at any depth",
                     .take = [this](const std::string& path) { paths_.push_back(path); },
                     .repeats = true,
                     .required = true});
    plan_.declare(flags);
    flags.push_back(jobs_flag(most_jobs_));
    flags.back().help = "The most cores to use; replay uses one";
    output_.declare(flags);
    output_.declare_report_files(flags, Report::Job::replay);
  }

  Status run() override {
    const Lineup lineup = plan_.lineup();
    catch_interrupts();
    return output_.finish(replay(lineup, paths_, {plan_.replay_command(), interrupted}), &lineup.plan);
  }

 private:
  std::vector<std::string> paths_;
  PlanFlags plan_{fuel_for_written_programs};
  unsigned most_jobs_ = 1;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> replay_command() { return std::make_unique<ReplayCases>(); }

}  // namespace lockstep::cli
