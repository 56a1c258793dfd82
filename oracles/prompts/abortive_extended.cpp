#include "machines/prompts/abortive_translations.hpp"
#include "machines/prompts/mdc_abortive.hpp"
#include "machines/prompts/mex_extended.hpp"
#include "oracles/pairs.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

/// The right is the image of the left under ⌊·⌋, after every step of the left.
class AbortiveExtended final : public RelationOn<mdc::State, mex_extended::State> {
 public:
  AbortiveExtended(Memo& memo, const Execution& left, const Execution& right)
      : RelationOn(memo, left, right), left_world_(left.runtime().world), right_run_(right.runtime()) {}

  void advance(Side& left, Side& right) override {
    const mdc::State before = left_state();
    left.step();
    // The precondition: nothing is claimed of the right from here on.
    if (mdc_abortive::meets_non_prompt(before) && left.runtime().reason() == Reason::bad_argument)
      return static_cast<void>(right_run_.stop(Reason::bad_argument));
    if (before.focus->kind == Kind::take_subcont && !unevaluated_operand(before.focus))
      return follow_raise(left.runtime().reason(), right);
    right.step();
    if (is_value(before.focus) && !before.stack.empty() && awaits_prompt(before.stack.top())) right.step();
  }

 private:
  /// The left has no exceptions, so the first tag is the reserved one.
  static constexpr std::uint32_t reserved_tag = 0;
  static constexpr Node hole{Kind::continuation};

  static bool awaits_prompt(const Frame& frame) {
    return frame.form != Kind::apply && frame.hole == Hole::first;
  }

  /// The right raises a thunk from handler to handler, until one calls it.
  void follow_raise(Reason left_ending, Side& right) {
    const auto focus = [&] { return right_state().base.focus; };
    const auto raises = [&] { return focus()->kind == Kind::raise && is_value(as<Unary>(focus()).body); };
    if (left_ending == Reason::no_prompt) {
      // no-prompt corresponds to uncaught, which is all that is left to a raise with no handler.
      right.step_until([&] {
        return raises() && mex::Rules::handler_for(right_state().base.stack, reserved_tag).empty();
      });
      if (!right.overran()) right_run_.stop(Reason::no_prompt);
      return;
    }
    right.step_until(raises);
    if (!raises() || as<Unary>(focus()).body->kind != Kind::pair) return;
    const Value thunk = as<Pair>(as<Unary>(focus()).body).car;
    right.step_until([&] { return focus()->kind == Kind::apply && as<Binary>(focus()).first == thunk; });
    right.step();
  }

  bool related(const mdc::State& left, const mex_extended::State& right) override {
    const auto frames_correspond = [this](const Frame& l, const Frame& r) { return frame_image(l, r); };
    return require(image(left.focus, right.base.focus),
                   "the expression on the right is not the translation") &&
           require(stacks(left.stack, right.base.stack, frames_correspond), "the stacks do not correspond") &&
           require(
               left.next_prompt == right.next_identifier || differ(&left.next_prompt, &right.next_identifier),
               "the counters differ") &&
           require(written_cells(), "the cells differ");
  }

  bool own_values(Value /*left*/, Value /*right*/) override { return false; }

  /// Matches newly written cells under ⌊·⌋. The driver, which compares cells untranslated, then finds these
  /// pairs already seen.
  bool written_cells() {
    const std::vector<Value>& right_cells = right_run_.world.cells;
    for (; writes_seen_ < left_world_.writes.size(); ++writes_seen_) {
      const std::size_t cell = left_world_.writes[writes_seen_];
      const Value& contents = left_world_.cells[cell];
      if (contents == nullptr || cell >= right_cells.size() || right_cells[cell] == nullptr) continue;
      if (!image(contents, right_cells[cell]))
        return differ(static_cast<const void*>(&contents), static_cast<const void*>(&right_cells[cell]));
    }
    return true;
  }

  bool frame_image(const Frame& left, const Frame& right) {
    if (left.form == Kind::apply)
      return right.form == Kind::apply && right.hole == left.hole && image(left.other, right.other);
    if (is_prompt_frame(left))
      return right.form == Kind::handle && right.label == reserved_tag &&
             is_handler_of(left.other, right.other);
    return right.form == Kind::apply && right.hole == Hole::second &&
           is_control_of_x(left.form, left.other, right.other);
  }

  /// Whether right = ⌊left⌋, under the binders passed so far.
  bool image(Term left, Term right) {
    if (left->kind == Kind::variable) {
      const std::uint32_t level = levels_[levels_.size() - left->free];
      return (right->kind == Kind::variable && right->free == depth_ - level) || differ(left, right);
    }
    if (shape_of(left) == Shape::leaf && left->kind != Kind::pair && left->kind != Kind::partial)
      return terms(left, right);
    // What is remembered must not depend on binders that the translation added.
    const bool keeps_indices = left->free == 0 || depth_ - levels_[levels_.size() - left->free] == left->free;
    return (keeps_indices && (left == right || seen(left, right))) || image_by_parts(left, right) ||
           differ(left, right);
  }

  bool image_by_parts(Term left, Term right) {
    if (stack_is_low()) return on_fresh_stack([=, this] { return image_by_parts(left, right); });
    if (left->kind == Kind::push_prompt || left->kind == Kind::take_subcont) {
      const Term p = as<Binary>(left).first;
      const Term e = as<Binary>(left).second;
      if (is_value(p) || p->kind == Kind::variable) return is_control(left->kind, p, e, right);
      return right->kind == Kind::apply && is_control_of_x(left->kind, e, as<Binary>(right).first) &&
             image(p, as<Binary>(right).second);
    }
    if (left->kind != right->kind || left->label != right->label) return false;
    switch (left->kind) {
      case Kind::pair:
        return image(as<Pair>(left).car, as<Pair>(right).car) &&
               image(as<Pair>(left).cdr, as<Pair>(right).cdr);
      case Kind::partial:
        return image(as<Partial>(left).function, as<Partial>(right).function) &&
               image(as<Partial>(left).argument, as<Partial>(right).argument);
      case Kind::apply:
        return image(as<Binary>(left).first, as<Binary>(right).first) &&
               image(as<Binary>(left).second, as<Binary>(right).second);
      case Kind::lambda: {
        levels_.push_back(depth_++);
        const bool holds = image(as<Binder>(left).body, as<Binder>(right).body);
        levels_.pop_back();
        --depth_;
        return holds;
      }
      case Kind::integer:
      case Kind::boolean:
      case Kind::null:
      case Kind::void_value:
      case Kind::symbol:
      case Kind::string:
      case Kind::character:
      case Kind::vector:
      case Kind::record:
      case Kind::parameter:
      case Kind::cell:
      case Kind::prompt:
      case Kind::subcontinuation:
      case Kind::primitive:
      case Kind::closure:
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
      case Kind::handle:
      case Kind::push_prompt:
      case Kind::abort_to:
      case Kind::take_subcont:
      case Kind::push_subcont:
      case Kind::install:
      case Kind::perform:
      case Kind::discontinue:
      case Kind::finally:
      case Kind::push_delim_subcont: return false;
    }
    no_other_case();
  }

  /// λx. ⌊pushP x e⌋ or λx. ⌊takeSC x e⌋
  bool is_control_of_x(Kind form, Term e, Term right) {
    if (right->kind != Kind::lambda) return false;
    ++depth_;
    const bool holds = is_control(form, nullptr, e, as<Binder>(right).body);
    --depth_;
    return holds;
  }

  /// try ⌊e⌋ TH(⌊p⌋), or raise (⌊e⌋, ⌊p⌋). Here and below, a null p is the x that has just been bound.
  bool is_control(Kind form, Term p, Term e, Term right) {
    if (right->kind != (form == Kind::push_prompt ? Kind::handle : Kind::raise) ||
        right->label != reserved_tag)
      return false;
    if (form == Kind::push_prompt)
      return image(e, as<Binary>(right).first) && is_handler_of(p, as<Binary>(right).second);
    const Term both = as<Unary>(right).body;
    if (both->kind != Kind::apply || as<Binary>(both).first->kind != Kind::apply) return false;
    const auto& with_thunk = as<Binary>(as<Binary>(both).first);
    return with_thunk.first->kind == Kind::primitive &&
           as<Primitive>(with_thunk.first).builtin == Builtin::cons && image(e, with_thunk.second) &&
           is_prompt(p, as<Binary>(both).second, 0);
  }

  bool is_prompt(Term p, Term right, std::uint32_t further_binders) {
    if (p == nullptr) return right->kind == Kind::variable && as<Variable>(right).index() == further_binders;
    depth_ += further_binders;
    const bool holds = image(p, right);
    depth_ -= further_binders;
    return holds;
  }

  bool is_handler_of(Term p, Term right) {
    static Arena arena;
    static const Term pattern = prompt_handler(arena, &hole, reserved_tag);
    return fits_handler(pattern, p, right) || differ(p, right);
  }

  bool fits_handler(Term pattern, Term p, Term right) {
    if (pattern == &hole) return is_prompt(p, right, 2);
    if (shape_of(pattern) != Shape::leaf && (pattern->kind != right->kind || pattern->label != right->label))
      return false;
    switch (shape_of(pattern)) {
      case Shape::leaf: return terms(pattern, right);
      case Shape::binder: return fits_handler(as<Binder>(pattern).body, p, as<Binder>(right).body);
      case Shape::unary: return fits_handler(as<Unary>(pattern).body, p, as<Unary>(right).body);
      case Shape::binary:
        return fits_handler(as<Binary>(pattern).first, p, as<Binary>(right).first) &&
               fits_handler(as<Binary>(pattern).second, p, as<Binary>(right).second);
    }
    no_other_case();
  }

  const World& left_world_;
  Runtime& right_run_;
  std::size_t writes_seen_ = 0;
  /// The binders passed on the right, and where among them each one on the left stands.
  std::uint32_t depth_ = 0;
  std::vector<std::uint32_t> levels_;
};

}  // namespace

extern constinit const Oracle abortive_extended_oracle = inlined_relation_oracle<AbortiveExtended>(
    "mdc-abortive~mex-extended", "mdc-abortive", "mex-extended",
    "each step on the left is one or more on its translation, until the left meets a non-prompt");

}  // namespace lockstep
