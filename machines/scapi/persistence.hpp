#pragma once

#include <string>
#include <string_view>

#include "machines/scapi/code_index.hpp"
#include "machines/scapi/scapi.hpp"

// Subcontinuations and whole configurations as bytes. docs/machines/scapi.md has the format. The readers
// throw InputError, with the cause, for bytes that the machine could not run safely.

namespace lockstep::scapi {

/// A guess at the size of what is written. A good one saves time, and changes nothing else.
inline constexpr std::size_t usual_bytes = 128;

/// Code, cells and prompts go by reference, so the bytes make sense only in the run that wrote them.
std::string write_subcontinuation(Value k, const CodeIndex& code, std::size_t expected_bytes = usual_bytes);
Value read_subcontinuation(std::string_view bytes, const CodeIndex& code, const State& state);

/// A whole file, for a machine that is returning a value. It has the stack, the world and the prompt counter.
std::string write_suspension(const State& state, const CodeIndex& code);
/// Into a machine that has just started on the same program.
void read_suspension(std::string_view bytes, const CodeIndex& code, State& state);

}  // namespace lockstep::scapi
