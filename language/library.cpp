#include "language/library.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "language/builtins.hpp"
#include "language/parser.hpp"
#include "language/parser_variants.hpp"

namespace lockstep {
namespace {

struct Definition {
  Builtin function;
  std::string_view parameters;
  std::string_view guards;
  std::string_view body;
};

// None mutates, so a continuation may re-enter any of them.
constexpr auto library_definitions = std::to_array<Definition>({
    {Builtin::append, "(xs ys)", "(%list xs)",
     "(let loop ((xs xs)) (if (null? xs) ys (cons (car xs) (loop (cdr xs)))))"},
    {Builtin::length, "(xs)", "(%list xs)", "(let loop ((xs xs)) (if (null? xs) 0 (+ 1 (loop (cdr xs)))))"},
    {Builtin::reverse, "(xs)", "(%list xs)",
     "(let loop ((xs xs) (done '())) (if (null? xs) done (loop (cdr xs) (cons (car xs) done))))"},
    {Builtin::map, "(f xs)", "(%unary f) (%list xs)",
     "(let loop ((xs xs)) (if (null? xs) '() (let ((y (f (car xs)))) (cons y (loop (cdr xs))))))"},
    {Builtin::for_each, "(f xs)", "(%unary f) (%list xs)",
     "(let loop ((xs xs)) (if (null? xs) (void) (begin (f (car xs)) (loop (cdr xs)))))"},
});

constexpr std::size_t position(Builtin function) {
  return static_cast<std::size_t>(std::ranges::find(library_definitions, function, &Definition::function) -
                                  library_definitions.begin());
}

static_assert(Builtins::where([](Builtin builtin) {
                return position(builtin) < library_definitions.size();
              }) == builtins_from(Origin::library),
              "each library function needs its definition");

std::vector<Program> parse_all(bool guarded) {
  std::vector<Program> programs;
  for (const Definition& definition : library_definitions) {
    std::string text = "(lambda ";
    text.append(definition.parameters).append(guarded ? definition.guards : "").append(definition.body);
    programs.push_back(parse_library(text + ")"));
  }
  return programs;
}

}  // namespace

const Expr& library_definition(Builtin function) {
  static const std::vector<Program> programs = parse_all(false);
  return programs.at(position(function)).root();
}

const Expr& guarded_library_definition(Builtin function) {
  static const std::vector<Program> programs = parse_all(true);
  return programs.at(position(function)).root();
}

}  // namespace lockstep
