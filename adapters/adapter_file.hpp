#pragma once

#include <cstdint>
#include <memory>
#include <span>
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

/// One key of an adapter file, with its value.
struct AdapterLine {
  std::string key;
  /// `key = value`
  std::string text;
  /// A file without the key means the same.
  bool is_default = false;
};

/// Puts each line in the place of its key, or else at the end. All else in the file stays, comments too.
/// Throws InputError or JobError.
void write_adapter_lines(const std::string& path, std::span<const AdapterLine> lines);

/// A shipped adapter by its name, or else a file. Throws InputError.
std::shared_ptr<const Adapter> load_adapter(const std::string& name_or_path,
                                            DialectsKey dialects_key = DialectsKey::required);

bool is_shipped_adapter(std::string_view name);

/// The shipped adapters, for listing only: their files are not unpacked, so they cannot be run.
std::vector<Adapter> shipped_adapters();

}  // namespace lockstep
