#include "language/lower.hpp"

#include <array>
#include <optional>
#include <string>

#include "language/builtins.hpp"
#include "language/clauses.hpp"
#include "language/forms.hpp"
#include "language/library.hpp"
#include "language/primitives.hpp"
#include "language/program_facts.hpp"
#include "language/scope.hpp"
#include "support/deep_recursion.hpp"
#include "support/errors.hpp"

// A procedure of one argument is a bare λ, and a call with one operand is a bare application. Any other
// procedure is curried and wrapped in a tag that holds its arity; any other call asks %callee to unwrap it.

namespace lockstep {
namespace {

using Exprs = std::span<const Expr* const>;
using Names = std::span<const Name>;
using Library = std::array<Term, enum_size<Builtin>>;

constexpr Name tested_name{"%t"};
constexpr Name receiver_name{"%f"};
constexpr Name continuation_name{"%k"};
constexpr Name operation_name{"%op"};
constexpr Name row_name{"%cells"};

class Lowering {
 public:
  Lowering(Arena& arena, const ProgramFacts& facts, bool tags_continuations, std::size_t longest_chain)
      : arena_(arena), facts_(facts), tags_continuations_(tags_continuations), longest_chain_(longest_chain) {
    if (facts.features.meets(feature::handlers)) tag(unhandled_tag);
  }

  unsigned tag_count() const { return static_cast<unsigned>(tags_.size()); }

  Term lower(const Expr& e) {
    if (stack_is_low()) return on_fresh_stack([&] { return lower(e); });
    switch (e.form) {
      case Form::literal: return e.literal;
      case Form::variable: return read(e.name());
      case Form::builtin: return builtin_value(e.builtin);
      case Form::builtin_call: return call(builtin_callee(e.builtin, count(e.children)), e.children);
      case Form::call: return checked_call(lower(e.child(0)), e.children.subspan(1));
      case Form::lambda: return procedure(e.names, e.last());
      case Form::let: return e.names.empty() ? lower(e.last()) : call(curried(e.names, e.last()), inits(e));
      case Form::named_let: return checked_call(loop(e), inits(e));
      case Form::let_star: return let_star(e, 0);
      case Form::letrec: return with_cells(e.names, [&] { return letrec(e); });
      case Form::set: return store(Builtin::assign_cell, e.name(), lower(e.last()));
      case Form::body: return body(e.children);
      case Form::define: return store(Builtin::initialise_cell, e.name(), lower(e.last()));
      case Form::begin: return sequence(e.children);
      case Form::if_then:
      case Form::cond:
      case Form::when: return cond(e.children);
      case Form::unless:
        return choose(lower(e.child(0)), [] { return void_value; }, [&] { return lower(e.last()); });
      case Form::logical_and: return conjunction(e.children);
      case Form::logical_or: return disjunction(e.children);
      case Form::reset:
      case Form::prompt: return unary(arena_, Kind::reset, lower(e.last()), std::max<unsigned>(e.level, 1));
      case Form::reset0:
      case Form::prompt0: return unary(arena_, Kind::reset0, lower(e.last()));
      case Form::shift: return capture(Kind::shift, e);
      case Form::control: return capture(Kind::control, e);
      case Form::shift0: return capture(Kind::shift0, e);
      case Form::control0: return capture(Kind::control0, e);
      case Form::let_cc: return apply(arena_, &call_cc_node, capture(Kind::lambda, e));
      case Form::throw_to: return unary(arena_, Kind::raise, lower(e.last()), tag(e.name()));
      case Form::try_catch: return operation(Kind::handle, e, callee(lower(e.last()), 1));
      case Form::new_prompt: return &new_prompt_node;
      case Form::push_prompt: return operation(Kind::push_prompt, e, lower(e.last()));
      case Form::abort_to: return operation(Kind::abort_to, e, lower(e.last()));
      case Form::take_subcont: return operation(Kind::take_subcont, e, callee(lower(e.last()), 1));
      case Form::push_subcont: return operation(Kind::push_subcont, e, lower(e.last()));
      case Form::push_delim_subcont: return operation(Kind::push_delim_subcont, e, lower(e.last()));
      case Form::handle:
      case Form::handle_shallow: return handler(e);
      case Form::clause: return clause(e);
      case Form::perform:
        return binary(arena_, Kind::perform, symbol(arena_, e.name().text()), lower(e.last()));
      case Form::discontinue: return discontinue(e);
      case Form::try_finally: return operation(Kind::finally, e, lower(e.last()));
      case Form::rest_lambda:
      case Form::parameterize:
      case Form::let_values:
      case Form::guard:
      case Form::with_mark: break;  // `lower` has refused the program.
    }
    no_other_case();
  }

 private:
  struct Binding {
    std::uint32_t level;
    bool is_cell;
    /// Set if the variable of the core is the first of a row of cells, of which this is the nth.
    std::optional<std::uint32_t> place_in_row = {};
  };

  static std::uint32_t count(Exprs exprs) { return static_cast<std::uint32_t>(exprs.size()); }
  static Exprs inits(const Expr& let) { return let.children.first(let.children.size() - 1); }

  // Variables

  /// λname.inside(), where `inside` sees the name.
  template <class Inside>
  Term bind(const Name& name, bool is_cell, Inside inside, Kind kind = Kind::lambda, unsigned label = 0) {
    if (stack_is_low()) return on_fresh_stack([&] { return bind(name, is_cell, inside, kind, label); });
    scope_.bind(name, {depth_++, is_cell});
    const Term result = binder(arena_, kind, &name, inside(), label);
    --depth_;
    scope_.truncate(scope_.size() - 1);
    return result;
  }

  /// λname.inside(), where no name of the program is hidden.
  template <class Inside>
  Term bind_unseen(const Name& name, Inside inside) {
    if (stack_is_low()) return on_fresh_stack([&] { return bind_unseen(name, inside); });
    ++depth_;
    const Term result = lambda(arena_, &name, inside());
    --depth_;
    return result;
  }

  [[noreturn, gnu::cold]] static void refuse_free(const Name& name) {
    throw InputError("the program is not closed: " + std::string(name.text()) + " is free");
  }

  const Binding& binding(const Name& name) const {
    const Binding* const found = scope_.find(name);
    if (found == nullptr) refuse_free(name);
    return *found;
  }

  Term reference(const Name& name, const Binding& found) {
    const Term term = variable(arena_, depth_ - 1 - found.level, found.place_in_row ? &row_name : &name);
    return found.place_in_row ? apply(arena_, constant(Builtin::nth_cell, *found.place_in_row), term) : term;
  }
  Term reference(const Name& name) { return reference(name, binding(name)); }

  Term read(const Name& name) {
    const Binding& found = binding(name);
    const Term term = reference(name, found);
    return found.is_cell ? apply(arena_, constant(Builtin::read_cell), term) : term;
  }

  Term store(Builtin how, const Name& name, Term value) {
    return apply(arena_, apply(arena_, constant(how), reference(name)), value);
  }

  /// The body, after each assigned parameter has moved to a cell. That happens only once all the operands
  /// are there, so a continuation that re-enters the call gets new cells.
  Term boxed(Names parameters, const Expr& body) {
    return facts_.assigned.size() == 0 ? lower(body) : boxed_if_assigned(parameters, body);
  }

  [[gnu::noinline]] Term boxed_if_assigned(Names parameters, const Expr& body) {
    while (!parameters.empty() && facts_.assigned.find(parameters.front()) == nullptr) {
      parameters = parameters.subspan(1);
    }
    if (parameters.empty()) return lower(body);
    const Term cell = apply(arena_, constant(Builtin::new_cell), reference(parameters.front()));
    return apply(arena_, bind(parameters.front(), true, [&] { return boxed(parameters.subspan(1), body); }),
                 cell);
  }

  template <class Inside>
  Term with_cells(Names names, Inside inside) {
    if (names.empty()) return inside();
    if (names.size() > longest_chain_) return with_row_of_cells(names, inside);
    const Term rest = bind(names.front(), true, [&] { return with_cells(names.subspan(1), inside); });
    return apply(arena_, rest, call(constant(Builtin::empty_cell), {}));
  }

  template <class Inside>
  Term with_row_of_cells(Names names, Inside inside) {
    const std::size_t outside = scope_.size();
    std::uint32_t cells = 0;
    for (const Name& name : names) scope_.bind(name, {depth_, true, cells++});
    const Term rest = bind_unseen(row_name, inside);
    scope_.truncate(outside);
    return apply(arena_, rest, call(constant(Builtin::empty_cells, cells), {}));
  }

  // Procedures and calls

  Value constant(Builtin builtin, std::uint32_t detail = 0) {
    return primitive(arena_, builtin, info(builtin).arity, detail);
  }

  Term curried(Names parameters, const Expr& body, std::size_t bound = 0) {
    if (parameters.empty()) return bind_unseen(unused_name, [&] { return lower(body); });
    if (bound == parameters.size()) return boxed(parameters, body);
    return bind(parameters[bound], false, [&] { return curried(parameters, body, bound + 1); });
  }

  Term tagged(Builtin tag, std::uint32_t arity, Term function) {
    return apply(arena_, constant(tag, arity), function);
  }

  Term procedure(Names parameters, const Expr& body) {
    const auto arity = static_cast<std::uint32_t>(parameters.size());
    const Term function = curried(parameters, body);
    return arity == 1 ? function : tagged(Builtin::procedure, arity, function);
  }

  Term callee(Term function, std::uint32_t operands) {
    if (operands == 1 && !tags_continuations_) return function;
    return apply(arena_, constant(Builtin::callee, operands), function);
  }

  Term call(Term function, Exprs operands) {
    if (operands.empty()) return apply(arena_, function, void_value);
    for (const Expr* operand : operands) function = apply(arena_, function, lower(*operand));
    return function;
  }

  Term checked_call(Term function, Exprs operands) {
    return call(callee(function, count(operands)), operands);
  }

  /// The curried function behind a call of a builtin with so many operands.
  Term builtin_callee(Builtin builtin, std::uint32_t operands) {
    const BuiltinInfo& about = info(builtin);
    if (operands != about.arity && about.other_counts != OtherCounts::allowed) {
      return failure(arena_, about.other_counts == OtherCounts::error ? Reason::arity : Reason::unspecified,
                     operands);
    }
    static_assert(builtins_from(Origin::control) == Builtins{Builtin::call_cc},
                  "each control builtin needs its own lowering");
    switch (about.origin) {
      case Origin::primitive:
      case Origin::internal: return primitive(arena_, builtin, operands);
      case Origin::library: return library_function(builtin);
      case Origin::control: return call_cc();
      case Origin::scheme: break;  // `lower` has refused the program.
    }
    no_other_case();
  }

  Term builtin_value(Builtin builtin) {
    const BuiltinInfo& about = info(builtin);
    const Term function = builtin_callee(builtin, about.arity);
    if (about.other_counts != OtherCounts::error) return tagged(Builtin::variadic, about.arity, function);
    return about.arity == 1 ? function : tagged(Builtin::procedure, about.arity, function);
  }

  Term library_function(Builtin builtin) {
    if (library_ == nullptr) library_ = arena_.make<Library>();
    Term& function = (*library_)[index_of(builtin)];
    if (function == nullptr) {
      const Expr& definition = guarded_library_definition(builtin);
      const ProgramFacts assigns_nothing;
      function = Lowering(arena_, assigns_nothing, tags_continuations_, longest_chain_)
                     .curried(definition.names, definition.last());
    }
    return function;
  }

  // Binding forms and sequences

  template <class Rest>
  Term then(Term effect, Rest rest) {
    return apply(arena_, bind_unseen(unused_name, rest), effect);
  }

  /// `item(i)` for each i from `first` up to `end`, one after another. A long sequence is split in halves.
  template <class Item>
  Term in_turn(std::size_t first, std::size_t end, Item item) {
    if (end - first == 1) return item(first);
    const std::size_t split = end - first > longest_chain_ ? first + (end - first) / 2 : first + 1;
    return then(in_turn(first, split, item), [&] { return in_turn(split, end, item); });
  }

  Term sequence(Exprs items) {
    return in_turn(0, items.size(), [&](std::size_t i) { return lower(*items[i]); });
  }

  Term body(Exprs items) {
    const std::span<Name> defined = arena_.array<Name>(items.size());
    std::size_t definitions = 0;
    for (const Expr* item : items) {
      if (item->form == Form::define) defined[definitions++] = item->name();
    }
    return with_cells(defined.first(definitions), [&] { return sequence(items); });
  }

  Term letrec(const Expr& e) {
    return in_turn(0, e.children.size(), [&](std::size_t i) {
      return i < e.names.size() ? store(Builtin::initialise_cell, e.names[i], lower(e.child(i)))
                                : lower(e.last());
    });
  }

  Term let_star(const Expr& e, std::size_t done) {
    if (done == e.names.size()) return lower(e.last());
    const bool is_cell = facts_.assigned.find(e.names[done]) != nullptr;
    const Term init = lower(e.child(done));
    const Term rest = bind(e.names[done], is_cell, [&] { return let_star(e, done + 1); });
    return apply(arena_, rest, is_cell ? apply(arena_, constant(Builtin::new_cell), init) : init);
  }

  /// The procedure that a named let calls.
  Term loop(const Expr& e) {
    return with_cells(e.names.first(1), [&] {
      const Term function = procedure(e.names.subspan(1), e.last());
      return then(store(Builtin::initialise_cell, e.name(), function), [&] { return read(e.name()); });
    });
  }

  // Choice

  template <class Yes, class No>
  Term choose(Term test, Yes yes, No no) {
    const Term asked = apply(arena_, constant(Builtin::choose), test);
    const Term with_yes = apply(arena_, asked, bind_unseen(unused_name, yes));
    return call(apply(arena_, with_yes, bind_unseen(unused_name, no)), {});
  }

  /// (test result)… [otherwise], which is the shape of `if` and `when` too.
  Term cond(Exprs parts) {
    if (parts.size() < 2) return parts.empty() ? void_value : lower(*parts.front());
    return choose(lower(*parts[0]), [&] { return lower(*parts[1]); }, [&] { return cond(parts.subspan(2)); });
  }

  Term conjunction(Exprs tests) {
    if (tests.size() < 2) return tests.empty() ? boolean(true) : lower(*tests.front());
    return choose(
        lower(*tests.front()), [&] { return conjunction(tests.subspan(1)); }, [] { return boolean(false); });
  }

  Term disjunction(Exprs tests) {
    if (tests.size() < 2) return tests.empty() ? boolean(false) : lower(*tests.front());
    const Term keep_if_true = bind_unseen(tested_name, [&] {
      return choose(
          variable(arena_, 0, &tested_name), [&] { return variable(arena_, 1, &tested_name); },
          [&] { return disjunction(tests.subspan(1)); });
    });
    return apply(arena_, keep_if_true, lower(*tests.front()));
  }

  // Control

  Term capture(Kind kind, const Expr& e) {
    const auto inside = [&] {
      if (!tags_continuations_) return boxed(e.names, e.last());
      return apply(arena_, curried(e.names, e.last()), tagged(Builtin::continuation, 1, reference(e.name())));
    };
    return bind(e.name(), false, inside, kind, kind == Kind::control ? 1 : e.level);
  }

  /// call/cc, or λf. call/cc (λk. f k) with k tagged.
  Term call_cc() {
    if (!tags_continuations_) return &call_cc_node;
    const Term k = tagged(Builtin::continuation, 1, variable(arena_, 0, &continuation_name));
    const Term pass_on = apply(arena_, callee(variable(arena_, 1, &receiver_name), 1), k);
    return lambda(arena_, &receiver_name,
                  apply(arena_, &call_cc_node, lambda(arena_, &continuation_name, pass_on)));
  }

  Term handler(const Expr& e) {
    const Term body = lower(e.child(0));
    const Term clauses = bind_unseen(operation_name, [&] { return dispatch(e.children.subspan(1), 0); });
    return binary(arena_, Kind::install, body, clauses, e.form == Form::handle_shallow ? 1 : 0);
  }

  /// The clause for the operation that is the variable `index`, or #f.
  Term dispatch(Exprs clauses, std::uint32_t index) {
    if (clauses.empty()) return boolean(false);
    const Term is_it = apply(arena_, apply(arena_, constant(Builtin::is_eq), clauses[0]->literal),
                             variable(arena_, index, &operation_name));
    return choose(
        is_it, [&] { return lower(*clauses[0]); }, [&] { return dispatch(clauses.subspan(1), index + 1); });
  }

  /// λx.body, or λx.λk.body.
  Term clause(const Expr& e) {
    if (!tags_continuations_ || e.names.size() == 1) return curried(e.names, e.last());
    return bind(e.names[0], false, [&] {
      return bind(e.names[1], false, [&] {
        const Term with_argument = apply(arena_, curried(e.names, e.last()), reference(e.names[0]));
        return apply(arena_, with_argument, tagged(Builtin::continuation, 1, reference(e.names[1])));
      });
    });
  }

  Term discontinue(const Expr& e) {
    const Term k = apply(arena_, constant(Builtin::resumption), lower(e.child(0)));
    const Term value = lower(e.last());
    return binary(arena_, Kind::discontinue, k, value, tag(e.name()));
  }

  Term operation(Kind kind, const Expr& e, Term second) {
    const Term first = lower(e.child(0));
    return binary(arena_, kind, first, second, e.names.empty() ? 0 : tag(e.name()));
  }

  unsigned tag(const Name& name) {
    if (tags_.find(name) == nullptr) tags_.bind(name, tag_count());
    return *tags_.find(name);
  }

  Arena& arena_;
  const ProgramFacts& facts_;
  bool tags_continuations_;
  std::size_t longest_chain_;
  Scope<Binding> scope_;
  std::uint32_t depth_ = 0;
  Scope<unsigned> tags_;
  /// The library functions that have been lowered so far. Null until the first.
  Library* library_ = nullptr;
};

}  // namespace

Core lower(Arena& arena, const Expr& program) { return lower(arena, program, usual_longest_chain); }

Core lower(Arena& arena, const Expr& program, std::size_t longest_chain) {
  ProgramFacts facts;
  facts.visit(program);
  return lower_with(facts, arena, program, longest_chain);
}

Core lower_with(const ProgramFacts& facts, Arena& arena, const Expr& program, std::size_t longest_chain) {
  if (!facts.features.within(lowered_features))
    throw InputError("this program has no core term: only the machines source and registers run its forms");
  Lowering lowering(arena, facts, facts.must_tag_continuations(), longest_chain);
  const Term term = lowering.lower(program);
  const unsigned levels = std::max(facts.levels, facts.features.meets(feature::control) ? 1U : 0U);
  return {term, facts.features, levels, lowering.tag_count(), &program};
}

}  // namespace lockstep
