#include "language/program.hpp"

#include "language/syntax_builder.hpp"

namespace lockstep {

Program Program::copy_of(const Expr& root) {
  auto arena = std::make_shared<Arena>();
  const Expr* const copy = Syntax(*arena).clone(root);
  return {std::move(arena), copy};
}

}  // namespace lockstep
