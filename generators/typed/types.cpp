#include "generators/typed/types.hpp"

#include <algorithm>

// Types are drawn only a few levels deep, so these functions need no guard against deep recursion.

namespace lockstep::typed {
namespace {

bool same(const Type* a, const Type* b) { return fits(a, b) && fits(b, a); }

}  // namespace

bool Delimiter::rivals(const Delimiter& other) const {
  if (family != other.family || variable != other.variable) return false;
  return family != Family::handler || key == other.key;
}

bool is_plain(const Type* type) { return type->parts.empty() && is_data(type); }

bool is_data(const Type* type) {
  switch (type->sort) {
    case Sort::integer:
    case Sort::boolean:
    case Sort::string:
    case Sort::symbol:
    case Sort::any: return true;
    case Sort::list:
    case Sort::pair: return std::ranges::all_of(type->parts, is_data);
    case Sort::function:
    case Sort::subcont:
    case Sort::stream:
    case Sort::prompt:
    case Sort::never: return false;
  }
  no_other_case();
}

bool fits(const Type* actual, const Type* wanted) {
  if (actual == wanted || actual->sort == Sort::never) return true;
  if (wanted->sort == Sort::any) return is_data(actual);
  if (actual->sort != wanted->sort || actual->parts.size() != wanted->parts.size()) return false;
  if (actual->sort == Sort::stream || actual->sort == Sort::prompt) return false;
  if (!actual->is_callable()) return std::ranges::equal(actual->parts, wanted->parts, fits);
  const std::size_t arity = actual->arity();
  return std::ranges::equal(wanted->parts.first(arity), actual->parts.first(arity), fits) &&
         fits(actual->last(), wanted->last()) && satisfies(wanted->needs, actual->needs);
}

// The needed delimiters must all be there, in order. Others may lie between them, provided that each has the
// answer type of the needed one whose operators it would stop.
bool satisfies(Context actual, Context needed) {
  while (!needed.empty() && actual.identity() != needed.identity()) {
    if (needed.top().is_undelimited()) {
      needed = needed.rest();
      continue;
    }
    if (actual.empty()) return false;
    for (const Delimiter& delimiter : needed) {
      if (delimiter.is_undelimited() || !actual.top().rivals(delimiter)) continue;
      if (!same(actual.top().answer, delimiter.answer)) return false;
      break;
    }
    if (actual.top().stands_for(needed.top())) needed = needed.rest();
    actual = actual.rest();
  }
  return true;
}

Context nearest(Context context, const Delimiter& wanted) {
  while (!context.empty() && !context.top().stands_for(wanted)) context = context.rest();
  return context;
}

}  // namespace lockstep::typed
