#include <optional>

#include "machines/dispatch.hpp"
#include "machines/shift/env.hpp"
#include "machines/shift/vm.hpp"
#include "oracles/pairs.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep {
namespace {

using vm::Code;
using vm::Op;
using Holds = vm::Slot::Holds;

/// Decompiling the `vm` state gives the `env` configuration. The code is read by the equations of the
/// compiler, never by calling it, so a wrong compiler breaks the relation too.
class VmEnv final : public RelationOn<vm::State, env::State> {
 public:
  using RelationOn::RelationOn;

 private:
  friend detail::Pairs;

  unsigned steps_matching(std::size_t rule) const override {
    const auto fired = static_cast<vm::Rule>(rule);
    if (fired == vm::Rule::ret) return 0;
    return fired == vm::Rule::restore || fired == vm::Rule::stop ? 2 : 1;
  }

  bool related(const vm::State& left, const env::State& right) override {
    const vm::Slot& top = left.stack.top();
    const bool evaluates = right.mode == Mode::eval;
    const bool same_mode = top.holds == (evaluates ? Holds::environment : Holds::value);
    if (!require(same_mode || differ(left.stack.identity(), right.focus),
                 "the kinds of configuration differ"))
      return false;

    const std::optional<Code> rest = evaluates ? after(right.focus, left.code) : left.code;
    if (!rest) return require(false, "the code is not that of the term in focus");
    const auto saved = [this](const vm::Saved& l, const auto& r) {
      return context(l.code, l.stack, r.context);
    };
    return (evaluates ? require(environments(top.environment, right.environment), "the environments differ")
                      : require(terms(top.value, right.focus), "the values differ")) &&
           require(context(*rest, left.stack.rest(), right.context), "code and stack are not the context") &&
           require(last_dumps_.is(left.dump, right.meta) || stacks(left.dump, right.meta, saved),
                   "the dump is not the meta-context");
  }

  bool own_values(Value left, Value right) override {
    if (left->kind != right->kind) return false;
    if (left->kind == Kind::continuation) {
      const vm::Saved& saved = as<vm::Continuation>(left).saved;
      return context(saved.code, saved.stack, as<env::Captured>(right).context);
    }
    const auto& function = as<vm::Function>(left);
    const auto& closure = as<env::Closure>(right);
    return is_function_body(closure.lambda->body, function.code) &&
           environments(function.environment, closure.environment);
  }

  bool environments(Environment left, Environment right) {
    return last_environments_.is(left, right) ||
           stacks(left, right, [this](Value l, Value r) { return terms(l, r); });
  }

  /// K(code, stack) = frames
  bool context(Code code, vm::Slots stack, env::Context frames) {
    for (auto has_seen = contexts_.walk(); !code.empty() && !stack.empty(); stack = stack.rest()) {
      if (has_seen(stack.size(), code.identity(), stack.identity(), frames.identity())) return true;
      if (is_return(code) && stack.top().holds == Holds::return_address) {
        code = stack.top().code;
        continue;
      }
      const std::optional<Code> rest =
          frames.empty() ? std::nullopt : after_frame(frames.top(), code, stack.top());
      if (!rest) return differ(stack.identity(), frames.identity());
      code = *rest;
      frames = frames.rest();
    }
    return (code.empty() && stack.empty() && frames.empty()) ||
           differ(stack.empty() ? code.identity() : stack.identity(), frames.identity());
  }

  /// c, from (PopEnv; ⟦t⟧; Call; c, Env(ρ)) for □ (t,ρ), or from (Call; c, v) for v □.
  std::optional<Code> after_frame(const env::Frame& frame, Code code, const vm::Slot& slot) {
    if (frame.hole == Hole::second) {
      return slot.holds == Holds::value && terms(slot.value, frame.other) ? after(Op::call, code)
                                                                          : std::nullopt;
    }
    if (slot.holds != Holds::environment || !environments(slot.environment, frame.environment))
      return std::nullopt;
    return after(Op::call, after(frame.other, after(Op::pop_env, code)));
  }

  static bool is_return(Code code) { return code.size() == 1 && code.top().op == Op::ret; }

  bool is_function_body(Term body, Code code) {
    const std::optional<Code> rest = after(body, code);
    return rest && is_return(*rest);
  }

  bool is_all_of(Term body, Code code) {
    const std::optional<Code> rest = after(body, code);
    return rest && rest->empty();
  }

  static std::optional<Code> after(Op op, std::optional<Code> code) {
    return code && !code->empty() && code->top().op == op ? std::optional(code->rest()) : std::nullopt;
  }

  /// c, from ⟦t⟧; c
  std::optional<Code> after(Term t, std::optional<Code> code) {
    if (!code || code->empty()) return std::nullopt;
    const bool is_remembered = shape_of(t) != Shape::leaf;
    const std::uint32_t known = is_remembered ? memo().note(t, code->identity()) : 0;
    if (known != 0) return rests_[known - 1];
    const std::optional<Code> rest = decompile(t, *code);
    if (!rest) {
      differ(code->identity(), t);
    } else if (is_remembered) {
      rests_.push_back(*rest);
      memo().note(t, code->identity()) = static_cast<std::uint32_t>(rests_.size());
    }
    return rest;
  }

  std::optional<Code> decompile(Term t, Code code) {
    if (stack_is_low()) return on_fresh_stack([=, this] { return decompile(t, code); });
    const vm::Instruction& first = code.top();
    const auto alone_if = [&](bool matches) { return matches ? std::optional(code.rest()) : std::nullopt; };
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        return alone_if(first.op == Op::access && first.index == as<Variable>(t).index());
      case ShiftTerm::lambda:
        return alone_if(first.op == Op::push_closure && is_function_body(as<Binder>(t).body, first.body));
      case ShiftTerm::shift:
        return alone_if(first.op == Op::shift && is_all_of(as<Binder>(t).body, first.body));
      case ShiftTerm::reset:
        return alone_if(first.op == Op::reset && is_all_of(as<Unary>(t).body, first.body));
      case ShiftTerm::apply: {
        const std::optional<Code> operand =
            after(Op::pop_env, after(as<Binary>(t).first, after(Op::push_env, code)));
        return after(Op::call, after(as<Binary>(t).second, operand));
      }
      case ShiftTerm::constant: return alone_if(first.op == Op::constant && terms(first.constant, t));
    }
    no_other_case();
  }

  /// What follows each term that has been decompiled; the memo's notes point here.
  std::vector<Code> rests_;
  LastPair last_environments_;
  LastPair last_dumps_;
  RecentTails contexts_{memo()};
};

}  // namespace

extern constinit const Oracle vm_env_oracle = inlined_relation_oracle<VmEnv>(
    "vm~env", "vm", "env", "decompiling code, stack and dump gives the env configuration");

}  // namespace lockstep
