#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/adapter.hpp"

namespace lockstep {

/// `probe` is how one learns the dialects, so it takes a file that has none yet.
enum class DialectsKey : std::uint8_t { required, optional };

/// Reads the bytes of the adapter file at `path`. Throws an InputError with the line and the key.
Adapter parse_adapter(std::string_view bytes, const std::string& path,
                      DialectsKey dialects_key = DialectsKey::required);

/// A shipped adapter by its name, or else a file. Throws InputError.
std::shared_ptr<const Adapter> load_adapter(const std::string& name_or_path,
                                            DialectsKey dialects_key = DialectsKey::required);

/// To be listed: their files are not unpacked, so they cannot be run.
std::vector<Adapter> shipped_adapters();

}  // namespace lockstep
