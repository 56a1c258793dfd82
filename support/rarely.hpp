#pragma once

namespace lockstep::detail {

/// For a test that guards a call. `[[unlikely]]` means one time in ten to g++, which then keeps few values in
/// registers across that call.
[[gnu::always_inline]] inline bool rarely(bool truth) {
  return __builtin_expect_with_probability(static_cast<long>(truth), 0, 0.9999) != 0;
}

}  // namespace lockstep::detail
