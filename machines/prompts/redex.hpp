#pragma once

#include <optional>

#include "machines/frame.hpp"

// The grammar that the multi-prompt machines share: which part of a form is evaluated next.

namespace lockstep {

/// The operand to evaluate before the form's own rule applies, if one is left. These are the frames
/// □ e, v □, pushP □ e, takeSC □ e, takeSC v □ and pushSC □ e, and their like for the two derived forms.
inline std::optional<Hole> unevaluated_operand(Term form) {
  if (!is_value(as<Binary>(form).first)) return Hole::first;
  const bool is_strict =
      form->kind == Kind::apply || form->kind == Kind::take_subcont || form->kind == Kind::abort_to;
  if (is_strict && !is_value(as<Binary>(form).second)) return Hole::second;
  return std::nullopt;
}

inline Term operand(Term form, Hole hole) {
  return hole == Hole::first ? as<Binary>(form).first : as<Binary>(form).second;
}

/// Whether the next rule is β, δ, new, take, abort or a push: the points where these machines meet.
inline bool is_before_contraction(Term focus) {
  if (focus->kind == Kind::new_prompt) return true;
  return shape_of(focus) == Shape::binary && focus->kind != Kind::push_prompt && !unevaluated_operand(focus);
}

/// The label of a prompt that a machine made for itself.
inline constexpr std::uint32_t auxiliary_label = 1;

inline Value prompt(Arena& arena, std::uint64_t number, std::uint32_t label = 0) {
  return arena.make<Numbered>(Node{Kind::prompt, label}, number);
}

inline bool is_auxiliary(Value value) {
  return value->kind == Kind::prompt && value->label == auxiliary_label;
}

inline bool same_prompt(Value p, Value q) { return as<Numbered>(p).number == as<Numbered>(q).number; }

/// pushP p □
inline Frame prompt_frame(Value p) { return {Kind::push_prompt, Hole::second, 0, p}; }

inline bool is_prompt_frame(const Frame& frame) {
  return frame.form == Kind::push_prompt && frame.hole == Hole::second;
}

}  // namespace lockstep
