#pragma once

#include <optional>

#include "language/runtime.hpp"
#include "machines/prompts/redex.hpp"
#include "machines/scapi/api.hpp"

// The control operators, as a library over the five calls: Kiselyov, "Delimited Control in OCaml, Abstractly
// and Concretely", sections 4.3 and 5.

namespace lockstep::scapi {

/// An entry of the parallel stack: a live push-prompt, and its exception frame.
struct Listed {
  Value prompt;
  Ek ek;
};

/// What a prompt's mailbox holds: a computation, to be run by the frame that opens it.
struct Mail {
  enum class Job : std::uint8_t { give, call, evaluate };

  Value prompt;
  Job job;
  /// The value, the function or the code.
  const Node* node;
  Value argument = nullptr;
  Stack<Value> environment = {};
};

struct Library {
  /// Newest first.
  Stack<Listed> parallel;
  /// The mailboxes that are not empty. A prompt's number is its mark, and the name of its mailbox.
  Stack<Mail> mail;
  std::uint64_t next_prompt = 0;
};

struct Subcontinuation : Node {
  Fragment fragment;
  /// The part of the parallel stack that lay in the fragment, oldest first.
  std::span<const Listed> listed;
  /// The prompt that it was taken to. Its bottom frame delivers to this mailbox.
  Value prompt;
  /// The prompt whose mailbox the top frame opens.
  Value entry;
};

/// A parallel stack split at a prompt's entry: `above` counts the newer entries, and `rest`
/// begins with that entry.
struct Split {
  std::size_t above;
  Stack<Listed> rest;
};

/// What an operator works on.
struct Site {
  Runtime& run;
  Host& host;
  Library& library;

  Value fresh_prompt() const { return prompt(run.arena, library.next_prompt++); }
  void post(const Mail& mail) const { library.mail = push(run.arena, mail, library.mail); }
  void list(Value p, Ek ek) const { library.parallel = push(run.arena, Listed{p, ek}, library.parallel); }
};

/// `Api` is `Calls`, or a variant of `Calls` with a seeded fault.
template <class Api>
struct Operators {
  /// Splits the parallel stack at the newest entry for p, if there is one.
  static std::optional<Split> unwind(Stack<Listed> parallel, Value p) {
    for (std::size_t above = 0; !parallel.empty(); ++above, parallel = parallel.rest()) {
      if (same_prompt(parallel.top().prompt, p)) return Split{above, parallel};
    }
    return std::nullopt;
  }

  static void new_prompt(Site at) { give(at.host, at.fresh_prompt()); }

  /// try (list p; deliver p e) with …
  static void push_prompt(Site at, Value p, Term e, Stack<Value> environment) {
    enter_prompt(at, p);
    enter(at.host, Role::deliver, p);
    evaluate(at.host, e, environment);
  }

  /// A body returns its value through the mailbox, as a capture does: inside a fragment, it cannot know what
  /// frame will lie under it.
  static void deliver(Site at, Value p, Value v) {
    at.post({p, Mail::Job::give, v});
    throw_exception(at.host, library_exception);
  }

  /// … with the library's exception: empty p's mailbox, and run what was in it.
  static void receive(Site at, Value p) {
    if (at.library.mail.empty() || !same_prompt(at.library.mail.top().prompt, p))
      return static_cast<void>(at.run.stop(Reason::bad_argument));
    const Mail mail = at.library.mail.top();
    at.library.mail = at.library.mail.rest();
    if (mail.job == Mail::Job::evaluate) return evaluate(at.host, mail.node, mail.environment);
    if (mail.job == Mail::Job::give) return give(at.host, mail.node);
    enter(at.host, Role::call, mail.node);
    give(at.host, mail.argument);
  }

  /// Whatever exception reaches a push-prompt takes it off the parallel stack.
  static void unlist(Site at, Exception /*x*/) {
    if (!at.library.parallel.empty()) at.library.parallel = at.library.parallel.rest();
  }

  /// Under an auxiliary frame: copy the stack above p's frame, mail `f k` to p, and throw to that frame.
  static void take_subcont(Site at, Value p, Value f, Split split) {
    const Value entry = at.fresh_prompt();
    enter(at.host, Role::auxiliary, entry);
    const std::span<Listed> listed = at.run.arena.array<Listed>(split.above);
    for (std::size_t i = listed.size(); i > 0; --i, at.library.parallel = at.library.parallel.rest())
      listed[i - 1] = at.library.parallel.top();
    const Ek ek = split.rest.top().ek;
    const Value k = at.run.arena.make<Subcontinuation>(
        Node{Kind::subcontinuation}, Api::copy_stack_fragment(at.host, ek), listed, p, entry);
    at.post({p, Mail::Job::call, f, k});
    Api::reset_ek(at.host, ek, library_exception);
  }

  /// The same, with no copy.
  static void abort_to(Site at, Value p, Value v, Split split) {
    at.library.parallel = split.rest;
    at.post({p, Mail::Job::give, v});
    Api::reset_ek(at.host, split.rest.top().ek, library_exception);
  }

  static void push_subcont(Site at, const Subcontinuation& k, Term e, Stack<Value> environment) {
    enter(at.host, Role::auxiliary, k.prompt);
    reinstate(at, k, e, environment);
  }

  /// The push-prompt frame doubles as the auxiliary frame, so repeated resumes do not leak auxiliary frames.
  static void push_delim_subcont(Site at, const Subcontinuation& k, Term e, Stack<Value> environment) {
    enter_prompt(at, k.prompt);
    reinstate(at, k, e, environment);
  }

  static void enter_prompt(Site at, Value p) {
    enter(at.host, Role::prompt, p);
    at.list(p, Api::get_ek(at.host));
  }

  /// List k's prompts at their new addresses, mail e to its top frame, and splice it in.
  static void reinstate(Site at, const Subcontinuation& k, Term e, Stack<Value> environment) {
    const Ek base = Api::get_ek(at.host);
    for (const Listed& each : k.listed) at.list(each.prompt, Api::rebase_ek(each.ek, k.fragment.base, base));
    at.post({k.entry, Mail::Job::evaluate, e, nullptr, environment});
    Api::push_stack_fragment(at.host, k.fragment, library_exception);
  }
};

}  // namespace lockstep::scapi
