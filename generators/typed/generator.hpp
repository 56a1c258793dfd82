#pragma once

#include <array>
#include <optional>
#include <vector>

#include "generators/recipe.hpp"
#include "generators/typed/types.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep::typed {

/// Something that an expression must do when it runs. A form hands its duties on to the children that it
/// evaluates, so each ends up under whatever frames were drawn on the way. This is what makes a delimiter
/// meet a capture, a continuation get resumed, and a variable matter.
struct Duty {
  enum class Kind : std::uint8_t {
    use,      ///< show the variable in the result; call it, if it can be called
    assign,   ///< set! the variable
    capture,  ///< use a control operator that the delimiter stops
    keep,     ///< capture, and store the continuation with the delimiter's holder
    answer,   ///< capture, and give the continuation as the delimiter's answer. Nothing may come between.
  };

  Kind kind;
  const Variable* variable = nullptr;
  Delimiter delimiter = {};
  /// Where an `answer` reports the type of what it gave.
  const Type** given = nullptr;
  /// A delimiter that a `capture` puts around its resumes.
  const Delimiter* twin = nullptr;
  /// A delimiter at which the body of a `capture` aims an effect.
  const Delimiter* onward = nullptr;
};

/// What the expression at some place is to be.
struct Goal {
  const Type* type;
  /// The number of nodes to aim at. Duties are done even if they need more.
  int size;
  Stack<const Variable*> scope = {};
  Context context = {};
  Stack<Duty> duties = {};
  /// About how often the place is run, leaving aside continuations that are resumed twice.
  unsigned runs = 1;

  Goal of(const Type* other) const { return {other, size, scope, context, duties, runs}; }
  Goal sized(int nodes) const { return {type, nodes, scope, context, duties, runs}; }
  Goal less(int nodes) const { return sized(size - nodes); }
  Goal under(Context other) const { return {type, size, scope, other, duties, runs}; }
  Goal idle() const { return {type, size, scope, context, {}, runs}; }
  Goal times(unsigned count) const { return {type, size, scope, context, duties, runs * count}; }
};

/// Draws one program from its type downwards. A production gives null, having drawn no subexpression, where
/// it does not apply.
class Generator {
 public:
  Generator(Arena& arena, Choices& choices, const Recipe& recipe);

  const Expr* program();

 private:
  static constexpr std::size_t most_parts = 10;
  using Parts = std::array<Goal, most_parts>;
  using Production = const Expr* (Generator::*)(const Goal&);

  struct Weighted {
    Production production;
    unsigned weight;
  };

  // generator.cpp: the choice of a production, and duties
  void draw_weights();
  const Expr* expr(const Goal& goal);
  const Expr* produce(const Goal& goal, std::span<const Weighted> productions);
  const Expr* discharge(const Goal& goal);
  Parts split(const Goal& goal, std::size_t count);
  Goal with(Goal goal, const Duty& duty);
  Goal using_variable(const Goal& goal, const Variable* variable) {
    return with(goal, {Duty::Kind::use, variable});
  }
  Goal aiming_at(const Goal& goal, const Delimiter& target) {
    return with(goal, {.kind = Duty::Kind::capture, .delimiter = target});
  }
  /// Whether it is a capture that drops its continuation.
  bool is_jump(const Duty& duty) const;
  static bool must_answer(const Goal& goal);
  static bool may_repeat(const Goal& goal);
  static bool may_enter(const Goal& goal, Context context);
  static bool is_usable(const Type* type, Context context);

  // data.cpp: types, leaves and constructors
  const Type* make_type(Sort sort, Items<const Type*> parts, Context needs = {}, Context holds = {});
  const Type* draw_data_type();
  const Type* draw_type(const Goal& goal);
  const Type* draw_function_type(const Type* result, Context needs);
  bool is_mixable(const Type* type) const;
  const Expr* leaf(const Goal& goal);
  const Expr* noisy_leaf(const Goal& goal);
  const Expr* constant(const Goal& goal);
  const Expr* builtin_of(const Type* type);
  const Expr* construct(const Goal& goal);
  const Expr* arithmetic(const Goal& goal);
  const Expr* predicate(const Goal& goal);
  const Expr* comparison(const Goal& goal);
  const Expr* projection(const Goal& goal);
  const Expr* operation(Builtin builtin, const Goal& goal, Items<const Type*> operands);
  const Expr* mix(const Goal& goal, const Expr* first, const Expr* second);
  const Expr* mix_in_either_order(const Goal& goal, const Expr* one, const Expr* other);
  const Expr* mix_all(const Goal& goal, Items<const Expr*> values);
  std::size_t draw_count(std::initializer_list<unsigned> usual, unsigned most);

  // spellings.cpp: what can be written in more ways than one, and so in a small vocabulary too
  bool can_spell(Builtins builtins) const;
  const Expr* spell(Builtin builtin, const Expr* operand);
  const Expr* spell_pair(const Expr* first, const Expr* second);
  bool can_loop() const;
  const Expr* tie_loop(const Variable* loop, Items<const Variable*> parameters, Items<const Expr*> values,
                       const Expr* body);
  const Expr* bind(Items<const Variable*> variables, Items<const Expr*> values, const Expr* body,
                   bool may_be_reentered = false);
  const Expr* sequence(const Expr* first, const Expr* second);
  const Expr* choose(const Expr* test, const Expr* then, const Expr* otherwise);
  const Expr* decide(const Expr* test, const Goal& arm);

  // conversion.cpp: from a value of one type to another that still shows it
  const Expr* use(const Variable& variable, const Goal& goal);
  const Expr* convert(const Expr* value, const Type* type, const Goal& goal);
  const Expr* convert_data(const Expr* value, const Type* type, const Goal& goal);
  const Expr* through_variable(const Expr* value, const Type* type, const Goal& goal);
  const Variable* at_once(const Variable& variable);
  const Expr* delimited_call(const Variable& callee, const Goal& goal);
  const Expr* call(const Variable& callee, const Goal& goal);
  const Expr* reinstate(const Variable& subcont, const Goal& goal);
  const Expr* take_apart(const Variable& pair, const Goal& goal);
  const Expr* detour(const Goal& goal);

  // binding.cpp: variables, functions, statements and branches
  static bool is_in_scope(const Variable* wanted, const Goal& goal);
  Stack<const Variable*> hiding(Stack<const Variable*> scope, const Variable* variable);
  const Variable* declare(Goal& goal, char letter, const Type* type, bool is_open = true);
  const Variable* declare_or_shadow(Goal& goal, const Type* type);
  const Variable* part_of(Goal& goal, Builtin selector, const Variable* whole, const Type* type);
  const Variable* find_variable(const Goal& goal, bool (*suits)(const Variable&, const Goal&));
  Goal looking_back(const Goal& goal);
  Goal minding(const Goal& goal, const Variable* variable);
  Goal now_and_then_assigning(const Goal& goal, const Variable* variable);
  const Expr* computed(const Expr* value, const Goal& goal);
  const Expr* lambda(const Goal& goal);
  const Expr* let(const Goal& goal);
  const Expr* helper(const Goal& goal);
  const Expr* apply(const Goal& goal);
  const Expr* call_variable(const Goal& goal);
  const Expr* branch(const Goal& goal);
  const Expr* short_circuit(const Goal& goal);
  const Expr* after_statement(const Goal& goal);
  const Expr* statement(const Goal& goal);

  // state.cpp: assignments
  const Expr* assignment(const Variable& variable, const Goal& goal);
  const Expr* redirection(const Variable& function, const Goal& goal);
  const Expr* with_state(const Goal& goal);
  const Expr* tracked(const Goal& goal);
  const Variable* tracker_of(const Goal& goal) const;
  const Expr* mark(const Variable& tracker);
  const Expr* between_marks(const Variable& tracker, const Goal& goal);

  // loops.cpp
  const Expr* counting_loop(const Goal& goal);
  const Expr* list_loop(const Goal& goal);
  const Expr* mapping(const Goal& goal);
  const Expr* traverse(Builtin traversal, const Goal& goal, const Type* result);
  const Expr* short_list(const Goal& goal);
  const Expr* drain(const Expr* stream, const Type* type, const Goal& goal);

  // control.cpp: delimiters and captures
  std::optional<Delimiter> draw_delimiter(Goal& goal, const Type* answer, bool must_capture);
  Delimiter declare_exit(Goal& goal);
  const Expr* with_prompt_made(const Goal& outer, const Goal& inner, const Expr* body);
  const Expr* fresh_prompt(const Goal& goal);
  const Delimiter& any_delimiter(const Goal& goal);
  const Expr* enclose(const Delimiter& delimiter, const Goal& goal);
  const Expr* wrap(const Delimiter& delimiter, const Expr* body, const Goal& goal);
  const Expr* delimit(const Goal& goal);
  const Expr* effect(const Goal& goal);
  const Expr* capture(const Duty& duty, const Goal& goal);
  const Expr* as_answer(const Duty& duty, const Variable* k, const Goal& goal);
  const Expr* resuming(const Duty& duty, const Variable* k, unsigned resumes, const Goal& goal,
                       int spent = 0);
  const Expr* capture_body(const Duty& duty, const Delimiter& target, const Variable* k, const Goal& goal);
  const Expr* tail_resume(const Variable& k, const Goal& goal);
  const Expr* jump(const Delimiter& target, const Goal& goal);
  const Expr* call_cc(const Variable* k, const Expr* body);
  const Expr* write_capture(Form form, const Delimiter& target, Name k, const Expr* body);
  Forms capture_forms(Family family, unsigned level) const;
  const Type* continuation_type(Form form, unsigned level, const Type* hole, Context from,
                                Context holds = {});
  unsigned draw_resumes(const Type& continuation, const Delimiter& target, const Goal& goal);

  // escapes.cpp: continuations that outlive their delimiter
  const Expr* escape_as_answer(const Goal& goal);
  const Expr* escape_by_assignment(const Goal& goal);
  const Expr* escape_in_stream(const Goal& goal);
  const Expr* escape_in_closure(const Goal& goal);
  const Expr* recursive_resume(const Goal& goal);
  const Expr* reenter(const Goal& goal);
  const Expr* restart(const Goal& goal);
  const Variable* declare_holder(Goal& goal, const Type* continuation);
  const Expr* store(const Variable& holder, const Variable* k, const Goal& goal);

  // piles.cpp: many frames and many delimiters over one effect
  const Expr* tower(const Goal& goal);
  const Expr* thin_frame(const Expr* inside, const Expr* counter, const Goal& goal);
  const Expr* nest(const Goal& goal);
  const Expr* nested(const Goal& goal, const Delimiter& target, unsigned count, unsigned framed);
  std::optional<Delimiter> draw_bystander(Goal& goal, const Delimiter& target);

  // crossing.cpp: a transfer to one kind of delimiter, past another kind
  const Expr* crossing(const Goal& goal);
  const Expr* resumed_under_twin(const Goal& goal);
  const Expr* leaving_twin(const Goal& goal, const Goal& beside);

  // interleaving.cpp: several runs of the same frames, alive at once
  struct Pauses;
  const Expr* interleave(const Goal& goal);
  const Expr* take_turns(const Pauses& pauses, const Expr* start, unsigned count, const Goal& goal);
  const Expr* pause(const Pauses& pauses, const Goal& goal);
  const Expr* resume(const Pauses& pauses, const Expr* paused, const Goal& goal);
  const Expr* pausing(const Pauses& pauses, unsigned count, const Goal& goal);
  const Expr* pausing_operands(const Pauses& pauses, unsigned count, const Goal& goal);
  const Expr* pausing_rounds(const Pauses& pauses, unsigned count, const Goal& goal);
  const Expr* pausing_in_order(const Pauses& pauses, unsigned count, const Goal& goal);
  const Expr* relay(const Goal& goal);
  const Expr* ticket(Goal goal);
  const Expr* two_tickets(const Goal& goal);

  bool has(Form form) const { return words_.has(form); }
  bool has(Builtin builtin) const { return words_.has(builtin); }
  bool has(Builtins builtins) const { return words_.builtins.includes(builtins); }
  bool has_call_cc() const { return has(Form::let_cc) || has(Builtin::call_cc); }
  bool has_lists() const { return words_.has(DataKind::list) && has(Builtins{Builtin::cons, Builtin::list}); }

  Arena& arena_;
  Syntax syntax_;
  Choices& choices_;
  const Recipe& recipe_;
  const Vocabulary& words_;

  // What swarm testing draws for each program
  /// The type of most expressions, and of the program.
  const Type* main_ = &integer_type;
  /// The control productions come first.
  std::vector<Weighted> productions_;
  std::size_t control_productions_ = 0;
  /// How often, in percent, one child gets nearly all of the nodes.
  unsigned skew_ = 0;
  /// How often, in percent, a duty is done where there is still room for frames around it.
  unsigned haste_ = 0;
  /// How many more times a continuation may be resumed twice. Each can double the length of the run.
  unsigned doublings_ = 0;
  /// How often, in percent, a form has many operands, parameters or bindings.
  unsigned width_ = 0;
  /// How often, in percent, a new variable is assigned.
  unsigned mutation_ = 0;
  /// How often, in percent, a value is thrown away, which invites a compiler to drop its effects too.
  unsigned waste_ = 0;
  /// How often, in percent, a leaf prints something, which shows if it is evaluated twice or out of turn.
  unsigned chatter_ = 0;
  /// How often, in percent, a second child gets an effect like its sibling's, so that their order shows.
  unsigned echo_ = 0;
  /// If set, a function that makes every prompt, so that all prompts come from one `new-prompt` form.
  const Variable* prompt_maker_ = nullptr;

  /// The variables of the `tracked` productions under way.
  Stack<const Variable*> trackers_;
  unsigned depth_ = 0;
  /// A program has the fuel for only one tower.
  bool has_tower_ = false;
};

}  // namespace lockstep::typed
