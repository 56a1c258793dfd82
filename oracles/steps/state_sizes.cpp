#include "oracles/steps/state_sizes.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "generators/bindings.hpp"
#include "oracles/shapes/source_watch.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep::steps {
namespace {

constexpr unsigned bytes_in_a_node = 8;
/// The lambda, the reset and the variable round a captured context.
constexpr double nodes_round_a_context = 3;

/// Measures the terms that values and stacks would be read back as, without making them.
class Scales {
 public:
  double size_of(const source::State& state) {
    return size_of(state.stack) +
           (state.expr != nullptr ? size_of(*state.expr, state.environment) : size_of(state.value));
  }

  double size_of(Value value) {
    if (stack_is_low()) return on_fresh_stack([&] { return size_of(value); });
    if (value == nullptr) return 1;
    // A recursive function meets itself as one variable.
    const auto [known, is_new] = sizes_.try_emplace(value, 1);
    if (!is_new) return known->second;
    const double size = size_of_new(value);
    return sizes_[value] = size;
  }

 private:
  double size_of_new(Value value) {
    if (value->kind == Kind::pair) return 1 + size_of(as<Pair>(value).car) + size_of(as<Pair>(value).cdr);
    if (value->kind == Kind::string || value->kind == Kind::symbol)
      return 1 + static_cast<double>(as<Text>(value).text.size()) / bytes_in_a_node;
    if (value->kind == Kind::continuation)
      return nodes_round_a_context + size_of(as<source::Continuation>(value).frames);
    if (value->kind == Kind::subcontinuation) return size_of(as<source::Subcontinuation>(value).frames);
    if (value->kind != Kind::closure) return 1;
    const auto& closure = as<source::Closure>(value);
    NameSet bound;
    for (const Name& parameter : closure.parameters) bound.bind(parameter);
    return 1 + size_of(*closure.body, closure.environment, bound);
  }

  double size_of(source::Frames frames) {
    std::vector<source::Frames> unmeasured;
    for (; !frames.empty() && !sizes_.contains(frames.identity()); frames = frames.rest())
      unmeasured.push_back(frames);
    double size = frames.empty() ? 0 : sizes_[frames.identity()];
    for (; !unmeasured.empty(); unmeasured.pop_back()) {
      size += size_of(unmeasured.back().top());
      sizes_[unmeasured.back().identity()] = size;
    }
    return size;
  }

  double size_of(const source::Frame& frame) {
    double size = 1;
    for (const Value value : frame.values) size += size_of(value);
    for (const Value value : {frame.held, frame.items}) size += value != nullptr ? size_of(value) : 0;
    if (frame.kind != source::Frame::Kind::form && frame.kind != source::Frame::Kind::handler) return size;
    NameSet bound;
    return size + size_of_children(*frame.form, frame.hole + 1, frame.environment, bound);
  }

  double size_of(const Expr& expr, source::Environment environment) {
    NameSet bound;
    return size_of(expr, environment, bound);
  }

  double size_of(const Expr& expr, source::Environment environment, NameSet& bound) {
    if (stack_is_low()) return on_fresh_stack([&] { return size_of(expr, environment, bound); });
    if (expr.form == Form::literal) return size_of(expr.literal);
    if (expr.form == Form::variable && bound.find(expr.name()) == nullptr)
      return size_of(value_of(expr.name(), environment));
    std::size_t spelling = 0;
    for (const Name& name : expr.names) spelling += name.text().size() / bytes_in_a_node;
    return static_cast<double>(1 + spelling) + size_of_children(expr, 0, environment, bound);
  }

  double size_of_children(const Expr& expr, std::size_t first, source::Environment environment,
                          NameSet& bound) {
    const std::size_t outside = bound.size();
    double size = 0;
    for (std::size_t i = first; i < expr.children.size(); ++i) {
      bind_at_child(expr, i, [&](Name name, const Expr* /*value*/) { bound.bind(name); });
      size += size_of(expr.child(i), environment, bound);
    }
    bound.truncate(outside);
    return size;
  }

  static Value value_of(Name name, source::Environment environment) {
    for (; environment != nullptr; environment = environment->outer) {
      const auto found = std::ranges::find(environment->names, name);
      if (found != environment->names.end())
        return environment->values[static_cast<std::size_t>(found - environment->names.begin())];
    }
    return nullptr;
  }

  /// By value, and by stack.
  std::unordered_map<const void*, double> sizes_;
};

}  // namespace

StateSizes state_sizes_of(const Expr& program, Runtime& run, const Limits& limits) {
  Scales scales;
  StateSizes sizes;
  // What has been assigned stands in definitions on top, and a machine need never drop them.
  double assigned = 0;
  watch_source(run, limits, program, [&](const SourceStep& step) {
    if (step.rule == source::Rule::assign || step.rule == source::Rule::initialise)
      assigned += 1 + scales.size_of(step.before.value);
    const double size = assigned + scales.size_of(step.before);
    sizes.largest = std::max(sizes.largest, size);
    sizes.total += size;
  });
  return sizes;
}

}  // namespace lockstep::steps
