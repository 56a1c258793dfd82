#include "machines/shift/bytecode.hpp"
#include "oracles/invariant.hpp"

namespace lockstep {
namespace {

/// Checks only the two ends of the chain of delimiters. Every other delimiter was the nearest when it was
/// made, and is the nearest again before it is used.
class StackIsDelimited final : public InvariantOn<bytecode::State> {
 public:
  using InvariantOn::InvariantOn;

 private:
  bool holds_of(const bytecode::State& s) override {
    using namespace bytecode;
    if (s.pc == halt_address) {
      return require((s.size() == 1 && s.reset == 0) || differ(&s.reset),
                     "Halt is reached with more than the answer left");
    }
    if (!require(s.is_delimited() || differ(&s.reset),
                 "no return address and reset pointer lie directly under the current stack"))
      return false;
    const std::size_t previous = position_in(s.bottom[s.reset - 1]);
    const bool leads_down =
        s.reset == delimiter_words || (previous >= delimiter_words && previous + delimiter_words <= s.reset);
    return require((s.bottom[0] == return_address(halt_address) && s.bottom[1] == reset_pointer(0)) ||
                       differ(s.bottom),
                   "the halt address and the null pointer are not at the bottom") &&
           require(leads_down || differ(&s.bottom[s.reset - 1]),
                   "the saved reset pointer does not lead down the stack");
  }
};

}  // namespace

extern constinit const Oracle bytecode_invariant_oracle = passive_invariant_oracle<StackIsDelimited>(
    "bytecode-invariant", "bytecode",
    "a return address and a reset pointer lie under the current stack; at the bottom, halt and null");

}  // namespace lockstep
