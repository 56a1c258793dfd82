#pragma once

// Every stage, in the order of the derivation.

// clang-format off
#include "lockstep/machines/chain/definitional.hpp"
#include "lockstep/machines/chain/continuation_passing.hpp"
#include "lockstep/machines/chain/defunctionalized.hpp"
#include "lockstep/machines/chain/linearized.hpp"
#include "lockstep/machines/chain/stack_based.hpp"
#include "lockstep/machines/chain/delinearized.hpp"
#include "lockstep/machines/chain/refunctionalized.hpp"
#include "lockstep/machines/chain/combined_arguments.hpp"
#include "lockstep/machines/chain/combinators.hpp"
#include "lockstep/machines/chain/dump_passing.hpp"
#include "lockstep/machines/chain/code_tree.hpp"
#include "lockstep/machines/chain/code_list.hpp"
// clang-format on
