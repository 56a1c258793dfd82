#include "machines/scapi/persistence.hpp"
#include "machines/scapi/wire.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep::scapi {
namespace {

using wire::Record;

/// Seven bits to a byte, lowest first.
[[gnu::always_inline]] inline void put_number(std::string& out, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7U) out += static_cast<char>((number & 0x7FU) | 0x80U);
  out += static_cast<char>(number);
}

void put_text(std::string& out, std::string_view text) {
  put_number(out, text.size());
  out += text;
}

/// Writes each value and binding once, after its parts. A cell is only a number here, so there is no cycle.
class HeapWriter {
 public:
  HeapWriter(const CodeIndex& code, std::size_t expected_bytes) : code_(code), numbers_(expected_bytes / 3) {
    records_.reserve(expected_bytes);
  }

  /// Writes the value if it is new, and returns its number, counted from 1.
  std::uint64_t value(Value v) {
    if (const auto known = numbers_.find(v)) return *known;
    if (stack_is_low()) return on_fresh_stack([&] { return value(v); });
    define(v);
    numbers_.add(v, ++values_);
    return values_;
  }

  void frames(std::string& out, std::span<const HostFrame> stack) {
    put_number(out, stack.size());
    for (const HostFrame& frame : stack) {
      const bool has_environment = frame.role == Role::operand || frame.role == Role::handler;
      put_number(out, static_cast<std::uint64_t>(frame.role));
      put_number(out, has_environment || frame.role == Role::raise ? place(frame.node) : value(frame.node));
      if (has_environment) put_number(out, environment(frame.environment));
    }
  }

  /// The records, and then what refers to them.
  std::string finish(std::string_view roots) && {
    record(Record::end);
    return std::move(records_.append(roots));
  }

 private:
  std::uint64_t place(Term code) const { return code_.number_of(code).value_or(UINT64_MAX); }

  /// The number of its first binding, or 0 if it is empty.
  std::uint64_t environment(Environment bindings) {
    if (bindings.empty()) return 0;
    if (const auto known = numbers_.find(bindings.identity())) return *known;
    if (stack_is_low()) return on_fresh_stack([&] { return environment(bindings); });
    record(Record::binding, {value(bindings.top()), environment(bindings.rest())});
    numbers_.add(bindings.identity(), ++bindings_);
    return bindings_;
  }

  void record(Record kind, std::initializer_list<std::uint64_t> fields = {}) {
    records_ += static_cast<char>(kind);
    for (const std::uint64_t field : fields) put_number(records_, field);
  }

  void define(Value v) {
    if (const auto constant = is_constant(v) ? code_.number_of(v) : std::nullopt)
      return record(Record::constant, {*constant});
    switch (v->kind) {
      case Kind::integer: {
        const auto bits = static_cast<std::uint64_t>(as<Integer>(v).number);
        return record(Record::integer, {as<Integer>(v).number < 0 ? ~(bits << 1U) : bits << 1U});
      }
      case Kind::boolean: return record(is_false(v) ? Record::false_value : Record::true_value);
      case Kind::null: return record(Record::null);
      case Kind::string: record(Record::string); return put_text(records_, as<Text>(v).text);
      case Kind::pair: return record(Record::pair, {value(as<Pair>(v).car), value(as<Pair>(v).cdr)});
      case Kind::cell: return record(Record::cell, {as<Numbered>(v).number});
      case Kind::prompt: return record(Record::prompt, {as<Numbered>(v).number});
      case Kind::primitive: {
        const auto* const reason =
            std::ranges::find(wire::failures, static_cast<Reason>(as<Primitive>(v).detail));
        return record(Record::failure,
                      {static_cast<std::uint64_t>(reason - wire::failures), as<Primitive>(v).count});
      }
      case Kind::partial:
        return record(Record::partial, {value(as<Partial>(v).function), value(as<Partial>(v).argument)});
      case Kind::closure:
        return record(Record::closure, {place(as<Closure>(v).code), environment(as<Closure>(v).environment)});
      case Kind::subcontinuation: {
        std::string listing;
        frames(listing, as<Subcontinuation>(v).fragment.frames);
        record(Record::subcontinuation);
        records_ += listing;
        return;
      }
      case Kind::void_value:
      // Symbols are all in the code, and this machine has no value of the other kinds.
      case Kind::symbol:
      case Kind::lambda:
      case Kind::continuation:
      case Kind::call_cc:
      case Kind::variable:
      case Kind::new_prompt:
      case Kind::shift:
      case Kind::control:
      case Kind::shift0:
      case Kind::control0:
      case Kind::reset:
      case Kind::reset0:
      case Kind::raise:
      case Kind::apply:
      case Kind::handle:
      case Kind::push_prompt:
      case Kind::abort_to:
      case Kind::take_subcont:
      case Kind::push_subcont:
      case Kind::push_delim_subcont: return record(Record::void_value);
    }
  }

  const CodeIndex& code_;
  std::string records_;
  AddressMap numbers_;
  std::uint64_t values_ = 0;
  std::uint64_t bindings_ = 0;
};

}  // namespace

std::string write_subcontinuation(Value k, const CodeIndex& code, std::size_t expected_bytes) {
  HeapWriter heap(code, expected_bytes);
  std::string root;
  put_number(root, heap.value(k));
  return std::move(heap).finish(root);
}

std::string write_suspension(const State& state, const CodeIndex& code) {
  const World& world = state.host.runtime().world;
  std::string body;
  put_number(body, state.library.next_prompt);
  put_number(body, world.cells.size());
  put_number(body, world.resumed_with_nothing ? 1 : 0);
  put_text(body, world.output);

  HeapWriter heap(code, usual_bytes);
  std::string roots;
  for (const Value contents : world.cells) put_number(roots, contents == nullptr ? 0 : heap.value(contents));
  heap.frames(roots, state.host.frames());
  put_number(roots, heap.value(state.host.control.node));
  return wire::seal(body.append(std::move(heap).finish(roots)), code.fingerprint());
}

}  // namespace lockstep::scapi
