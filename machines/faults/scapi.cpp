#include "machines/faults/fault.hpp"
#include "machines/scapi/persistence.hpp"

namespace lockstep::scapi {
namespace {

template <class T>
std::span<T> writable_copy(Arena& arena, std::span<const T> elements) {
  const std::span<T> copy = arena.array<T>(elements.size());
  std::ranges::copy(elements, copy.begin());
  return copy;
}

// The five calls

struct DoesNotRebase : Calls {
  static Ek rebase_ek(Ek ek, Ek /*old_base*/, Ek /*new_base*/) { return ek; }
};

struct RebasesUpwardsOnly : Calls {
  static Ek rebase_ek(Ek ek, Ek old_base, Ek new_base) {
    return Calls::rebase_ek(ek, old_base, std::max(old_base, new_base));
  }
};

struct DoesNotMendLinks : Calls {
  static void push_stack_fragment(Host& host, const Fragment& f, Exception x) {
    Calls::push_stack_fragment(host, {f.frames, get_ek(host)}, x);
  }
};

struct LeavesHandlersOut : Calls {
  static Fragment copy_stack_fragment(Host& host, Ek ek) {
    const std::span<HostFrame> frames =
        writable_copy(host.runtime().arena, Calls::copy_stack_fragment(host, ek).frames);
    Ek newest = ek;
    for (std::size_t i = 0; i < frames.size(); ++i) {
      if (frames[i].is_exception_frame()) frames[i].link = newest;
      if (frames[i].opens_mailbox()) newest = static_cast<Ek>(ek + i + 1);
    }
    return {frames, ek};
  }
};

struct ResetsByThrowing : Calls {
  static void reset_ek(Host& host, Ek /*ek*/, Exception x) { throw_exception(host, x); }
};

// The operators

struct ExceptionLeavesPromptListed : Rules {
  static void unlist(Site at, Exception x) {
    if (x.tag == library_exception.tag) Rules::unlist(at, x);
  }
};

struct KeepsMail : Rules {
  static void receive(Site at, Value p) {
    const Stack<Mail> before = at.library.mail;
    Rules::receive(at, p);
    at.library.mail = before;
  }
};

struct ListsInReverse : Rules {
  static void push_subcont(Site at, Subcontinuation k, Term e, Environment environment) {
    const std::span<Listed> reversed = writable_copy(at.run.arena, k.listed);
    std::ranges::reverse(reversed);
    k.listed = reversed;
    Rules::push_subcont(at, k, e, environment);
  }
};

struct RebasesInPlace : Rules {
  static void push_subcont(Site at, const Subcontinuation& k, Term e, Environment environment) {
    const auto base = static_cast<Ek>(at.host.frames().size() + 1);
    Rules::push_subcont(at, k, e, environment);
    for (const Listed& each : k.listed)
      const_cast<Listed&>(each).ek = Calls::rebase_ek(each.ek, k.fragment.base, base);
  }
};

// The translation

struct MergesTags : KeepingExceptions<> {
  using KeepingExceptions::KeepingExceptions;
  Term raise(const Unary& form) override { return unary(arena(), Kind::raise, translate(form.body), 0); }
};

struct EvaluatesHandlerFirst : KeepingExceptions<> {
  using KeepingExceptions::KeepingExceptions;
  Term handle(const Binary& form) override {
    const Term guarded = bind(function_name, [&](Bound h) {
      return binary(arena(), Kind::handle, translate(form.first), use(h), form.label);
    });
    return apply(arena(), guarded, translate(form.second));
  }
};

// Persistence

Value read_without_parallel_stack(std::string_view bytes, const CodeIndex& code, const State& state) {
  Subcontinuation k = as<Subcontinuation>(read_subcontinuation(bytes, code, state));
  k.listed = {};
  return state.host.runtime().arena.make<Subcontinuation>(k);
}

Value read_with_cells_copied(std::string_view bytes, const CodeIndex& code, const State& state) {
  Runtime& run = state.host.runtime();
  Subcontinuation k = as<Subcontinuation>(read_subcontinuation(bytes, code, state));
  const std::span<HostFrame> frames = writable_copy(run.arena, k.fragment.frames);
  for (HostFrame& frame : frames) {
    if (frame.environment.empty() || frame.environment.top()->kind != Kind::cell) continue;
    const Value copy = run.arena.make<Numbered>(Node{Kind::cell}, run.world.cells.size());
    run.world.cells.push_back(Value{run.world.cells[as<Numbered>(frame.environment.top()).number]});
    frame.environment = push(run.arena, copy, frame.environment.rest());
  }
  k.fragment.frames = frames;
  return run.arena.make<Subcontinuation>(k);
}

void resume_without_prompt_counter(std::string_view bytes, const CodeIndex& code, State& state) {
  read_suspension(bytes, code, state);
  state.library.next_prompt = 0;
}

void resume_without_parallel_stack(std::string_view bytes, const CodeIndex& code, State& state) {
  read_suspension(bytes, code, state);
  state.library.parallel = {};
}

template <auto ReadSubcontinuation, auto ReadSuspension>
std::unique_ptr<Execution> reading_with(Runtime& run, const Core& core) {
  std::unique_ptr<Execution> execution = machine.start(run, core);
  state_in(*execution).readers = {ReadSubcontinuation, ReadSuspension};
  return execution;
}

template <class Faulty>
constexpr auto with_operators = start_with<Transitions<Faulty>>;

template <class Faulty>
constexpr auto with_calls = with_operators<Operators<Faulty>>;

constexpr Fault list[] = {
    {"scapi/identity-not-rebased", "a reinstated prompt is listed at the address that it was captured at",
     "(shift-level 2 k (k 0))", with_calls<DoesNotRebase>},
    {"scapi/rebases-upwards-only", "identities are rebased only when a fragment moves to a higher address",
     "((car (list (reset-level 2 (shift-level 2 k k)))) 0)", with_calls<RebasesUpwardsOnly>},
    {"scapi/links-not-mended", "a spliced fragment keeps the links that it was copied with", "(let/cc k 0)",
     with_calls<DoesNotMendLinks>},
    {"scapi/handler-left-out",
     "a capture links only the library's frames, and so loses the program's handlers",
     "(try a (shift k (k 0)) 0)", with_calls<LeavesHandlersOut>},
    {"scapi/reset-by-throwing", "reset_ek is an ordinary throw, which every frame on the way gets to see",
     "(shift k 0)", with_calls<ResetsByThrowing>},
    {"scapi/exception-leaves-prompt-listed", "a passing exception does not pop the parallel stack",
     "(reset (throw a 0))", with_operators<ExceptionLeavesPromptListed>},
    {"scapi/mailbox-not-emptied", "a mailbox keeps what was taken from it", "(reset 0)",
     with_operators<KeepsMail>},
    {"scapi/listed-in-reverse", "push puts the captured prompts on the parallel stack in reverse order",
     "(let ((p (new-prompt))) (push-prompt p (push-prompt (new-prompt) (push-prompt (new-prompt) "
     "(take-subcont p (lambda (k) (push-subcont k 0)))))))",
     with_operators<ListsInReverse>},
    {"scapi/rebases-in-place",
     "push rebases the subcontinuation's own list, which spoils it for a second push",
     "(let ((p (new-prompt)) (q (new-prompt))) (push-prompt p (push-prompt q (take-subcont p (lambda (k) "
     "(push-subcont (push-subcont k k) (take-subcont q 0)))))))",
     with_operators<RebasesInPlace>},
    {"scapi/tags-merged", "the translation gives every throw the first tag",
     "(try a (throw a (throw b 0)) add1)", nullptr, translate_with<MergesTags>},
    {"scapi/handler-evaluated-first", "the translation evaluates a handler before the body of its try",
     "(try a 0 -)", nullptr, translate_with<EvaluatesHandlerFirst>},
    {"scapi/read-without-parallel-stack", "a subcontinuation that is read back lists none of its prompts",
     "(let/cc k (shift j 0))", reading_with<read_without_parallel_stack, read_suspension>},
    {"scapi/read-copies-cells", "a subcontinuation that is read back has its own copy of a cell",
     "(let ((x 0)) (list (shift0 k (set! x 0)) x))", reading_with<read_with_cells_copied, read_suspension>},
    {"scapi/resume-restarts-prompts", "a resumed run counts its prompts from 0 again", "(shift k 0)",
     reading_with<read_subcontinuation, resume_without_prompt_counter>},
    {"scapi/resume-without-parallel-stack",
     "a resumed run has the frames of its prompts, but does not list them", "(shift k (let/cc j 0))",
     reading_with<read_subcontinuation, resume_without_parallel_stack>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::scapi
