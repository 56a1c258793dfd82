#include "machines/faults/fault.hpp"
#include "machines/prompts/mdc.hpp"
#include "machines/prompts/translation.hpp"

// Special cases that an implementation of prompts, or a compiler into them, might add for speed. Each goes
// wrong only where several things hold at once.

namespace lockstep::prompt_fast_paths {
namespace {

using mdc::Cut;
using mdc::State;
using mdc::Subcontinuation;

bool starts_with_prompt(Frames stack, Value p) {
  return !stack.empty() && is_prompt_frame(stack.top()) && same_prompt(stack.top().other, p);
}

std::size_t prompts_among(Frames stack, std::size_t frames) {
  std::size_t count = 0;
  for (; frames > 0; --frames, stack = stack.rest()) count += is_prompt_frame(stack.top()) ? 1 : 0;
  return count;
}

struct EmptyPushSharesPrompt : mdc::Rules {
  static State push_delim_subcont(Arena& arena, const Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    if (k.frames.empty() && starts_with_prompt(d, k.prompt) && !is_value(e)) return {e, d, q};
    return Rules::push_delim_subcont(arena, k, e, d, q);
  }
};

struct SeamMergesPrompts : mdc::Rules {
  static State push_subcont(Arena& arena, const Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    const Frames last = k.frames.empty() ? k.frames : k.frames.drop(k.frames.size() - 1);
    const bool is_doubled =
        !last.empty() && is_prompt_frame(last.top()) && starts_with_prompt(d, last.top().other);
    return Rules::push_subcont(arena, k, e, is_doubled ? d.rest() : d, q);
  }
};

struct SplitAtSegmentEndIsRelinked : mdc::Rules {
  static State push_delim_subcont(Arena& arena, const Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    constexpr std::size_t segment = 64;
    const std::size_t room = segment - d.size() % segment;
    if (k.frames.size() <= room || prompts_among(k.frames, k.frames.size()) == 0)
      return Rules::push_delim_subcont(arena, k, e, d, q);
    Subcontinuation swapped = k;
    swapped.frames = append(arena, k.frames.drop(room), take(arena, k.frames, room));
    return Rules::push_delim_subcont(arena, swapped, e, d, q);
  }
};

struct AbortSearchesSixteenPrompts : mdc::Rules {
  static State abort_to(Value v, Frames d, Cut cut, std::uint64_t q) {
    const bool is_far = prompts_among(d, cut.above) > 16;
    const std::optional<Cut> further = is_far ? Rules::cut(cut.below, d[cut.above].other) : std::nullopt;
    return Rules::abort_to(v, d, further.value_or(cut), q);
  }
};

struct OnlyPromptsAreNoFrames : mdc::Rules {
  static State take_subcont(Arena& arena, Value p, Value v, Frames d, Cut cut, std::uint64_t q) {
    const bool looks_empty = cut.above > 2 && prompts_among(d, cut.above) == cut.above;
    return looks_empty ? Rules::take_subcont(arena, p, v, d.drop(cut.above), {0, cut.below}, q)
                       : Rules::take_subcont(arena, p, v, d, cut, q);
  }
};

struct CapturedTwinsAreMerged : mdc::Rules {
  static State take_subcont(Arena& arena, Value p, Value v, Frames d, Cut cut, std::uint64_t q) {
    const bool has_twins =
        cut.above > 1 && is_prompt_frame(d.top()) && starts_with_prompt(d.rest(), d.top().other);
    return has_twins ? Rules::take_subcont(arena, p, v, d.rest(), {cut.above - 1, cut.below}, q)
                     : Rules::take_subcont(arena, p, v, d, cut, q);
  }
};

struct PushOntoItselfIsSkipped : mdc::Rules {
  static State push_subcont(Arena& arena, const Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    const bool looks_in_place = !k.frames.empty() && d.size() >= k.frames.size() &&
                                is_prompt_frame(k.frames.top()) &&
                                starts_with_prompt(d, k.frames.top().other);
    return looks_in_place ? State{e, d, q} : Rules::push_subcont(arena, k, e, d, q);
  }
};

struct DeepPromptIsReused : mdc::Rules {
  static State new_prompt(Arena& arena, Frames d, std::uint64_t q) {
    return q > 8 && !d.empty() && d.size() % 16 == 0 ? State{prompt(arena, q - 1), d, q}
                                                     : Rules::new_prompt(arena, d, q);
  }
};

bool is_resume_of(Kind argument, const Binder& form) {
  if (form.body->kind != Kind::apply) return false;
  const auto& call = as<Binary>(form.body);
  return call.first->kind == Kind::variable && as<Variable>(call.first).index() == 0 &&
         call.second->kind == argument;
}

struct ResumedAtOnce : IntoPrompts {
  using IntoPrompts::IntoPrompts;
  Term capture(const Binder& form) override {
    if (!is_resume_of(Kind::raise, form) && !is_resume_of(Kind::abort_to, form))
      return IntoPrompts::capture(form);
    const Term function = receiver(form);
    return apply(arena(), function, bind(value_name, [&](Bound v) { return use(v); }));
  }
};

struct ThrowingBodyCapturesNothing : IntoPrompts {
  using IntoPrompts::IntoPrompts;
  Term capture(const Binder& form) override {
    const bool only_throws = form.body->kind == Kind::raise && form.body->free == 0;
    return only_throws ? apply(arena(), receiver(form), void_value) : IntoPrompts::capture(form);
  }
};

struct TryAroundPushIsDropped : IntoPrompts {
  using IntoPrompts::IntoPrompts;
  Term handle(const Binary& form) override {
    const bool looks_quiet =
        form.first->kind == Kind::push_subcont && is_value(as<Binary>(form.first).second);
    return looks_quiet ? translate(form.first) : IntoPrompts::handle(form);
  }
};

struct ThrowInThrowIsDirect : IntoPrompts {
  using IntoPrompts::IntoPrompts;
  Term handle(const Binary& form) override {
    const auto is_own_throw = [&](Term term) {
      return term->kind == Kind::raise && term->label == form.label;
    };
    if (!is_own_throw(form.first) || !is_own_throw(as<Unary>(form.first).body))
      return IntoPrompts::handle(form);
    const Term thrown = translate(as<Unary>(form.first).body);
    return apply(arena(), translate(form.second), thrown);
  }
};

struct ShortResumeHasNoDelimiter : IntoPrompts {
  using IntoPrompts::IntoPrompts;
  Term resumer(const Binder& form, Bound sk) override {
    if (form.kind != Kind::shift0 || !is_resume_of(Kind::control0, form))
      return IntoPrompts::resumer(form, sk);
    return bind(value_name, [&](Bound v) { return binary(arena(), Kind::push_subcont, use(sk), use(v)); });
  }
};

template <class Faulty>
constexpr auto with = start_with<mdc::Transitions<Faulty>>;

constexpr Fault list[] = {
    {"mdc/empty-push-shares-prompt",
     "pushing an empty subcontinuation straight under its own prompt adds none",
     "(define p (new-prompt)) (push-prompt p (push-delim-subcont (push-prompt p (take-subcont p (lambda (k) "
     "k))) p))",
     with<EmptyPushSharesPrompt>},
    {"mdc/seam-merges-prompts", "a push merges its outermost frame with an equal prompt on the stack",
     "(push-prompt (new-prompt) ((control k (k k)) 0))", with<SeamMergesPrompts>},
    {"mdc/split-push-relinked", "a push with prompts in it, split at the end of a segment, swaps its halves",
     "(let ((p (new-prompt))) (push-prompt p (let f ((x 0)) (take-subcont p (lambda (k) (push-delim-subcont "
     "k (push-prompt (new-prompt) (f 0))))))))",
     with<SplitAtSegmentEndIsRelinked>},
    {"mdc/far-abort-searches-from-below",
     "past sixteen other prompts, an abort misses its own and takes the next",
     "(try a (reset-level 8 (reset-level 9 (throw a 0))) 0)", with<AbortSearchesSixteenPrompts>},
    {"mdc/only-prompts-look-empty",
     "a take of three prompts or more, with no frame between, is taken for empty", "(shift-level 4 k 0)",
     with<OnlyPromptsAreNoFrames>},
    {"mdc/captured-twins-merged", "a take from directly under a doubled prompt captures one of the two",
     "(reset (let/cc k 0))", with<CapturedTwinsAreMerged>},
    {"mdc/push-onto-itself-skipped",
     "a push is skipped if its innermost prompt is on top of a stack that is long enough",
     "(let ((p (new-prompt))) (reset (push-prompt p (add1 (reset (take-subcont p (lambda (k) (push-subcont k "
     "0))))))))",
     with<PushOntoItselfIsSkipped>},
    {"mdc/prompt-reused-at-segment-end", "a prompt that is made as a segment overflows is the last one again",
     "(let f ((x 0)) (add1 (f (new-prompt))))", with<DeepPromptIsReused>},
    {"mdc/resumed-at-once-with-jump", "a capture whose body is (k e) is compiled as e, although e jumps",
     "(shift k (k (throw a 0)))", nullptr, translate_with<ResumedAtOnce>},
    {"mdc/throwing-body-captures-nothing",
     "a capture whose body only throws a constant is compiled as the throw", "(shift k (throw a 0))", nullptr,
     translate_with<ThrowingBodyCapturesNothing>},
    {"mdc/try-around-push-dropped",
     "a try is dropped if its body only pushes a subcontinuation over a constant",
     "(try a (push-subcont 0 0) 0)", nullptr, translate_with<TryAroundPushIsDropped>},
    {"mdc/throw-in-throw-escapes", "(try a (throw a e) h) is compiled as (h e), although e throws to a",
     "(try a (throw a (throw a 0)) add1)", nullptr, translate_with<ThrowInThrowIsDirect>},
    {"mdc/shift0-resumes-as-control0",
     "a shift0 that resumes with a control0 gets that one's kind of continuation",
     "(shift0 k (k (control0 j 0)))", nullptr, translate_with<ShortResumeHasNoDelimiter>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::prompt_fast_paths
