#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

/// The names of one kind that Lockstep knows, each with what it is.
struct Listing {
  struct Entry {
    std::string name;
    std::string summary;
  };

  std::string kind;
  std::vector<Entry> entries;
};

/// "machines", "oracles", "faults", "dialects" or "adapters". Throws InputError for any other.
Listing list(std::string_view kind);

}  // namespace lockstep
