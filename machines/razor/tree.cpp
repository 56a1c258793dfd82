#include "machines/razor/tree.hpp"

namespace lockstep::razor::tree {
namespace {

void draw_operand(Picture& picture, const Operand& x) {
  if (x.function == nullptr) return static_cast<void>(draw_number(picture, x.number));
  draw_tree(picture.text("["), *x.function);
  Operands held = x.held;
  for (std::uint32_t i = 0; i < x.r && picture.has_room(); ++i, held = held.rest()) {
    picture.text(" ").part(held.identity(), [&] { draw_operand(picture, held.top()); });
  }
  picture.text("]");
}

constexpr std::string_view rules[] = {"start", "ret", "sub", "compose", "halt"};

}  // namespace

void draw_tree(Picture& picture, const Tree& tree) {
  picture.part(&tree, [&] {
    switch (tree.op) {
      case Op::halt: picture.text("Halt"); break;
      case Op::sub: picture.text("Sub"); break;
      case Op::ret: draw_number(picture.text("(Ret "), tree.n).text(")"); break;
      case Op::b:
        draw_tree(picture.text("(B").number(tree.r).text(" "), *tree.g);
        draw_tree(picture.text(" "), *tree.f);
        picture.text(")");
    }
  });
}

void draw_state(Picture& picture, const State& state) {
  draw_tree(picture.field("code"), *state.function);
  picture.stack("operands").frames(state.operands, [&](const Operand& x) { draw_operand(picture, x); });
}

constinit const Machine machine = machine_of("razor-tree", "subtraction compiled to a tree of combinators",
                                             rules, start_with<Transitions<Rules>>);

}  // namespace lockstep::razor::tree
