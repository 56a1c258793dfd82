#pragma once

#include <cstdint>

// Gibbons's four stages of the factorial, over any operator: f 0 = 1, and f n = n ⊕ f (n−1). The last step
// needs ⊕ to be associative, with 1 as its unit.

namespace lockstep::razor::factorial {

/// Arithmetic on these wraps.
using Word = std::uint64_t;
using Operator = Word (*)(Word, Word);

Word direct(Operator op, Word n);
/// In continuation-passing style, with host closures.
Word with_continuation(Operator op, Word n);
/// The continuation is the list of pending operands, folded from the right.
Word with_list(Operator op, Word n);
/// That list is one accumulator, which starts at 1.
Word with_accumulator(Operator op, Word n);

}  // namespace lockstep::razor::factorial
