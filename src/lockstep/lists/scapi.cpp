#include "lockstep/machines/scapi/scapi.hpp"

#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/machines/prompts/mdc_abortive.hpp"
#include "lockstep/machines/prompts/mex_extended.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

namespace scapi {
extern const Oracle relation_to_midc, bookkeeping_invariant, round_trip_law, suspension_law;
extern const FaultList faults;
}  // namespace scapi
namespace exceptions {
extern const FaultList faults;
}
extern const Oracle abortive_extended_oracle;

std::vector<const Machine*> scapi_machines() {
  return {&scapi::machine, &mex::machine, &mdc_abortive::machine, &mex_extended::machine};
}

std::vector<const Oracle*> scapi_oracles() {
  return {&scapi::relation_to_midc, &scapi::bookkeeping_invariant, &scapi::round_trip_law,
          &scapi::suspension_law, &abortive_extended_oracle};
}

std::vector<FaultList> scapi_fault_lists() { return {scapi::faults, exceptions::faults}; }

}  // namespace lockstep
