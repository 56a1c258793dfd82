#pragma once

namespace lockstep {

/// Kills and reaps every process under this one, which must be a subreaper. It makes system calls only.
void end_descendants();

}  // namespace lockstep
