#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "fuzz/suite.hpp"
#include "support/errors.hpp"

namespace lockstep::cli {
namespace {

class ExportSuite final : public Command {
 public:
  About about() const override {
    return {"export", "Write a conformance suite: programs with their results (200, unless --count is given)",
            "lockstep export --dir suite --dialect shift,callcc --seed 1"};
  }

  void declare(Flags& flags) override {
    flags.push_back(folder_flag("--dir", "Where the suite goes", options_.folder));
    flags.push_back({"--against", "NAME|FILE.toml",
                     "Keep to what this adapter has, and in file mode write through its template",
                     [this](const std::string& text) { against_ = text; }});
    generator_.options.max_size = default_size;
    generator_.declare(flags);
    output_.declare(flags);
  }

  Status run() override {
    if (against_) options_.against = open_adapter(*against_);
    options_.generator = generator_.options;
    options_.count = generator_.count.value_or(options_.count);
    options_.shard = generator_.shard;
    options_.interrupted = interrupted;
    catch_interrupts();
    const Suite suite = export_suite(options_);
    output_.write(suite);
    if (interrupted()) return Status::interrupted;
    if (suite.files.size() < options_.shard.share_of(options_.count))
      log_warning("these flags allow no more programs that differ in their forms; a greater --size does");
    return suite.files.empty() ? Status::not_done : Status::passed;
  }

 private:
  static constexpr std::uint32_t default_size = 80;

  GeneratorFlags generator_;
  SuiteOptions options_;
  std::optional<std::string> against_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<ExportSuite>(); }

}  // namespace lockstep::cli
