#include "machines/prompts/midc.hpp"
#include "machines/scapi/scapi.hpp"
#include "oracles/pairs.hpp"
#include "oracles/prompts/renaming.hpp"

namespace lockstep::scapi {
namespace {

/// Before each contraction, substituting the environments and renaming the prompts gives the `midc`
/// configuration, but for the frames that each side adds for its own ends.
///
/// Where the program has exceptions, `midc` runs another term. The two then meet before each δ, take and push
/// of the program's own, with the same operands and worlds; all functions count as equal there.
class ScapiMidc final : public RelationOn<State, midc::State> {
 public:
  ScapiMidc(Memo& memo, const Execution& left, const Execution& right)
      : RelationOn(memo, left, right), by_order_(left_state().program.features.meets(feature::exceptions)) {}

  void begin(Side& left, Side& right) override {
    go(left, [this] { return is_meeting_point(next_redex(left_state().host)); });
    go(right, [this] { return is_meeting_point(next_redex(right_state().focus)); });
  }

  void advance(Side& left, Side& right) override {
    left.step();
    right.step();
    begin(left, right);
  }

 private:
  friend detail::Pairs;

  /// The contraction that comes next, if one does: its kind, and the operands that it has evaluated.
  struct Redex {
    std::optional<Kind> form;
    Value first = nullptr;
    Value second = nullptr;
  };

  static Redex next_redex(const Host& host) {
    const Control& control = host.control;
    if (control.mode == Control::Mode::evaluating && control.node->kind == Kind::new_prompt)
      return {Kind::new_prompt};
    if (control.mode != Control::Mode::returning || host.frames().empty()) return {};
    const HostFrame& top = host.top();
    if (const auto form = form_holding_value(top.role)) return {form, top.node, control.node};
    return top.role == Role::operand && is_push(top.node->kind) ? Redex{top.node->kind, control.node}
                                                                : Redex{};
  }

  static Redex next_redex(Term focus) {
    if (!is_before_contraction(focus)) return {};
    if (focus->kind == Kind::new_prompt) return {Kind::new_prompt};
    return {focus->kind, as<Binary>(focus).first, is_push(focus->kind) ? nullptr : as<Binary>(focus).second};
  }

  static bool is_push(std::optional<Kind> form) {
    return form == Kind::push_subcont || form == Kind::push_delim_subcont;
  }

  static std::optional<Kind> form_holding_value(Role role) {
    if (role == Role::call) return Kind::apply;
    if (role == Role::abort) return Kind::abort_to;
    return role == Role::take ? std::optional(Kind::take_subcont) : std::nullopt;
  }

  bool is_meeting_point(const Redex& redex) const {
    if (!by_order_) return redex.form.has_value();
    if (redex.form != Kind::apply) return redex.form == Kind::take_subcont || is_push(redex.form);
    // The one δ that the translation adds is the failure at the end of an uncaught throw.
    const Value f = redex.first;
    const bool reports_uncaught = f->kind == Kind::primitive && as<Primitive>(f).builtin == Builtin::fail &&
                                  static_cast<Reason>(as<Primitive>(f).detail) == Reason::uncaught;
    return is_constant(f) && !reports_uncaught;
  }

  template <class Arrived>
  void go(Side& side, Arrived arrived) {
    if (!by_order_) return side.step_until(arrived);
    // β is no meeting point here, so only fuel bounds the steps. `answers` notices if only one machine loops.
    while (side.running() && !arrived()) side.step();
  }

  bool related(const State& left, const midc::State& right) override {
    const Redex l = next_redex(left.host);
    const Redex r = next_redex(right.focus);
    const auto operands = [this](Value a, Value b) { return a == nullptr || terms(a, b); };
    if (!require(l.form == r.form || differ(left.host.control.node, right.focus),
                 "the next contractions differ") ||
        !require(operands(l.first, r.first) && operands(l.second, r.second), "the operands differ")) {
      return false;
    }
    if (by_order_) return true;
    // The frame of the redex itself is part of the focus on the right.
    std::span<const HostFrame> frames = left.host.frames();
    if (l.first != nullptr) frames = frames.first(frames.size() - 1);
    const bool same_body =
        !is_push(l.form) || waiting_operand(left.host.top(), as<Binary>(right.focus).second);
    return require(same_body, "the bodies of the pushes differ") &&
           require(live_stack(frames, left.host.unchanged_frames(Observer::relation), right.stack),
                   "the stacks differ");
  }

  static bool is_silent(const HostFrame& frame) {
    return frame.role == Role::deliver || frame.role == Role::auxiliary;
  }
  static bool is_silent(Frames stack) {
    return !stack.empty() && is_prompt_frame(stack.top()) && is_auxiliary(stack.top().other);
  }

  /// From the top down, until what is left of both has been matched before.
  bool live_stack(std::span<const HostFrame> left, std::size_t unchanged, Frames right) {
    const std::size_t known = std::min(unchanged + 1, matched_.size());
    matched_.resize(left.size() + 1);
    for (std::size_t height = left.size();; --height) {
      const Frames on_arrival = right;
      const auto is_matched = [&] { return height < known && matched_[height] == right.identity(); };
      // Beside a new silent frame, skipping could pass the place where the two were last matched.
      const bool may_skip = height == 0 || height < known || !is_silent(left[height - 1]);
      while (may_skip && !is_matched() && is_silent(right)) right = right.rest();
      const bool is_done = is_matched();
      matched_[height] = on_arrival.identity();
      if (is_done) return true;
      if (height == 0) return right.empty() || differ(nullptr, right.identity());
      if (!consume(left[height - 1], right)) return false;
    }
  }

  bool fragment(std::span<const HostFrame> left, Frames right) {
    for (std::size_t height = left.size();; --height) {
      while (is_silent(right)) right = right.rest();
      if (height == 0) return right.empty() || differ(nullptr, right.identity());
      if (!consume(left[height - 1], right)) return false;
    }
  }

  /// Matches a frame with the top of `right`, and takes that off.
  bool consume(const HostFrame& left, Frames& right) {
    if (is_silent(left)) return true;
    if (right.empty() || !same_frame(left, right.top())) return differ(&left, right.identity());
    right = right.rest();
    return true;
  }

  bool same_frame(const HostFrame& left, const Frame& right) {
    if (left.role == Role::operand)
      return right.form == left.node->kind && right.hole == Hole::first && waiting_operand(left, right.other);
    const std::optional<Kind> form =
        left.role == Role::prompt ? Kind::push_prompt : form_holding_value(left.role);
    return form == right.form && right.hole == Hole::second && terms(left.node, right.other);
  }

  bool waiting_operand(const HostFrame& left, Term right) {
    return is_instance(as<Binary>(left.node).second, left.environment, right);
  }

  bool own_values(Value left, Value right) override {
    if (left->kind == Kind::closure) {
      return by_order_ ? right->kind == Kind::lambda
                       : is_instance(as<Closure>(left).code, as<Closure>(left).environment, right);
    }
    if (right->kind != Kind::subcontinuation) return false;
    const auto& l = as<Subcontinuation>(left);
    const auto& r = as<mdc::Subcontinuation>(right);
    return terms(l.prompt, r.prompt) && (by_order_ || fragment(l.fragment.frames, r.frames));
  }

  bool prompts(Value left, Value right) override {
    return !is_auxiliary(right) &&
           renaming_.pairs(left, left_state().library.next_prompt, right, right_state().next_prompt);
  }

  bool by_order_;
  PromptRenaming renaming_;
  /// For each height, the `midc` stack that the frames up to that height were last found to match.
  std::vector<const void*> matched_;
};

}  // namespace

extern constinit const Oracle relation_to_midc = inlined_relation_oracle<ScapiMidc>(
    "scapi~midc", "scapi", "midc",
    "before each contraction, the same stack and values; with exceptions, the same δ, take and push steps");

}  // namespace lockstep::scapi
