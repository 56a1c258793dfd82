#include "fuzz/targets/subject.hpp"

namespace lockstep::fuzzers {

std::unique_ptr<Subject> finish_subject(std::unique_ptr<Subject> subject) { return subject; }

}  // namespace lockstep::fuzzers
