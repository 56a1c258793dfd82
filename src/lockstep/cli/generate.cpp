#include "lockstep/cli/flags.hpp"
#include "lockstep/cli/output.hpp"
#include "lockstep/language/printer.hpp"

namespace lockstep::cli {
namespace {

class Generate final : public Command {
 public:
  About about() const override {
    return {"generate", "Print programs, one a line (10, unless --count is given)",
            "lockstep generate --dialect callcc --size 30 --seed 1"};
  }

  void declare(Flags& flags) override {
    generator_.declare(flags);
    output_.declare(flags);
  }

  Status run() override {
    const Shard& shard = generator_.shard;
    std::vector<std::string> programs;
    Arena arena;
    for (std::uint64_t position = 0; position < shard.share_of(generator_.count.value_or(10)); ++position) {
      arena.release();
      std::string text = print(*generate(arena, generator_.options, shard.number_at(position)));
      output_.is_json() ? programs.push_back(std::move(text)) : write_output(text + "\n");
    }
    if (output_.is_json()) write_output(to_json(generator_.options.seed, programs));
    return Status::passed;
  }

 private:
  GeneratorFlags generator_;
  Output output_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<Generate>(); }

}  // namespace lockstep::cli
