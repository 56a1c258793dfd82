#pragma once

// All that a project needs to define a machine, relate it to `env`, and check it.
// What this includes is installed, and so has to keep working in every later release.

#include "fuzz/checker.hpp"
#include "generators/rapidcheck.hpp"
#include "language/parser.hpp"
#include "language/printer.hpp"
#include "machines/catalogue.hpp"
#include "machines/shift/env.hpp"
#include "oracles/relation.hpp"
#include "support/errors.hpp"
