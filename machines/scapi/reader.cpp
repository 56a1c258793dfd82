#include <vector>

#include "language/delta.hpp"
#include "language/primitives.hpp"
#include "machines/scapi/persistence.hpp"
#include "machines/scapi/wire.hpp"
#include "support/unicode.hpp"

// Nothing in the bytes is trusted. A record refers only to earlier ones, so there is no cycle and no
// recursion. Links and the parallel stack are not stored but rebuilt from the frames, so they cannot be
// wrong.

namespace lockstep::scapi {
namespace {

using wire::Record;

void expect(bool holds, std::string_view otherwise) {
  if (!holds) wire::damaged(otherwise);
}

class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  [[gnu::always_inline]] std::uint64_t number() {
    std::uint64_t result = 0;
    for (unsigned shift = 0;; shift += 7) {
      expect(!rest_.empty(), "it ends in the middle of a record");
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      expect(shift < 63 || byte <= 1, "a number has more than 64 bits");
      result |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return result;
    }
  }

  std::uint64_t below(std::uint64_t bound, std::string_view otherwise) {
    const std::uint64_t result = number();
    expect(result < bound, otherwise);
    return result;
  }

  /// Reads a count of items that take a byte or more each. It must fit in the bytes left, so that a small
  /// file cannot ask for much memory.
  std::size_t count() {
    const std::uint64_t result = number();
    expect(result <= rest_.size(), "a count is larger than what follows it");
    return result;
  }

  std::string_view text() {
    const std::size_t size = count();
    const std::string_view result = rest_.substr(0, size);
    rest_.remove_prefix(size);
    expect(valid_utf8_length(result) == size, "a text is not UTF-8");
    return result;
  }

  std::size_t bytes_left() const { return rest_.size(); }
  void end() const { expect(rest_.empty(), "there are bytes after its last record"); }

 private:
  std::string_view rest_;
};

/// Whether `above` delivers to the mailbox that `frame` opens.
bool is_fed_by(const HostFrame& frame, const HostFrame& above) {
  return above.role == Role::deliver && same_prompt(frame.node, above.node);
}

class HeapReader {
 public:
  /// Reads the records.
  HeapReader(ByteReader& in, const CodeIndex& code, const State& state)
      : in_(in), code_(code), run_(state.host.runtime()), prompts_(state.library.next_prompt) {
    values_.reserve(in.bytes_left() / 2 + 1);
    environments_.reserve(in.bytes_left() / 3 + 1);
    values_.push_back(nullptr);
    environments_.emplace_back();
    for (;;) {
      const auto kind = static_cast<Record>(in_.below(enum_size<Record>, "a record is of no known kind"));
      if (kind == Record::end) return;
      if (kind != Record::binding) {
        values_.push_back(define(kind));
        continue;
      }
      const Value bound = value();
      environments_.push_back(push(run_.arena, bound, environment()));
    }
  }

  Value value_or_nothing() {
    return values_[in_.below(values_.size(), "a value is used before it is defined")];
  }

  Value value() {
    const Value result = value_or_nothing();
    expect(result != nullptr, "a value is missing");
    return result;
  }

  /// Each frame that opens a mailbox lies just under the `deliver` that feeds it, and each `deliver` lies
  /// just above such a frame. Both ends of a fragment cut through such a pair.
  std::span<HostFrame> frames(bool is_fragment) {
    const std::span<HostFrame> stack = run_.arena.array<HostFrame>(in_.count());
    expect(stack.size() < UINT32_MAX, "a stack is too high");
    for (HostFrame& each : stack) each = frame();
    if (is_fragment) {
      expect(!stack.empty() && stack.front().role == Role::deliver && stack.back().role == Role::auxiliary,
             "a subcontinuation does not lie between two exception frames");
    }
    for (std::size_t i = 0; i < stack.size(); ++i) {
      const bool is_top = i + 1 == stack.size();
      if (stack[i].opens_mailbox())
        expect(is_top ? is_fragment : is_fed_by(stack[i], stack[i + 1]),
               "a frame waits for mail that cannot come");
      if (stack[i].role == Role::deliver)
        expect(i == 0 ? is_fragment : stack[i - 1].opens_mailbox(), "a frame sends mail that nothing opens");
    }
    return stack;
  }

 private:
  Term code() {
    return code_.nodes()[in_.below(code_.nodes().size(), "it refers to code outside the program")];
  }

  Environment environment() {
    return environments_[in_.below(environments_.size(), "an environment is used before it is defined")];
  }

  Environment environment_for(Term term) {
    const Environment result = environment();
    expect(result.size() >= term->free, "an environment is too short for its code");
    return result;
  }

  HostFrame frame() {
    const auto role = static_cast<Role>(in_.below(enum_size<Role>, "a frame is of no known kind"));
    if (role != Role::operand && role != Role::handler && role != Role::raise) {
      const Value held = value();
      const bool has_mailbox = role == Role::deliver || role == Role::prompt || role == Role::auxiliary;
      expect(!has_mailbox || held->kind == Kind::prompt, "a mailbox belongs to no prompt");
      return {role, 0, held, {}};
    }
    const Term form = code();
    const bool fits = role == Role::raise ? form->kind == Kind::raise
                                          : shape_of(form) == Shape::binary &&
                                                (form->kind == Kind::handle) == (role == Role::handler);
    expect(fits, "a frame has code of the wrong kind");
    return {role, 0, form, role == Role::raise ? Environment{} : environment_for(as<Binary>(form).second)};
  }

  Value define(Record kind) {
    Arena& arena = run_.arena;
    switch (kind) {
      case Record::constant: {
        const Term constant = code();
        expect(is_constant(constant), "a constant refers to other code");
        return constant;
      }
      case Record::integer: {
        const std::uint64_t bits = in_.number();
        return integer(arena, static_cast<std::int64_t>((bits & 1U) != 0 ? ~(bits >> 1U) : bits >> 1U));
      }
      case Record::false_value: return boolean(false);
      case Record::true_value: return boolean(true);
      case Record::null: return null_value;
      case Record::void_value: return void_value;
      case Record::string: return string(arena, in_.text());
      case Record::pair: {
        const Value car = value();
        return pair(arena, car, value());
      }
      case Record::cell:
        return arena.make<Numbered>(Node{Kind::cell},
                                    in_.below(run_.world.cells.size(), "a cell does not exist"));
      case Record::prompt: return prompt(arena, in_.below(prompts_, "a prompt has not been made yet"));
      case Record::failure: return failed_call();
      case Record::partial: return partial();
      case Record::closure: {
        const Term function = code();
        expect(function->kind == Kind::lambda, "a closure's code is no λ");
        return arena.make<Closure>(Node{Kind::closure}, function, environment_for(function));
      }
      case Record::subcontinuation: return subcontinuation();
      // These define no value, and the caller has dealt with them.
      case Record::end:
      case Record::binding: return nullptr;
    }
    no_other_case();
  }

  Value failed_call() {
    const Reason reason =
        wire::failures[in_.below(std::size(wire::failures), "a failure has no known reason")];
    // A partial application counts its missing operands in a label.
    const std::uint64_t most = std::min<std::uint64_t>(code_.nodes().size(), 1U << 24U);
    return failure(run_.arena, reason,
                   static_cast<std::uint32_t>(in_.below(most, "a call has too many operands")));
  }

  Value partial() {
    const Value function = value();
    const bool takes_more = function->kind == Kind::primitive
                                ? as<Primitive>(function).count > 1
                                : function->kind == Kind::partial && function->label > 1;
    expect(takes_more, "a partial application is not partial");
    return delta(run_, function, value());
  }

  /// As if it had been taken from the bottom of a stack.
  Value subcontinuation() {
    const std::span<HostFrame> stack = frames(true);
    const std::span<Listed> listed = run_.arena.array<Listed>(
        static_cast<std::size_t>(std::ranges::count(stack, Role::prompt, &HostFrame::role)));
    Listed* next = listed.data();
    Ek ek = 0;
    Ek newest = 0;
    for (HostFrame& each : stack) {
      ++ek;
      if (each.is_exception_frame()) each.link = std::exchange(newest, ek);
      if (each.role == Role::prompt) *next++ = {each.node, ek};
    }
    return run_.arena.make<Subcontinuation>(Node{Kind::subcontinuation}, Fragment{stack, 0}, listed,
                                            stack.front().node, stack.back().node);
  }

  ByteReader& in_;
  const CodeIndex& code_;
  Runtime& run_;
  std::uint64_t prompts_;
  std::vector<Value> values_;
  std::vector<Environment> environments_;
};

}  // namespace

Value read_subcontinuation(std::string_view bytes, const CodeIndex& code, const State& state) {
  ByteReader in(bytes);
  const Value k = HeapReader(in, code, state).value();
  in.end();
  expect(k->kind == Kind::subcontinuation, "it holds no subcontinuation");
  return k;
}

void read_suspension(std::string_view bytes, const CodeIndex& code, State& state) {
  ByteReader in(wire::unseal(bytes, code.fingerprint()));
  Runtime& run = state.host.runtime();
  // With half of all numbers left, the counter never wraps.
  state.library.next_prompt = in.below(UINT64_MAX / 2, "the prompt counter is too large");
  const std::size_t cells = in.count();
  run.arena.charge(cells * sizeof(Value));
  run.world.cells.assign(cells, nullptr);
  run.world.resumed_with_nothing = in.below(2, "a flag is neither set nor clear") == 1;
  run.world.output = in.text();
  expect(run.world.output.size() <= max_output_bytes, "the output is longer than a run may write");

  HeapReader heap(in, code, state);
  for (Value& contents : run.world.cells) contents = heap.value_or_nothing();
  const Site at{run, state.host, state.library};
  for (const HostFrame& frame : heap.frames(false)) {
    state.host.push(frame);
    if (frame.role == Role::prompt) at.list(frame.node, state.host.newest());
  }
  give(state.host, heap.value());
  in.end();
}

}  // namespace lockstep::scapi
