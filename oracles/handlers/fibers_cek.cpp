#include <bit>

#include "machines/handlers/cek.hpp"
#include "machines/handlers/fibers.hpp"
#include "oracles/source_values.hpp"

// handlers-fibers~handlers-cek: each fiber is a layer, once those that have lost their shallow handlers are
// joined to their parents.

namespace lockstep::handlers {
namespace {

/// A place in a chain of fibers: above the first `size` frames of one.
struct Place {
  const fibers::Fiber* fiber;
  std::size_t size = fiber->size;

  void go_to_parent() { *this = {fiber->parent}; }
  void join() {
    while (size == 0 && !fiber->handler && fiber->parent != nullptr) go_to_parent();
  }
  const fibers::Slot& top() const { return fiber->slots[size - 1]; }
};

class FibersCek final : public OnSourceValues<fibers::State, cek::State> {
 public:
  using OnSourceValues::OnSourceValues;

  void advance(Side& left, Side& right) override {
    left.step();
    right.step();
    right.step_until([this] { return right_state().operation == nullptr; });
  }

 private:
  bool related(const fibers::State& left, const cek::State& right) override {
    return controls(left.focus, right.focus) &&
           require(chains({left.current}, right.continuation.top, right.continuation.rest),
                   "the continuations differ") &&
           stores(left.focus.store, right.focus.store);
  }

  /// It is asked when the two are new, and so before the fibers can change.
  bool continuations(Value left, Value right) override {
    const auto& l = as<fibers::Continuation>(left);
    const auto& r = as<cek::Resumption>(right);
    if (l.is_shot()) return false;
    std::vector<const cek::Layer*> passed;
    for (const cek::Layer& layer : r.passed) passed.push_back(&layer);
    Place place{l.chain.first};
    for (; !passed.empty(); passed.pop_back(), place.go_to_parent()) {
      if (!layer(place, passed.back()->pure, passed.back()->handler) || place.fiber->parent == nullptr)
        return false;
    }
    return layer(place, r.last.pure, r.last.handler.is_deep() ? r.last.handler : Handler{}) &&
           place.fiber == l.chain.last && place.fiber->parent == nullptr;
  }

  bool chains(Place left, cek::Layer top, Stack<cek::Layer> rest) {
    for (;; left.go_to_parent(), top = std::exchange(rest, rest.rest()).top()) {
      for (left.join(); left.size > 0 && !top.pure.empty();
           --left.size, left.join(), top.pure = top.pure.rest()) {
        // A slot is written again and again, so it is known by its latest push.
        const auto* const push = std::bit_cast<const void*>(std::uintptr_t{left.top().serial});
        if (seen(push, top.pure.identity(), rest.identity())) return true;
        if (!frames(left.top().frame, top.pure.top())) return differ(&left.top(), top.pure.identity());
      }
      if (!layer(left, top.pure, top.handler)) return differ(left.fiber, top.handler.form);
      if (left.fiber->parent == nullptr || rest.empty()) return left.fiber->parent == nullptr && rest.empty();
      if (seen(left.fiber->parent, rest.identity(), this)) return true;
    }
  }

  /// Moves the place down to the handler.
  bool layer(Place& left, Stack<Frame> pure, const Handler& handler) {
    for (left.join(); left.size > 0 && !pure.empty(); --left.size, left.join(), pure = pure.rest()) {
      if (!frames(left.top().frame, pure.top())) return false;
    }
    const Handler& own = left.fiber->handler;
    return left.size == 0 && pure.empty() && own.form == handler.form &&
           scopes(own.environment, handler.environment);
  }

  bool frames(const Frame& left, const Frame& right) {
    return left.kind == right.kind && fields(left, right);
  }
};

}  // namespace

extern constinit const Oracle fibers_cek_oracle = inlined_relation_oracle<FibersCek>(
    "handlers-fibers~handlers-cek", "handlers-fibers", "handlers-cek",
    "each fiber is a layer, once those that have lost their handlers are joined to their parents");

}  // namespace lockstep::handlers
