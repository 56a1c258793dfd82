#include "machines/shift/bytecode.hpp"

#include "machines/shift/vm.hpp"

namespace lockstep::bytecode {
namespace {

void draw_word(Picture& picture, Word word) {
  switch (tag_of(word)) {
    case Tag::value: picture.term(value_in(word)); break;
    case Tag::environment: draw_environment(picture.text("Env"), environment_in(word)); break;
    case Tag::return_address: picture.text("Ret(").number(address_in(word)).text(")"); break;
    case Tag::reset_pointer: picture.text("rp ").number(position_in(word));
  }
}

void draw_value(Picture& picture, Value value) {
  if (value->kind == Kind::closure) {
    picture.text("Fun(").number(as<Function>(value).entry).text(", ");
    draw_environment(picture, as<Function>(value).environment);
  } else {
    const std::span<const Word> words = as<Continuation>(value).words;
    picture.text("Cont(").number(as<Continuation>(value).address).text(words.empty() ? ", •" : ", ");
    for (std::size_t i = words.size(); i > 0 && picture.has_room(); --i) {
      picture.part(&words[i - 1], [&] { draw_word(picture, words[i - 1]); }).text(i > 1 ? " · " : "");
    }
  }
  picture.text(")");
}

constexpr std::string_view rules[] = {"start",    "const",   "access",  "push-closure", "return",
                                      "push-env", "pop-env", "call",    "resume",       "delta",
                                      "shift",    "reset",   "restore", "halt"};

}  // namespace

State initial_state(Runtime& run, const Image& image) {
  run.fire(Rule::start);
  Word* const bottom = run.arena.array<Word>(initial_stack_words).data();
  State state{image, entry_address, bottom, bottom, bottom + initial_stack_words, 0};
  Rules::delimit(state, halt_address);
  state.push(word_of(Environment{}));
  return state;
}

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_value);
  picture.field("code").part(&state.image.code[state.pc], [&] {
    picture.number(state.pc).text(": ").text(describe(state.image, state.pc));
  });
  picture.field("rp").part(&state.reset, [&] { picture.number(state.reset); });
  picture.stack("stack");
  for (const Word* word = state.top; word != state.bottom;) {
    --word;
    picture.frame(word, [&] { draw_word(picture, *word); }, tag_of(*word) == Tag::reset_pointer);
  }
}

template class Interpreter<Rules>;

constinit const Machine machine{
    .name = "bytecode",
    .family = "shift",
    .summary = "vm as it would ship: one array of code, one contiguous stack, a reset pointer, stack copying",
    .rules = rules,
    .features = feature::general | feature::shift,
    .overhead = vm::overhead_of_returns,
    .start = start<Rules>,
};

}  // namespace lockstep::bytecode
