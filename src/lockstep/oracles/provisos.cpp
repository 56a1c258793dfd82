#include "lockstep/oracles/provisos.hpp"

namespace lockstep {

void apply_provisos(Trial& /*trial*/) {}

}  // namespace lockstep
