#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "language/world.hpp"
#include "machines/frame.hpp"
#include "oracles/memo.hpp"

namespace lockstep {

/// Where two configurations, or one, were found wanting.
struct Difference {
  /// Completes "… breaks:", such as "the contexts differ".
  std::string_view what;
  /// For each side, the parts around the place, innermost first.
  std::array<std::vector<const void*>, 2> trails;
};

/// Walks configurations: remembers what it has seen, and says where it objects.
class Inspector {
 public:
  explicit Inspector(Memo& memo) : memo_(memo) {}
  Inspector(const Inspector&) = delete;
  Inspector& operator=(const Inspector&) = delete;
  virtual ~Inspector() = default;

  const Difference& difference() const { return difference_; }

  /// Returns `holds`. If it is false, records `otherwise` as the difference, unless one is recorded already.
  [[gnu::always_inline]] bool require(bool holds, std::string_view otherwise) {
    if (!holds && difference_.what.empty()) [[unlikely]] {
      difference_.what = otherwise;
    }
    return holds;
  }

 protected:
  /// Whether this tuple has been visited before. A first visit that fails ends the run, so
  /// it needs no undoing.
  [[gnu::always_inline]] bool seen(const void* a, const void* b = nullptr) { return !memo_.insert(a, b); }
  [[gnu::always_inline]] bool seen(const void* a, const void* b, const void* c) {
    return c == nullptr ? seen(a, b) : !memo_.insert(a, b, c);
  }

  /// An open part of a function's body comes into focus only as a copy. The original is met again only inside
  /// its binder, so remembering the binder is enough.
  static bool is_worth_remembering(Term term) {
    return term->free == 0 || shape_of(term) == Shape::leaf || shape_of(term) == Shape::binder;
  }

  /// Adds a pair of parts to the trails, and gives false.
  [[gnu::cold]] bool differ(const void* left, const void* right = nullptr);

  Memo& memo() { return memo_; }

 private:
  Memo& memo_;
  Difference difference_;
};

/// Compares the parts that all machines have in common. A relation adds the parts that its two lay out.
class Matcher : public Inspector {
 public:
  using Inspector::Inspector;

  /// Terms or values of the same shape, with `own_values` and `prompts` at the leaves.
  bool terms(Term left, Term right) { return left == right || distinct_terms(left, right); }

  /// Looks at the output and the cells that have changed since the last call.
  bool worlds(const World& left, const World& right) {
    const bool is_unchanged = left.output.size() == output_seen_ && right.output.size() == output_seen_ &&
                              left.writes.size() == writes_seen_[0] &&
                              right.writes.size() == writes_seen_[1] &&
                              left.cells.size() == right.cells.size();
    return is_unchanged || changes(left, right);
  }

 protected:
  /// Called when the left is a closure, a continuation or a subcontinuation; once for each pair.
  virtual bool own_values(Value left, Value right) = 0;
  virtual bool prompts(Value left, Value right) { return same_atom(left, right); }

  bool frame(const Frame& left, const Frame& right) {
    return left.form == right.form && left.hole == right.hole && left.label == right.label &&
           terms(left.other, right.other);
  }

  bool frames(Frames left, Frames right) {
    return stacks(left, right, [this](const Frame& l, const Frame& r) { return frame(l, r); });
  }

  /// Whether `closed` is `open` with the environment put in for its free variables.
  bool is_instance(Term open, Stack<Value> environment, Term closed) {
    return instance_under(0, open, environment, closed);
  }

  /// Element by element, down to a pair of tails that has been seen.
  template <class L, class R, class Elements>
  bool stacks(Stack<L> left, Stack<R> right, Elements elements) {
    return stacks(left, right, elements,
                  [this](std::size_t /*height*/, const void* l, const void* r) { return seen(l, r); });
  }

  /// The same, where something other than the memo knows what has been seen.
  template <class L, class R, class Elements, class HasSeen>
  bool stacks(Stack<L> left, Stack<R> right, Elements elements, HasSeen has_seen) {
    for (; !left.empty() && !right.empty(); left = left.rest(), right = right.rest()) {
      if (has_seen(left.size(), left.identity(), right.identity())) return true;
      if (!elements(left.top(), right.top())) return differ(left.identity(), right.identity());
    }
    return (left.empty() && right.empty()) || differ(left.identity(), right.identity());
  }

 private:
  bool changes(const World& left, const World& right);
  bool distinct_terms(Term left, Term right);
  bool applications(Term left, Term right);
  bool lambdas(Term left, Term right);
  bool partials(Term left, Term right);
  bool other_terms(Term left, Term right);
  bool parts(Term left, Term right);
  bool instance_under(std::uint32_t binders, Term open, Stack<Value> environment, Term closed) {
    return open->free <= binders ? terms(open, closed) : open_instance(binders, open, environment, closed);
  }
  bool open_instance(std::uint32_t binders, Term open, Stack<Value> environment, Term closed);
  bool open_parts(std::uint32_t binders, Term open, Stack<Value> environment, Term closed);
  bool cell(const World& left, const World& right, std::size_t number);

  std::size_t output_seen_ = 0;
  std::array<std::size_t, 2> writes_seen_{};
};

}  // namespace lockstep
