#include "machines/handlers/cek.hpp"
#include "machines/source/source.hpp"
#include "oracles/source_values.hpp"

// handlers-cek~source: the layers, laid end to end, are the stack.

namespace lockstep::handlers {
namespace {

using Of = source::Frame::Kind;

Of kind_on_source(const Frame& frame) {
  switch (frame.kind) {
    case Frame::Kind::form:
      return frame.is_finally() ? Of::finally : frame.form->form == Form::try_catch ? Of::handler : Of::form;
    case Frame::Kind::call: return Of::call;
    case Frame::Kind::callee: return Of::callee;
    case Frame::Kind::map: return Of::map;
    case Frame::Kind::for_each: return Of::for_each;
    case Frame::Kind::pending: return Of::pending;
  }
  no_other_case();
}

class CekSource final : public OnSourceValues<cek::State, source::State> {
 public:
  using OnSourceValues::OnSourceValues;

  /// `source` finds the handler in the step of the perform.
  void advance(Side& left, Side& right) override {
    left.step();
    left.step_until([this] { return left_state().operation == nullptr; });
    right.step();
  }

 private:
  bool related(const cek::State& left, const source::State& right) override {
    return controls(left.focus, right) &&
           require(depth_of(left) == right.stack.size() &&
                       layers(left.continuation.top, left.continuation.rest, right.stack),
                   "the continuations differ") &&
           stores(left.focus.store, right.store);
  }

  bool continuations(Value left, Value right) override {
    const auto& l = as<cek::Resumption>(left);
    const auto& r = as<source::Continuation>(right);
    std::vector<const cek::Layer*> passed;
    for (const cek::Layer& layer : l.passed) passed.push_back(&layer);
    source::Frames frames = r.frames;
    for (; !passed.empty(); passed.pop_back(), frames = frames.rest()) {
      if (!pure_frames(passed.back()->pure, frames) || frames.empty() ||
          !handlers(passed.back()->handler, frames.top()))
        return false;
    }
    return pure_frames(l.last.pure, frames) && frames.empty() && r.handler != nullptr &&
           handlers(l.last.handler, *r.handler);
  }

  bool layers(cek::Layer top, Stack<cek::Layer> rest, source::Frames right) {
    for (; !right.empty(); right = right.rest()) {
      if (top.pure.empty()) {
        if (seen(top.handler.form, rest.identity(), right.identity())) return true;
        if (rest.empty() || !handlers(top.handler, right.top()))
          return differ(top.handler.form, right.identity());
        top = std::exchange(rest, rest.rest()).top();
        continue;
      }
      if (seen(top.pure.identity(), rest.identity(), right.identity())) return true;
      if (!frames(top.pure.top(), right.top())) return differ(top.pure.identity(), right.identity());
      top.pure = top.pure.rest();
    }
    return top.pure.empty() && rest.empty();
  }

  /// Takes as many frames off `right`.
  bool pure_frames(Stack<Frame> left, source::Frames& right) {
    for (; !left.empty(); left = left.rest(), right = right.rest()) {
      if (right.empty() || !frames(left.top(), right.top())) return false;
    }
    return true;
  }

  bool frames(const Frame& left, const source::Frame& right) {
    return kind_on_source(left) == right.kind && fields(left, right);
  }

  bool handlers(const Handler& left, const source::Frame& right) {
    return right.kind == Of::effects && left.form == right.form &&
           scopes(left.environment, right.environment);
  }
};

}  // namespace

extern constinit const Oracle cek_source_oracle = inlined_relation_oracle<CekSource>(
    "handlers-cek~source", "handlers-cek", "source", "the layers, laid end to end, are the one stack");

}  // namespace lockstep::handlers
