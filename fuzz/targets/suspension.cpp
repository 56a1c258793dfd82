#include "machines/scapi/suspension.hpp"

#include "fuzz/targets/subject.hpp"
#include "generators/mutation.hpp"
#include "language/parser.hpp"
#include "language/printer.hpp"
#include "support/errors.hpp"

namespace lockstep::fuzzers {
namespace {

/// Fuzzes the reader of suspended continuations, and the machine that resumes them. An input is a program on
/// one line, then a suspension file, whose length and checksum are repaired so that mutants get past them.
class Suspensions final : public Subject {
 public:
  Suspensions(const campaign::Target& target, const Limits& limits)
      : mutator_(target.generator), limits_(limits) {}

  Result test(std::string_view input, campaign::Counters /*counters*/) override {
    const auto [line, file] = parts_of(input);
    bool has_program = false;
    try {
      const Program program = parse_program(line);
      has_program = true;
      scapi::resume(program.root(), scapi::with_checksum_repaired(std::string(file)), limits_);
    } catch (const InputError&) {
      return {.is_tested = has_program};
    }
    return {};
  }

  std::string mutate(std::string_view input, std::size_t room, Choices& choices) override {
    const auto [line, file] = parts_of(input);
    if (file.empty() || line.size() >= room || choices.one_in(16)) return fresh(room, choices);
    return std::string(line) + mutate_bytes(file, room - line.size());
  }

  std::string cross(std::string_view input, std::string_view donor, std::size_t room,
                    Choices& choices) override {
    const auto [line, file] = parts_of(input);
    if (line.size() >= room || !choices.one_in(8)) return "";
    return std::string(line) + splice_bytes(file, parts_of(donor).second, room - line.size(), choices);
  }

 private:
  /// Splits an input into the program's line, with its newline, and the suspension file.
  static std::pair<std::string_view, std::string_view> parts_of(std::string_view input) {
    const std::size_t length = input.find('\n') + 1;
    return {input.substr(0, length), input.substr(length)};
  }

  std::string fresh(std::size_t room, Choices& choices) const {
    constexpr int attempts = 16;
    for (int attempt = 0; attempt < attempts; ++attempt) {
      Arena arena;
      const Expr& program = *mutator_.fresh(arena, choices);
      const std::optional<std::string> file = scapi::suspend(program, limits_).bytes;
      if (!file) continue;
      if (std::string input = print(program) + "\n" + *file; input.size() <= room) return input;
    }
    return "";
  }

  Mutator mutator_;
  Limits limits_;
};

}  // namespace

std::unique_ptr<Subject> suspension_subject(const campaign::Target& target,
                                            const campaign::Settings& settings) {
  return std::make_unique<Suspensions>(target, settings.selection.limits);
}

}  // namespace lockstep::fuzzers
