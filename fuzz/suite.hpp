#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "adapters/adapter.hpp"
#include "fuzz/check.hpp"
#include "reports/results.hpp"

namespace lockstep {

struct SuiteOptions {
  std::string folder;
  GeneratorOptions generator;
  std::uint64_t count = 200;
  Shard shard;
  /// If set, the programs use only what this adapter has. In file mode they are written
  /// as they would be sent.
  std::shared_ptr<const Adapter> against;
  std::function<bool()> interrupted;
};

/// Writes the programs that `choose_suite` picks from many, with the results that the machines agree on.
/// Files are named after their contents, so none is ever replaced by another. There are fewer than were asked
/// for if the options allow no more. Throws InputError or JobError.
Suite export_suite(SuiteOptions options);

}  // namespace lockstep
