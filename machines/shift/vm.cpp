#include "machines/shift/vm.hpp"

namespace lockstep::vm {
namespace {

void draw_instruction(Picture& picture, const Instruction& instruction) {
  constexpr std::string_view names[] = {"Const ", "Access ", "PushClosure(", "Return", "PushEnv",
                                        "PopEnv", "Call",    "Shift(",       "Reset("};
  const std::string_view name = names[static_cast<std::size_t>(instruction.op)];
  picture.text(name);
  if (instruction.op == Op::constant) picture.term(instruction.constant);
  if (instruction.op == Op::access) picture.number(instruction.index);
  if (!name.ends_with('(')) return;
  draw_code(picture, instruction.body);
  picture.text(")");
}

void draw_slot(Picture& picture, const Slot& slot) {
  switch (slot.holds) {
    case Slot::Holds::value: picture.term(slot.value); break;
    case Slot::Holds::environment: draw_environment(picture.text("Env"), slot.environment); break;
    case Slot::Holds::return_address: draw_code(picture.text("Ret("), slot.code); picture.text(")");
  }
}

void draw_value(Picture& picture, Value value) {
  if (value->kind == Kind::closure) {
    draw_code(picture.text("Fun("), as<Function>(value).code);
    draw_environment(picture.text(", "), as<Function>(value).environment);
  } else {
    const Saved& saved = as<Continuation>(value).saved;
    draw_code(picture.text("Cont("), saved.code);
    picture.text(", ").chain(saved.stack, [&](const Slot& slot) { draw_slot(picture, slot); });
  }
  picture.text(")");
}

constexpr std::string_view rules[] = {"start",    "const",   "access",  "push-closure", "return",
                                      "push-env", "pop-env", "call",    "resume",       "delta",
                                      "shift",    "reset",   "restore", "stop"};

}  // namespace

void draw_code(Picture& picture, Code code) {
  picture.chain(code, [&](const Instruction& instruction) { draw_instruction(picture, instruction); }, "; ");
}

void draw_state(Picture& picture, const State& state) {
  const auto slot = [&](const Slot& each) { draw_slot(picture, each); };
  picture.draw_own_values_with(draw_value);
  draw_code(picture.field("code"), state.code);
  picture.stack("stack").frames(state.stack, slot);
  for (Dump dump = state.dump; !dump.empty(); dump = dump.rest()) {
    picture.frame(dump.identity(), [&] { draw_code(picture.text("dump: "), dump.top().code); }, true);
    picture.frames(dump.top().stack, slot);
  }
}

constinit const Machine machine{
    .name = "vm",
    .family = "shift",
    .summary = "a compiler and a virtual machine with code, stack and dump",
    .rules = rules,
    .features = feature::general | feature::shift,
    .overhead = overhead_of_returns,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::vm
