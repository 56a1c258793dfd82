#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "fuzz/campaign/feedback.hpp"
#include "fuzz/campaign/records.hpp"
#include "fuzz/campaign/targets.hpp"

namespace lockstep::fuzzers {

/// What a target tests, and how it makes new inputs. Only driver.cpp and bytes.cpp know libFuzzer.
class Subject {
 public:
  struct Result {
    /// False if the target rejected the input without testing it.
    bool is_tested = true;
    /// Empty unless an oracle objects.
    std::string cause;
  };

  Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  virtual Result test(std::string_view input, campaign::Counters counters) = 0;

  /// `mutate` and `cross` depend on their arguments alone, and give "" if the result
  /// cannot fit in `room` bytes.
  virtual std::string mutate(std::string_view input, std::size_t room, Choices& choices) = 0;
  virtual std::string cross(std::string_view input, std::string_view donor, std::size_t room,
                            Choices& choices) = 0;

  /// The finding for the last input tested, if an oracle objected to it.
  virtual std::optional<campaign::FindingRecord> sighting() const { return std::nullopt; }
  virtual Tally tally() const { return {}; }
};

/// If `guided` is false, every mutant is a fresh program: a baseline for measuring what
/// coverage guidance gains.
std::unique_ptr<Subject> machines_subject(const campaign::Target& target, const campaign::Settings& settings,
                                          bool guided);
std::unique_ptr<Subject> reader_subject(const campaign::Target& target);
std::unique_ptr<Subject> suspension_subject(const campaign::Target& target,
                                            const campaign::Settings& settings);

/// A link-time hook that may wrap the subject. The real fuzzer returns it unchanged; the fuzzer that the
/// tests of campaigns use plants defects here.
std::unique_ptr<Subject> finish_subject(std::unique_ptr<Subject> subject);

/// One of libFuzzer's own mutations, which a custom mutator would otherwise replace.
std::string mutate_bytes(std::string_view input, std::size_t room);

/// A random prefix of `input` followed by a random suffix of `donor`, cut to `room` bytes.
std::string splice_bytes(std::string_view input, std::string_view donor, std::size_t room, Choices& choices);

/// Prints the law and aborts, unless `holds` is true.
void require_law(bool holds, std::string_view law);

}  // namespace lockstep::fuzzers
