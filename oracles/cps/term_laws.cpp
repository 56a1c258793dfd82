#include "machines/cps/judgments.hpp"
#include "machines/cps/standard.hpp"
#include "machines/cps/swap.hpp"
#include "oracles/cps/oracles.hpp"
#include "oracles/verdict.hpp"
#include "support/deep_recursion.hpp"

// The laws of the transformation, the judgments, strip and name. They look at terms, and run nothing.

namespace lockstep::cps {
namespace {

Verdict objection(std::uint64_t checks, const Subjects& subjects, std::string cause) {
  Failure failure{.cause = std::move(cause)};
  for (const Machine* machine : subjects) {
    if (machine != nullptr) failure.machines.emplace_back(machine->name);
  }
  return {checks, std::move(failure)};
}

/// A law whose terms do not fit in the memory of a run makes no claim.
template <Verdict (*Law)(Trial&, const Subjects&)>
Verdict within_memory(Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
  try {
    return Law(trial, subjects);
  } catch (const std::bad_alloc&) {
    return Verdict{}.given_up();
  }
}

Verdict check_second_class(Trial& trial, const Subjects& subjects) {
  const Judgment judgment = judge(trial.core_for(*subjects[0]).term);
  if (!judgment.is_well_scoped) return objection(1, subjects, "the transformed program is not well scoped");
  if (judgment.is_2cont_valid() || trial.features().meets(feature::callcc)) return {1};
  const Function& f = *judgment.first_class.front();
  return objection(
      1, subjects,
      "without call/cc, " + std::string(f.continuation->text()) + " is first class in " + shown(&f));
}

/// The term with its first occurrence of the redex replaced.
class Replacement {
 public:
  Replacement(Arena& arena, Term redex, Term contractum)
      : arena_(arena), redex_(redex), contractum_(contractum) {}

  Term in(Term term) {
    if (redex_ == nullptr || term == nullptr || is_constant(term) || term->kind == Kind::variable)
      return term;
    if (term == redex_) {
      redex_ = nullptr;
      return contractum_;
    }
    if (stack_is_low()) return on_fresh_stack([&] { return in(term); });
    if (is_function(term)) {
      const auto& f = as<Function>(term);
      const Term body = in(f.body);
      return body == f.body ? term : function(arena_, Sort::named, f.parameter, f.continuation, body);
    }
    if (sort_of(term) == Sort::receiver) {
      const Term body = in(as<Receiver>(term).body);
      return body == as<Receiver>(term).body ? term : receiver(arena_, as<Receiver>(term).parameter, body);
    }
    const auto& e = as<Serious>(term);
    const std::array parts{in(e.function), in(e.argument), in(e.continuation)};
    return redex_ != nullptr ? term : serious(arena_, parts[0], parts[1], parts[2]);
  }

 private:
  Arena& arena_;
  Term redex_;
  Term contractum_;
};

/// Each binder has a name of its own, which its copies keep.
const Name* newly_first_class(const Judgment& before, const Judgment& after) {
  std::vector<const Name*> known;
  known.reserve(before.first_class.size());
  for (const Function* f : before.first_class) known.push_back(f->continuation);
  std::ranges::sort(known);
  for (const Function* f : after.first_class) {
    if (!std::ranges::binary_search(known, f->continuation)) return f->continuation;
  }
  return nullptr;
}

/// Whether the binders written λ¹k are those that the judgment finds first class, in its order.
bool marks_agree(Term named, Term stripped, std::span<const Function* const>& first_class) {
  if (named == nullptr || is_constant(named) || named->kind == Kind::variable) return true;
  if (stack_is_low()) return on_fresh_stack([&] { return marks_agree(named, stripped, first_class); });
  if (sort_of(named) == Sort::receiver)
    return marks_agree(as<Receiver>(named).body, as<Receiver>(stripped).body, first_class);
  if (sort_of(named) == Sort::serious) {
    const auto& n = as<Serious>(named);
    const auto& s = as<Serious>(stripped);
    return marks_agree(n.function, s.function, first_class) &&
           marks_agree(n.argument, s.argument, first_class) &&
           marks_agree(n.continuation, s.continuation, first_class);
  }
  if (!marks_agree(as<Function>(named).body, as<Function>(stripped).body, first_class)) return false;
  const bool is_first_class = !first_class.empty() && first_class.front() == named;
  if (is_first_class) first_class = first_class.subspan(1);
  return sort_of(stripped) == (is_first_class ? Sort::first_class : Sort::second_class);
}

Verdict check_strip_name(Trial& trial, const Subjects& subjects) {
  const std::unique_ptr<Execution> execution = trial.watch(*subjects[0], 0);
  if (execution == nullptr) return {};
  const Term stripped = trial.core_for(*subjects[0]).term;
  const Term program = trial.core_for(*subjects[1]).term;
  Arena& arena = trial.fresh_scratch();
  const Term named = state_of<swapping::State>(*execution).name(arena, stripped);
  if (!same_term(named, program))
    return objection(1, subjects, "name after strip gives " + shown(named) + " for " + shown(program));
  const Judgment judgment = judge(program);
  std::span<const Function* const> first_class = judgment.first_class;
  if (!marks_agree(program, stripped, first_class))
    return objection(2, subjects, "λ¹ does not mark just the first-class binders in " + shown(stripped));
  if (!same_term(strip(arena, named), stripped))
    return objection(3, subjects, "strip after name does not give back " + shown(stripped));
  return {3};
}

Verdict check_beta_with_precondition(Trial& trial, const Subjects& subjects) {
  return check_beta(trial, *subjects[0], Precondition::observed);
}

}  // namespace

// Breadth first through the reducts, as far as a budget of serious terms goes. In a large program that is
// not to every redex, so the first one tried depends on the program.
Verdict check_beta(Trial& trial, const Machine& machine, Precondition precondition) {
  const std::unique_ptr<Execution> execution = trial.watch(machine, 0);
  if (execution == nullptr) return {};
  const standard::Contraction contract = state_of<standard::State>(*execution).contract;
  Arena& arena = trial.fresh_scratch();
  std::vector<std::pair<Term, Judgment>> reducts;
  reducts.emplace_back(trial.core_for(machine).term, judge(trial.core_for(machine).term));
  std::size_t budget = 200 + 4 * reducts.front().second.size;

  // A term with no redex has been looked at too.
  std::uint64_t checks = 1;
  for (std::size_t next = 0; next < reducts.size(); ++next) {
    const auto [term, before] = std::move(reducts[next]);
    for (std::size_t i = 0; i < before.redexes.size(); ++i) {
      const Serious& redex = *before.redexes[(before.size + i) % before.redexes.size()];
      if (budget-- == 0) return {checks};
      if (precondition == Precondition::observed && before.is_first_class(redex.function)) continue;
      const Term reduct = Replacement(arena, &redex, contract(execution->runtime(), redex)).in(term);
      Judgment after = judge(reduct, budget);
      if (after.size > budget) return {checks};
      budget -= after.size;
      ++checks;
      if (!after.is_well_scoped)
        return objection(checks, {&machine},
                         "β on " + shown(&redex) + " leaves a term that is not well scoped");
      if (const Name* const k = newly_first_class(before, after)) {
        return objection(checks, {&machine},
                         "β on " + shown(&redex) + " makes " + std::string(k->text()) + " first class");
      }
      reducts.emplace_back(reduct, std::move(after));
    }
  }
  return {checks};
}

constinit const Oracle second_class_oracle{
    .name = "cps-second-class",
    .kind = OracleKind::law,
    .summary = "the transformation gives a well-scoped term, and without call/cc a 2Cont-valid one",
    .machines = {"cps-standard"},
    .check = within_memory<check_second_class>,
};

constinit const Oracle beta_oracle{
    .name = "cps-beta",
    .kind = OracleKind::law,
    .summary =
        "β anywhere makes no k first class, unless the redex's own k is; so it keeps a term 2Cont-valid",
    .machines = {"cps-standard"},
    .check = within_memory<check_beta_with_precondition>,
};

constinit const Oracle strip_name_oracle{
    .name = "cps-strip-name",
    .kind = OracleKind::law,
    .summary = "strip and name undo each other, and λ¹ marks just the first-class binders",
    .machines = {"cps-swap", "cps-standard"},
    .check = within_memory<check_strip_name>,
};

}  // namespace lockstep::cps
