#include "language/keywords.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "language/scope.hpp"
#include "language/source_text.hpp"

namespace lockstep {
namespace {

/// Other spellings of forms, and words that open no form of their own.
constexpr auto other_keywords = std::to_array<Keyword>({
    {"quote", Form::literal, "(quote datum)", exactly(1)},
    {"λ", Form::lambda, "(λ (name ...) body)", at_least(2)},
    {"letrec*", Form::letrec, "(letrec* ((name expression) ...) body)", at_least(2)},
    {"else", Form::body, info(Form::cond).usage, at_least(0)},
    {"reset-level", Form::reset, "(reset-level level body)", at_least(2), true},
    {"shift-level", Form::shift, "(shift-level level k body)", at_least(3), true},
});

struct Absent {
  std::string_view kind;
  /// Each with a space on both sides.
  std::string_view words;
  std::string_view advice;
};

constexpr std::string_view a_form = "form";
constexpr std::string_view procedure = "procedure";

constexpr auto absent = std::to_array<Absent>({
    {a_form, " do for for* for/list for/fold for/and for/or while ", "use a named let"},
    {a_form, " case match match-lambda match-let ", "use cond"},
    {a_form, " => ", "bind the test's value with let"},
    {a_form, " quasiquote unquote unquote-splicing ", "use quote, list and cons"},
    {a_form,
     " define-syntax define-syntax-rule define-macro let-syntax letrec-syntax syntax-rules syntax-case "
     "syntax ",
     "it has no macros"},
    {a_form, " define-values let-values let*-values letrec-values receive ", "return a list"},
    {a_form, " define-record-type define-struct struct ", "use lists"},
    {a_form, " case-lambda lambda* define* ", "a procedure takes a fixed number of arguments"},
    {a_form, " guard with-handlers ", "use try and throw"},
    {a_form, " let/ec ", "use let/cc"},
    {a_form, " reset-at shift-at prompt-at control-at reset0-at shift0-at prompt0-at control0-at % fcontrol ",
     "use new-prompt, push-prompt and take-subcont"},
    {a_form, " delay delay-force lazy cons-stream stream-cons ", "use a lambda without parameters"},
    {a_form, " require import use use-modules ", "it is skipped at top level only"},
    {a_form,
     " parameterize fluid-let with-continuation-mark begin0 local and-let* cond-expand include module "
     "module+ "
     "provide export library define-library define-module assert time ",
     ""},
    {procedure, " values call-with-values ", "return a list"},
    {procedure, " error raise raise-continuable with-exception-handler catch ", "use try and throw"},
    {procedure, " call/ec call/1cc call-with-escape-continuation ", "use call/cc"},
    {procedure,
     " abort call-with-prompt abort-to-prompt make-prompt-tag call-with-continuation-prompt "
     "abort-current-continuation call-with-composable-continuation make-continuation-prompt-tag ",
     "use new-prompt, push-prompt, abort-to and take-subcont"},
    {procedure, " vector make-vector vector-ref vector-set! vector-length list->vector vector->list ",
     "it has no vectors"},
    {procedure, " set-car! set-cdr! box unbox set-box! make-parameter ", "use a variable and set!"},
    {procedure, " write print printf println displayln writeln format ", "use display and newline"},
    {procedure, " / modulo div mod ", "use quotient and remainder"},
    {procedure, " 1+ 1- -1+ ", "use add1 or sub1"},
    {procedure, " eqv? string=? ", "use eq? or equal?"},
    {procedure, " caar cadr cdar cddr caddr cdddr cadddr first second third rest list-ref list-tail ",
     "use car and cdr"},
    {procedure, " empty? ", "use null?"},
    {"constant", " null empty nil ", "write '()"},
    {"constant", " true false ", "write #t or #f"},
    {procedure,
     " dynamic-wind apply eval force exit read load random gensym abs min max expt sqrt gcd even? odd? "
     "positive? "
     "negative? number? integer? boolean? symbol? string? procedure? list? void? assq assv assoc memq memv "
     "member "
     "filter foldl foldr fold fold-left fold-right reduce andmap ormap append-map sort iota range build-list "
     "list* cons* string-length substring string-ref string->symbol symbol->string string->number "
     "string->list "
     "list->string make-hash hash-ref hash-set! ",
     ""},
});

}  // namespace

std::span<const Keyword> keywords() {
  static const std::vector<Keyword> all = [] {
    std::vector<Keyword> words;
    for (const FormInfo& row : form_table) {
      // A word that opens two forms stands for the first, whose parser tells them apart.
      const bool is_new = std::ranges::find(words, row.keyword, &Keyword::word) == words.end();
      if (!row.keyword.empty() && is_new) words.push_back({row.keyword, row.form, row.usage, row.operands});
    }
    words.insert(words.end(), other_keywords.begin(), other_keywords.end());
    return words;
  }();
  return all;
}

const Keyword* find_keyword(Name word) {
  static const Scope<Keyword> by_word = [] {
    Scope<Keyword> all;
    for (const Keyword& row : keywords()) all.bind(Name(row.word), row);
    return all;
  }();
  return by_word.find(word);
}

bool is_import_word(std::string_view word) {
  return word == "require" || word == "import" || word == "use" || word == "use-modules";
}

std::optional<std::string> why_absent(std::string_view word) {
  const std::string spaced = " " + std::string(word) + " ";
  for (const Absent& row : absent) {
    if (row.words.find(spaced) == std::string_view::npos) continue;
    std::string message =
        "the Scheme " + std::string(row.kind) + " " + cited(word) + " is not in the language";
    if (!row.advice.empty()) message.append("; ").append(row.advice);
    return message;
  }
  return std::nullopt;
}

}  // namespace lockstep
