#pragma once

#include <vector>

#include "language/forms.hpp"
#include "language/term.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {

/// The translation of every control form into newP, pushP, takeSC, pushSC and abort. The prompts that it
/// needs are made once, around the whole program. A rule is a virtual function, so a fault can replace one.
class IntoPrompts {
 public:
  IntoPrompts(Arena& arena, const Core& source) : arena_(arena), source_(source) {}
  IntoPrompts(const IntoPrompts&) = delete;
  IntoPrompts& operator=(const IntoPrompts&) = delete;
  virtual ~IntoPrompts() = default;

  Core translate_program();

 protected:
  /// A variable of the result, by the number of binders outside its own.
  struct Bound {
    std::uint32_t level;
    const Name* name;
  };

  /// R(i, e) = pushP p_i (… (pushP p_1 e))
  virtual Term delimit(unsigned level, Term body);
  /// takeSC p_i (λsk. R(i, (λk.e) resumer)); shift0 and control0 have no R.
  virtual Term capture(const Binder& form);
  /// λv. again(p, v) for the two shifts, and λv. pushSC sk v for the two controls.
  virtual Term resumer(const Binder& form, Bound sk);
  /// λf. takeSC p0 (λsk. again(p0, f (λv. takeSC p0 (λ_. again(p0, v)))))
  virtual Term call_cc();
  /// again(p, e) = pushDelimSC sk e, where sk was taken to p. pushP p (pushSC sk e) gives the same answers,
  /// but leaks a frame at each resume on the machines with auxiliary frames (Kiselyov, section 5).
  virtual Term again(Term p, Bound sk, Term body);
  /// (pushP p_t (returned e)) (λv. h v)
  virtual Term handle(const Binary& form);
  /// abort p_t (thrown e)
  virtual Term raise(const Unary& form);

  Term translate(Term term);
  /// λk.e, for a form that binds k.
  Term receiver(const Binder& form);
  /// The two marks are functions of the handler: returned = λv.λh. v, and thrown = λv.λh. h v.
  Term mark(bool thrown, Term value);

  Term use(Bound bound) { return variable(arena_, depth_ - 1 - bound.level, bound.name); }
  Term level_prompt(unsigned level) { return use(levels_[level - 1]); }
  Term tag_prompt(unsigned tag) { return use(tags_[tag]); }
  Term outermost_prompt() { return use(outermost_); }
  Term push_prompt(Term p, Term body) { return binary(arena_, Kind::push_prompt, p, body); }
  Arena& arena() { return arena_; }

  /// λname. inside(name)
  template <class Inside>
  Term bind(const Name& name, Inside inside) {
    const Bound bound{depth_++, &name};
    const Term body = inside(bound);
    --depth_;
    return lambda(arena_, &name, body);
  }

  /// takeSC p (λsk. inside(sk))
  template <class Inside>
  Term take(Term p, const Name& name, Inside inside) {
    return binary(arena_, Kind::take_subcont, p, bind(name, inside));
  }

  static constexpr Name subcont_name{"%sk"};
  static constexpr Name value_name{"%v"};
  static constexpr Name function_name{"%f"};

 private:
  Bound make_prompt(std::string_view stem, unsigned number);
  Term report_uncaught(unsigned tag, Term body);

  Arena& arena_;
  Core source_;
  std::uint32_t depth_ = 0;
  /// Where each of the source's binders in scope stands in the result.
  std::vector<std::uint32_t> source_levels_;
  std::span<Bound> levels_;
  std::span<Bound> tags_;
  Bound outermost_{};
};

/// For `Machine::translation`. A program that needs none is returned as it is.
template <class Rules>
Core translate_with(Arena& arena, const Core& source) {
  return Rules(arena, source).translate_program();
}

Core into_prompts(Arena& arena, const Core& source);

}  // namespace lockstep
