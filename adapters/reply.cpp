#include "adapters/reply.hpp"

#include <array>
#include <cstring>

#include "language/write_value.hpp"

namespace lockstep {

std::string_view name_of(Reply::Kind kind) {
  constexpr auto names = std::to_array<std::string_view>(
      {"value", "error", "undecided", "died", "timeout", "flood", "closed-pipe", "nonsense"});
  return names[static_cast<std::size_t>(kind)];
}

std::string describe(const ProcessEnd& end) {
  if (end.status) return "exit status " + std::to_string(*end.status);
  if (!end.signal) return "ended by Lockstep";
  const char* const name = ::sigabbrev_np(*end.signal);
  return "signal " + std::to_string(*end.signal) + (name != nullptr ? std::string(" (SIG") + name + ")" : "");
}

std::string describe(const Reply& reply) {
  const std::string& value = reply.respelt ? reply.respelt->value : reply.value;
  const std::string& output = reply.respelt ? reply.respelt->output : reply.output;
  std::string text(name_of(reply.kind));
  if (reply.kind == Reply::Kind::value) text = value.empty() ? "no value" : value;
  if (!reply.detail.empty()) text.append(": ").append(reply.detail);
  if (reply.kind != Reply::Kind::value && reply.end && *reply.end != ProcessEnd{})
    text.append(reply.detail.empty() ? ": " : ", ").append(describe(*reply.end));
  if (!output.empty()) text.append(", after writing ").append(string_literal(output));
  return text;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(blanks);
  return first == std::string_view::npos ? "" : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

}  // namespace lockstep
