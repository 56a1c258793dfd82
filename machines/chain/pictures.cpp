#include "machines/chain/stages.hpp"

// How the stages are shown. Of a host closure there is nothing to see but its number or its depth.

namespace lockstep::chain {
namespace {

template <class Signature>
void draw_opaque(Picture& picture, HostClosure<Signature> closure) {
  picture.text("function, ").number(closure.depth()).text(" deep");
}

/// {x0 = v0, x1 = v1, …}, as far as `reach`.
void draw_bindings(Picture& picture, Names xs, Environment vs, std::size_t reach) {
  picture.text("{");
  for (std::size_t i = 0; i < reach && !(xs.empty() && vs.empty()) && picture.has_room(); ++i) {
    picture.text(i == 0 ? "" : ", ");
    picture.part(xs.identity(), [&] { picture.text(xs.empty() ? "?" : xs.top()->text()); }).text(" = ");
    picture.part(vs.identity(), [&] { vs.empty() ? picture.text("?") : picture.term(vs.top()); });
    if (!xs.empty()) xs = xs.rest();
    if (!vs.empty()) vs = vs.rest();
  }
  picture.text("}");
}

void draw_term_in(Picture& picture, Term t, Names xs, Environment vs) {
  picture.term(t);
  if (t->free > 0) draw_bindings(picture, xs, vs, t->free);
}

// Continuations, as one item

template <class Signature>
void draw_continuation(Picture& picture, HostClosure<Signature> c) {
  draw_opaque(picture, c);
}

void draw_continuation(Picture& /*picture*/, NoAddress /*c*/) {}

void draw_continuation(Picture& picture, eval2::Continuation c) {
  picture.part(c, [&] {
    if (c->tag == eval2::Tag::c0) return static_cast<void>(picture.text("C0"));
    if (c->tag == eval2::Tag::app0) {
      const auto& f = static_cast<const eval2::CApp0&>(*c);
      draw_term_in(picture.text("CApp0("), f.t1, f.xs, f.vs);
      draw_continuation(picture.text(", "), f.c);
    } else {
      const auto& f = static_cast<const eval2::CApp1&>(*c);
      draw_continuation(picture.text("CApp1(").term(f.v0).text(", "), f.c);
    }
    picture.text(")");
  });
}

void draw_continuation(Picture& picture, eval3::Continuation c) {
  picture.chain(c, [&](const eval3::Frame& f) {
    draw_term_in(picture.text(f.tag == eval3::Tag::app0 ? "CApp0(" : "CApp1("), f.other, f.xs, f.vs);
    picture.text(")");
  });
}

void draw_continuation(Picture& picture, eval4::Continuation c) {
  picture.chain(c, [&](const eval4::Frame& f) {
    f.tag == eval4::Tag::app0 ? picture.text("CApp0(").term(f.t1).text(")") : picture.text("CApp1");
  });
}

void draw_continuation(Picture& picture, eval5::Continuation c) {
  picture.part(c, [&] {
    if (c->tag == eval5::Tag::c0) return static_cast<void>(picture.text("C0"));
    if (c->tag == eval5::Tag::app0) {
      const auto& f = static_cast<const eval5::CApp0&>(*c);
      draw_continuation(picture.text("CApp0(").term(f.t1).text(", "), f.c);
    } else {
      draw_continuation(picture.text("CApp1("), static_cast<const eval5::CApp1&>(*c).c);
    }
    picture.text(")");
  });
}

void draw_continuation(Picture& picture, eval11::Code code);
void draw_code(Picture& picture, eval10::Code code);
void draw_code(Picture& picture, eval11::Code code) { draw_continuation(picture, code); }

/// Anything but a sequence. The two stages number their operations alike.
template <class Instruction>
void draw_instruction(Picture& picture, const Instruction& i) {
  using Op = decltype(i.op);
  constexpr std::string_view names[] = {"IConst ", "IAccess ", "IPushClosure(", "IReturn", "IPushEnv",
                                        "IPopEnv", "ICall",    "IShift(",       "IReset("};
  const std::string_view name = names[static_cast<std::size_t>(i.op)];
  picture.text(name);
  if (i.op == Op::constant) picture.term(i.k);
  if (i.op == Op::access) picture.number(i.n);
  if (!name.ends_with('(')) return;
  draw_code(picture, i.code);
  picture.text(")");
}

void draw_code(Picture& picture, eval10::Code code) {
  picture.part(code, [&] {
    if (code->op != eval10::Op::sequence) return draw_instruction(picture, *code);
    draw_code(picture.text("ISeq("), code->code);
    draw_code(picture.text(", "), code->second);
    picture.text(")");
  });
}

void draw_continuation(Picture& picture, eval10::Continuation c) {
  picture.chain(c, [&](eval10::Code i) { draw_code(picture, i); }, "; ");
}

void draw_continuation(Picture& picture, eval11::Code code) {
  picture.chain(code, [&](const eval11::Instruction& i) { draw_instruction(picture, i); }, "; ");
}

// Stacks and values

template <class Address>
void draw_slot(Picture& picture, const Slot<Address>& slot) {
  switch (slot.holds) {
    case Holds::value: picture.term(slot.value); break;
    case Holds::environment: draw_environment(picture.text("VEnv"), slot.environment); break;
    case Holds::return_address: draw_continuation(picture.text("VK("), slot.address); picture.text(")");
  }
}

template <class Address>
void draw_slots(Picture& picture, DataStack<Address> s) {
  picture.frames(s, [&](const Slot<Address>& slot) { draw_slot(picture, slot); });
}

/// The continuation of a call or of a VCont, with the stack that goes with it if there is one.
template <class Holder>
void draw_held(Picture& picture, const Holder& holder) {
  draw_continuation(picture, holder.c);
  if constexpr (requires { holder.s; })
    picture.text(", ").chain(holder.s, [&](const auto& slot) { draw_slot(picture, slot); });
}

void draw_function(Picture& picture, Value value) {
  picture.text("VFun#").number(as<Numbered>(value).number);
}

template <class Captured>
void draw_own_value(Picture& picture, Value value) {
  if (value->kind == Kind::closure) return draw_function(picture, value);
  draw_held(picture.text("VCont("), as<Captured>(value));
  picture.text(")");
}

// Configurations

template <class Call>
void draw_focus(Picture& picture, const Call& call) {
  const std::string_view mode = call.mode == Mode::eval ? "eval" : "cont";
  if constexpr (requires { call.vs; }) {
    draw_term_in(picture.field(mode), call.focus, call.xs, call.vs);
  } else if (call.focus != nullptr) {
    picture.field(mode).term(call.focus);
  }
}

template <class Captured, class Call>
void draw_nest(Picture& picture, const Nest<Call>& nest) {
  picture.draw_own_values_with(draw_own_value<Captured>);
  draw_focus(picture, nest.call);
  draw_continuation(picture.field("c"), nest.call.c);
  if constexpr (requires { nest.call.s; }) draw_slots(picture.stack("s"), nest.call.s);
  picture.stack("callers").frames(nest.callers,
                                  [&](const Caller<Call>& caller) { draw_held(picture, caller.call); });
}

template <class Captured, class State>
void draw_with_dump(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_own_value<Captured>);
  draw_continuation(picture.field("c"), state.c);
  draw_slots(picture.stack("s"), state.s);
  if constexpr (requires { state.d.depth(); }) {
    draw_opaque(picture.field("d"), state.d);
  } else {
    picture.stack("d").frames(state.d, [&](const auto& saved) { draw_held(picture, saved); });
  }
}

}  // namespace

void definitional::draw_state(Picture& picture, const Call& call) {
  picture.draw_own_values_with([](Picture& p, Value value) {
    value->kind == Kind::closure ? draw_function(p, value) : static_cast<void>(p.text("VCont"));
  });
  draw_closure(picture.field(call.mode == Mode::eval ? "eval" : "cont"), call.focus, call.rho);
  draw_opaque(picture.field("k1"), call.k1);
  draw_opaque(picture.field("k2"), call.k2);
}

void eval1::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval2::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval3::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval4::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval5::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval6::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval7::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval8::draw_state(Picture& picture, const Nest<Call>& nest) { draw_nest<Captured>(picture, nest); }
void eval9::draw_state(Picture& picture, const Call& call) { draw_with_dump<Captured>(picture, call); }

void eval10::draw_state(Picture& picture, const State& state) {
  if (state.i != nullptr) draw_code(picture.field("i"), state.i);
  draw_with_dump<Captured>(picture, state);
}

void eval11::draw_state(Picture& picture, const State& state) { draw_with_dump<Captured>(picture, state); }

}  // namespace lockstep::chain
