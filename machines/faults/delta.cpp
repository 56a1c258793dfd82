#include <algorithm>
#include <cstdlib>
#include <vector>

#include "machines/faults/fault.hpp"

// Each fault here replaces one case of δ. Every machine but `source` then makes the same mistake.

namespace lockstep {
namespace wrong_delta {
namespace {

using Arguments = std::span<const Value>;

/// δ with the case for `Replaced` given by `Case`.
template <Builtin Replaced, Value (*Case)(Runtime&, const Primitive&, Arguments)>
constexpr SharedCode with{.primitives = [](Runtime& run, const Primitive& function, Arguments arguments) {
  return (function.builtin == Replaced ? Case : act)(run, function, arguments);
}};

template <Builtin Other>
Value acts_as(Runtime& run, const Primitive& function, Arguments arguments) {
  Primitive other = function;
  other.builtin = Other;
  return act(run, other, arguments);
}

Value takes_them_backwards(Runtime& run, const Primitive& function, Arguments arguments) {
  return act(run, function, std::vector<Value>(arguments.rbegin(), arguments.rend()));
}

Value drops_the_third(Runtime& run, const Primitive& function, Arguments arguments) {
  return act(run, function, arguments.first(std::min<std::size_t>(arguments.size(), 2)));
}

Value takes_zero_for_false(Runtime& run, const Primitive& function, Arguments arguments) {
  const bool is_zero = arguments[0]->kind == Kind::integer && as<Integer>(arguments[0]).number == 0;
  return is_zero ? arguments[2] : act(run, function, arguments);
}

Value has_no_sign(Runtime& run, const Primitive& function, Arguments arguments) {
  const Value result = act(run, function, arguments);
  return result == nullptr ? nullptr : integer(run.arena, std::abs(as<Integer>(result).number));
}

constexpr Fault list[] = {
    {.name = "delta/list-reversed",
     .summary = "list gives its arguments in reverse",
     .witness = "(list 0 1)",
     .shared = with<Builtin::list, takes_them_backwards>},
    {.name = "delta/less-or-equal-as-less",
     .summary = "<= acts as <",
     .witness = "(<= 0 0)",
     .shared = with<Builtin::less_or_equal, acts_as<Builtin::less>>},
    {.name = "delta/string-append-reversed",
     .summary = "string-append joins its arguments in reverse",
     .witness = R"((string-append "a" "b"))",
     .shared = with<Builtin::string_append, takes_them_backwards>},
    {.name = "delta/sum-drops-third",
     .summary = "+ passes over all but its first two arguments",
     .witness = "(+ 0 0 1)",
     .shared = with<Builtin::add, drops_the_third>},
    {.name = "delta/zero-is-false",
     .summary = "a test takes 0 for false",
     .witness = "(if 0 1 2)",
     .shared = with<Builtin::choose, takes_zero_for_false>},
    {.name = "delta/remainder-has-no-sign",
     .summary = "remainder is never negative",
     .witness = "(remainder -1 2)",
     .shared = with<Builtin::remainder, has_no_sign>},
};

}  // namespace
}  // namespace wrong_delta

extern constinit const FaultList delta_faults = wrong_delta::list;

}  // namespace lockstep
