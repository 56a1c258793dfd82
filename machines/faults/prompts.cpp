#include "machines/faults/fault.hpp"
#include "machines/prompts/mdefn.hpp"
#include "machines/prompts/midc.hpp"

namespace lockstep::prompts {
namespace {

using mdc::Cut;
using mdc::State;

struct TakesToOutermost : mdc::Rules {
  static std::optional<Cut> cut(Frames stack, Value p) {
    std::optional<Cut> found = Rules::cut(stack, p);
    while (found) {
      const std::optional<Cut> further = Rules::cut(found->below, p);
      if (!further) break;
      found = Cut{found->above + 1 + further->above, further->below};
    }
    return found;
  }
};

struct TakeKeepsPrompt : mdc::Rules {
  static State take_subcont(Arena& arena, Value p, Value v, Frames d, Cut cut, std::uint64_t q) {
    return Rules::take_subcont(arena, p, v, d, {cut.above, d.drop(cut.above)}, q);
  }
};

struct PromptsRepeat : mdc::Rules {
  static State new_prompt(Arena& arena, Frames d, std::uint64_t q) {
    return {prompt(arena, q % 4), d, q + 1};
  }
};

struct PushDelimWithoutPrompt : mdc::Rules {
  static constexpr auto push_delim_subcont = Rules::push_subcont;
};

struct CaptureDropsInnerPrompts : mdc::Rules {
  static State take_subcont(Arena& arena, Value p, Value v, Frames d, Cut cut, std::uint64_t q) {
    Frames kept;
    for (const Frame& frame : reverse(arena, take(arena, d, cut.above)))
      kept = is_prompt_frame(frame) ? kept : push(arena, frame, kept);
    return {apply(arena, v, mdc::subcontinuation(arena, kept, p)), cut.below, q};
  }
};

struct RemembersAuxiliaryPrompt : midc::Rules {
  static State take_subcont(Arena& arena, Value /*p*/, Value v, Frames d, Cut cut, std::uint64_t q) {
    return Rules::take_subcont(arena, prompt(arena, q, auxiliary_label), v, d, cut, q);
  }
};

struct PushUnderOneFrame : midc::Rules {
  static State push_subcont(Arena& arena, const mdc::Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    if (d.empty() || is_prompt_frame(d.top())) return Rules::push_subcont(arena, k, e, d, q);
    const State pushed = Rules::push_subcont(arena, k, e, d.rest(), q);
    return {e, push(arena, d.top(), pushed.stack), pushed.next_prompt};
  }
};

struct TakeForgetsContext : mdefn::Rules {
  static mdefn::State take_subcont(Arena& arena, Value p, Value v, mdefn::Cut cut, mdefn::State s) {
    return Rules::take_subcont(arena, p, v, cut, {s.focus, {}, s.sequence, s.next_prompt});
  }
};

struct PushReversesSequence : mdefn::Rules {
  static mdefn::State push_subcont(Arena& arena, const mdefn::Subcontinuation& k, Term e, mdefn::State s) {
    mdefn::Subcontinuation reversed = k;
    reversed.sequence = reverse(arena, k.sequence);
    return Rules::push_subcont(arena, reversed, e, s);
  }
};

struct AbortToNearestPrompt : mdefn::Rules {
  static mdefn::State abort_to(Value v, mdefn::Cut cut, mdefn::State s) {
    cut.below = s.sequence;
    while (cut.below.top().prompt == nullptr) cut.below = cut.below.rest();
    return Rules::abort_to(v, cut, s);
  }
};

template <class Faulty>
constexpr auto with = start_with<mdc::Transitions<Faulty>>;

template <class Faulty>
constexpr auto mdefn_with = start_with<mdefn::Transitions<Faulty>>;

constexpr Fault list[] = {
    {"mdc/outermost-prompt", "take and abort go to the outermost frame of their prompt",
     "(list (reset (shift k 0)))", with<TakesToOutermost>},
    {"mdc/take-keeps-prompt", "take leaves its prompt on the stack", "(shift k k)", with<TakeKeepsPrompt>},
    {"mdc/prompts-repeat", "the fifth prompt is the first again", "(reset-level 5 0)", with<PromptsRepeat>},
    {"mdc/push-delim-without-prompt", "push-delim-subcont does not put the prompt back",
     "(let ((p (new-prompt))) (push-prompt p (take-subcont p (lambda (k) (push-delim-subcont k (abort-to p "
     "0))))))",
     with<PushDelimWithoutPrompt>},
    {"mdc/capture-drops-inner-prompts", "a capture leaves out the other prompts that it spans",
     "(shift-level 2 k k)", with<CaptureDropsInnerPrompts>},
    {"midc/remembers-auxiliary-prompt",
     "a subcontinuation records the auxiliary prompt as the one it was taken to", "(shift k k)",
     with<RemembersAuxiliaryPrompt>},
    {"midc/push-under-one-frame", "push splices its frames in beneath the top frame",
     "(list (control k (add1 (k 0))))", with<PushUnderOneFrame>},
    {"mdefn/take-forgets-context", "take captures the sequence but not the current context",
     "(list (shift k (k 0)))", mdefn_with<TakeForgetsContext>},
    {"mdefn/push-reverses-sequence", "push relinks the captured elements in reverse order",
     "(let ((p (new-prompt))) (push-prompt p (list (push-prompt (new-prompt) (take-subcont p (lambda (k) "
     "(push-subcont k 0)))))))",
     mdefn_with<PushReversesSequence>},
    {"mdefn/abort-to-nearest-prompt", "abort stops at the nearest prompt, whichever it is",
     "(try a (throw b 0) 0)", mdefn_with<AbortToNearestPrompt>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::prompts
