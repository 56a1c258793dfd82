#include <algorithm>
#include <string>
#include <vector>

#include "language/printer.hpp"
#include "language/syntax_builder.hpp"
#include "language/write_value.hpp"
#include "machines/picture.hpp"
#include "machines/source/source.hpp"

// The machine `source` is drawn as Scheme: a frame is its own form, with □ where it waits.

namespace lockstep::source {
namespace {

constexpr std::size_t longest_value = 60;
constexpr std::size_t bindings_shown = 8;
/// A picture has no room for more, and printing a whole large program at each step would be slow.
constexpr std::uint32_t largest_form = 200;

std::string shown(Value value) {
  if (value == nullptr) return "no value yet";
  if (value->kind == Kind::primitive) return std::string(info(as<Primitive>(value).builtin).name);
  if (value->kind == Kind::continuation) return "#<continuation>";
  if (value->kind == Kind::prompt) return "#<prompt " + std::to_string(as<Numbered>(value).number) + ">";
  std::string text =
      value->kind == Kind::pair || value->kind == Kind::symbol || value == null_value ? "'" : "";
  return write_value(text, value, Notation::write, longest_value) ? text : text + "…";
}

std::string outline(const Expr& expr) {
  if (expr.size <= largest_form) return print(expr);
  return "(" +
         std::string(expr.form == Form::builtin_call ? info(expr.builtin).name : info(expr.form).keyword) +
         " …)";
}

/// The form, with its operands' values in their places, and without the children that it has done with.
std::string form_with_hole(const Frame& frame) {
  const Expr& form = *frame.form;
  Arena arena;
  const Syntax syntax(arena);
  const auto word = [&](const std::string& text) { return syntax.variable(Name(arena.copy(text))); };
  std::vector<const Expr*> children(form.children.begin(), form.children.end());
  children[frame.hole] = word("□");
  Stack<Value> values = frame.values;
  for (std::size_t i = frame.hole; i-- > 0 && !values.empty(); values = values.rest())
    children[i] = word(shown(values.top()));

  std::span<const Name> names = form.names;
  std::span<const Expr*> rest = children;
  if (frame.values.empty()) {
    rest = rest.subspan(frame.hole);
    if (form.form == Form::let_star || form.form == Form::letrec) names = names.subspan(frame.hole);
  }
  for (const Expr*& child : rest) {
    if (child->size > largest_form) child = word("…");
  }
  if (form.form != Form::body) return print(*syntax.rebuild(form, names, rest));
  return print(*syntax.form(Form::begin, rest.first(std::min<std::size_t>(rest.size(), largest_form))));
}

std::string delimiter_with_hole(unsigned level) {
  if (level == zero_level) return "(reset0 □)";
  return level == 1 ? "(reset □)" : "(reset-level " + std::to_string(level) + " □)";
}

std::string shown(const Frame& frame) {
  switch (frame.kind) {
    case Frame::Kind::form:
      return frame.form->form == Form::try_catch ? "(□ " + shown(frame.held) + ")" : form_with_hole(frame);
    case Frame::Kind::call: return "(" + shown(frame.held) + " □)";
    case Frame::Kind::delimiter: return delimiter_with_hole(frame.level);
    case Frame::Kind::prompt: return "(push-prompt " + shown(frame.held) + " □)";
    case Frame::Kind::handler: return form_with_hole(frame);
    case Frame::Kind::map:
      return std::string(frame.values.empty() ? "" : "(append … ") + "(cons □ (map " + shown(frame.held) +
             " " + shown(frame.items) + "))" + (frame.values.empty() ? "" : ")");
    case Frame::Kind::for_each:
      return "(begin □ (for-each " + shown(frame.held) + " " + shown(frame.items) + "))";
  }
  no_other_case();
}

/// The innermost variables, as in `x = 1, k = #<continuation>`.
std::string shown(Environment environment) {
  std::string text;
  std::vector<Name> seen;
  for (; environment != nullptr; environment = environment->outer) {
    for (std::size_t i = 0; i < environment->names.size(); ++i) {
      const Name name = environment->names[i];
      if (std::ranges::find(seen, name) != seen.end()) continue;
      if (seen.size() == bindings_shown) return text + ", …";
      text.append(seen.empty() ? "" : ", ")
          .append(name.text())
          .append(" = ")
          .append(shown(environment->values[i]));
      seen.push_back(name);
    }
  }
  return text;
}

}  // namespace

void draw_state(Picture& picture, const State& state) {
  if (state.expr == nullptr) {
    picture.field("value").text(shown(state.value));
  } else {
    picture.field("eval").text(outline(*state.expr));
    if (state.environment != nullptr) picture.field("where").text(shown(state.environment));
  }
  picture.stack("stack");
  for (Frames rest = state.stack; !rest.empty(); rest = rest.rest()) {
    const Frame& frame = rest.top();
    const bool is_delimiter = frame.kind == Frame::Kind::delimiter || frame.kind == Frame::Kind::prompt ||
                              frame.kind == Frame::Kind::handler;
    picture.frame(rest.identity(), [&] { picture.text(shown(frame)); }, is_delimiter);
  }
}

}  // namespace lockstep::source
