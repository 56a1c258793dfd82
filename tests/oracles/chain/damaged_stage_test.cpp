#include "machines/chain/stages.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

// Each program builds a list that holds 7, and throws it away. Part of the way through, the 7 becomes an 8.
// Answers and events stay as they were, so only a look at the configuration can tell.

namespace lockstep::chain::damaged_stage {
namespace {

using testing::objections;

constexpr std::string_view in_a_frame = "(begin (list 7 (+ 1 (+ 2 (+ 3 4)))) 0)";
constexpr std::string_view under_a_delimiter = "(begin (list 7 (reset (+ 1 (+ 2 (+ 3 4))))) 0)";
constexpr std::string_view in_a_continuation = "(begin (reset (list 7 (shift k (+ 1 2)))) 0)";

Value* value_in(eval3::Frame& frame) { return &frame.other; }

template <class Address>
Value* value_in(Slot<Address>& slot) {
  return slot.holds == Holds::value ? &slot.value : nullptr;
}

template <class T>
Stack<T> spoiled(Arena& arena, Stack<T> stack) {
  std::size_t above = 0;
  for (T element : stack) {
    Value* const value = value_in(element);
    if (value != nullptr && (*value)->kind == Kind::partial) {
      Partial copy = as<Partial>(*value);
      if (copy.argument->kind == Kind::integer && as<Integer>(copy.argument).number == 7) {
        copy.argument = integer(arena, 8);
        *value = arena.make<Partial>(copy);
        return splice(arena, stack, above, push(arena, element, stack.drop(above + 1)));
      }
    }
    ++above;
  }
  return stack;
}

/// A call, a VCont or a pair of the dump. Only beneath the top two, which the next rule may look at.
void spoil(Arena& arena, auto& holder, std::size_t spared = 0) {
  const auto beneath = [&](auto stack) {
    return stack.size() <= spared ? stack : splice(arena, stack, spared, spoiled(arena, stack.drop(spared)));
  };
  if constexpr (requires { holder.s; }) {
    holder.s = beneath(holder.s);
  } else {
    holder.c = beneath(holder.c);
  }
}

template <class Captured>
Environment with_spoiled_continuation(Arena& arena, Environment vs) {
  if (vs.empty() || vs.top()->kind != Kind::continuation) return vs;
  Captured k = as<Captured>(vs.top());
  spoil(arena, k);
  return push(arena, arena.make<Captured>(k), vs.rest());
}

Value renumbered(Arena& arena, Value value) {
  auto function = as<eval3::Function>(value);
  ++function.number;
  return arena.make<eval3::Function>(function);
}

enum class Place : std::uint8_t { frame, delimiter, continuation };

template <class Sound, class Captured, Place Where>
struct DamagedInterpreter : Sound {
  template <class Call>
  static Call damaged(typename Sound::Driver& host, Call next) {
    auto& callers = host.state.callers;
    if (Where == Place::frame) spoil(host.arena, next, 2);
    if (Where == Place::continuation) next.vs = with_spoiled_continuation<Captured>(host.arena, next.vs);
    if (Where == Place::delimiter && !callers.empty()) {
      Caller<Call> caller = callers.top();
      spoil(host.arena, caller.call);
      callers = push(host.arena, caller, callers.rest());
    }
    return next;
  }

  using Call = decltype(Sound::start(std::declval<Runtime&>(), {}));
  static Call step(typename Sound::Driver& host, const Call& call) {
    return damaged(host, Sound::step(host, call));
  }
};

template <Place Where>
struct DamagedEval11 : eval11::Transitions<eval11::Rules> {
  static State step(Runtime& run, const State& state) {
    State next = Transitions::step(run, state);
    if (!run.running()) return next;
    if (Where == Place::frame) spoil(run.arena, next, 2);
    if (Where == Place::continuation && next.s.top().holds == Holds::environment) {
      const Environment vs = with_spoiled_continuation<eval11::Captured>(run.arena, next.s.top().environment);
      next.s = push(run.arena, vs, next.s.rest());
    }
    if (Where == Place::delimiter && !next.d.empty()) {
      eval11::Saved saved = next.d.top();
      spoil(run.arena, saved);
      next.d = push(run.arena, saved, next.d.rest());
    }
    return next;
  }
};

struct SkipsANumber : eval3::Rules {
  static eval3::Call close(Runtime& run, const Binder* lambda, Names xs, Environment vs,
                           eval3::Continuation c) {
    return eval3::cont(c, renumbered(run.arena, Rules::close(run, lambda, xs, vs, c).focus));
  }
};

/// Saves a stack of the right length, with the wrong things in it.
struct CapturesStackReversed : eval4::Rules {
  static eval4::Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, eval4::Slots s,
                           eval4::Continuation c) {
    return Rules::shift(arena, shift, xs, vs, reverse(arena, s), c);
  }
};

/// Wrong only in the body of a function, which the program need never call.
struct MiscompilesBodies : eval11::CompilerRules<MiscompilesBodies> {
  static eval11::Code compile(Runtime& run, Term t, Names xs, eval11::Code next) {
    return CompilerRules::compile(run, t->kind == Kind::variable ? void_value : t, xs, next);
  }
};

void expect_objection(const std::string& oracle, std::string_view machine, decltype(Machine::start) start,
                      std::string_view program) {
  INFO(oracle << " on " << program);
  const Plan sound = make_plan({.oracles = {"answers", "events", oracle}});
  CHECK(objections(sound, program).empty());
  CHECK(objections(testing::with_start(sound, machine, start), program) == std::vector{oracle});
}

template <class Sound, class Captured>
void expect_objections(const std::string& relation, std::string_view machine) {
  expect_objection(relation, machine, start_on_host<DamagedInterpreter<Sound, Captured, Place::frame>>,
                   in_a_frame);
  expect_objection(relation, machine, start_on_host<DamagedInterpreter<Sound, Captured, Place::delimiter>>,
                   under_a_delimiter);
  expect_objection(relation, machine, start_on_host<DamagedInterpreter<Sound, Captured, Place::continuation>>,
                   in_a_continuation);
}

}  // namespace

TEST_CASE("eval2~eval3 objects to damage that no answer shows", "[chain]") {
  expect_objections<eval3::Transitions<eval3::Rules>, eval3::Captured>("eval2~eval3", "eval3");
}

TEST_CASE("eval3~eval4 objects to damage that no answer shows", "[chain]") {
  expect_objections<eval3::Transitions<eval3::Rules>, eval3::Captured>("eval3~eval4", "eval3");
  expect_objections<eval4::Transitions<eval4::Rules>, eval4::Captured>("eval3~eval4", "eval4");
}

TEST_CASE("eval4~eval5 objects to damage that no answer shows", "[chain]") {
  expect_objections<eval4::Transitions<eval4::Rules>, eval4::Captured>("eval4~eval5", "eval4");
}

TEST_CASE("eval10~eval11 objects to damage that no answer shows", "[chain]") {
  expect_objection("eval10~eval11", "eval11", start_with<DamagedEval11<Place::frame>>, in_a_frame);
  expect_objection("eval10~eval11", "eval11", start_with<DamagedEval11<Place::delimiter>>, under_a_delimiter);
  expect_objection("eval10~eval11", "eval11", start_with<DamagedEval11<Place::continuation>>,
                   in_a_continuation);
}

TEST_CASE("eval11~vm objects to damage that no answer shows", "[chain]") {
  expect_objection("eval11~vm", "eval11", start_with<DamagedEval11<Place::frame>>, in_a_frame);
  expect_objection("eval11~vm", "eval11", start_with<DamagedEval11<Place::delimiter>>, under_a_delimiter);
  expect_objection("eval11~vm", "eval11", start_with<DamagedEval11<Place::continuation>>, in_a_continuation);
}

TEST_CASE("host closures are told apart by their numbers", "[chain]") {
  expect_objection("eval2~eval3", "eval3", start_on_host<eval3::Transitions<SkipsANumber>>, "(lambda (x) x)");
}

TEST_CASE("eval4's invariant looks into a continuation that is never called", "[chain]") {
  expect_objection("eval4-invariant", "eval4", start_on_host<eval4::Transitions<CapturesStackReversed>>,
                   "(list (list (shift k 0)) 0)");
}

TEST_CASE("the flattening law looks into code that never runs", "[chain]") {
  expect_objection("flattening", "eval11", start_with<eval11::Transitions<eval11::Rules, MiscompilesBodies>>,
                   "(lambda (x) x)");
}

}  // namespace lockstep::chain::damaged_stage
