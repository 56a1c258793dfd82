#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "generators/bindings.hpp"
#include "generators/choices.hpp"
#include "generators/vocabulary.hpp"
#include "language/program.hpp"

namespace lockstep {

/// The programs that are one reduction away from a given one, biggest cuts first. Each is closed, well
/// formed, simpler (see `is_simpler`), and in the program's own dialect or a part of it.
class Reductions {
 public:
  /// A reducer, and a place in the program counted in preorder.
  struct Position {
    std::size_t reducer = 0;
    std::size_t place = 0;
  };

  /// It begins at `start` and ends after the last reducer.
  Reductions(Program program, const Vocabulary& vocabulary, Position start);
  Reductions(Program program, const Vocabulary& vocabulary)
      : Reductions(std::move(program), vocabulary, {0, 0}) {}

  /// The next reduced program, valid until the next call. Null at the end, or once `should_stop` says so.
  const Expr* next(const std::function<bool()>& should_stop = {});

  /// A program one random edit away, which keeps every promise above but that of being simpler. Null if the
  /// edit came to nothing, or to more than `max_size`. It is valid until the next call, and moves the
  /// position.
  const Expr* sidestep(Choices& choices, std::size_t max_size);

  /// Whether a whole program meets every condition on a reduction, except that it need not be simpler.
  bool admits(const Expr& candidate) const;

  /// The reducer and the place that gave the latest candidate.
  Position position() const { return position_; }

 private:
  struct Place {
    const Expr* expr;
    std::size_t parent;
    std::size_t index_in_parent;
  };

  void enter_place();
  const Expr* plug(const Expr* replacement) const;

  Program program_;
  Vocabulary vocabulary_;
  Features features_;
  Survey survey_;
  std::vector<Place> places_;
  /// The nodes in `places_`, except definitions.
  std::vector<const Expr*> parts_;
  Position position_;
  std::size_t offer_ = 0;
  /// The variables in scope at the current place.
  NameSet scope_;
  /// Copies of this object share the arena, as they share the program.
  std::shared_ptr<Arena> scratch_ = std::make_shared<Arena>();
};

}  // namespace lockstep
