// All the targets are one program, since each would otherwise link every machine again. It picks one by
// --target=NAME, by the name that it is run under, or by the machine of --fault=MACHINE/NAME.

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include <fmt/format.h>

#include "fuzz/targets/supervised.hpp"
#include "machines/catalogue.hpp"
#include "machines/faults/fault.hpp"
#include "reports/finding_text.hpp"
#include "support/errors.hpp"
#include "support/terminal_text.hpp"

namespace lockstep::fuzzers {
namespace {

/// libFuzzer clears these before each input, and counts them as coverage.
[[gnu::used, gnu::section("__libfuzzer_extra_counters"),
  gnu::aligned(64)]] std::uint8_t extra_counters[campaign::behaviour_counters];

struct Arguments {
  std::string target;
  campaign::Settings settings;
  bool is_supervised = false;
  bool is_guided = true;
  bool lists_targets = false;
};

/// Parses the flags that start with two dashes. libFuzzer ignores them, and reads those with one dash.
Arguments arguments_from(std::span<char* const> words) {
  constexpr std::string_view own_name = "lockstep-fuzz-";
  Arguments arguments;
  const std::string_view path = words[0];
  const std::string_view name = path.substr(path.rfind('/') + 1);
  if (name.starts_with(own_name)) arguments.target = name.substr(own_name.size());
  for (const std::string_view word : words.subspan(1)) {
    if (word.starts_with("--target=")) {
      arguments.target = word.substr(word.find('=') + 1);
    } else if (word == campaign::supervised_flag) {
      arguments.is_supervised = true;
    } else if (word == "--unguided") {
      arguments.is_guided = false;
    } else if (word == "--list-targets") {
      arguments.lists_targets = true;
    } else if (word == "--") {
      // OSS-Fuzz puts this before libFuzzer's own flags.
    } else if (word.starts_with("--") && !arguments.settings.take(word)) {
      throw InputError(fmt::format("there is no flag {}; flags with a value are written --name=value", word));
    }
  }
  const std::string& fault = arguments.settings.selection.fault;
  if (arguments.target.empty() && !fault.empty())
    arguments.target = machine_named(fault_named(fault).machine_name()).family;
  return arguments;
}

std::unique_ptr<Subject> subject_for(const Arguments& arguments) {
  if (arguments.target.empty()) throw InputError("give --target=NAME; --list-targets shows the names");
  const campaign::Target target = campaign::target_named(arguments.settings, arguments.target);
  if (target.name == reader_target) return reader_subject(target);
  if (target.name == suspension_target) return suspension_subject(target, arguments.settings);
  return machines_subject(target, arguments.settings, arguments.is_guided);
}

/// Never destroyed: libFuzzer may call `exit` from a signal handler, in the middle of a test.
Subject* the_subject = nullptr;
Supervised* supervised = nullptr;

void start(const Arguments& arguments) {
  if (arguments.lists_targets) {
    for (const campaign::Target& target : campaign::all_targets(arguments.settings))
      fmt::print("{}\n", target.name);
    std::fflush(stdout);
    std::_Exit(0);
  }
  the_subject = finish_subject(subject_for(arguments)).release();
  if (arguments.is_supervised) supervised = new Supervised(arguments.target, *the_subject);
}

/// Outside a campaign, a target reports a finding as libFuzzer expects: by crashing.
[[noreturn]] void abort_on(const Finding& finding) {
  Page page({});
  add_finding(page, finding);
  fmt::print(stderr, "{}", page.text());
  std::abort();
}

std::string_view text_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

std::size_t hand_over(const std::string& bytes, std::uint8_t* data, std::size_t room) {
  return bytes.copy(reinterpret_cast<char*>(data), room);
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  try {
    start(arguments_from({*argv, static_cast<std::size_t>(*argc)}));
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", printable(error.what()));
    std::_Exit(2);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr int not_for_the_corpus = -1;
  const std::string_view input = text_of(data, size);
  const Subject::Result result = supervised != nullptr ? supervised->test(input, extra_counters)
                                                       : the_subject->test(input, extra_counters);
  if (supervised == nullptr && !result.cause.empty()) {
    if (const auto record = the_subject->sighting()) abort_on(record->finding);
  }
  return result.is_tested && result.cause.empty() ? 0 : not_for_the_corpus;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t max_size,
                                               unsigned seed) {
  if (supervised != nullptr) {
    if (const auto input = supervised->next_starting_input()) return hand_over(*input, data, max_size);
  }
  Choices choices(seed, 0);
  const std::string mutant = the_subject->mutate(text_of(data, size), max_size, choices);
  return mutant.empty() ? 0 : hand_over(mutant, data, max_size);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* data, std::size_t size,
                                                 const std::uint8_t* donor, std::size_t donor_size,
                                                 std::uint8_t* out, std::size_t max_size, unsigned seed) {
  if (supervised != nullptr) {
    if (const auto input = supervised->next_starting_input()) return hand_over(*input, out, max_size);
  }
  Choices choices(seed, 1);
  return hand_over(the_subject->cross(text_of(data, size), text_of(donor, donor_size), max_size, choices),
                   out, max_size);
}

// The sanitizers look these up by name. A small quarantine and short stacks keep a long run's memory level.
extern "C" const char* asan_options() __asm__("__asan_default_options");
extern "C" const char* asan_options() { return "quarantine_size_mb=32:malloc_context_size=8"; }
extern "C" const char* ubsan_options() __asm__("__ubsan_default_options");
extern "C" const char* ubsan_options() { return "print_stacktrace=1"; }

}  // namespace lockstep::fuzzers
