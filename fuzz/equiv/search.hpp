#pragma once

#include "fuzz/check.hpp"
#include "language/parser.hpp"
#include "language/parser_variants.hpp"
#include "reports/results.hpp"

namespace lockstep::equivalence {

/// Looks for a context that tells the terms apart, and shrinks it. Of the options it takes the dialects, the
/// seed, the count, the time and the jobs. Without dialects it takes the terms' own, or all of them if the
/// terms have no control operators. Throws InputError if a dialect lacks a form that the terms use.
Result distinguish(const OpenTerm& a, const OpenTerm& b, const CheckOptions& options, const Limits& limits);

}  // namespace lockstep::equivalence
