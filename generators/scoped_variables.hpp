#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "generators/choices.hpp"
#include "language/name.hpp"
#include "support/arena.hpp"

namespace lockstep::scoped {

inline constexpr auto letters = [] {
  constexpr std::string_view alphabet = "abcdefghjkmnpqrstuvwxyz";
  std::array<Name, alphabet.size()> names;
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = Name(alphabet.substr(i, 1));
  return names;
}();

/// What a variable is likely to hold. Only `procedure` is a promise: such a variable is never assigned, so
/// it holds no continuation, and a call of it may have any number of operands.
enum class Role : std::uint8_t { any, procedure, continuation, prompt, subcontinuation, parameter, tag };

struct Binding {
  Name name;
  Role role;
  std::uint32_t arity;
  std::uint32_t count;
  const Binding* outer;
};
using Env = const Binding*;

/// Makes and picks the variables of a scoped program.
class Variables {
 public:
  Variables(Arena& arena, Choices& choices) : arena_(arena), choices_(choices) {}

  Env bind(Env env, Name name, Role role, std::uint32_t arity = 1) {
    return arena_.make<Binding>(name, role, arity, env != nullptr ? env->count + 1 : 1, env);
  }

  /// Usually a name that is not in scope, and never one of those `beside` it.
  Name fresh(Env env, std::span<const Name> beside = {}) {
    std::size_t index = env != nullptr ? env->count : 0;
    if (choices_.one_in(10)) index = choices_.below(index);
    return beside.empty() ? letters[index % letters.size()] : first_unlike(beside, index);
  }

  const Binding* any_binding(Env env) {
    const Binding* binding = env;
    const std::uint32_t reach = choices_.pick(2, env->count, std::min(env->count, 2U));
    for (std::uint32_t skipped = choices_.below(reach); skipped > 0; --skipped) binding = binding->outer;
    return visible(binding, env);
  }

  const Binding* with_role(Role role, Env env) {
    const Binding* found = nullptr;
    for (const Binding* binding = env; binding != nullptr; binding = binding->outer) {
      if (binding->role != role) continue;
      found = binding;
      if (!choices_.one_in(3)) break;
    }
    return found != nullptr ? visible(found, env) : nullptr;
  }

  const Binding* likely_callee(Env env) {
    const Binding* const known = with_role(choices_.percent(65) ? Role::continuation : Role::procedure, env);
    return known != nullptr ? known : choices_.one_in(2) ? any_binding(env) : nullptr;
  }

 private:
  [[gnu::noinline]] static Name first_unlike(std::span<const Name> beside, std::size_t index) {
    while (std::ranges::find(beside, letters[index % letters.size()]) != beside.end()) ++index;
    return letters[index % letters.size()];
  }

  /// The binding that `binding`'s name refers to in `env`: `binding` itself, unless it is shadowed.
  static const Binding* visible(const Binding* binding, Env env) {
    while (env->name != binding->name) env = env->outer;
    return env;
  }

  Arena& arena_;
  Choices& choices_;
};

}  // namespace lockstep::scoped
