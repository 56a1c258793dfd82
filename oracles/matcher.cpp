#include "oracles/matcher.hpp"

#include "support/deep_recursion.hpp"

namespace lockstep {

bool Inspector::differ(const void* left, const void* right) {
  // Only the two ends of a long trail can be of use: the place itself, and the frame that holds it.
  constexpr std::size_t longest_trail = 512;
  for (std::size_t side = 0; side < 2; ++side) {
    std::vector<const void*>& trail = difference_.trails[side];
    if (trail.size() == longest_trail) trail.erase(trail.begin() + longest_trail / 2);
    trail.push_back(side == 0 ? left : right);
  }
  return false;
}

bool Matcher::changes(const World& left, const World& right) {
  if (left.output.size() != output_seen_ || right.output.size() != output_seen_) {
    const bool same =
        left.output.size() == right.output.size() && std::string_view(left.output).substr(output_seen_) ==
                                                         std::string_view(right.output).substr(output_seen_);
    if (!require(same || differ(&left.output, &right.output), "the outputs differ")) return false;
    output_seen_ = left.output.size();
  }
  if (left.cells.size() != right.cells.size())
    return require(differ(&left.cells, &right.cells), "the numbers of cells differ");
  for (std::size_t side = 0; side < 2; ++side) {
    const std::vector<std::size_t>& writes = (side == 0 ? left : right).writes;
    for (; writes_seen_[side] < writes.size(); ++writes_seen_[side]) {
      if (!require(cell(left, right, writes[writes_seen_[side]]), "the cells differ")) return false;
    }
  }
  return true;
}

bool Matcher::cell(const World& left, const World& right, std::size_t number) {
  const Value l = left.cells[number];
  const Value r = right.cells[number];
  return (l != nullptr && r != nullptr ? terms(l, r) : l == r) ||
         differ(&left.cells[number], &right.cells[number]);
}

// The commonest kinds have a short function each, since a long one saves every register on entry.
bool Matcher::distinct_terms(Term left, Term right) {
  if (left->kind != right->kind || left->label != right->label) return other_terms(left, right);
  if (left->kind == Kind::partial) return partials(left, right);
  if (left->kind == Kind::integer && as<Integer>(left).number == as<Integer>(right).number) return true;
  if (left->kind == Kind::apply) return applications(left, right);
  if (left->kind == Kind::lambda) return lambdas(left, right);
  return other_terms(left, right);
}

[[gnu::noinline]] bool Matcher::applications(Term left, Term right) {
  if (stack_is_low()) return on_fresh_stack([=, this] { return applications(left, right); });
  return (left->free == 0 && seen(left, right)) ||
         (terms(as<Binary>(left).first, as<Binary>(right).first) &&
          terms(as<Binary>(left).second, as<Binary>(right).second)) ||
         differ(left, right);
}

[[gnu::noinline]] bool Matcher::lambdas(Term left, Term right) {
  if (stack_is_low()) return on_fresh_stack([=, this] { return lambdas(left, right); });
  return seen(left, right) || terms(as<Binder>(left).body, as<Binder>(right).body) || differ(left, right);
}

[[gnu::noinline]] bool Matcher::partials(Term left, Term right) {
  if (stack_is_low()) return on_fresh_stack([=, this] { return partials(left, right); });
  return seen(left, right) ||
         (terms(as<Partial>(left).function, as<Partial>(right).function) &&
          terms(as<Partial>(left).argument, as<Partial>(right).argument)) ||
         differ(left, right);
}

[[gnu::noinline]] bool Matcher::other_terms(Term left, Term right) {
  if (stack_is_low()) return on_fresh_stack([=, this] { return other_terms(left, right); });
  switch (left->kind) {
    case Kind::integer:
    case Kind::boolean:
    case Kind::null:
    case Kind::void_value:
    case Kind::cell:
    case Kind::primitive:
    case Kind::call_cc: return same_atom(left, right) || differ(left, right);
    case Kind::prompt: return (right->kind == Kind::prompt && prompts(left, right)) || differ(left, right);
    case Kind::variable:
      return (right->kind == Kind::variable && left->free == right->free) || differ(left, right);
    case Kind::character:
    case Kind::vector:
    case Kind::record:
    case Kind::parameter:
    case Kind::symbol:
    case Kind::string:
    case Kind::pair:
    case Kind::subcontinuation:
    case Kind::partial:
    case Kind::lambda:
    case Kind::closure:
    case Kind::continuation:
    case Kind::new_prompt:
    case Kind::shift:
    case Kind::control:
    case Kind::shift0:
    case Kind::control0:
    case Kind::reset:
    case Kind::reset0:
    case Kind::raise:
    case Kind::apply:
    case Kind::handle:
    case Kind::push_prompt:
    case Kind::abort_to:
    case Kind::take_subcont:
    case Kind::push_subcont:
    case Kind::install:
    case Kind::perform:
    case Kind::discontinue:
    case Kind::finally:
    case Kind::push_delim_subcont: break;
  }
  return (is_worth_remembering(left) && seen(left, right)) || parts(left, right) || differ(left, right);
}

bool Matcher::open_instance(std::uint32_t binders, Term open, Stack<Value> environment, Term closed) {
  if (open->kind != Kind::variable) return open_parts(binders, open, environment, closed);
  const std::uint32_t index = as<Variable>(open).index() - binders;
  return (index < environment.size() && terms(environment[index], closed)) || differ(open, closed);
}

[[gnu::noinline]] bool Matcher::open_parts(std::uint32_t binders, Term open, Stack<Value> environment,
                                           Term closed) {
  if (stack_is_low())
    return on_fresh_stack([=, this] { return open_parts(binders, open, environment, closed); });
  if (is_worth_remembering(closed) && seen(open, closed, environment.identity())) return true;
  if (open->kind != closed->kind || open->label != closed->label) return differ(open, closed);
  bool holds = false;
  if (shape_of(open) == Shape::binary) {
    holds = instance_under(binders, as<Binary>(open).first, environment, as<Binary>(closed).first) &&
            instance_under(binders, as<Binary>(open).second, environment, as<Binary>(closed).second);
  } else if (shape_of(open) == Shape::binder) {
    holds = instance_under(binders + 1, as<Binder>(open).body, environment, as<Binder>(closed).body);
  } else {
    holds = instance_under(binders, as<Unary>(open).body, environment, as<Unary>(closed).body);
  }
  return holds || differ(open, closed);
}

[[gnu::always_inline]] inline bool Matcher::parts(Term left, Term right) {
  if (left->kind == Kind::closure || left->kind == Kind::continuation ||
      left->kind == Kind::subcontinuation || left->kind == Kind::vector || left->kind == Kind::record ||
      left->kind == Kind::parameter) {
    return own_values(left, right);
  }
  if (left->kind != right->kind || left->label != right->label) return false;
  switch (shape_of(left)) {
    case Shape::binary:
      return terms(as<Binary>(left).first, as<Binary>(right).first) &&
             terms(as<Binary>(left).second, as<Binary>(right).second);
    case Shape::binder: return terms(as<Binder>(left).body, as<Binder>(right).body);
    case Shape::unary: return terms(as<Unary>(left).body, as<Unary>(right).body);
    case Shape::leaf: break;
  }
  if (left->kind == Kind::pair)
    return terms(as<Pair>(left).car, as<Pair>(right).car) && terms(as<Pair>(left).cdr, as<Pair>(right).cdr);
  return left->kind == Kind::new_prompt || same_atom(left, right);
}

}  // namespace lockstep
