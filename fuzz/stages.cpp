#include "lockstep/jobs/stages.hpp"

#include "lockstep/language/lower.hpp"
#include "lockstep/machines/catalogue.hpp"
#include "lockstep/machines/core_text.hpp"
#include "lockstep/machines/cps/text.hpp"
#include "lockstep/machines/prompts/translation.hpp"
#include "lockstep/machines/shift/bytecode_code.hpp"
#include "lockstep/oracles/plan.hpp"
#include "lockstep/support/spelling.hpp"

namespace lockstep {

Stage stage_of(const Program& program, const std::string& name) {
  Arena arena;
  const Core core = lower(arena, program.root());
  if (name == "core") return {name, core_text(core.term)};
  if (name == "prompts") return {name, core_text(into_prompts(arena, core).term)};
  if (name == "cps") return {name, cps_text(core) + "\n"};
  constexpr std::string_view names[] = {"core", "prompts", "cps", "code"};
  if (name != "code") reject_name("stage", name, names);
  require_accepts(machine_named("bytecode"), core.features);
  return {name, bytecode::disassemble(core)};
}

}  // namespace lockstep
