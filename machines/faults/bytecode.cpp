#include "machines/shift/bytecode.hpp"

#include "machines/faults/fault.hpp"

// Where a real machine would read stale memory, these read zeros, so that a run is reproducible.

namespace lockstep::bytecode {
namespace {

struct CaptureSharesStack : RulesOf<CaptureSharesStack> {
  static std::span<Word> capture(Runtime& /*run*/, std::span<Word> words) { return words; }
};

struct ResumeMovesWords : RulesOf<ResumeMovesWords> {
  static void resume(Runtime& run, State& s, const Continuation& k) {
    RulesOf::resume(run, s, k);
    std::ranges::fill(k.words, Word{});
  }
};

struct CopyLosesRemainder : RulesOf<CopyLosesRemainder> {
  static void copy(std::span<const Word> from, Word* to) {
    constexpr std::size_t block = 8;
    const std::size_t copied = from.size() < block ? from.size() : from.size() / block * block;
    std::fill(std::copy_n(from.begin(), copied, to), to + from.size(), Word{});
  }
};

struct RestoreKeepsResetPointer : RulesOf<RestoreKeepsResetPointer> {
  static void restore(State& s) {
    const std::size_t stale = s.reset;
    RulesOf::restore(s);
    if (s.pc != halt_address) s.reset = stale;
  }
};

struct DelimiterLinksToBottom : RulesOf<DelimiterLinksToBottom> {
  static void delimit(State& s, Address back) {
    s.reset = delimiter_words;
    RulesOf::delimit(s, back);
  }
};

struct GrowthCopiesCurrentStack : RulesOf<GrowthCopiesCurrentStack> {
  static std::span<Word> grow(Arena& arena, std::span<const Word> words, std::size_t reset,
                              std::size_t needed) {
    const std::span<Word> larger = RulesOf::grow(arena, words, reset, needed);
    if (reset > delimiter_words) std::fill_n(larger.begin(), reset - delimiter_words, Word{});
    return larger;
  }
};

struct ResumeWritesToOldStack : RulesOf<ResumeWritesToOldStack> {
  static void resume(Runtime& run, State& s, const Continuation& k) {
    const Word* const before = s.bottom;
    RulesOf::resume(run, s, k);
    if (s.bottom != before) std::fill_n(s.bottom + s.reset, k.words.size(), Word{});
  }
};

struct EmptyCaptureIsIdentity : RulesOf<EmptyCaptureIsIdentity> {
  static void resume(Runtime& run, State& s, const Continuation& k) {
    k.words.empty() ? delta(s, value_in(s.top[-1])) : RulesOf::resume(run, s, k);
  }
};

/// A compiler that shares one pool entry among the constants that `Same` considers equal.
template <bool (*Same)(Value, Value)>
struct Pooling : CompilerRules<Pooling<Same>> {
  static void constant(Assembler& out, Value constant) {
    const std::span<const Value> pool = out.image().constants;
    const auto found = std::ranges::find_if(pool, [&](Value pooled) { return Same(pooled, constant); });
    out.emit(Op::constant,
             found == pool.end() ? out.pool(constant) : static_cast<std::uint32_t>(found - pool.begin()));
  }
};

bool have_one_builtin(Value a, Value b) {
  return a->kind == Kind::primitive && b->kind == Kind::primitive &&
         as<Primitive>(a).builtin == as<Primitive>(b).builtin &&
         as<Primitive>(a).detail == as<Primitive>(b).detail;
}

bool have_one_spelling(Value a, Value b) {
  const auto is_text = [](Value v) { return v->kind == Kind::symbol || v->kind == Kind::string; };
  return is_text(a) && is_text(b) && as<Text>(a).text == as<Text>(b).text;
}

constexpr Fault list[] = {
    {"bytecode/capture-shares-stack", "a continuation points into the live stack instead of copying it",
     "(list (shift k 0))", start<CaptureSharesStack>},
    {"bytecode/resume-moves-words", "a resume takes the words out of the continuation, so it works once",
     "(list (shift k (k (k 0))))", start<ResumeMovesWords>},
    {"bytecode/copy-loses-remainder", "a copy of more than eight words goes by eights, and loses the rest",
     "(map (lambda (x) (shift k (k 0))) '(0 0))", start<CopyLosesRemainder>},
    {"bytecode/restore-keeps-reset-pointer", "leaving a reset does not restore the reset pointer",
     "(reset 0)", start<RestoreKeepsResetPointer>},
    {"bytecode/delimiter-links-to-bottom",
     "a delimiter saves the outermost reset pointer, not the current one", "(reset (reset 0))",
     start<DelimiterLinksToBottom>},
    {"bytecode/growth-copies-current-stack", "a stack that grows under a reset loses what lies below it",
     "(reset (for-each add1 '(0)))", start<GrowthCopiesCurrentStack>},
    {"bytecode/resume-writes-to-old-stack",
     "a resume that makes the stack grow copies to where it was before",
     "(reset (list (map (lambda (x) (- (shift k (k 0)) 0)) '(0))))", start<ResumeWritesToOldStack>},
    {"bytecode/empty-capture-is-identity", "resuming an empty continuation pushes no delimiter",
     "(shift k (k 0))", start<EmptyCaptureIsIdentity>},
    {"bytecode/pool-ignores-count", "the compiler pools calls of one primitive with different counts",
     "(+ (+))", start<Rules, Pooling<have_one_builtin>>},
    {"bytecode/pool-ignores-kind", "the compiler pools a string with the symbol of the same spelling",
     R"('a "a")", start<Rules, Pooling<have_one_spelling>>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::bytecode
