// Real defects, for the tests of campaigns. $LOCKSTEP_PLANTED names one, and any input with `cons` in it
// sets it off. This file is in no fuzzer that is installed.

#include <unistd.h>

#include <cstdlib>
#include <stdexcept>
#include <vector>

#include <climits>

#include "fuzz/targets/subject.hpp"

namespace lockstep::fuzzers {
namespace {

[[gnu::noinline]] void set_off(std::string_view defect, std::size_t size) {
  const std::vector<int> numbers(size);
  volatile int sink = INT_MAX;
  if (defect == "overrun") sink = *(numbers.data() + size);
  if (defect == "overflow") sink = sink + static_cast<int>(size);
  if (defect == "exception") throw std::logic_error("planted");
  if (defect == "hoard") sink = *static_cast<volatile int*>(std::calloc(std::size_t{3} << 29U, 1));
  while (defect == "hang") ::pause();
}

class Planted final : public Subject {
 public:
  Planted(std::unique_ptr<Subject> sound, std::string_view defect)
      : sound_(std::move(sound)), defect_(defect) {}

  Result test(std::string_view input, campaign::Counters counters) override {
    if (input.find("cons") != std::string_view::npos) set_off(defect_, input.size());
    return sound_->test(input, counters);
  }

  std::string mutate(std::string_view input, std::size_t room, Choices& choices) override {
    return sound_->mutate(input, room, choices);
  }

  std::string cross(std::string_view input, std::string_view donor, std::size_t room,
                    Choices& choices) override {
    return sound_->cross(input, donor, room, choices);
  }

  Tally tally() const override { return sound_->tally(); }

 private:
  std::unique_ptr<Subject> sound_;
  std::string_view defect_;
};

}  // namespace

std::unique_ptr<Subject> finish_subject(std::unique_ptr<Subject> subject) {
  const char* const defect = std::getenv("LOCKSTEP_PLANTED");
  return std::make_unique<Planted>(std::move(subject), defect != nullptr ? defect : "");
}

}  // namespace lockstep::fuzzers
