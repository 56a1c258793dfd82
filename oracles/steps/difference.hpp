#pragma once

#include <optional>
#include <vector>

#include "language/syntax.hpp"
#include "machines/picture.hpp"

namespace lockstep::steps {

/// The way from a term's root to one of its nodes, as the index of each child in turn.
using Path = std::vector<std::size_t>;

/// Where two closed terms first differ by more than the names of bound variables. `expected` must be of the
/// fragment.
std::optional<Path> first_difference(const Expr& expected, const Expr& given);

/// The term on one line, with the node at the end of the path marked.
Snapshot::Item marked_at(const Expr& term, const Path& path);

}  // namespace lockstep::steps
