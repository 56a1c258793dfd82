#pragma once

#include <cstdint>
#include <span>

#include "language/term.hpp"
#include "support/stack.hpp"

// All that the control operators know of the machine under them. `Host` is incomplete here, so code that
// includes nothing else cannot look at the stack.

namespace lockstep::scapi {

class Host;

/// The identity of an exception frame: its address, counted in frames from 1 at the bottom. 0 is no frame.
using Ek = std::uint32_t;

/// What a frame waits for, and what its `node` is. The numbers are those of a suspension file.
enum class Role : std::uint8_t {
  operand = 0,   ///< □ e, pushP □ e and the like: the whole form
  call = 1,      ///< v □: the function
  abort = 2,     ///< abort p □: the prompt
  take = 3,      ///< takeSC p □: the prompt
  argument = 4,  ///< □ v, while a handler is evaluated: what was thrown
  raise = 5,     ///< raise □: the whole form
  deliver = 6,   ///< the end of a push-prompt's body: the prompt whose mailbox gets the result
  // Exception frames
  handler = 7,    ///< try □ e: the whole form
  prompt = 8,     ///< a push-prompt, which is on the parallel stack: its prompt
  auxiliary = 9,  ///< one end of a fragment, which is not: the prompt whose mailbox it opens
};

struct HostFrame {
  Role role;
  /// In an exception frame, the next one down.
  Ek link;
  const Node* node;
  Stack<Value> environment;

  bool opens_mailbox() const { return role == Role::prompt || role == Role::auxiliary; }
  bool is_exception_frame() const { return role == Role::handler || opens_mailbox(); }
};

inline constexpr std::size_t words_per_frame = 3;
static_assert(sizeof(HostFrame) <= 8 * words_per_frame);

struct Exception {
  std::uint32_t tag;
  Value value;
};

/// A handler with this tag catches everything, as `with _ ->` does in OCaml. No source form gives one.
inline constexpr std::uint32_t any_tag = 0xFFFFFF;
/// The exception that the library throws. It carries no value: the message is in a mailbox.
inline constexpr Exception library_exception{any_tag - 1, void_value};

/// Frames on the heap, bottom first. Their links are as they were above the frame `base`.
struct Fragment {
  std::span<const HostFrame> frames;
  Ek base;
};

/// The five calls of Kiselyov, "Delimited Control in OCaml, Abstractly and Concretely", section 4.2. Given
/// an identity that is no exception frame's, a call ends the run as `bad-argument`.
struct Calls {
  /// The newest exception frame.
  static Ek get_ek(const Host& host);
  /// Throws x straight to frame ek, past any handler between.
  static void reset_ek(Host& host, Ek ek, Exception x);
  /// The frames above ek, up to and including the newest exception frame.
  static Fragment copy_stack_fragment(Host& host, Ek ek);
  /// Splices f in at the newest exception frame, mends its links, and throws x to its top frame.
  static void push_stack_fragment(Host& host, const Fragment& f, Exception x);
  /// Where frame ek lies once its fragment has moved from one base to another.
  static Ek rebase_ek(Ek ek, Ek old_base, Ek new_base) { return ek - old_base + new_base; }
};

// What any code on the host does: enter a call or a try, evaluate, return and throw.

void enter(Host& host, Role role, const Node* node, Stack<Value> environment = {});
void evaluate(Host& host, Term code, Stack<Value> environment);
void give(Host& host, Value value);
/// To the newest exception frame. Without one, the run ends as `uncaught`.
void throw_exception(Host& host, Exception x);

}  // namespace lockstep::scapi
