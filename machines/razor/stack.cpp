#include "machines/razor/stack.hpp"

namespace lockstep::razor::stack {

void draw_state(Picture& picture, const State& state) {
  picture.field("code").text(state.code.empty() ? "•" : "");
  for (const Instruction& i : state.code) {
    if (!picture.has_room()) break;
    picture.part(&i,
                 [&] { i.op == Op::push ? draw_number(picture.text("Push "), i.n) : picture.text("Sub"); });
    if (&i != &state.code.back()) picture.text("; ");
  }
  draw_numbers(picture, state.values);
}

constexpr std::string_view rules[] = {"start", "push", "sub", "halt"};

constinit const Machine machine =
    machine_of("razor-stack", "subtraction compiled to Push and Sub, run on a stack", rules,
               start_with<Transitions<Rules>>);

}  // namespace lockstep::razor::stack
