#pragma once

#include <span>
#include <vector>

#include "language/term.hpp"
#include "machines/scapi/address_map.hpp"

namespace lockstep::scapi {

/// Numbers the nodes of a program, literals included, alike in every process that lowers it.
class CodeIndex {
 public:
  explicit CodeIndex(Term program);

  /// In preorder. A λ that is shared is entered once.
  std::span<const Term> nodes() const { return nodes_; }
  std::optional<std::uint64_t> number_of(const Node* node) const { return numbers_.find(node); }

  /// Of the program's shape and constants. Names, comments and layout play no part.
  std::uint64_t fingerprint() const { return fingerprint_; }

 private:
  void describe(Term node);
  void mix(std::uint64_t number);
  void mix(std::string_view text);

  std::vector<Term> nodes_;
  AddressMap numbers_;
  std::uint64_t fingerprint_ = 0;
};

}  // namespace lockstep::scapi
