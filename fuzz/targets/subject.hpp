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
    /// False for an input that is none of this target's business.
    bool is_tested = true;
    /// Empty unless an oracle objects.
    std::string cause;
  };

  Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  virtual Result test(std::string_view input, campaign::Counters counters) = 0;

  /// Each depends on its arguments alone, and gives nothing if it cannot stay within `room`.
  virtual std::string mutate(std::string_view input, std::size_t room, Choices& choices) = 0;
  virtual std::string cross(std::string_view input, std::string_view donor, std::size_t room,
                            Choices& choices) = 0;

  /// For the input of the last test, if an oracle objected.
  virtual std::optional<campaign::FindingRecord> sighting() const { return std::nullopt; }
  virtual Tally tally() const { return {}; }
};

/// If it is not `guided`, every mutant is a fresh program. That is for comparing the two.
std::unique_ptr<Subject> machines_subject(const campaign::Target& target, const campaign::Settings& settings,
                                          bool guided);
std::unique_ptr<Subject> reader_subject(const campaign::Target& target);
std::unique_ptr<Subject> suspension_subject(const campaign::Target& target,
                                            const campaign::Settings& settings);

/// The last word on what a fuzzer tests. The one that the tests of campaigns use adds defects here.
std::unique_ptr<Subject> finish_subject(std::unique_ptr<Subject> subject);

/// One of libFuzzer's own mutations, which a custom mutator would otherwise replace.
std::string mutate_bytes(std::string_view input, std::size_t room);

/// The start of one, and the end of the other.
std::string splice_bytes(std::string_view input, std::string_view donor, std::size_t room, Choices& choices);

/// Aborts if it does not hold.
void require_law(bool holds, std::string_view law);

}  // namespace lockstep::fuzzers
