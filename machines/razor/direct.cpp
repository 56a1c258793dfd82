#include "machines/razor/direct.hpp"

namespace lockstep::razor::direct {

void draw_state(Picture& picture, const State& state) {
  picture.field("eval").term(state.expression);
  picture.stack("returned").frames(state.calls, [&](const Returned& call) {
    draw_number(picture, call.value).text(" from ").term(call.expression);
  });
}

constexpr std::string_view rules[] = {"start", "lit", "diff", "stop"};

constinit const Machine machine =
    machine_of("razor-direct", "subtraction by structural recursion", rules, start_with<Transitions<Rules>>);

}  // namespace lockstep::razor::direct
