#include "adapters/sent_text.hpp"

#include "adapters/evaluation_order.hpp"
#include "adapters/supplied_library.hpp"
#include "language/printer.hpp"

namespace lockstep {
namespace {

const Expr& rewritten_for(const Adapter& adapter, Arena& arena, const Expr& program, SuppliedNames naming) {
  const Syntax syntax(arena);
  const Expr* const ordered =
      adapter.is_left_to_right ? &program : with_order_spelt_out(syntax, program, adapter.vocabulary);
  // The supplied definitions need no such rewriting: none depends on the order of evaluation of operands.
  return *with_library_supplied(syntax, *ordered, adapter.supplied, adapter.vocabulary, naming);
}

}  // namespace

Program adapted_program(const Adapter& adapter, const Expr& program) {
  Arena arena;
  return Program::copy_of(rewritten_for(adapter, arena, program, SuppliedNames::stand_ins));
}

std::string sent_text(const Adapter& adapter, const Expr& program) {
  Arena arena;
  return print(rewritten_for(adapter, arena, program, SuppliedNames::own));
}

}  // namespace lockstep
