#include "fuzz/campaign/merge.hpp"

#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "fuzz/campaign/fuzzer.hpp"

namespace lockstep::cli {
namespace {

class Merge final : public Command {
 public:
  About about() const override {
    return {"merge", "Join campaigns, and shards of check", "lockstep merge monday tuesday --dir week"};
  }

  void declare(Flags& flags) override {
    flags.push_back({.name = "sources",
                     .placeholder = "DIR|FILE",
                     .help = "Campaigns, or files with what 'check --format json' printed",
                     .take = [this](const std::string& path) { sources_.push_back(path); },
                     .repeats = true,
                     .required = true});
    flags.push_back(
        folder_flag("--dir", "The campaign to add them to, which is made if there is none", folder_));
    output_.declare(flags);
    output_.declare_report_files(flags, Report::Job::campaign);
  }

  Status run() override {
    return output_.finish(campaign::merge(sources_, folder_, campaign::replayers_for(invocation())));
  }

 private:
  std::vector<std::string> sources_;
  std::string folder_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> merge_command() { return std::make_unique<Merge>(); }

}  // namespace lockstep::cli
