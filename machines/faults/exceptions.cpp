#include "machines/faults/fault.hpp"
#include "machines/prompts/abortive_translations.hpp"
#include "machines/prompts/mdc_abortive.hpp"
#include "machines/prompts/mex_extended.hpp"
#include "machines/prompts/translation.hpp"

namespace lockstep::exceptions {
namespace {

struct IgnoresTag : mex::Rules {
  static Frames handler_for(Frames stack, std::uint32_t /*tag*/) {
    while (!stack.empty() && stack.top().form != Kind::handle) stack = stack.rest();
    return stack;
  }
};

struct HandlerRunsInside : mex::Rules {
  static mex::State raise(Arena& arena, Value v, Frames handler) {
    return {Rules::raise(arena, v, handler).focus, handler};
  }
};

struct KeepsPrompt : mdc_abortive::Rules {
  static mdc::State take_subcont(Term e, Frames d, mdc::Cut cut, std::uint64_t q) {
    return {e, d.drop(cut.above), q};
  }
};

struct StopsAtAnyPrompt : mdc_abortive::Rules {
  static std::optional<mdc::Cut> cut(Frames stack, Value p) {
    for (const Frame& frame : stack) {
      if (is_prompt_frame(frame)) return Rules::cut(stack, frame.other);
    }
    return Rules::cut(stack, p);
  }
};

constexpr Name first_name{"%a"};
constexpr Name second_name{"%b"};

/// λv.λp. takeSC p (λ_.v)
Core abort_with_operands_swapped(Arena& arena, const Core& source) {
  const Term receiver = lambda(arena, &unused_name, variable(arena, 2, &first_name));
  const Term take = binary(arena, Kind::take_subcont, variable(arena, 0, &second_name), receiver);
  return replace_aborts(arena, source, lambda(arena, &first_name, lambda(arena, &second_name, take)));
}

/// λp.λv. takeSC p (λ_.p)
Core abort_with_wrong_index(Arena& arena, const Core& source) {
  const Term receiver = lambda(arena, &unused_name, variable(arena, 2, &first_name));
  const Term take = binary(arena, Kind::take_subcont, variable(arena, 1, &first_name), receiver);
  return replace_aborts(arena, source, lambda(arena, &first_name, lambda(arena, &second_name, take)));
}

struct IdentifiersByDepth : mex_extended::Rules {
  static mex_extended::State new_identifier(Arena& arena, Frames d, std::uint64_t q) {
    return {{prompt(arena, d.size() - std::min<std::size_t>(d.size(), 1)), d}, q + 1};
  }
};

struct ComparesByOrder : mex_extended::Rules {
  static mex_extended::State compare(Value q1, Value q2, Frames d, std::uint64_t q) {
    return {{boolean(as<Numbered>(q1).number <= as<Numbered>(q2).number), d}, q};
  }
};

struct HandlerCapturesPrompt : IntoExceptions {
  using IntoExceptions::IntoExceptions;
  Term handler(Term /*q*/) override { return IntoExceptions::handler(variable(arena(), 0, &first_name)); }
};

struct RaisesAgainWithOtherTag : IntoExceptions {
  using IntoExceptions::IntoExceptions;
  Term handler(Term q) override { return prompt_handler(arena(), q, reserved_tag() + 1); }
};

struct HandlerInsidePrompt : IntoPrompts {
  using IntoPrompts::IntoPrompts;
  Term handle(const Binary& form) override {
    const Term marked = push_prompt(tag_prompt(form.label), mark(false, translate(form.first)));
    return apply(arena(), marked, bind(value_name, [&](Bound v) {
                   const Term call = apply(arena(), translate(form.second), use(v));
                   return push_prompt(tag_prompt(form.label), call);
                 }));
  }
};

struct ThrowIsNotMarked : IntoPrompts {
  using IntoPrompts::IntoPrompts;
  Term raise(const Unary& form) override {
    return binary(arena(), Kind::abort_to, tag_prompt(form.label), mark(false, translate(form.body)));
  }
};

constexpr Fault list[] = {
    {"mex/tag-ignored", "raise stops at the nearest try, whatever its tag", "(try a (throw b 0) add1)",
     start_with<mex::Transitions<IgnoresTag>>},
    {"mex/handler-runs-inside", "a handler runs with its own try still on the stack",
     "(try a (throw a 0) (throw a 0))", start_with<mex::Transitions<HandlerRunsInside>>},
    {"mdc-abortive/take-keeps-prompt", "take leaves its prompt on the stack",
     "(let ((p (new-prompt))) (push-prompt p (abort-to p 0)))",
     start_with<mdc_abortive::Transitions<KeepsPrompt>>},
    {"mdc-abortive/nearest-prompt", "take stops at the nearest prompt, whichever it is",
     "(push-prompt (new-prompt) (abort-to (new-prompt) 0))",
     start_with<mdc_abortive::Transitions<StopsAtAnyPrompt>>},
    {"mdc-abortive/operands-swapped", "the translation of abort-to takes the value for the prompt",
     "(abort-to 0 0)", nullptr, abort_with_operands_swapped},
    {"mdc-abortive/delivers-the-prompt",
     "the translation of abort-to is off by one binder, and delivers the prompt", "(abort-to 0 0)", nullptr,
     abort_with_wrong_index},
    {"mex-extended/identifiers-by-depth", "an identifier is the depth of the stack where it was made",
     "(list (list (new-prompt)))", start_with<mex_extended::Transitions<IdentifiersByDepth>>},
    {"mex-extended/compares-by-order", "a handler also takes what is meant for a younger identifier",
     "(push-prompt (new-prompt) (abort-to (new-prompt) 0))",
     start_with<mex_extended::Transitions<ComparesByOrder>>},
    {"mex-extended/handler-captures-prompt",
     "in a handler, z captures the prompt's variable, so it takes every abort", "(push-prompt 0 0)", nullptr,
     into_exceptions_with<HandlerCapturesPrompt>},
    {"mex-extended/raises-again-with-other-tag",
     "a handler passes on an abort under a tag that no handler has", "(push-prompt 0 0)", nullptr,
     into_exceptions_with<RaisesAgainWithOtherTag>},
    {"midc/handler-inside-prompt", "the translation of try runs the handler inside the prompt of its tag",
     "(try a 0 0)", nullptr, translate_with<HandlerInsidePrompt>},
    {"midc/throw-not-marked", "the translation of throw marks its value as returned, so no handler runs",
     "(throw a 0)", nullptr, translate_with<ThrowIsNotMarked>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::exceptions
