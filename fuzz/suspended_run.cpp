#include "fuzz/suspended_run.hpp"

#include "machines/scapi/suspension.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace lockstep {
namespace {

Answer answer_of_leg(const scapi::Leg& leg) {
  return {.machine = "scapi",
          .outcome = leg.outcome,
          .steps = leg.steps,
          .max_depth = leg.max_depth,
          .words_copied = leg.words_copied};
}

}  // namespace

SuspendedRun suspend_to(const std::string& file, const Program& program, const Limits& limits) {
  const auto [bytes, leg] = scapi::suspend(program.root(), limits);
  if (!bytes) {
    throw JobError("nothing was written to " + file + ": the run captured no continuation, and ended with " +
                   describe(leg.outcome));
  }
  write_file(file, *bytes);
  return {dialect_of(features_of(program.root())), answer_of_leg(leg), file, bytes->size()};
}

Comparison resume_from(const std::string& file, const Program& program, const Limits& limits) {
  const std::string bytes = read_bytes(file, limits.memory);
  try {
    if (bytes.size() > limits.memory) throw InputError("it is larger than --memory allows");
    return {dialect_of(features_of(program.root())),
            {answer_of_leg(scapi::resume(program.root(), bytes, limits))}};
  } catch (const InputError& error) {
    throw InputError(file + ": " + error.what());
  }
}

}  // namespace lockstep
