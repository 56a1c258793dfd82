#include "lockstep/cli/flags.hpp"
#include "lockstep/cli/output.hpp"

namespace lockstep::cli {
namespace {

class RunProgram final : public Command {
 public:
  About about() const override {
    return {"run", "Run one program on every machine that can run it",
            "lockstep run -e '(+ 1 (reset (* 2 (shift k (k (k 5))))))'"};
  }

  void declare(Flags& flags) override {
    program_.declare(flags);
    plan_.declare(flags);
    output_.declare(flags);
  }

  Status run() override {
    const Plan plan = plan_.plan();
    const Comparison comparison = compare(plan, program_.load());
    output_.write(comparison);
    return comparison.status();
  }

 private:
  ProgramFlags program_;
  PlanFlags plan_{fuel_for_written_programs, "answers"};
  Output output_;
};

}  // namespace

std::unique_ptr<Command> run_command() { return std::make_unique<RunProgram>(); }

}  // namespace lockstep::cli
