#pragma once

#include <vector>

#include "machines/cps/terms.hpp"

namespace lockstep::cps {

/// Writes the most recently bound k as ⋆, and each binder as λ¹k or λ⋆.
Term strip(Arena& arena, Term program);

/// The inverse of `strip`, with fresh names.
Term name(Arena& arena, Term program);

/// The transformation, and then `strip`.
Core into_stripped_cps(Arena& arena, const Core& source);

/// Copies a program, with other continuation binders and other ends to its chains.
class Respelling {
 public:
  explicit Respelling(Arena& arena) : arena_(arena) {}
  Respelling(const Respelling&) = delete;
  Respelling& operator=(const Respelling&) = delete;
  virtual ~Respelling() = default;

  Term of(Term term);

 protected:
  /// The continuation binder of a function around the current term.
  struct Scope {
    std::uint32_t level;
    Sort sort;
    const Name* name;
  };

  /// The continuation binder to write for `f`. `chain_end` may still change it.
  virtual Scope open(const Function& f, std::uint32_t level) = 0;
  /// What to write for the k or ⋆ that ends a chain.
  virtual Term chain_end(Term c) = 0;

  Scope& innermost() { return scopes_.back(); }
  Scope& binder_of(Term k);
  Term use(const Scope& k) { return variable(arena_, depth_ - 1 - k.level, k.name); }
  Arena& arena() { return arena_; }

 private:
  Arena& arena_;
  std::vector<Scope> scopes_;
  std::uint32_t depth_ = 0;
};

class Stripping : public Respelling {
 public:
  using Respelling::Respelling;

 protected:
  Scope open(const Function& f, std::uint32_t level) override;
  Term chain_end(Term c) override;
};

class Naming : public Respelling {
 public:
  using Respelling::Respelling;

 protected:
  Scope open(const Function& f, std::uint32_t level) override;
  Term chain_end(Term c) override;

 private:
  std::uint32_t names_ = 0;
};

}  // namespace lockstep::cps
