#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "lockstep/adapters/adapter.hpp"
#include "lockstep/jobs/check.hpp"

namespace lockstep {

struct SuiteOptions {
  std::string folder;
  GeneratorOptions generator;
  std::uint64_t count = 200;
  Shard shard;
  /// The programs keep to it. In file mode they are written as it would be sent them.
  std::shared_ptr<const Adapter> against;
  std::function<bool()> interrupted;
};

/// A conformance suite that has been written.
struct Suite {
  std::string folder;
  std::uint64_t seed = 0;
  /// If so, beside each program is what it must print, or a mark that it must fail. If not, they are case
  /// files.
  bool is_through_template = false;
  /// The programs.
  std::vector<std::string> files;
  std::uint64_t errors = 0;
  /// How many there are of each.
  std::map<std::string, std::uint64_t> dialects;
};

/// Writes small programs that differ in their forms, with the results that the machines agree on. Files are
/// named after their contents, so none is ever replaced by another. There are fewer than were asked for if
/// the options allow no more. Throws InputError or JobError.
Suite export_suite(SuiteOptions options);

}  // namespace lockstep
