#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/adapter.hpp"

namespace lockstep {

/// Whether an adapter file must have the key `dialects`. `probe` finds the dialects, so it does not need it.
enum class DialectsKey : std::uint8_t { required, optional };

/// Reads the bytes of the adapter file at `path`. Throws an InputError with the line and the key.
Adapter parse_adapter(std::string_view bytes, const std::string& path,
                      DialectsKey dialects_key = DialectsKey::required);

/// A shipped adapter by its name, or else a file. Throws InputError.
std::shared_ptr<const Adapter> load_adapter(const std::string& name_or_path,
                                            DialectsKey dialects_key = DialectsKey::required);

/// The shipped adapters, for listing only: their files are not unpacked, so they cannot be run.
std::vector<Adapter> shipped_adapters();

}  // namespace lockstep
