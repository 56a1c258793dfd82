#include "fuzz/stages.hpp"

#include "language/lower.hpp"
#include "machines/catalogue.hpp"
#include "machines/core_text.hpp"
#include "machines/cps/text.hpp"
#include "machines/prompts/translation.hpp"
#include "machines/shift/bytecode_code.hpp"
#include "oracles/plan.hpp"
#include "support/spelling.hpp"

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
