#include "fuzz/campaign/death.hpp"

#include <csignal>

#include "fuzz/campaign/triage.hpp"
#include "machines/shift/env_rules.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::campaign {

TEST_CASE("a sanitizer's report has one cause, whatever its addresses and instantiations", "[campaign]") {
  const auto report = [](const std::string& address, const std::string& rules) {
    return "INFO: Seed: 1\n==7==ERROR: AddressSanitizer: heap-use-after-free on address " + address +
           "\nREAD of size 8\n"
           "    #0 0x51 in __asan_memcpy (/f+0x1)\n"
           "    #1 0x52 in lockstep::Node const* std::copy<lockstep::Node>(lockstep::Node*) "
           "/usr/include/a.h:1:2\n"
           "    #2 0x53 in lockstep::env::State lockstep::env::(anonymous namespace)::Transitions<" +
           rules +
           ">::step(lockstep::Runtime&) /src/env.hpp:3:4\n\n"
           "freed by thread T0 here:\n    #0 0x54 in operator delete(void*)\n"
           "    #3 0x55 in lockstep::Arena::release() /src/arena.cpp:5:6\n";
  };
  const Death death = death_from(report("0x10", "Rules"), 1 << 8);
  CHECK(death.kind == "sanitizer");
  CHECK(death.cause() == "heap-use-after-free in env::Transitions::step");
  CHECK(death.trace.starts_with("==7==ERROR"));
  CHECK(death_from(report("0x20", "Fault<1, 2>"), 1 << 8).cause() == death.cause());
}

TEST_CASE("a time-out is put down to the machine, and not to where it happened to be", "[campaign]") {
  const Death death = death_from(
      "==7== ERROR: libFuzzer: timeout after 2 seconds\n"
      "    #0 0x51 in lockstep::substitute(lockstep::Arena&) /src/term.cpp:1:2\n"
      "    #1 0x52 in lockstep::Stepper<lockstep::subst::Transitions<lockstep::subst::Rules>>::run() "
      "/e.hpp:1:2\n",
      70 << 8);
  CHECK(death.may_be_chance());
  CHECK(death.cause() == "no answer in time in subst::Transitions");
}

TEST_CASE("a death without a report still has a cause and a trace", "[campaign]") {
  CHECK(death_from("", SIGKILL).kind == "out-of-memory");
  CHECK(death_from("", SIGSEGV).cause() == "signal 11");
  CHECK_FALSE(death_from("", 3 << 8).trace.empty());
  CHECK(death_from("\x1B[2J", SIGSEGV).trace == "\\x1B[2J");
  CHECK(death_from(std::string(broken_law_label) + "it reads back\n  #0 0x1 in lockstep::f()\n", 0).cause() ==
        "it reads back");
}

TEST_CASE("bytes shrink to those that matter", "[campaign]") {
  const auto fails = [](const std::string& bytes) {
    return bytes.find('(') < bytes.rfind("\xFF\xFE") && bytes.rfind("\xFF\xFE") != std::string::npos;
  };
  CHECK(shrink_bytes("a long (text that has \xFF\xFE in it", fails, [] { return false; }) == "(\xFF\xFE");
  CHECK(shrink_bytes("a (\xFF\xFE", fails, [] { return true; }) == "a (\xFF\xFE");
}

}  // namespace lockstep::campaign
