#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "fuzz/campaign/fuzzer.hpp"
#include "fuzz/campaign/summary.hpp"

namespace lockstep::cli {
namespace {

class ReportCampaign final : public Command {
 public:
  About about() const override {
    return {"report", "Summarise a campaign, even one that is running", "lockstep report nightly"};
  }

  void declare(Flags& flags) override {
    flags.push_back(folder_flag("dir", "The campaign's folder", folder_));
    output_.declare(flags);
    output_.declare_report_files(flags, Report::Job::campaign);
  }

  Status run() override {
    return output_.finish(
        campaign::summarise(campaign::Folder(folder_), campaign::replayers_for(invocation())));
  }

 private:
  std::string folder_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> report_command() { return std::make_unique<ReportCampaign>(); }

}  // namespace lockstep::cli
