#include "machines/razor/linear.hpp"

namespace lockstep::razor::linear {

void draw_state(Picture& picture, const State& state) {
  const auto draw_link = [&](const Link& link) {
    link.op == Op::b_ret ? draw_number(picture.text("BRet "), link.n) : picture.text("BSub");
  };
  picture.field("code");
  if (!state.code.empty()) picture.chain(state.code, draw_link, "; ").text("; ");
  picture.text("Halt");
  draw_numbers(picture, state.values);
}

constexpr std::string_view rules[] = {"start", "b-ret", "b-sub", "halt"};

constinit const Machine machine =
    machine_of("razor-linear", "subtraction compiled to linear code by appending", rules,
               start_with<Transitions<Rules>>);

}  // namespace lockstep::razor::linear
