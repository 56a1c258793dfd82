#pragma once

#include <algorithm>

#include "machines/source/values.hpp"
#include "oracles/pairs.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {

/// A relation between two machines that run the source program. It compares all but their continuations.
template <class Left, class Right>
class OnSourceValues : public RelationOn<Left, Right> {
 public:
  using RelationOn<Left, Right>::RelationOn;

 protected:
  /// Two continuations, or two subcontinuations.
  virtual bool continuations(Value left, Value right) = 0;

  /// The expressions and their variables, or else the values that are being returned.
  template <class L, class R>
  bool controls(const L& left, const R& right) {
    const bool holds =
        left.expr == right.expr && (left.expr != nullptr ? scopes(left.environment, right.environment)
                                                         : values(left.value, right.value));
    return this->require(
        holds, left.expr == nullptr ? "the values differ" : "the expressions or their variables differ");
  }

  bool stores(const source::Store& left, const source::Store& right) {
    return this->require(writes(left.writes, right.writes), "what was written differs");
  }

  /// What two frames hold, whatever their kinds.
  template <class L, class R>
  bool fields(const L& left, const R& right) {
    return left.form == right.form && left.hole == right.hole &&
           scopes(left.environment, right.environment) && values(left.held, right.held) &&
           values(left.items, right.items) &&
           this->stacks(left.values, right.values, [this](Value l, Value r) { return values(l, r); });
  }

  /// What can be written to must have one partner, or a write would show through a sharing that the other
  /// side lacks. The memo knows a partner by 32 bits of its address.
  bool are_partners(const void* left, const void* right) {
    const auto keeps = [&](const void* one, const void* other, const void* side) {
      const auto short_name =
          static_cast<std::uint32_t>(reinterpret_cast<std::uintptr_t>(other) >> 3U) | 1U << 31U;
      std::uint32_t& note = this->memo().note(one, side);
      return note == 0 ? (note = short_name) != 0 : note == short_name;
    };
    return this->require(keeps(left, right, nullptr) && keeps(right, left, this),
                         "one side shares an object that the other has copied");
  }

  /// The memo takes what it has seen for unchanged, so each location that was written to is compared again.
  bool writes(Stack<source::Location> left, Stack<source::Location> right) {
    if (left.size() != right.size()) return false;
    for (const std::size_t known = std::exchange(writes_seen_, left.size()); left.size() > known;
         left = left.rest(), right = right.rest()) {
      const source::Location& l = left.top();
      const source::Location& r = right.top();
      if (l.index != r.index || !are_partners(l.owner, r.owner) || !values(*l.contents, *r.contents))
        return false;
    }
    return true;
  }

  bool all_values(std::span<const Value> left, std::span<const Value> right) {
    return std::ranges::equal(left, right, [this](Value l, Value r) { return values(l, r); });
  }

  bool scopes(source::Environment left, source::Environment right) {
    for (; left != nullptr && right != nullptr; left = left->outer, right = right->outer) {
      if (this->seen(left, right)) return true;
      if (!are_partners(left, right) || !all_values(left->values, right->values)) return false;
    }
    return left == right;
  }

  /// Either may be null.
  bool values(Value left, Value right) {
    if (left == right) return true;
    if (left == nullptr || right == nullptr || left->kind != right->kind || left->label != right->label)
      return false;
    if (left->kind == Kind::integer || left->kind == Kind::primitive) return same_atom(left, right);
    if (stack_is_low()) return on_fresh_stack([=, this] { return values(left, right); });
    return this->seen(left, right) || own_values(left, right);
  }

  bool own_values(Value left, Value right) final {
    if (left->kind != right->kind) return false;
    if (left->kind == Kind::pair)
      return are_partners(left, right) && values(as<Pair>(left).car, as<Pair>(right).car) &&
             values(as<Pair>(left).cdr, as<Pair>(right).cdr);
    if (left->kind == Kind::vector)
      return are_partners(left, right) && all_values(as<Vector>(left).items, as<Vector>(right).items);
    if (left->kind == Kind::closure) {
      const auto& l = as<source::Closure>(left);
      return l.body == as<source::Closure>(right).body &&
             scopes(l.environment, as<source::Closure>(right).environment);
    }
    if (left->kind == Kind::parameter) {
      const auto& l = as<source::Parameter>(left);
      const auto& r = as<source::Parameter>(right);
      return are_partners(left, right) && values(l.initial, r.initial) && values(l.converter, r.converter);
    }
    if (left->kind == Kind::continuation || left->kind == Kind::subcontinuation)
      return continuations(left, right);
    return left->kind == Kind::record ? records(left, right) : same_atom(left, right);
  }

  bool records(Value left, Value right) {
    using source::Record;
    switch (static_cast<Record>(left->label)) {
      case Record::several:
        return all_values(as<source::Several>(left).items, as<source::Several>(right).items);
      case Record::tag: return are_partners(left, right);
      case Record::error_object:
        return values(as<source::ErrorObject>(left).message, as<source::ErrorObject>(right).message) &&
               values(as<source::ErrorObject>(left).irritants, as<source::ErrorObject>(right).irritants);
      case Record::condition:
        return as<source::Condition>(left).reason == as<source::Condition>(right).reason;
      case Record::mark_set:
        return std::ranges::equal(as<source::MarkSet>(left).marks, as<source::MarkSet>(right).marks,
                                  [this](const source::Mark& l, const source::Mark& r) {
                                    return values(l.key, r.key) && values(l.value, r.value);
                                  });
      case Record::second_object:
      case Record::internal: return false;
    }
    no_other_case();
  }

 private:
  std::size_t writes_seen_ = 0;
};

}  // namespace lockstep
