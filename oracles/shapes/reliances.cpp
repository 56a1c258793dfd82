#include "oracles/shapes/reliances.hpp"

#include <algorithm>

#include "language/builtins.hpp"
#include "language/forms.hpp"
#include "oracles/shapes/source_watch.hpp"

namespace lockstep {
namespace {

/// What `(void)` gives in a watched run. Every other void there is one that Scheme leaves unspecified.
constexpr Node named_void{Kind::void_value};
constexpr std::int64_t least_large_integer = std::int64_t{1} << 29;

bool is_unspecified(Value value) { return value == void_value; }
bool holds_unspecified(Value value) { return any_part_of(value, is_unspecified); }

bool looks_at_unspecified(const Call& call) {
  if (!call.builtin) return is_unspecified(call.callee);
  const Builtin builtin = *call.builtin;
  if (Builtins{Builtin::cons, Builtin::list, Builtin::make_void}.has(builtin)) return false;
  const bool looks_inside = builtin == Builtin::display || builtin == Builtin::is_equal;
  return std::ranges::any_of(call.arguments, looks_inside ? holds_unspecified : is_unspecified);
}

/// Whether the frame is one that tests its value, or takes it for a prompt, a receiver or a subcontinuation.
bool looks_at_value(const source::Frame& frame) {
  if (frame.kind != source::Frame::Kind::form) return false;
  const Form form = frame.form->form;
  if (form == Form::call || form == Form::builtin_call) return false;
  return Forms{Form::cond, Form::logical_and, Form::logical_or}.has(form) ||
         expected_of(*frame.form, frame.hole) != Expects::anything;
}

bool has_optional_operand(const Call& call) {
  const std::size_t count = call.arguments.size();
  if (!call.builtin) return call.callee->kind == Kind::continuation && count > 1;
  if (call.builtin == Builtin::make_void) return count > 0;
  return Builtins{Builtin::number_to_string, Builtin::display, Builtin::newline}.has(*call.builtin) &&
         count > info(*call.builtin).arity;
}

bool compares_equal_numbers(const Call& call) {
  const std::vector<Value>& operands = call.arguments;
  return call.builtin == Builtin::is_eq && operands.size() == 2 && operands[0]->kind == Kind::integer &&
         operands[1]->kind == Kind::integer && same_atom(operands[0], operands[1]);
}

/// Whether what is known of a call, while it waits for an operand, shows that it will fail.
bool is_doomed(const source::Frame& frame) {
  if (frame.kind != source::Frame::Kind::form) return false;
  const Expr& form = *frame.form;
  if (form.form != Form::builtin_call && (form.form != Form::call || frame.hole == 0)) return false;
  std::vector<std::optional<Kind>> kinds(form.children.size());
  for (std::size_t i = frame.hole; const Value value : frame.values) kinds[--i] = value->kind;
  for (std::size_t i = frame.hole; i < kinds.size(); ++i) {
    if (form.child(i).form == Form::literal) kinds[i] = form.child(i).literal->kind;
    if (form.child(i).form == Form::lambda) kinds[i] = Kind::closure;
  }
  Builtin builtin = form.builtin;
  if (form.form == Form::call) {
    const Value callee = frame.values[frame.hole - 1];
    kinds.erase(kinds.begin());
    if (callee->kind == Kind::closure) return as<source::Closure>(callee).parameters.size() != kinds.size();
    if (callee->kind != Kind::primitive) return callee->kind != Kind::continuation;
    builtin = as<Primitive>(callee).builtin;
  }
  for (std::size_t i = 0; const std::optional<Kind> kind : kinds) {
    if (kind && is_of_wrong_kind(builtin, i, *kind)) return true;
    ++i;
  }
  return is_wrong_count(builtin, kinds.size());
}

class RelianceWatcher {
 public:
  explicit RelianceWatcher(Runtime& run) : run_(run) {}

  void watch(const SourceStep& step) {
    const source::State& before = step.before;
    if (step.call) watch_call(step, *step.call);
    if (before.expr == nullptr) {
      note(Reliance::unspecified_value,
           before.stack.empty() ? holds_unspecified(before.value)
                                : is_unspecified(before.value) && looks_at_value(before.stack.top()));
    }
    if (const Capture* const k = step.resumed) {
      note(Reliance::call_cc_re_entry, k->is_undelimited && k->has_returned);
      note(Reliance::delimited_resume, !k->is_undelimited);
    }
    const bool waits_anew = run_.running() &&
                            (step.rule == source::Rule::enter || step.rule == source::Rule::next) &&
                            !step.after.stack.empty();
    if (waits_anew && !written_before_doom_ && is_doomed(step.after.stack.top()))
      written_before_doom_ = run_.world.output.size();
  }

  Reliances finish() {
    // An early check would have ended the run there, with an error.
    note(Reliance::late_check, written_before_doom_ && (ending_of(run_.reason()) != Ending::error ||
                                                        written_before_doom_ != run_.world.output.size()));
    // The watched run stops at eq? on a named void, and nothing is known from there on.
    note(Reliance::unspecified_value, run_.reason() == Reason::unspecified);
    return found_;
  }

 private:
  void note(Reliance reliance, bool happened) {
    if (happened) found_.add(reliance);
  }

  void watch_call(const SourceStep& step, const Call& call) {
    note(Reliance::unspecified_value, looks_at_unspecified(call));
    note(Reliance::eq_on_numbers, compares_equal_numbers(call));
    note(Reliance::no_optional_operand, has_optional_operand(call));
    if (step.rule != source::Rule::primitive || !run_.running()) return;
    if (call.builtin == Builtin::make_void) step.after.value = &named_void;
    if (step.after.value->kind != Kind::integer) return;
    const std::int64_t number = as<Integer>(step.after.value).number;
    note(Reliance::large_integers, number < -least_large_integer || number >= least_large_integer);
  }

  Runtime& run_;
  Reliances found_;
  /// The length of the output when a call was first seen to be doomed.
  std::optional<std::size_t> written_before_doom_;
};

}  // namespace

Reliances reliances_of(const Expr& program, Runtime& run, const Limits& limits) {
  RelianceWatcher watcher(run);
  watch_source(run, limits, program, [&](const SourceStep& step) { watcher.watch(step); });
  return watcher.finish();
}

bool is_of_wrong_kind(Builtin builtin, std::size_t index, Kind operand) {
  if (builtin == Builtin::car || builtin == Builtin::cdr) return operand != Kind::pair;
  const Expects wanted = info(builtin).expects.at(index);
  if (wanted == Expects::receiver) return category_of(operand) == Category::datum;
  return (wanted == Expects::integer && operand != Kind::integer) ||
         (wanted == Expects::string && operand != Kind::string);
}

bool is_wrong_count(Builtin builtin, std::size_t operands) {
  if (builtin == Builtin::subtract) return operands == 0;
  return info(builtin).other_counts != OtherCounts::allowed && operands != info(builtin).arity;
}

}  // namespace lockstep
