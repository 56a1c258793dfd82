#include "machines/registers/rules.hpp"
#include "machines/source/dynamic.hpp"
#include "machines/source/source.hpp"
#include "oracles/source_values.hpp"

// registers~source: step for step, each register holds what a walk of the frames gives.

namespace lockstep::registers {
namespace {

using Walked = source::Frames;
using Of = source::Frame::Kind;

class RegistersSource final : public OnSourceValues<State, source::State> {
 public:
  RegistersSource(Memo& memo, const Execution& left, const Execution& right)
      : OnSourceValues(memo, left, right), run_(right.runtime()) {}

 private:
  bool related(const State& left, const source::State& right) override {
    return controls(left, right) && require(points(left.here(), right.stack), "the stacks differ") &&
           stores(left.store, right.store);
  }

  bool continuations(Value left, Value right) override {
    if (left->kind == Kind::continuation)
      return procedures(as<Continuation>(left), as<source::Continuation>(right));
    const auto& r = as<source::Subcontinuation>(right);
    return values(as<Continuation>(left).limit->tag, r.prompt) && slices(as<Continuation>(left), r.frames);
  }

  bool procedures(const Continuation& left, const source::Continuation& right) {
    using Effect = source::Continuation::Effect;
    if (left.replaces != (right.effect == Effect::replaces)) return false;
    if (left.replaces)
      return left.frame_count() == right.frames.size() - right.beyond.size() &&
             points(left.point, right.frames);
    if (left.is_of_perform() != (right.handler != nullptr) ||
        (left.is_of_perform() && !delimiters(*left.limit, *right.handler)))
      return false;
    return left.level == (right.effect == Effect::composes_delimited ? std::optional<unsigned>(right.level)
                                                                     : std::nullopt) &&
           slices(left, right.frames);
  }

  // Stacks and registers

  bool slices(const Continuation& left, Walked right) {
    return left.frame_count() == right.size() && walk(left.point, right);
  }
  bool points(const Point& left, Walked right) {
    return (left.stack.size() == right.size() || differ(left.stack.identity(), right.identity())) &&
           walk(left, right);
  }

  /// Goes down both stacks. Each frame on the right that means something must be the top entry of its
  /// register, which is then taken off. At the bottom of the whole stack, nothing may be left.
  bool walk(Point left, Walked right) {
    Registers& now = left.registers;
    for (; !right.empty(); left.stack = left.stack.rest(), right = right.rest()) {
      if (seen(left.stack.identity(), right.identity(), digest_of(now))) return true;
      if (!frames(left, right)) return differ(left.stack.identity(), right.identity());
    }
    return !left.stack.empty() ||
           require(now == Registers{}, "a register holds something that is in no frame");
  }

  static const void* digest_of(const Registers& registers) {
    const auto mixed = [](const void* part, int turn) {
      return std::rotl(reinterpret_cast<std::uintptr_t>(part) * 0x9E3779B97F4A7C15U, turn);
    };
    return std::bit_cast<const void*>(mixed(registers.winds, 0) + mixed(registers.parameters, 13) +
                                      mixed(registers.handlers, 26) + mixed(registers.marks, 39) +
                                      mixed(registers.prompts, 52));
  }

  /// Takes the entry that a frame made off its register.
  template <class Entry>
  const Entry* take(const Frame& frame, Registers& now, const Entry* Registers::* which) {
    const Entry* const entry = std::exchange(now.*which, frame.change->outside.*which);
    return entry == frame.change->inside.*which ? entry : nullptr;
  }

  bool frames(Point& left, Walked walked) {
    const Frame& l = left.stack.top();
    const source::Frame& r = walked.top();
    Registers& now = left.registers;
    switch (l.kind) {
      case Frame::Kind::code: return r.kind == Of::form && fields(l, r);
      case Frame::Kind::consumer: return r.kind == Of::call && fields(l, r);
      case Frame::Kind::argument: return r.kind == Of::callee && fields(l, r);
      case Frame::Kind::map: return r.kind == Of::map && fields(l, r);
      case Frame::Kind::for_each: return r.kind == Of::for_each && fields(l, r);
      case Frame::Kind::leaving: return r.kind == Of::after && fields(l, r);
      case Frame::Kind::pending: return r.kind == Of::pending && fields(l, r);
      case Frame::Kind::edge: return r.kind == Of::edge;
      case Frame::Kind::entering: return r.kind == Of::before && thunks(&as<source::Several>(l.held), r);
      case Frame::Kind::jumping:
        return r.kind == Of::transfer && l.hole == r.hole && jumps(*l.jump, as<source::Transfer>(r.held));
      case Frame::Kind::testing: return r.kind == Of::test && fields(l, r) && l.is_copy == r.is_copy;
      case Frame::Kind::converter:
        return r.kind == Of::converter && fields(l, r) && take(l, now, &Registers::winds) != nullptr;
      case Frame::Kind::wind: {
        const Wind* const wind = take(l, now, &Registers::winds);
        return r.kind == Of::wind && require(wind != nullptr && thunks(wind->thunks, r),
                                             "the wind list is not what the frames give");
      }
      case Frame::Kind::parameters: {
        const Parameterization* const bound = take(l, now, &Registers::parameters);
        const bool is_captured = run_.limits().conventions.parameters == Conventions::Parameters::captured;
        return r.kind == Of::parameters &&
               require(bound != nullptr && all_values(bound->bindings, as<source::Several>(r.held).items) &&
                           (is_captured ? parameters(bound->outer, r.other) : bound->outer == now.parameters),
                       "the parameters are not what the frames give");
      }
      case Frame::Kind::handler: {
        const Handler* const handler = take(l, now, &Registers::handlers);
        const bool is_at_install =
            run_.limits().conventions.outer_handler == Conventions::OuterHandler::at_install;
        return r.kind == Of::catcher && require(handler != nullptr && catchers(*handler, r) &&
                                                    (is_at_install ? handlers(handler->outer, r.other)
                                                                   : handler->outer == now.handlers),
                                                wrong_handlers);
      }
      case Frame::Kind::handling: {
        const Handler* const outer = std::exchange(now.handlers, l.change->outside.handlers);
        return r.kind == Of::handling && l.is_continuable == r.is_continuable &&
               require(r.is_copy ? outer == &lost_handlers : handlers(outer, r.other), wrong_handlers);
      }
      case Frame::Kind::prompt: {
        const Prompt* const prompt = take(l, now, &Registers::prompts);
        return require(prompt != nullptr && delimiters(*prompt, r),
                       "the prompts are not what the frames give");
      }
      case Frame::Kind::mark: {
        const Mark* const mark = now.marks;
        if (mark != nullptr) now.marks = mark->outer;
        return r.kind == Of::mark && require(mark != nullptr && mark->height == left.stack.size() &&
                                                 values(mark->key, r.held) && values(mark->value, r.items),
                                             "the marks are not what the frames give");
      }
    }
    no_other_case();
  }

  bool thunks(const source::Several* left, const source::Frame& right) {
    const auto& wind = as<source::Wind>(right.held);
    return all_values(left->items, std::array{wind.before, wind.thunk, wind.after});
  }

  bool jumps(const Jump& left, const source::Transfer& right) {
    const Landing& l = left.landing;
    const source::Arrival& r = right.arrival;
    return left.winds.size() + left.slice.size() == right.entered.size() && l.expr == r.expr &&
           scopes(l.environment, r.environment) && values(l.procedure, r.procedure) &&
           values(l.value, r.value);
  }

  bool catchers(const Handler& left, const source::Frame& right) {
    return left.guard == right.form && values(left.procedure, right.held) &&
           scopes(left.environment, right.environment);
  }

  bool delimiters(const Prompt& left, const source::Frame& right) {
    constexpr std::array kinds = {Of::delimiter, Of::prompt, Of::handler, Of::effects, Of::finally};
    return right.kind == kinds[index_of(left.kind)] && left.level == right.level && left.form == right.form &&
           values(left.tag, right.held) && values(left.handler, right.items) &&
           scopes(left.environment, right.environment);
  }

  /// Whether the list has the handlers that a raise on this stack would meet in turn.
  bool handlers(const Handler* left, Walked right) {
    while (!right.empty() && !seen(left, right.identity(), &lost_handlers)) {
      const source::Frame& frame = right.top();
      if (frame.kind == Of::handling && frame.is_copy) return left == &lost_handlers;
      if (frame.kind != Of::catcher) {
        right = frame.kind == Of::handling ? frame.other : right.rest();
        continue;
      }
      if (left == nullptr || !catchers(*left, frame)) return false;
      left = left->outer;
      right = past_catcher(run_, right);
    }
    return !right.empty() || left == nullptr;
  }

  /// Whether the list has the bindings that a look-up on this stack would meet in turn.
  bool parameters(const Parameterization* left, Walked right) {
    while (!right.empty() && !seen(left, right.identity(), this)) {
      if (right.top().kind != Of::parameters) {
        right = right.rest();
        continue;
      }
      if (left == nullptr || !all_values(left->bindings, as<source::Several>(right.top().held).items))
        return false;
      left = left->outer;
      right = past_parameters(run_, right);
    }
    return !right.empty() || left == nullptr;
  }

  static constexpr std::string_view wrong_handlers = "the handlers are not what the frames give";

  const Runtime& run_;
};

}  // namespace

extern constinit const Oracle registers_source_oracle = inlined_relation_oracle<RegistersSource>(
    "registers~source", "registers", "source",
    "after every step, each register holds what a walk of the frames gives");

}  // namespace lockstep::registers
