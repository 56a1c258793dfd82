#pragma once

#include <vector>

#include "language/term.hpp"

// From the dialect `abortive` to `mdc-abortive`, and from there to `mex-extended`.

namespace lockstep {

/// λp.λv. takeSC p (λ_.v)
Term abort_function(Arena& arena);

/// With `function p e` for each `abort p e`. The function is closed.
Core replace_aborts(Arena& arena, const Core& source, Term function);

Core abort_as_take(Arena& arena, const Core& source);

/// TH(q) = λy. if (λz.(q,z)) (snd y) then fst y () else raise y. The term q stands under y and z.
Term prompt_handler(Arena& arena, Term q, std::uint32_t tag);

/// ⌊·⌋. A program's own `try` and `throw` stay as they are. The handler is a virtual function, so a fault
/// can replace it.
class IntoExceptions {
 public:
  IntoExceptions(Arena& arena, const Core& source) : arena_(arena), source_(source) {}
  IntoExceptions(const IntoExceptions&) = delete;
  IntoExceptions& operator=(const IntoExceptions&) = delete;
  virtual ~IntoExceptions() = default;

  Core translate_program();

 protected:
  /// An exception tag that the program does not use.
  std::uint32_t reserved_tag() const { return source_.tags; }
  /// TH(q)
  virtual Term handler(Term q) { return prompt_handler(arena_, q, reserved_tag()); }

  Arena& arena() { return arena_; }

 private:
  Term translate(Term term);
  Term variable_at(std::uint32_t level, const Name* name);
  /// ⌊pushP e e'⌋ and ⌊takeSC e (λ_.e')⌋
  Term control(const Binary& form);

  Arena& arena_;
  Core source_;
  std::uint32_t depth_ = 0;
  /// Where each of the source's binders in scope stands in the result.
  std::vector<std::uint32_t> source_levels_;
};

/// For `Machine::translation`.
template <class Rules>
Core into_exceptions_with(Arena& arena, const Core& source) {
  if (!source.features.meets(feature::abortive)) return source;
  return Rules(arena, abort_as_take(arena, source)).translate_program();
}

}  // namespace lockstep
