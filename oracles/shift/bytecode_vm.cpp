#include <cstring>

#include "machines/shift/bytecode.hpp"
#include "machines/shift/vm.hpp"
#include "oracles/pairs.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep {
namespace {

/// Cutting the stack at the chain of reset pointers gives the `vm` state.
///
/// The stack changes in place, so a word's address says nothing about what it holds. The relation keeps a
/// copy of the words that it has matched. It matches anew only down to where `vm` has not changed, and holds
/// the rest against the copy a stretch at a time.
class BytecodeVm final : public RelationOn<bytecode::State, vm::State> {
 public:
  BytecodeVm(Memo& memo, const Execution& left, const Execution& right)
      : RelationOn(memo, left, right),
        arena_(left.runtime().arena),
        list_at_(left_state().image.code.size()) {}

 private:
  friend detail::Pairs;

  using Address = bytecode::Address;
  using Tag = bytecode::Tag;
  using Word = bytecode::Word;

  /// A step pushes at most two words that it did not copy, so the sweep always catches up with the top.
  static constexpr std::size_t words_swept_per_step = 64;

  /// What the stack stands for, from some word down.
  struct Remainder {
    vm::Slots slots;
    vm::Dump dump;
    std::size_t reset;

    bool is(const Remainder& other) const {
      return slots.identity() == other.slots.identity() && dump.identity() == other.dump.identity() &&
             reset == other.reset;
    }
  };

  bool is_about_to_halt() const { return left_state().pc == bytecode::halt_address; }

  /// `vm` stops at once where `bytecode` returns to Halt.
  unsigned steps_matching(std::size_t rule) const override {
    return static_cast<bytecode::Rule>(rule) == bytecode::Rule::restore && is_about_to_halt() ? 0 : 1;
  }

  bool related(const bytecode::State& left, const vm::State& right) override {
    if (is_about_to_halt()) {
      const bool both_end =
          left.size() == 1 && right.code.empty() && right.stack.size() == 1 && right.dump.empty();
      return require(both_end || differ(left.top - 1, right.stack.identity()), "only one is about to stop") &&
             require(word(*left.bottom, right.stack), "the values differ");
    }
    return require(code(left.pc, right.code), "the code differs") &&
           require(changed_words(left, {right.stack, right.dump, left.reset}), "the stacks differ") &&
           require(sweep(left), "a word has changed under the part of the stack that is in use");
  }

  bool changed_words(const bytecode::State& left, Remainder rest) {
    const std::size_t matched = std::exchange(words_matched_, left.size());
    if (left.size() > copy_.size()) make_room(left.size());
    for (std::size_t height = left.size(); height > 0;) {
      const Word& top = left.bottom[height - 1];
      if (height <= matched && top == copy_[height - 1] && rest.is(remainders_[height - 1])) return true;
      remainders_[height - 1] = rest;
      copy_[height - 1] = top;
      if (!rest.slots.empty()) {
        if (!word(top, rest.slots)) return false;
        rest.slots = rest.slots.rest();
        --height;
        continue;
      }
      if (!require(rest.reset == height || differ(&left.reset, rest.dump.identity()),
                   "a reset pointer is not where vm's stack ends") ||
          height < bytecode::delimiter_words || tag_of(top) != Tag::reset_pointer)
        return differ(&top, rest.dump.identity());
      height -= bytecode::delimiter_words;
      const Word& back = left.bottom[height];
      copy_[height] = back;
      remainders_[height] = {};
      if (rest.dump.empty()) {
        const bool is_bottom = height == 0 && back == bytecode::return_address(bytecode::halt_address);
        return (is_bottom && position_in(top) == 0) || differ(&back);
      }
      if (tag_of(back) != Tag::return_address || !code(address_in(back), rest.dump.top().code))
        return differ(&back, rest.dump.identity());
      rest = {rest.dump.top().stack, rest.dump.rest(), position_in(top)};
    }
    return differ(left.bottom, rest.slots.identity());
  }

  /// `vm` shares the frames that `bytecode` copies on a resume, so `copy_` can outgrow both runs. It has the
  /// same memory limit as a run.
  [[gnu::noinline]] void make_room(std::size_t needed) {
    const std::size_t words = std::max(2 * needed, words_swept_per_step);
    arena_.charge((words - copy_.size()) * (sizeof(Word) + sizeof(Remainder)));
    copy_.resize(words);
    remainders_.resize(words);
  }

  /// Looks at the words that the next instruction can read, and at the next stretch of the others.
  bool sweep(const bytecode::State& left) {
    const auto is_intact = [&](std::size_t from, std::size_t to) {
      if (std::memcmp(left.bottom + from, copy_.data() + from, (to - from) * sizeof(Word)) == 0) return true;
      const Word* const damaged =
          std::mismatch(left.bottom + from, left.bottom + to, copy_.data() + from).first;
      return differ(damaged, remainders_[damaged - left.bottom].slots.identity());
    };
    const std::size_t size = left.size();
    if (size <= words_swept_per_step) return is_intact(0, size);
    const std::size_t from = swept_ < size ? swept_ : 0;
    swept_ = std::min(size, from + words_swept_per_step);
    return is_intact(size - bytecode::delimiter_words - 1, size) && is_intact(from, swept_);
  }

  /// Compares the word with the top slot.
  bool word(const Word& left, vm::Slots slots) {
    using enum vm::Slot::Holds;
    const vm::Slot& right = slots.top();
    const Tag tag = tag_of(left);
    return (tag == Tag::value && right.holds == value && terms(value_in(left), right.value)) ||
           (tag == Tag::environment && right.holds == environment &&
            same_bindings(environment_in(left), right.environment)) ||
           (tag == Tag::return_address && right.holds == return_address &&
            code(address_in(left), right.code)) ||
           differ(&left, slots.identity());
  }

  bool same_bindings(Environment left, Environment right) {
    return last_environments_.is(left, right) ||
           stacks(left, right, [this](Value l, Value r) { return terms(l, r); });
  }

  bool own_values(Value left, Value right) override {
    if (left->kind != right->kind) return false;
    if (left->kind == Kind::closure) {
      return code(as<bytecode::Function>(left).entry, as<vm::Function>(right).code) &&
             same_bindings(as<bytecode::Function>(left).environment, as<vm::Function>(right).environment);
    }
    const auto& k = as<bytecode::Continuation>(left);
    const vm::Saved& saved = as<vm::Continuation>(right).saved;
    if (k.words.size() != saved.stack.size()) return false;
    for (vm::Slots slots = saved.stack; !slots.empty(); slots = slots.rest()) {
      if (!word(k.words[slots.size() - 1], slots)) return false;
    }
    return code(k.address, saved.code);
  }

  /// Whether the instructions from this address on are that list.
  bool code(Address address, vm::Code list) {
    return (!list.empty() && address < list_at_.size() && list_at_[address] == list.identity()) ||
           new_code(address, list);
  }

  [[gnu::noinline]] bool new_code(Address address, vm::Code list) {
    if (stack_is_low()) return on_fresh_stack([&] { return new_code(address, list); });
    const std::span<const bytecode::Instruction> array = left_state().image.code;
    for (; address < array.size(); list = list.rest()) {
      const bytecode::Instruction& left = array[address];
      if (list.empty()) return left.op == bytecode::Op::end || differ(&left);
      if (std::exchange(list_at_[address], list.identity()) == list.identity()) return true;
      if (!instruction(address, list.top())) return differ(&left, list.identity());
      if (left.op == bytecode::Op::ret) return list.size() == 1 || differ(&left, list.identity());
      address = has_body(left.op) ? left.operand : address + 1;
    }
    return differ(nullptr, list.identity());
  }

  bool instruction(Address address, const vm::Instruction& right) {
    using enum bytecode::Op;
    const bytecode::Image& image = left_state().image;
    const auto [op, operand] = image.code[address];
    switch (right.op) {
      case vm::Op::constant: return op == constant && terms(image.constants[operand], right.constant);
      case vm::Op::access: return op == access && operand == right.index;
      case vm::Op::push_closure: return op == push_closure && code(address + 1, right.body);
      case vm::Op::ret: return op == ret;
      case vm::Op::push_env: return op == push_env;
      case vm::Op::pop_env: return op == pop_env;
      case vm::Op::call: return op == call;
      case vm::Op::shift: return op == shift && code(address + 1, right.body);
      case vm::Op::reset: return op == reset && code(address + 1, right.body);
    }
    return false;
  }

  Arena& arena_;
  /// By position on the stack, as of the last related pair.
  std::vector<Word> copy_;
  std::vector<Remainder> remainders_;
  std::size_t words_matched_ = 0;
  std::size_t swept_ = 0;
  LastPair last_environments_;
  /// By address: the list that the code from there on has been matched with.
  std::vector<const void*> list_at_;
};

}  // namespace

extern constinit const Oracle bytecode_vm_oracle = inlined_relation_oracle<BytecodeVm>(
    "bytecode~vm", "bytecode", "vm", "cutting the stack at the chain of reset pointers gives the vm state");

}  // namespace lockstep
