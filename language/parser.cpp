#include "language/parser.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "language/cond_clauses.hpp"
#include "language/dialect.hpp"
#include "language/parser_variants.hpp"
#include "language/reader.hpp"
#include "language/resolver.hpp"
#include "language/syntax_builder.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

using Data = std::span<const Datum>;
using ExprList = std::vector<const Expr*>;

/// A part of a body, before what is inside it has been looked at.
struct Item {
  const Datum* datum;
  std::optional<Name> defined;
};

class Parser {
 public:
  Parser(const SourceText& source, Resolver& names, Arena& arena)
      : source_(source), names_(names), syntax_(arena) {}

  const Expr* program(Data data) {
    std::vector<Item> items = items_of(data);
    std::erase_if(items, [&](const Item& item) { return is_import(*item.datum); });
    if (items.empty()) source_.fail(0, "the program is empty: it needs at least one expression");
    const Expr* const root = body_of(items, "the program");
    if (first_zero_ != nullptr && first_delimited_ != nullptr) refuse_mixture();
    return root;
  }

 private:
  bool is_import(const Datum& datum) const {
    return datum.has_head() && is_import_word(datum.items[0].text) && !names_.is_bound(datum.items[0]);
  }

  const Keyword* head_keyword(const Datum& datum) const {
    return datum.has_head() ? names_.keyword(datum.items[0]) : nullptr;
  }

  [[noreturn]] void malformed(const Datum& where, const Keyword& word) const {
    if (where.type == Datum::Type::foreign) refuse(source_, where);
    source_.fail(where.place, fmt::format("malformed {}: it is written {}", word.word, word.usage));
  }

  Data operands_of(const Datum& form, const Keyword& word) const {
    if (!word.operands.allows(form.items.size() - 1)) malformed(form, word);
    return form.items.subspan(1);
  }

  // Bodies

  const Expr* body(Data data) {
    const std::size_t outside = names_.mark();
    const std::vector<Item> items = items_of(data);
    if (items.empty()) source_.fail(data.back().place, "a body must end in an expression");
    const Expr* const result = body_of(items, "a body");
    names_.leave(outside);
    return result;
  }

  /// Binds what the body defines, since that is in scope throughout.
  std::vector<Item> items_of(Data data) {
    std::vector<Item> items;
    gather(data, names_.mark(), items);
    return items;
  }

  /// Adds the items of a body, and returns whether it had anything but expressions. Only
  /// such a `begin` is spliced.
  bool gather(Data data, std::size_t group, std::vector<Item>& items) {
    if (stack_is_low()) return on_fresh_stack([&] { return gather(data, group, items); });
    bool splices = data.empty();
    for (const Datum& datum : data) {
      const Keyword* const word = head_keyword(datum);
      const std::size_t count = items.size();
      if (word != nullptr && word->form == Form::define) {
        items.push_back({&datum, names_.bind(defined_name(datum, *word), group, "definition")});
        splices = true;
      } else if (word != nullptr && word->form == Form::begin &&
                 gather(datum.items.subspan(1), group, items)) {
        splices = true;
      } else {
        items.resize(count);
        items.push_back({&datum, std::nullopt});
      }
    }
    return splices;
  }

  const Datum& defined_name(const Datum& form, const Keyword& word) const {
    const Data operands = operands_of(form, word);
    const Datum& target = operands[0];
    if (target.items.empty()) {
      if (operands.size() > 2) malformed(form, word);
      return target;
    }
    if (!target.items[0].items.empty()) {
      source_.fail(target.place, "a curried define is not in the language; return a lambda");
    }
    return target.items[0];
  }

  const Expr* body_of(std::span<const Item> items, std::string_view whole) {
    ExprList children;
    children.reserve(items.size());
    for (const Item& item : items) {
      children.push_back(item.defined ? definition(*item.defined, item.datum->items.subspan(1))
                                      : expression(*item.datum));
    }
    if (items.back().defined) {
      source_.fail(items.back().datum->place,
                   fmt::format("{} must end in an expression, not a definition", whole));
    }
    return syntax_.form(Form::body, children);
  }

  const Expr* definition(Name name, Data operands) {
    if (stack_is_low()) return on_fresh_stack([&] { return definition(name, operands); });
    const Datum& target = operands[0];
    const Expr* const value =
        target.is_symbol() ? expression(operands[1]) : lambda(target, 1, operands.subspan(1));
    return syntax_.form(Form::define, {name}, {value});
  }

  // Expressions

  const Expr* expression(const Datum& datum) {
    if (stack_is_low()) return on_fresh_stack([&] { return expression(datum); });
    if (datum.is_symbol()) return names_.reference(datum);
    if (datum.type == Datum::Type::dotted_list) source_.fail(datum.place, "a dotted list must be quoted");
    if (!datum.is_list()) return literal(datum);
    if (datum.items.empty())
      source_.fail(datum.place, "() is not an expression; the empty list is written '()");
    if (const Keyword* const word = head_keyword(datum)) return special_form(datum, *word);
    ExprList children;
    children.reserve(datum.items.size());
    for (const Datum& item : datum.items) children.push_back(expression(item));
    return syntax_.form(Form::call, children);
  }

  const Expr* literal(const Datum& datum) const {
    return syntax_.literal(to_value(source_, syntax_.arena(), datum));
  }

  const Expr* special_form(const Datum& form, const Keyword& word) {
    const Data operands = operands_of(form, word);
    if (word.form == Form::literal) return literal(operands[0]);
    if (word.form == Form::body) source_.fail(form.place, "'else' belongs in the last clause of a cond");
    if (word.form == Form::cond) return cond(operands, word);
    switch (info(word.form).names) {
      case NameRole::none:
      case NameRole::tag:
      case NameRole::continuation: return regular_form(form, word);
      case NameRole::use:
        return syntax_.form(word.form, {names_.assigned(operands[0])}, {expression(operands[1])});
      case NameRole::defined: source_.fail(form.place, "a definition cannot stand where an expression must");
      case NameRole::parameters: return lambda(operands[0], 0, operands.subspan(1));
      case NameRole::parallel:
      case NameRole::sequential:
      case NameRole::recursive:
      case NameRole::loop: return let(form, word);
    }
    no_other_case();
  }

  /// (keyword [level] [name] expression… [body]), as its row in the table of forms says.
  const Expr* regular_form(const Datum& form, const Keyword& word) {
    const FormInfo& row = info(word.form);
    const std::size_t outside = names_.mark();
    std::size_t next = 1;
    const unsigned level = word.takes_level ? level_of(form.items[next++]) : 1;

    std::vector<Name> names;
    if (row.names != NameRole::none) {
      const Datum& name = form.items[next++];
      if (!name.is_symbol())
        source_.fail(name.place,
                     fmt::format("expected a bare name here: {} is written {}", word.word, word.usage));
      names.push_back(row.names == NameRole::tag ? Name(syntax_.arena().copy(name.text))
                                                 : names_.bind(name, outside, "continuation"));
    }

    // The shortest way to write the form has a body of one expression, which comes last.
    const bool has_body = row.children == Children::body_last;
    ExprList children;
    while (next < (has_body ? word.operands.least : form.items.size()))
      children.push_back(expression(form.items[next++]));
    if (has_body) children.push_back(body(form.items.subspan(next)));
    names_.leave(outside);
    const Expr* const result = syntax_.form(word.form, names, children, level);
    note_features(form, own_features(*result));
    return result;
  }

  unsigned level_of(const Datum& datum) const {
    if (datum.type != Datum::Type::integer || datum.number < 1 || datum.number > highest_level) {
      source_.fail(datum.place, fmt::format("the level must be an integer from 1 to {}", highest_level));
    }
    return static_cast<unsigned>(datum.number);
  }

  /// The parameters are the items of `list` from `first` on.
  const Expr* lambda(const Datum& list, std::size_t first, Data body_data) {
    if (list.is_symbol() || list.type == Datum::Type::dotted_list) {
      source_.fail(list.is_symbol() ? list.place : list.items.back().place,
                   "rest arguments are not in the language; a procedure takes a fixed list of parameters");
    }
    if (!list.is_list()) source_.fail(list.place, "expected a list of parameters");
    const std::size_t outside = names_.mark();
    std::vector<Name> parameters;
    for (const Datum& parameter : list.items.subspan(first)) {
      if (parameter.has_head()) source_.fail(parameter.place, "optional arguments are not in the language");
      parameters.push_back(names_.bind(parameter, outside, "parameter"));
    }
    const Expr* const result = syntax_.form(Form::lambda, parameters, {body(body_data)});
    names_.leave(outside);
    return result;
  }

  const Expr* let(const Datum& form, const Keyword& word) {
    const bool is_named = word.form == Form::let && form.items[1].is_symbol();
    const Data operands = form.items.subspan(is_named ? 2 : 1);
    if (operands.size() < 2) malformed(form, word);
    if (!operands[0].is_list()) malformed(operands[0], word);
    const Data bindings = operands[0].items;
    for (const Datum& binding : bindings) {
      if (!binding.is_list() || binding.items.size() != 2) malformed(binding, word);
    }

    const std::size_t outside = names_.mark();
    std::vector<Name> names;
    ExprList children;
    const auto bind_all = [&] {
      const std::size_t group = names_.mark();
      for (const Datum& binding : bindings) names.push_back(names_.bind(binding.items[0], group, "variable"));
    };
    if (word.form == Form::letrec) bind_all();
    for (const Datum& binding : bindings) {
      children.push_back(expression(binding.items[1]));
      if (word.form == Form::let_star)
        names.push_back(names_.bind(binding.items[0], names_.mark(), "variable"));
    }
    if (is_named) names.push_back(names_.bind(form.items[1], outside, "loop"));
    if (word.form == Form::let) bind_all();
    children.push_back(body(operands.subspan(1)));
    names_.leave(outside);
    return syntax_.form(is_named ? Form::named_let : word.form, names, children);
  }

  const Expr* cond(Data data, const Keyword& word) {
    std::vector<CondClause> clauses;
    const Expr* otherwise = nullptr;
    for (const Datum& clause : data) {
      if (!clause.is_list() || clause.items.empty()) malformed(clause, word);
      const Data rest = clause.items.subspan(1);
      if (const Keyword* const head = head_keyword(clause); head == nullptr || head->word != "else") {
        clauses.push_back({expression(clause.items[0]), rest.empty() ? nullptr : body(rest)});
        continue;
      }
      if (&clause != &data.back()) source_.fail(clause.place, "the else clause must be the last of its cond");
      if (rest.empty()) malformed(clause, word);
      otherwise = body(rest);
    }
    return make_cond(syntax_, clauses, otherwise);
  }

  // The refused mixture

  void note_features(const Datum& form, Features features) {
    const auto keep_first = [&](const Datum*& first) {
      if (first == nullptr || form.place < first->place) first = &form;
    };
    if (features.meets(feature::zero)) keep_first(first_zero_);
    if (is_refused_mixture(features | feature::zero)) keep_first(first_delimited_);
  }

  [[noreturn]] void refuse_mixture() const {
    const auto [earlier, later] = std::minmax(
        first_zero_, first_delimited_, [](const Datum* a, const Datum* b) { return a->place < b->place; });
    const std::string other = cited(earlier->items[0].text);
    source_.fail(later->place,
                 fmt::format("{} cannot be mixed with {}: Scheme systems disagree on what that means",
                             cited(later->items[0].text), other),
                 earlier->place, other + " is used here");
  }

  const SourceText& source_;
  Resolver& names_;
  Syntax syntax_;
  const Datum* first_zero_ = nullptr;
  const Datum* first_delimited_ = nullptr;
};

OpenTerm parse_data(const SourceText& source, Data data, OtherNames other_names) {
  auto arena = std::make_shared<Arena>();
  Resolver names(source, data, *arena, other_names);
  const Expr* const root = Parser(source, names, *arena).program(data);
  return {Program(std::move(arena), root), names.free_variables()};
}

OpenTerm parse_bytes(std::string_view bytes, std::string_view origin, OtherNames other_names) {
  const SourceText source(bytes, origin);
  Arena scratch;
  return parse_data(source, read_data(source, scratch).data, other_names);
}

}  // namespace

Program parse_program(std::string_view bytes, std::string_view origin) {
  return parse_bytes(bytes, origin, OtherNames::refused).program;
}

Program parse_program(const SourceText& source, std::span<const Datum> data) {
  return parse_data(source, data, OtherNames::refused).program;
}

Program parse_library(std::string_view text) {
  return parse_bytes(text, "<library>", OtherNames::internal_builtins).program;
}

OpenTerm parse_open_term(std::string_view bytes, std::string_view origin) {
  return parse_bytes(bytes, origin, OtherNames::free_variables);
}

}  // namespace lockstep
