#pragma once

#include <memory>
#include <utility>

#include "language/syntax.hpp"
#include "support/arena.hpp"

namespace lockstep {

/// A closed source program that owns its nodes. Copies are cheap, and share them.
class Program {
 public:
  Program(std::shared_ptr<const Arena> arena, const Expr* root) : arena_(std::move(arena)), root_(root) {}

  /// Copies the tree out of the arena that it was made in.
  static Program copy_of(const Expr& root);

  const Expr& root() const { return *root_; }
  std::size_t size() const { return root_->size; }

 private:
  std::shared_ptr<const Arena> arena_;
  const Expr* root_;
};

}  // namespace lockstep
