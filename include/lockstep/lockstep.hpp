#pragma once

// All that a project needs to define a machine, relate it to `env`, and check it.
// What this includes is installed, and so has to keep working in every later release.

#include "lockstep/generators/rapidcheck.hpp"
#include "lockstep/language/parser.hpp"
#include "lockstep/language/printer.hpp"
#include "lockstep/library/checker.hpp"
#include "lockstep/machines/catalogue.hpp"
#include "lockstep/machines/shift/env.hpp"
#include "lockstep/oracles/relation.hpp"
#include "lockstep/support/errors.hpp"
