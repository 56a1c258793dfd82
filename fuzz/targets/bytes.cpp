#include <cstdio>
#include <cstdlib>

#include <fmt/format.h>

#include "fuzz/campaign/death.hpp"
#include "fuzz/targets/subject.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

namespace lockstep::fuzzers {

std::string mutate_bytes(std::string_view input, std::size_t room) {
  if (room == 0) return "";
  std::string bytes(input.substr(0, room));
  const std::size_t size = bytes.size();
  bytes.resize(room);
  bytes.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(bytes.data()), size, room));
  return bytes;
}

std::string splice_bytes(std::string_view input, std::string_view donor, std::size_t room, Choices& choices) {
  std::string bytes(input.substr(0, choices.below(input.size() + 1)));
  return bytes.append(donor.substr(choices.below(donor.size() + 1))).substr(0, room);
}

void require_law(bool holds, std::string_view law) {
  if (holds) return;
  fmt::print(stderr, "{}{}\n", campaign::broken_law_label, law);
  std::abort();
}

}  // namespace lockstep::fuzzers
