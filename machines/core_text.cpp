#include "machines/core_text.hpp"

#include "language/builtins.hpp"
#include "language/layout.hpp"
#include "language/outcome.hpp"
#include "language/write_value.hpp"
#include "machines/picture.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

std::string primitive_text(const Primitive& function) {
  std::string name(info(function.builtin).name);
  if (function.builtin == Builtin::fail)
    return name.append(":").append(name_of(static_cast<Reason>(function.detail)));
  if (Builtins{Builtin::procedure, Builtin::callee, Builtin::empty_cells, Builtin::nth_cell}.has(
          function.builtin)) {
    return name + "/" + std::to_string(function.detail);
  }
  return function.count == info(function.builtin).arity ? name : name + "/" + std::to_string(function.count);
}

void lay_out(Layout& out, Term term);

/// f a b, for ((f a) b)
void lay_out_call(Layout& out, const Binary& call) {
  if (stack_is_low()) return on_fresh_stack([&] { lay_out_call(out, call); });
  call.first->kind == Kind::apply ? lay_out_call(out, as<Binary>(call.first)) : lay_out(out, call.first);
  out.gap(shape_of(call.first) == Shape::leaf ? Gap::first_operand : Gap::aligned);
  lay_out(out, call.second);
}

void lay_out(Layout& out, Term term) {
  if (stack_is_low()) return on_fresh_stack([&] { lay_out(out, term); });
  if (term->kind == Kind::variable) return out.write(as<Variable>(term).name->text());
  if (shape_of(term) == Shape::leaf) return out.write(constant_text(term));
  const std::string word = word_for(term->kind, term->label);
  out.open();
  if (term->kind == Kind::apply) {
    lay_out_call(out, as<Binary>(term));
  } else if (shape_of(term) == Shape::binder) {
    out.write(word + std::string(as<Binder>(term).name->text()) + ".");
    out.gap(Gap::body);
    lay_out(out, as<Binder>(term).body);
  } else if (shape_of(term) == Shape::unary) {
    out.write(term->kind == Kind::raise ? word.substr(0, word.size() - 1) : "reset" + word);
    out.gap(Gap::body);
    lay_out(out, as<Unary>(term).body);
  } else {
    out.write(word);
    lay_out(out, as<Binary>(term).first);
    out.gap(Gap::body);
    lay_out(out, as<Binary>(term).second);
  }
  out.close();
}

}  // namespace

std::string core_text(Term term, std::size_t width) {
  Layout out;
  lay_out(out, term);
  return out.broken(width) + "\n";
}

std::string constant_text(Value constant) {
  if (constant->kind == Kind::primitive) return primitive_text(as<Primitive>(constant));
  if (constant->kind == Kind::new_prompt) return "newP";
  if (constant->kind == Kind::call_cc) return "call/cc";
  const bool needs_quote =
      constant->kind == Kind::symbol || constant->kind == Kind::pair || constant == null_value;
  std::string text = needs_quote ? "'" : "";
  write_value(text, constant);
  return text;
}

}  // namespace lockstep
