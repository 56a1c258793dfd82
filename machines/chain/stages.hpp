#pragma once

// Every stage, in the order of the derivation.

// clang-format off
#include "machines/chain/definitional.hpp"
#include "machines/chain/continuation_passing.hpp"
#include "machines/chain/defunctionalized.hpp"
#include "machines/chain/linearized.hpp"
#include "machines/chain/stack_based.hpp"
#include "machines/chain/delinearized.hpp"
#include "machines/chain/refunctionalized.hpp"
#include "machines/chain/combined_arguments.hpp"
#include "machines/chain/combinators.hpp"
#include "machines/chain/dump_passing.hpp"
#include "machines/chain/code_tree.hpp"
#include "machines/chain/code_list.hpp"
// clang-format on
