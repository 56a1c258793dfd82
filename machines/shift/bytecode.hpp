#pragma once

#include "language/delta.hpp"
#include "machines/execution.hpp"
#include "machines/shift/bytecode_state.hpp"

// The machine of Asai and Kitani, "Functional Derivation of a Virtual Machine for Delimited Continuations",
// as it would ship: a program counter, one contiguous stack, and a reset pointer.

namespace lockstep::bytecode {

/// Small, so that generated programs make the stack grow.
inline constexpr std::size_t initial_stack_words = 16;

/// The rules make no tail calls, so a loop that captures copies an ever longer stack. That counts as work.
inline constexpr std::size_t words_in_a_unit_of_work = 2;

enum class Rule : std::uint8_t {
  start,
  constant,
  access,
  push_closure,
  ret,
  push_env,
  pop_env,
  call,
  resume,
  delta,
  shift,
  reset,
  restore,
  halt,
};

/// The rules work in place. Each does whatever can fail before it changes the configuration.
template <class Self>
struct RulesOf {
  /// A larger array with the same words in it. It comes from the arena, so it counts as the run's memory.
  [[gnu::noinline]] static std::span<Word> grow(Arena& arena, std::span<const Word> words,
                                                std::size_t /*reset*/, std::size_t needed) {
    const std::span<Word> larger = arena.array<Word>(std::bit_ceil(needed));
    std::ranges::copy(words, larger.begin());
    return larger;
  }

  /// Makes room for so many more words.
  [[gnu::always_inline]] static void reserve(Runtime& run, State& s, std::size_t more) {
    const std::size_t size = s.size();
    if (more > static_cast<std::size_t>(s.limit - s.top)) [[unlikely]] {
      const std::span<Word> larger = Self::grow(run.arena, s.words(), s.reset, size + more);
      s.bottom = larger.data();
      s.top = s.bottom + size;
      s.limit = s.bottom + larger.size();
    }
    run.note_depth(size + more - (delimiter_words + 1));
  }

  static void copy(std::span<const Word> from, Word* to) { std::ranges::copy(from, to); }

  /// Pushes a return address and the old reset pointer, and starts a current stack above them.
  static void delimit(State& s, Address back) {
    s.push(return_address(back));
    s.push(reset_pointer(s.reset));
    s.reset = s.size();
  }

  /// Const k and Access n: Env(vs)·s → v·s
  static void load(State& s, Value v) {
    s.top[-1] = word_of(v);
    ++s.pc;
  }

  /// PushClosure: Env(vs)·s → Fun(c',vs)·s
  static void push_closure(Arena& arena, State& s, Address after) {
    const Value function = arena.make<Function>(Node{Kind::closure}, s.pc + 1, environment_in(s.top[-1]));
    s.top[-1] = word_of(function);
    s.pc = after;
  }

  /// Return: v·Ret(c')·s → v·s
  static void ret(State& s) {
    s.pc = address_in(s.top[-2]);
    s.top[-2] = s.top[-1];
    --s.top;
  }

  /// PushEnv: Env(vs)·s → Env(vs)·Env(vs)·s
  [[gnu::always_inline]] static void push_env(Runtime& run, State& s) {
    reserve(run, s, 1);
    s.push(s.top[-1]);
    ++s.pc;
  }

  /// PopEnv: v·Env(vs)·s → Env(vs)·v·s
  static void pop_env(State& s) {
    std::swap(s.top[-1], s.top[-2]);
    ++s.pc;
  }

  /// Call: v·Fun(c',vs)·s → Env(v·vs)·Ret(c)·s
  static void call(Arena& arena, State& s, const Function& f) {
    s.top[-1] = word_of(push(arena, value_in(s.top[-1]), f.environment));
    s.top[-2] = return_address(s.pc + 1);
    s.pc = f.entry;
  }

  /// Call: v·Cont(c',s')·s → v·s'·rp·Ret(c)·s, with s' copied back from the heap
  [[gnu::always_inline]] static void resume(Runtime& run, State& s, const Continuation& k) {
    reserve(run, s, k.words.size() + 1);
    const Word v = s.top[-1];
    s.top -= 2;
    Self::delimit(s, s.pc + 1);
    Self::copy(k.words, s.top);
    run.note_copy(k.words.size());
    s.top += k.words.size();
    s.push(v);
    s.pc = k.address;
  }

  /// Call: v·k·s → δ(k,v)·s
  static void delta(State& s, Value result) {
    --s.top;
    load(s, result);
  }

  static std::span<Word> capture(Runtime& run, std::span<Word> words) {
    const std::span<Word> saved = run.arena.array<Word>(words.size());
    Self::copy(words, saved.data());
    run.note_copy(words.size());
    return saved;
  }

  /// Shift: Env(vs)·s'·rp·s → Env(Cont(c,s')·vs)·rp·s, with s' copied to the heap
  [[gnu::always_inline]] static void shift(Runtime& run, State& s, Address after) {
    Word* const current = s.bottom + s.reset;
    const Value k = run.arena.make<Continuation>(Node{Kind::continuation}, after,
                                                 Self::capture(run, {current, s.top - 1}));
    *current = word_of(push(run.arena, k, environment_in(s.top[-1])));
    s.top = current + 1;
    ++s.pc;
  }

  /// Reset: Env(vs)·s → Env(vs)·rp·Ret(c)·s, which copies nothing
  [[gnu::always_inline]] static void reset(Runtime& run, State& s, Address after) {
    reserve(run, s, delimiter_words);
    const Word vs = *--s.top;
    Self::delimit(s, after);
    s.push(vs);
    ++s.pc;
  }

  /// End: v·rp·Ret(c)·s → v·s
  static void restore(State& s) {
    s.reset = position_in(s.top[-2]);
    s.pc = address_in(s.top[-3]);
    s.top[-3] = s.top[-1];
    s.top -= delimiter_words;
  }
};

struct Rules : RulesOf<Rules> {};

/// Halt's address, the null reset pointer, and the empty environment.
State initial_state(Runtime& run, const Image& image);

/// Chooses the rule. A stack of the wrong shape, which only a fault makes, is `bad-argument`.
template <class R>
class Interpreter final : public ExecutionOf<State> {
 public:
  Interpreter(Runtime& run, const Image& image) : ExecutionOf(run, initial_state(run, image)) {}

  void step() override { advance(1); }
  void run() override {
    while (running()) advance(steps_between_interrupts);
  }

 private:
  static constexpr std::uint64_t steps_between_interrupts = 4096;

  // Unlike Stepper, it keeps the registers in a local and looks at the fuel once.
  [[gnu::noinline]] void advance(std::uint64_t wanted) {
    detail::heed_interrupt();
    Runtime& run = runtime();
    if (!run.running()) return;
    const std::uint64_t fuel = run.has_fuel() ? run.limits().fuel - run.steps() : 0;
    State s = state;
    try {
      for (std::uint64_t left = std::min(wanted, fuel); left > 0 && execute(run, s);) --left;
    } catch (const std::bad_alloc&) {
      run.stop(Reason::memory);
    }
    state = s;
    if (wanted > fuel) run.stop(Reason::fuel);
  }

  /// False if the run has ended.
  [[gnu::always_inline]] static bool execute(Runtime& run, State& s) {
    const Instruction i = s.image.code[s.pc];
    const auto has_environment = [&] { return tag_of(s.top[-1]) == Tag::environment; };
    const auto has_value_on = [&](Tag under) {
      return tag_of(s.top[-1]) == Tag::value && s.top - 1 != s.bottom && tag_of(s.top[-2]) == under;
    };
    switch (i.op) {
      case Op::constant:
        if (!has_environment()) break;
        run.fire(Rule::constant);
        R::load(s, s.image.constants[i.operand]);
        return true;
      case Op::access: {
        if (!has_environment()) break;
        run.fire(Rule::access);
        const Value v = look_up(run, environment_in(s.top[-1]), i.operand);
        if (run.running()) R::load(s, v);
        return run.running();
      }
      case Op::push_closure:
        if (!has_environment()) break;
        run.fire(Rule::push_closure);
        R::push_closure(run.arena, s, i.operand);
        return true;
      case Op::ret:
        if (!has_value_on(Tag::return_address)) break;
        run.fire(Rule::ret);
        R::ret(s);
        return true;
      case Op::push_env:
        if (!has_environment()) break;
        run.fire(Rule::push_env);
        R::push_env(run, s);
        return true;
      case Op::pop_env:
        if (!has_value_on(Tag::environment)) break;
        run.fire(Rule::pop_env);
        R::pop_env(s);
        return true;
      case Op::call:
        if (!has_value_on(Tag::value)) break;
        return call(run, s, value_in(s.top[-2]));
      case Op::shift:
        if (!has_environment() || !s.is_delimited()) break;
        run.fire(Rule::shift, Event::capture);
        if (!run.spend((s.size() - s.reset) / words_in_a_unit_of_work)) return false;
        R::shift(run, s, i.operand);
        return true;
      case Op::reset:
        if (!has_environment()) break;
        run.fire(Rule::reset, Event::reset);
        R::reset(run, s, i.operand);
        return true;
      case Op::end:
        if (tag_of(s.top[-1]) != Tag::value || !s.is_delimited() || s.size() != s.reset + 1) break;
        run.fire(Rule::restore);
        R::restore(s);
        return true;
      case Op::halt:
        if (tag_of(s.top[-1]) != Tag::value) break;
        run.fire(Rule::halt);
        run.finish(value_in(s.top[-1]));
        return false;
    }
    run.stop(Reason::bad_argument);
    return false;
  }

  [[gnu::always_inline]] static bool call(Runtime& run, State& s, Value f) {
    if (f->kind == Kind::closure) {
      run.fire(Rule::call, Event::call);
      R::call(run.arena, s, as<Function>(f));
      return true;
    }
    if (f->kind == Kind::continuation) {
      run.fire(Rule::resume, Event::resume);
      if (!run.spend(as<Continuation>(f).words.size() / words_in_a_unit_of_work)) return false;
      R::resume(run, s, as<Continuation>(f));
      return true;
    }
    run.fire(Rule::delta);
    const Value result = lockstep::delta(run, f, value_in(s.top[-1]));
    if (run.running()) R::delta(s, result);
    return run.running();
  }
};

/// For `Machine::start`.
template <class R, class C = Compiler>
std::unique_ptr<Execution> start(Runtime& run, const Core& core) {
  return std::make_unique<Interpreter<R>>(run, C::compile(run.arena, core.term));
}

extern template class Interpreter<Rules>;
extern const Machine machine;

}  // namespace lockstep::bytecode
