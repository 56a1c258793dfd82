#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/report.hpp"

// What every form of a report says in the same words.

namespace lockstep {

/// "check", "replay", …
std::string_view name_of(Report::Job job);

/// "Passed", "Failed", "Incomplete" or "Interrupted".
std::string_view verdict_word(Status status);

/// "1 finding in 5 programs", "12 passed, 1 failed"
std::string result_in_words(const Report& report);

/// "The seeded fault env/… was switched on."
std::string seeded_fault_in_words(std::string_view fault);

/// What a reader should know whatever the verdict, a sentence each: the seeded faults that were on, the files
/// that were left out, the machines that were undecided on a case, and the oracles that ran out of memory.
std::vector<std::string> remarks_on(const Report& report);

/// "size 4, shrunk from 19; program 4 of seed 1"
std::string provenance_of(const Finding& finding);

/// "a, b and 3 more"
std::string first_few_of(std::span<const std::string> names, std::size_t most);

/// "1,200 taken, 1,180 states compared", and the lists that were cut or missing.
std::string steps_in_words(const StepTally& steps);

/// "steady", "LEAKS", or how the loop failed.
std::string memory_in_words(const Growth& growth);

double percent_of(std::uint64_t part, std::uint64_t whole);

}  // namespace lockstep
