#pragma once

#include <array>

#include "oracles/invariant.hpp"
#include "oracles/look_ahead.hpp"
#include "oracles/verdict.hpp"
#include "support/deep_recursion.hpp"

// The laws of a reduction semantics for shift and reset, at any level. Its State has the `term`, its
// `parts` as the machine has decomposed it, and the machine's own `plug`.

namespace lockstep {

template <class State>
class PlugUndoesDecompose final : public InvariantOn<State> {
 public:
  PlugUndoesDecompose(Trial& trial, Execution& execution)
      : InvariantOn<State>(trial, execution), trial_(trial) {}

 private:
  bool holds_of(const State& state) override {
    fetch_next_spine(state, true);
    return this->require(same(state.term, state.plug(trial_.fresh_scratch(), state.parts)),
                         "plugging the decomposition gives another term");
  }

  /// Plugging makes applications and resets anew, and shares all the rest. This follows what is new.
  bool same(Term term, Term plugged) {
    while (term != plugged) {
      if (term->kind != plugged->kind || term->label != plugged->label) return this->differ(term);
      if (term->kind == Kind::reset) {
        term = as<Unary>(term).body;
        plugged = as<Unary>(plugged).body;
        continue;
      }
      if (term->kind != Kind::apply) return this->differ(term);
      const auto& call = as<Binary>(term);
      const auto& other = as<Binary>(plugged);
      const bool is_operand_new = call.second != other.second;
      if (is_operand_new && call.first != other.first) return both_same(call, other);
      term = is_operand_new ? call.second : call.first;
      plugged = is_operand_new ? other.second : other.first;
    }
    return true;
  }

  [[gnu::noinline]] bool both_same(const Binary& call, const Binary& other) {
    if (stack_is_low()) return on_fresh_stack([&] { return both_same(call, other); });
    return (same(call.first, other.first) && same(call.second, other.second)) || this->differ(&call);
  }

  Trial& trial_;
};

template <class State>
class UniqueDecomposition final : public InvariantOn<State> {
 public:
  using InvariantOn<State>::InvariantOn;

 private:
  struct Waiting {
    Term operand = nullptr;
    std::uint64_t positions = 0;
  };

  bool holds_of(const State& state) override {
    fetch_next_spine(state);
    found_ = 0;
    if (!this->runtime().spend(try_every_position(state.term, 0, true, work_left()))) return true;
    if (!this->require(found_ == (is_value(state.term) ? 0 : 1),
                       "the term does not have exactly one decomposition"))
      return false;
    const auto& parts = state.parts;
    return found_ == 0 ||
           this->require((parts.focus == redex_ && depth_of(parts) == depth_) || this->differ(redex_),
                         "decompose does not find the one redex that the grammar allows");
  }

  std::uint64_t work_left() { return this->runtime().limits().work - this->runtime().work(); }

  /// Every position outside values and binders: the grammar has no frame that leads into those. Gives their
  /// number, but stops once that passes `most`.
  std::uint64_t try_every_position(Term term, std::size_t depth, bool in_evaluation_context,
                                   std::uint64_t most) {
    if (stack_is_low())
      return on_fresh_stack(
          [=, this] { return try_every_position(term, depth, in_evaluation_context, most); });
    std::uint64_t tried = 0;
    for (; !is_value(term) && ++tried <= most; ++depth) {
      if (in_evaluation_context && is_redex(term)) {
        ++found_;
        redex_ = term;
        depth_ = depth;
      }
      if (term->kind == Kind::reset) {
        term = as<Unary>(term).body;
      } else if (term->kind != Kind::apply) {
        break;
      } else if (const auto& call = as<Binary>(term); is_value(call.first)) {
        term = call.second;
      } else {
        if (!is_value(call.second)) tried += try_waiting(call.second, depth + 1, most - tried);
        term = call.first;
      }
    }
    return tried;
  }

  /// An operand waits in one place for many steps, and what was found of it stands.
  std::uint64_t try_waiting(Term operand, std::size_t depth, std::uint64_t most) {
    Waiting& known = waiting_[depth % waiting_.size()];
    if (known.operand == operand) return known.positions;
    const std::uint64_t positions = try_every_position(operand, depth, false, most);
    known = {operand, positions};
    return positions;
  }

  static bool is_redex(Term term) {
    if (term->kind == Kind::apply)
      return is_value(as<Binary>(term).first) && is_value(as<Binary>(term).second);
    return term->kind == Kind::shift || (term->kind == Kind::reset && is_value(as<Unary>(term).body));
  }

  std::array<Waiting, 128> waiting_{};
  std::size_t found_ = 0;
  Term redex_ = nullptr;
  std::size_t depth_ = 0;
};

/// Holds the machine's run against that of a variant whose shift binds k to λx.⟨C[x]⟩.
Verdict check_context_as_function(Trial& trial, const Machine& machine,
                                  decltype(Machine::start) start_variant);

}  // namespace lockstep
