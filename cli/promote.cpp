#include "fuzz/campaign/promote.hpp"

#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "cli/quantities.hpp"
#include "support/terminal_text.hpp"

namespace lockstep::cli {
namespace {

class Promote final : public Command {
 public:
  About about() const override {
    return {"promote", "Copy a campaign's findings into the corpus, and print the new files",
            "lockstep promote nightly --coverage 100"};
  }

  void declare(Flags& flags) override {
    flags.push_back(folder_flag("dir", "The campaign's folder", folder_));
    flags.push_back(folder_flag("--into", "The corpus (default: corpus)", corpus_));
    flags.push_back({"--coverage", "N", "Copy also the N programs that add most to what the corpus covers",
                     [this](const std::string& text) { most_for_coverage_ = parse_number(text); }});
  }

  Status run() override {
    const campaign::Folder folder(folder_);
    const std::size_t findings = print_files(campaign::promote_findings(folder, corpus_));
    const std::size_t programs = print_files(campaign::promote_coverage(folder, corpus_, most_for_coverage_));
    log_info(count_of(findings, "finding") + " and " + count_of(programs, "other program") + " added to " +
             corpus_);
    if (const std::size_t pending = folder.findings(campaign::Shelf::pending).size(); pending > 0)
      log_warning("left out " + count_of(pending, "finding") + " that the campaign has yet to shrink");
    const std::vector<campaign::Folder::Damage> damage = folder.damage();
    for (const auto& each : damage) log_error(each.message);
    return damage.empty() ? Status::passed : Status::not_done;
  }

 private:
  static std::size_t print_files(const std::vector<std::string>& files) {
    for (const std::string& file : files) write_output(printable(file) + "\n");
    return files.size();
  }

  std::string folder_;
  std::string corpus_ = "corpus";
  std::size_t most_for_coverage_ = 0;
};

}  // namespace

std::unique_ptr<Command> promote_command() { return std::make_unique<Promote>(); }

}  // namespace lockstep::cli
