#include "language/builtins.hpp"

namespace lockstep {

std::span<const BuiltinInfo> source_builtins() {
  static constexpr auto rows = [] {
    std::array<BuiltinInfo, nameable_builtins.size()> nameable{};
    for (unsigned i = 0; i < nameable.size(); ++i) nameable[i] = info(nameable_builtins[i]);
    return nameable;
  }();
  return rows;
}

std::optional<Builtin> find_builtin(std::string_view name) {
  if (name == "call-with-current-continuation") return Builtin::call_cc;
  for (const BuiltinInfo& row : source_builtins()) {
    if (row.name == name) return row.builtin;
  }
  return std::nullopt;
}

}  // namespace lockstep
