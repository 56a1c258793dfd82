#pragma once

#include <vector>

#include "machines/cps/terms.hpp"

namespace lockstep::cps {

inline constexpr Features with_call_cc = feature::general | feature::callcc;

/// The one-pass transformation of a core term with no control operator but call/cc.
Core into_cps(Arena& arena, const Core& source);

/// Whether the program is `call/cc (λk. e)`, where e, past any `let`s, is a call of k. Such a program
/// spells out a CPS term, and three more rules read it back, so that every CPS term has a source program:
///
///     ⟦λx. call/cc (λk.e)⟧ = λx.λk.⟦e⟧k
///     ⟦k e⟧c = ⟦e⟧k                                in tail position, for k so bound
///     ⟦(λv.e1) e0⟧c = ⟦e0⟧(λv.⟦e1⟧c)               in tail position, where the first rule does not apply
bool spells_cps(Term program);

/// The body of each function becomes a row of steps, which are then nested from the last to the first.
/// No continuation is built twice, and every node of the source is visited once.
class Transformation {
 public:
  explicit Transformation(Arena& arena) : arena_(arena) {}
  Transformation(const Transformation&) = delete;
  Transformation& operator=(const Transformation&) = delete;
  virtual ~Transformation() = default;

  Core of(const Core& source);

 protected:
  /// A variable of the result. Its index depends on where it is used.
  struct Bound {
    std::uint32_t level;
    const Name* name;
    bool is_continuation = false;
  };

  /// A trivial term of the source or, if that is null, the v that names the result of a call.
  struct Operand {
    Term source;
    Bound result;
  };

  struct Call {
    Operand function;
    Operand argument;
  };

  /// ⟦e0 e1⟧c = ⟦e0⟧(λv0.⟦e1⟧(λv1. v0 v1 c)), with no v for a trivial term
  virtual Call operands(const Binary& call);
  /// ⟦t0 t1⟧k = ⟦t0⟧ ⟦t1⟧ k
  virtual Term tail_call(Term t0, Term t1, Bound k);
  /// ⟦λx.e⟧ = λx.λk.⟦e⟧k
  virtual Term body_of(const Binder& lambda, Term body, Bound k);
  /// λx.λk'. k x
  virtual Term escape_to(Bound k);

  Operand evaluate(Term term);
  /// ⟦e⟧k
  Term in_tail(Term term, Bound k);

  Bound bind(const Name* name) { return {depth_++, name}; }
  Bound bind_continuation() { return {depth_++, numbered_name(arena_, 'k', ++continuations_), true}; }
  Term use(Bound x) { return variable(arena_, depth_ - 1 - x.level, x.name); }
  /// λx.λk.body, after which neither is in scope.
  Term close(Bound x, Bound k, Term body);

  Arena& arena() { return arena_; }

 private:
  /// t0 t1 (λv.□), or (λv.□) t1 if t0 is null.
  struct Step {
    Term function;
    Term argument;
    const Name* result;
  };

  Term trivial(Operand operand);
  Term abstraction(const Binder& lambda);
  Term call_cc();
  Term last_step(Term term, Bound k);
  Bound name_result(Term term, const Name* v);
  Bound meaning(Term x) const { return scope_[scope_.size() - 1 - as<Variable>(x).index()]; }

  Arena& arena_;
  bool is_spelled_ = false;
  /// What each variable of the source has become.
  std::vector<Bound> scope_;
  std::vector<Step> steps_;
  std::uint32_t depth_ = 0;
  std::uint32_t continuations_ = 0;
  std::uint32_t results_ = 0;
};

}  // namespace lockstep::cps
