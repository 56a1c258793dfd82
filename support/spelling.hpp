#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace lockstep {

/// The candidate with the fewest edits from `name`, however far that is. Empty only without candidates.
std::optional<std::string_view> nearest(std::string_view name, std::span<const std::string_view> candidates);

/// Whether `name` could be a slip of the keyboard for `meant`.
bool is_near(std::string_view name, std::string_view meant);

/// Throws the InputError for an unknown `kind` of name ("machine", say), with the nearest real one.
[[noreturn]] void reject_name(std::string_view kind, std::string_view name,
                              std::span<const std::string_view> candidates);

}  // namespace lockstep
