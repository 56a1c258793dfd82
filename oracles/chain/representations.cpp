#include "machines/chain/defunctionalized.hpp"
#include "machines/chain/delinearized.hpp"
#include "machines/chain/linearized.hpp"
#include "machines/chain/stack_based.hpp"
#include "oracles/chain/stage_relation.hpp"

// eval2 to eval5 go step for step, and differ only in how they hold a continuation.

namespace lockstep::chain {
namespace {

/// `Self::continuations` is given two calls, or two values VCont. The rest must be the same on both sides,
/// in the call that is next and in every call that waits on the host's stack.
template <class Self, class LeftCall, class LeftCaptured, class RightCall, class RightCaptured>
class ChangeOfRepresentation : public StageRelation<Nest<LeftCall>, Nest<RightCall>> {
  friend Self;
  friend detail::Pairs;

  ChangeOfRepresentation(Memo& memo, const Execution& left, const Execution& right)
      : StageRelation<Nest<LeftCall>, Nest<RightCall>>(memo, left, right) {}

  bool related(const Nest<LeftCall>& left, const Nest<RightCall>& right) final {
    const auto callers = [this](const auto& l, const auto& r) { return calls(l.call, r.call); };
    return calls(left.call, right.call) &&
           this->require(last_callers_.is(left.callers, right.callers) ||
                             this->stacks(left.callers, right.callers, callers),
                         "the nested calls differ");
  }

  bool calls(const LeftCall& l, const RightCall& r) {
    return this->require(l.mode == r.mode || this->differ(l.focus, r.focus),
                         "the kinds of configuration differ") &&
           this->require(this->terms(l.focus, r.focus),
                         l.mode == Mode::eval ? "the terms differ" : "the values differ") &&
           this->require(this->names(l.xs, r.xs), "the names differ") &&
           this->require(this->environments(l.vs, r.vs), "the environments differ") &&
           this->require(self().continuations(l, r), "the continuations differ");
  }

  bool captured(Value left, Value right) final {
    return self().continuations(as<LeftCaptured>(left), as<RightCaptured>(right));
  }

  Self& self() { return static_cast<Self&>(*this); }

  LastPair last_callers_;
};

/// The constructors, from the outermost to C0, are the frames of the list.
class Linearization final : public ChangeOfRepresentation<Linearization, eval2::Call, eval2::Captured,
                                                          eval3::Call, eval3::Captured> {
 public:
  Linearization(Memo& memo, const Execution& l, const Execution& r) : ChangeOfRepresentation(memo, l, r) {}

  bool continuations(const auto& left, const auto& right) { return same_frames(left.c, right.c); }

 private:
  bool same_frames(eval2::Continuation c, eval3::Continuation list) {
    for (auto has_seen = walk_of_continuations(); c->tag != eval2::Tag::c0 && !list.empty();
         list = list.rest()) {
      if (has_seen(list.size(), c, list.identity())) return true;
      const eval2::Continuation rest = after(c, list.top());
      if (rest == nullptr) return differ(c, list.identity());
      c = rest;
    }
    return (c->tag == eval2::Tag::c0 && list.empty()) || differ(c, list.identity());
  }

  /// Null unless c begins with this frame.
  eval2::Continuation after(eval2::Continuation c, const eval3::Frame& f) {
    if ((c->tag == eval2::Tag::app0) != (f.tag == eval3::Tag::app0)) return nullptr;
    if (c->tag == eval2::Tag::app1) {
      const auto& app1 = static_cast<const eval2::CApp1&>(*c);
      return terms(app1.v0, f.other) ? app1.c : nullptr;
    }
    const auto& app0 = static_cast<const eval2::CApp0&>(*c);
    return terms(app0.t1, f.other) && names(app0.xs, f.xs) && environments(app0.vs, f.vs) ? app0.c : nullptr;
  }
};

/// Zipping eval4's frames with its stack gives eval3's frames.
class StackExtraction final : public ChangeOfRepresentation<StackExtraction, eval3::Call, eval3::Captured,
                                                            eval4::Call, eval4::Captured> {
 public:
  StackExtraction(Memo& memo, const Execution& l, const Execution& r) : ChangeOfRepresentation(memo, l, r) {}

  bool continuations(const auto& left, const auto& right) { return zips(left.c, right.c, right.s); }

 private:
  bool zips(eval3::Continuation whole, eval4::Continuation c, eval4::Slots s) {
    for (auto has_seen = walk_of_continuations(); !whole.empty() && !c.empty() && !s.empty();
         whole = whole.rest(), c = c.rest(), s = s.rest()) {
      if (has_seen(whole.size(), whole.identity(), c.identity(), s.identity())) return true;
      if (!same_static_part(whole.top(), c.top())) return differ(whole.identity(), c.identity());
      if (!same_dynamic_part(whole.top(), s.top())) return differ(whole.identity(), s.identity());
    }
    return (whole.empty() && c.empty() && s.empty()) ||
           differ(whole.identity(), c.empty() ? s.identity() : c.identity());
  }

  bool same_static_part(const eval3::Frame& whole, const eval4::Frame& f) {
    if (whole.tag == eval3::Tag::app1) return f.tag == eval4::Tag::app1;
    return f.tag == eval4::Tag::app0 && terms(whole.other, f.t1) && names(whole.xs, f.xs);
  }

  bool same_dynamic_part(const eval3::Frame& whole, const Slot<NoAddress>& slot) {
    if (whole.tag == eval3::Tag::app1) return slot.holds == Holds::value && terms(whole.other, slot.value);
    return slot.holds == Holds::environment && environments(whole.vs, slot.environment);
  }
};

/// The frames of the list are the constructors, and the stacks are the same.
class Delinearization final : public ChangeOfRepresentation<Delinearization, eval4::Call, eval4::Captured,
                                                            eval5::Call, eval5::Captured> {
 public:
  Delinearization(Memo& memo, const Execution& l, const Execution& r) : ChangeOfRepresentation(memo, l, r) {}

  bool continuations(const auto& left, const auto& right) {
    const auto never = [](NoAddress /*l*/, NoAddress /*r*/) { return false; };
    return same_frames(left.c, right.c) && require(slots(left.s, right.s, never), "the stacks differ");
  }

 private:
  bool same_frames(eval4::Continuation list, eval5::Continuation c) {
    for (auto has_seen = walk_of_continuations(); !list.empty() && c->tag != eval5::Tag::c0;
         list = list.rest()) {
      if (has_seen(list.size(), list.identity(), c)) return true;
      const eval5::Continuation rest = after(list.top(), c);
      if (rest == nullptr) return differ(list.identity(), c);
      c = rest;
    }
    return (list.empty() && c->tag == eval5::Tag::c0) || differ(list.identity(), c);
  }

  /// Null unless c begins with this frame.
  eval5::Continuation after(const eval4::Frame& f, eval5::Continuation c) {
    if ((f.tag == eval4::Tag::app0) != (c->tag == eval5::Tag::app0)) return nullptr;
    if (c->tag == eval5::Tag::app1) return static_cast<const eval5::CApp1&>(*c).c;
    const auto& app0 = static_cast<const eval5::CApp0&>(*c);
    return terms(f.t1, app0.t1) && names(f.xs, app0.xs) ? app0.c : nullptr;
  }
};

}  // namespace

extern constinit const Oracle linearization_oracle = inlined_relation_oracle<Linearization>(
    "eval2~eval3", "eval2", "eval3", "the nested constructors are the frames of the list");

extern constinit const Oracle stack_extraction_oracle = inlined_relation_oracle<StackExtraction>(
    "eval3~eval4", "eval3", "eval4", "zipping eval4's frames with its data stack gives eval3's frames");

extern constinit const Oracle delinearization_oracle = inlined_relation_oracle<Delinearization>(
    "eval4~eval5", "eval4", "eval5",
    "the frames of the list are the nested constructors, over the same stack");

}  // namespace lockstep::chain
