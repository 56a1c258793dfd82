#include "generators/cps_terms.hpp"

#include <string>

#include "generators/literals.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {
namespace {

/// Simple types keep a term running long enough to use its continuations, and make it end.
enum class CpsType : std::uint8_t {
  number,
  step,         ///< number → number
  from_step,    ///< step → number
  to_step,      ///< number → step
  transformer,  ///< step → step
  nothing,      ///< what `display` gives
};

class CpsTerms {
 public:
  CpsTerms(Arena& arena, Choices& choices, const Recipe& recipe)
      : syntax_(arena),
        choices_(choices),
        words_(recipe.vocabulary),
        is_unary_(recipe.vocabulary.unary),
        capture_size_(words_.has(Form::let_cc) ? 1 : 2),
        let_size_(words_.has(Form::let) ? 1 : 2),
        out_of_turn_(choices.between(10, 50)) {}

  bool can_make(std::uint32_t size) const {
    const bool can_capture =
        words_.has(Form::let_cc) || (words_.has(Form::builtin_call) && words_.has(Builtin::call_cc));
    return can_capture && words_.forms.includes({Form::literal, Form::variable, Form::lambda, Form::call}) &&
           size >= capture_size_ + least_serious(number);
  }

  /// λk.e, for a k that takes this type.
  const Expr* with_continuation(CpsType type, std::uint32_t size) {
    const Name k = fresh('k');
    continuations_.push_back({k, type});
    const Expr* const body = serious(size - capture_size_);
    continuations_.pop_back();
    if (words_.has(Form::let_cc)) return syntax_.form(Form::let_cc, {k}, {body});
    return syntax_.call(Builtin::call_cc, {syntax_.form(Form::lambda, {k}, {body})});
  }

 private:
  using enum CpsType;

  struct Typed {
    Name name;
    CpsType type;
  };

  static CpsType parameter_of(CpsType f) { return f == from_step || f == transformer ? step : number; }
  static CpsType result_of(CpsType f) { return f == to_step || f == transformer ? step : number; }

  // The fewest nodes in which a term of the type can be made, whatever is in scope.
  std::uint32_t least_trivial(CpsType type) const {
    return type == number ? 1 : 1 + capture_size_ + least_serious(result_of(type));
  }
  std::uint32_t least_serious(CpsType type) const { return 2 + least_trivial(type); }
  std::uint32_t least_call(CpsType type) const { return 2 + least_trivial(type == number ? step : to_step); }

  Name fresh(char stem) { return Name(syntax_.arena().copy(stem + std::to_string(++names_))); }

  /// A random candidate whose type `suits`, with later candidates likelier. Null if none suits.
  template <class Suits>
  const Typed* pick(std::span<const Typed> among, Suits suits) {
    const Typed* chosen = nullptr;
    for (const Typed& candidate : among) {
      if (suits(candidate.type) && (chosen == nullptr || choices_.percent(55))) chosen = &candidate;
    }
    return chosen;
  }

  /// A binding takes a share of what is left, so the nesting is logarithmic in the size.
  const Expr* serious(std::uint32_t size) {
    const std::uint32_t reserved = let_size_ + least_serious(continuations_.back().type);
    if (size < reserved + 2 || choices_.one_in(size > 16 ? 10 : 3)) return ending(size);
    const std::uint32_t room = size - reserved;
    const std::uint32_t share =
        choices_.one_in(4) ? std::min(room, 3U) : choices_.between(room / 2, room - room / 8);
    CpsType type = share >= least_call(step) && !choices_.one_in(4) ? step : number;
    const Expr* bound = nullptr;
    if (choices_.one_in(8)) {
      type = choices_.among({number, step, from_step, to_step, transformer});
      if (least_trivial(type) > share) type = number;
      bound = trivial(type, share);
    } else if (share >= 2 && has_primitive(Builtin::display) && choices_.one_in(10)) {
      type = nothing;
      bound = syntax_.call(Builtin::display, {trivial(number, 1)});
    } else {
      bound = call(type, share);
    }
    const Name v = fresh('v');
    variables_.push_back({v, type});
    const Expr* const rest = serious(size - let_size_ - bound->size);
    variables_.pop_back();
    if (words_.has(Form::let)) return syntax_.form(Form::let, {v}, {bound, rest});
    return syntax_.form(Form::call, {syntax_.form(Form::lambda, {v}, {rest}), bound});
  }

  /// k t, or t t k.
  const Expr* ending(std::uint32_t size) {
    const auto fits = [&](CpsType type) { return least_serious(type) <= size; };
    const std::span<const Typed> outer = std::span(continuations_).first(continuations_.size() - 1);
    const Typed* const other = choices_.percent(out_of_turn_) ? pick(outer, fits) : nullptr;
    const Typed k = other != nullptr ? *other : continuations_.back();
    const bool calls = choices_.percent(k.type == number ? 85 : 30);
    const Expr* const given = calls ? call(k.type, size - 2) : trivial(k.type, size - 2);
    return syntax_.form(Form::call, {syntax_.variable(k.name), given});
  }

  /// t t, or a trivial term if there is no room for a call.
  const Expr* call(CpsType type, std::uint32_t size) {
    const auto suits = [&](CpsType f) {
      return f != number && f != nothing && result_of(f) == type &&
             2 + least_trivial(parameter_of(f)) <= size;
    };
    const bool fits_function = size >= least_call(type);
    if (const Typed* const known =
            !fits_function || choices_.percent(50) ? pick(variables_, suits) : nullptr) {
      const Typed f = *known;
      return syntax_.form(Form::call, {syntax_.variable(f.name), trivial(parameter_of(f.type), size - 2)});
    }
    if (!fits_function) return type == number ? arithmetic(size) : trivial(type, size);
    const bool takes_step = size >= least_call(type) + least_trivial(step) && choices_.one_in(3);
    const CpsType f = type == number ? (takes_step ? from_step : step) : (takes_step ? transformer : to_step);
    const std::uint32_t most = size - 1 - least_trivial(parameter_of(f));
    const Expr* const callee = function(f, takes_step ? choices_.between(least_trivial(f), most) : most);
    return syntax_.form(Form::call, {callee, trivial(parameter_of(f), size - 1 - callee->size)});
  }

  bool has_primitive(Builtin builtin) const { return words_.has(Form::builtin_call) && words_.has(builtin); }

  const Expr* arithmetic(std::uint32_t size) {
    const Builtin builtin = choices_.among({Builtin::add1, Builtin::add, Builtin::subtract});
    const bool is_binary = builtin != Builtin::add1;
    if (!has_primitive(builtin) || size < (is_binary ? 3 : 2) || (is_binary && is_unary_))
      return trivial(number, size);
    return is_binary ? syntax_.call(builtin, {trivial(number, 1), trivial(number, 1)})
                     : syntax_.call(builtin, {trivial(number, 1)});
  }

  /// Now and then a variable of any type, so that errors and endless runs occur too.
  const Expr* trivial(CpsType type, std::uint32_t size) {
    const bool any_type = choices_.one_in(100);
    const bool prefers_variable = choices_.percent(type == number                   ? 70
                                                   : size > 2 * least_trivial(type) ? 15
                                                                                    : 50);
    const auto suits = [&](CpsType other) { return any_type || other == type; };
    if (const Typed* const x = prefers_variable ? pick(variables_, suits) : nullptr)
      return syntax_.variable(x->name);
    return type == number ? syntax_.literal(draw_integer(syntax_.arena(), choices_, {}))
                          : function(type, size);
  }

  const Expr* function(CpsType type, std::uint32_t size) {
    const Name x = fresh('x');
    variables_.push_back({x, parameter_of(type)});
    const std::uint32_t least = least_trivial(type) - 1;
    // Large functions are cut down, or a term could nest as deep as it is large.
    const std::uint32_t inside = size > 200 ? std::max(least, size / 2) : size - 1;
    const Expr* const body = with_continuation(result_of(type), inside);
    variables_.pop_back();
    return syntax_.form(Form::lambda, {x}, {body});
  }

  Syntax syntax_;
  Choices& choices_;
  Vocabulary words_;
  bool is_unary_;
  std::uint32_t capture_size_;
  std::uint32_t let_size_;
  /// How many chains in a hundred end in a k other than their own.
  std::uint32_t out_of_turn_;
  std::vector<Typed> variables_;
  std::vector<Typed> continuations_;
  std::uint32_t names_ = 0;
};

}  // namespace

const Expr* cps_program(Arena& arena, Choices& choices, const Recipe& recipe) {
  CpsTerms terms(arena, choices, recipe);
  if (!terms.can_make(recipe.size)) return scoped_program(arena, choices, recipe);
  return terms.with_continuation(CpsType::number, recipe.size);
}

}  // namespace lockstep
