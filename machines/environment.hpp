#pragma once

#include "language/runtime.hpp"
#include "machines/picture.hpp"

namespace lockstep {

/// Values by de Bruijn index.
using Environment = Stack<Value>;

/// ρ(x). Only a faulty machine asks for a variable that is not there.
inline Value look_up(Runtime& run, Environment environment, std::uint32_t index) {
  constexpr std::uint32_t free_of_charge = 16;
  if (index >= environment.size()) return run.stop(Reason::unassigned);
  if (index >= free_of_charge) run.spend(index / free_of_charge);
  return environment[index];
}

/// {v0, v1, …}, as far as a term with this bound on its free indices can reach.
inline void draw_environment(Picture& picture, Environment environment, std::size_t reach = SIZE_MAX) {
  picture.text("{");
  for (std::size_t i = 0; i < reach && !environment.empty() && picture.has_room(); ++i) {
    picture.text(i == 0 ? "" : ", ").part(environment.identity(), [&] { picture.term(environment.top()); });
    environment = environment.rest();
  }
  picture.text("}");
}

/// A term, with the part of its environment that it can reach.
inline void draw_closure(Picture& picture, Term term, Environment environment) {
  picture.term(term);
  if (term->free > 0) draw_environment(picture, environment, term->free);
}

}  // namespace lockstep
