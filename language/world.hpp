#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "language/node.hpp"

namespace lockstep {

/// The state that no continuation captures. Only δ reads and writes it.
struct World {
  std::string output;
  /// Null until a `define` or `letrec` has initialised the cell.
  std::vector<Value> cells;
  /// Every cell that was made or written, in order, so that a relation can look at just what changed.
  std::vector<std::size_t> writes;
  /// Lockstep passes void to a continuation that is called with nothing; Scheme systems differ.
  bool resumed_with_nothing = false;

  void clear() {
    output.clear();
    cells.clear();
    writes.clear();
    resumed_with_nothing = false;
  }
};

}  // namespace lockstep
