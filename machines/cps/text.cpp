#include "machines/cps/text.hpp"

#include <unordered_map>

#include "machines/core_text.hpp"
#include "machines/cps/transformation.hpp"
#include "support/deep_recursion.hpp"
#include "support/errors.hpp"

namespace lockstep {
namespace cps {
namespace {

/// Past this, indentation stops growing, so that the text stays linear in the term.
constexpr std::size_t deepest_indent = 60;
constexpr int most_calls_on_a_line = 2;

/// Counts the serious terms off `room`, and gives up once that is negative.
bool fits_in(int& room, Term term) {
  if (term == nullptr || is_constant(term) || term->kind == Kind::variable) return true;
  if (is_function(term)) return fits_in(room, as<Function>(term).body);
  if (sort_of(term) == Sort::receiver) return fits_in(room, as<Receiver>(term).body);
  const auto& e = as<Serious>(term);
  --room;
  return room >= 0 && fits_in(room, e.function) && fits_in(room, e.argument) && fits_in(room, e.continuation);
}

bool is_short(Term term) {
  int room = most_calls_on_a_line;
  return fits_in(room, term);
}

class TermWriter {
 public:
  std::string program(Term term) && {
    abstraction(term, 0);
    return std::move(out_);
  }

 private:
  struct Binding {
    std::string_view stem;
    std::string spelling;
  };

  /// A name that is already in scope gets a number, since the transformation moves terms under binders.
  void bind(const Name* name) {
    const std::string_view stem = name == nullptr ? "" : name->text();
    const unsigned hidden = in_scope_[stem]++;
    const bool is_ambiguous = hidden > 0 && name != &unused_name;
    scope_.push_back({stem, std::string(stem) + (is_ambiguous ? "′" + std::to_string(hidden) : "")});
    if (name != nullptr) out_.append("λ").append(scope_.back().spelling).append(".");
  }

  void unbind_to(std::size_t size) {
    for (; scope_.size() > size; scope_.pop_back()) --in_scope_[scope_.back().stem];
  }

  void gap(bool stays_on_line, std::size_t indent) {
    stays_on_line ? out_.append(" ") : out_.append("\n").append(std::min(indent, deepest_indent), ' ');
  }

  void abstraction(Term term, std::size_t indent) {
    if (stack_is_low()) return on_fresh_stack([&] { abstraction(term, indent); });
    const std::size_t outside = scope_.size();
    bind(is_function(term) ? as<Function>(term).parameter : as<Receiver>(term).parameter);
    if (is_function(term)) bind(as<Function>(term).continuation);
    const bool is_one_line = is_short(term);
    gap(is_one_line, indent + 2);
    chain(is_function(term) ? as<Function>(term).body : as<Receiver>(term).body, is_one_line, indent + 2);
    unbind_to(outside);
  }

  /// What follows a call stands beneath it, not to its right.
  void chain(Term body, bool is_one_line, std::size_t indent) {
    for (std::size_t open = 0;; ++open) {
      const auto& e = as<Serious>(body);
      const Term first = e.function != nullptr ? e.function : e.continuation;
      part(first, indent + 2);
      const bool is_flat = is_short(first) && is_short(e.argument);
      gap(is_flat, indent + 2);
      part(e.argument, indent + 2);
      if (e.function != nullptr) gap(is_flat, indent + 2);
      if (e.function == nullptr || !is(Sort::receiver, e.continuation)) {
        if (e.function != nullptr) part(e.continuation, indent);
        out_.append(open, ')');
        return;
      }
      out_ += '(';
      bind(as<Receiver>(e.continuation).parameter);
      gap(is_one_line, indent);
      body = as<Receiver>(e.continuation).body;
    }
  }

  void part(Term term, std::size_t indent) {
    if (term->kind == Kind::variable) {
      out_ += scope_[scope_.size() - term->free].spelling;
    } else if (is_constant(term)) {
      out_ += constant_text(term);
    } else {
      out_ += '(';
      abstraction(term, indent);
      out_ += ')';
    }
  }

  std::string out_;
  std::vector<Binding> scope_;
  std::unordered_map<std::string_view, unsigned> in_scope_;
};

}  // namespace
}  // namespace cps

std::string cps_text(const Core& core) {
  if (!core.features.within(cps::with_call_cc)) {
    throw InputError(
        "the CPS transformation has no control operator but call/cc, and this program is in the "
        "dialect " +
        std::string(info(dialect_of(core.features)).name));
  }
  Arena arena;
  return cps::TermWriter().program(cps::into_cps(arena, core).term);
}

}  // namespace lockstep
