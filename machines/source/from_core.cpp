#include "machines/prompts/mdc.hpp"
#include "machines/source/source.hpp"

// Nothing in Lockstep calls this. The library's users may hold a `Core`, and start `reference_machine()` on
// it.

namespace lockstep::source {

std::unique_ptr<Execution> start_from_core(Runtime& run, const Core& core) {
  if (core.source != nullptr) return machine.start_from_source(run, *core.source);
  // A core that was put together by hand has no source program, so the reference among core machines runs it.
  return mdc::machine.start(run, mdc::machine.translation(run.arena, core));
}

}  // namespace lockstep::source
