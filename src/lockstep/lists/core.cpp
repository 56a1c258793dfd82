#include "lockstep/machines/faults/fault.hpp"

namespace lockstep {

namespace subst {
extern const FaultList faults;
}
namespace reduction {
extern const FaultList faults;
}
namespace env {
extern const FaultList faults;
}
namespace vm {
extern const FaultList faults;
}
namespace prompts {
extern const FaultList faults;
}

std::vector<FaultList> core_fault_lists() {
  return {subst::faults, reduction::faults, env::faults, vm::faults, prompts::faults};
}

}  // namespace lockstep
