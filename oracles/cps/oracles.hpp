#pragma once

#include "oracles/oracle.hpp"
#include "oracles/verdict.hpp"

namespace lockstep::cps {

extern const Oracle stack_standard_oracle;
extern const Oracle swap_standard_oracle;
extern const Oracle segmented_swap_oracle;
extern const Oracle recycling_segmented_oracle;
extern const Oracle one_shot_segmented_oracle;

extern const Oracle second_class_oracle;
extern const Oracle beta_oracle;
extern const Oracle strip_name_oracle;

extern const Oracle swap_cost_oracle;
extern const Oracle capture_cost_oracle;
extern const Oracle segments_made_oracle;
extern const Oracle free_list_oracle;
extern const Oracle shot_oracle;

/// Whether the law of β leaves out a redex whose own k is first class. The paper's does not, and is false.
enum class Precondition : std::uint8_t { observed, omitted };

/// That β, anywhere in the program of this standard machine, makes no k first class.
Verdict check_beta(Trial& trial, const Machine& machine, Precondition precondition);

}  // namespace lockstep::cps
