#include "adapters/probe.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "adapters/judge.hpp"
#include "language/parser.hpp"
#include "language/printer.hpp"
#include "support/errors.hpp"

namespace lockstep {
namespace {

struct Sample {
  std::string_view subject;
  std::string_view source;
};

// A sample for each name that `without` takes. A sample is skipped if it needs something found lacking, so
// each uses as little else as it can, and the most needed names come first.
constexpr Sample word_samples[] = {
    {"lambda", "((lambda (x) x) 1)"},
    {"-", "(- 3 1)"},
    {"+", "(+ 1 2)"},
    {"*", "(* 2 3)"},
    {"quotient", "(quotient -7 2)"},
    {"remainder", "(remainder -7 2)"},
    {"add1", "(add1 1)"},
    {"sub1", "(sub1 1)"},
    {"if", "(if 0 1 2)"},
    {"begin", "(begin 1 2)"},
    {"let", "(let ((x 1)) x)"},
    {"let*", "(let* ((x 1) (y x)) y)"},
    {"named-let", "(let loop ((x 1)) x)"},
    {"letrec", "(letrec ((f (lambda (x) x))) (f 1))"},
    {"define", "(define (f x) (define y x) y) (f 1)"},
    {"set!", "((lambda (x) (set! x 2) x) 1)"},
    {"cond", "(cond (1 2) (else 3))"},
    {"when", "(when 1 2)"},
    {"booleans", "#t"},
    {"unless", "((lambda (x) 3) (unless 1 2))"},
    {"and", "(and 1 2)"},
    {"or", "(or 1 2)"},
    {"not", "(not 1)"},
    {"=", "(= 1 1)"},
    {"<", "(< 1 2)"},
    {">", "(> 1 2)"},
    {"<=", "(<= 1 1)"},
    {">=", "(>= 1 2)"},
    {"zero?", "(zero? 0)"},
    {"eq?", "(eq? 1 1)"},
    {"equal?", "(equal? 1 2)"},
    {"strings", "\"a\""},
    {"string-append", "(string-append \"a\" \"b\")"},
    {"number->string", "(number->string 1)"},
    {"symbols", "'a"},
    {"lists", "'(1 2)"},
    {"cons", "(cons 1 2)"},
    {"car", "(car '(1))"},
    {"cdr", "(cdr '(1 2))"},
    {"list", "(list 1 2)"},
    {"null?", "(null? '())"},
    {"pair?", "(pair? 1)"},
    {"void", "(void)"},
    {"display", "(begin (display 1) 2)"},
    {"newline", "(begin (newline) 2)"},
    {"append", "(append '(1) '(2))"},
    {"length", "(length '(1))"},
    {"reverse", "(reverse '(1 2))"},
    {"map", "(map (lambda (x) x) '(1 2))"},
    {"for-each", "(for-each (lambda (x) x) '(1 2))"},
    {"primitives-as-values", "((lambda (f) (f 3 1)) -)"},
    {"large-integers", "(- 9223372036854775807 4611686018427387906)"},
    // Scheme leaves these open, or does not promise them.
    {"map", "(map (lambda (x) (display x) x) '(1 2 3 4 5))"},
    {"define", "(let () (define x 1) (- x 1) (define y x) y)"},
};

/// Implementations may rightly differ here, so a wrong answer means that the thing is lacking.
constexpr std::string_view lacking_if_wrong[] = {"large-integers", "map", "for-each", "strings", "booleans"};

// A minimal use of each dialect's delimiter and operator, to show that they exist.
constexpr Sample dialect_samples[] = {
    {"shift", "(reset (- 5 (shift k (k 1))))"},
    {"levels", "(reset-level 2 (- 5 (shift-level 2 k (k 1))))"},
    {"callcc", "(- 5 (call/cc (lambda (k) (k 1))))"},
    {"exceptions", "(try a (throw a 1) (lambda (x) x))"},
    {"abortive", "((lambda (p) (push-prompt p (abort-to p 1))) (new-prompt))"},
    {"prompts",
     "((lambda (p) (push-prompt p (take-subcont p (lambda (k) (push-subcont k 1))))) (new-prompt))"},
    {"control", "(prompt (- 5 (control k (k 1))))"},
    {"zero", "(reset0 (- 5 (shift0 k (k 1))))"},
};

// Captures that never resume. If one works and its `dialect_samples` entry fails, the
// dialect exists but has a fault.
constexpr Sample capture_samples[] = {
    {"shift", "(reset (shift k 1))"},
    {"levels", "(reset-level 2 (shift-level 2 k 1))"},
    {"callcc", "(call/cc (lambda (k) 1))"},
    {"prompts", "((lambda (p) (push-prompt p (take-subcont p (lambda (k) 1)))) (new-prompt))"},
    {"control", "(prompt (control k 1))"},
    {"zero", "(reset0 (shift0 k 1))"},
};

constexpr Sample control_word_samples[] = {
    {"let/cc", "(let/cc k 1)"},
    {"shift", "(reset (shift k 1))"},
    {"try", "(try a 1 (lambda (x) x))"},
    {"control0", "(prompt0 (control0 k 1))"},
    {"push-delim-subcont",
     "((lambda (p) (push-prompt p (take-subcont p (lambda (k) (push-delim-subcont k 1))))) (new-prompt))"},
};

constexpr std::string_view mixtures[] = {
    "(- 9 (call/cc (lambda (k) (- 5 (reset (- 3 (k 1)))))))",
    "((lambda (r) (if (pair? r) ((car r) 1) r)) (reset (call/cc (lambda (k) (list k)))))",
    "(- (reset (- 9 (call/cc (lambda (k) (reset (k 1)))) (shift j 2))) 1)",
    "(reset (- 5 (try a (shift k (k 1)) (lambda (x) x))))",
    "(- 5 (call/cc (lambda (k) (try a (k 1) (lambda (x) x)))))",
    "(reset0 (- 5 (call/cc (lambda (k) (shift0 j (k 1))))))",
    "(reset-level 2 (- 5 (prompt (control k (shift-level 2 j 1)))))",
    "((lambda (p) (push-prompt p (reset (abort-to p 1)))) (new-prompt))",
};

/// The places where operands can stand. Some compilers choose a different order of evaluation for each.
constexpr Sample order_samples[] = {
    {"the operands of a call", "((lambda (f) (f {1} {2} {3})) (lambda (x y z) 0))"},
    {"the operands of a lambda", "((lambda (x y z) 0) {1} {2} {3})"},
    {"the operands of a primitive", "(- {1} {2})"},
    {"the operands of list", "(list {1} {2} {3})"},
    {"an operator and its operand", "(((lambda (x) (lambda (y) 0)) {1}) {2})"},
    {"the values of a let", "(let ((x {1}) (y {2}) (z {3})) 0)"},
    {"the values of a named let", "(let loop ((x {1}) (y {2})) 0)"},
    {"the values of a letrec", "(letrec ((x {1}) (y (begin {2} x))) y)"},
    {"a variable beside an assignment", "((lambda (x) (- x (begin (set! x 2) 1))) 7)"},
};

/// Ways to make the order of evaluation visible: a wrapper for the program, and the text for operand {n}.
constexpr Sample order_witnesses[] = {
    {"{program}", "(begin (display {n}) {n})"},
    {"(let ((seen 0)) {program} seen)", "(begin (set! seen (+ (* 10 seen) {n})) {n})"},
    {"(reset {program})", "(shift k {n})"},
    {"(call/cc (lambda (k) {program}))", "(k {n})"},
};

constexpr Sample error_samples[] = {
    {"not-a-function", "((lambda (f) (f 1)) 2)"},
    {"bad-argument", "(- 1 (lambda (x) x))"},
    {"arity", "((lambda (f) (f 1 2)) (lambda (x) x))"},
    {"arity", "((lambda (f) (f 1)) (lambda (x y) x))"},
    {"unassigned", "(letrec ((x y) (y 1)) 2)"},
    {"unassigned", "(define (f) y) (define x (f)) (define y 1) x"},
};

bool lists(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::count(names, name) > 0;
}

std::string toml_line(std::string_view key, const std::vector<std::string>& names) {
  constexpr std::size_t widest = 100;
  std::string text = std::string(key) + " = [";
  const std::string indent(text.size(), ' ');
  for (const std::string& name : names) {
    const std::size_t column = text.size() - (text.rfind('\n') + 1);
    if (&name != names.data()) text.append(column + name.size() + 5 > widest ? ",\n" + indent : ", ");
    text.append("\"").append(name).append("\"");
  }
  return text + "]\n";
}

class Prober {
 public:
  Prober(const Adapter& adapter, const std::function<bool()>& interrupted)
      : adapter_(adapter),
        judge_(adapter_, interrupted),
        harness_(reference_harness({})),
        result_{.adapter = adapter.name} {
    adapter_.dialects = {Dialect::pure};
    adapter_.vocabulary = {};
    adapter_.supplied = {};
    adapter_.is_left_to_right = true;
  }

  Probe run() && {
    require_simplest();
    for (const Sample& sample : word_samples) try_word(sample);
    try_dialects();
    try_order();
    try_errors();
    return std::move(result_);
  }

 private:
  enum class Seen : std::uint8_t { not_tried, right, refused, wrong };

  static bool is_amiss(Seen seen) { return seen == Seen::refused || seen == Seen::wrong; }

  Seen attempt(std::string_view subject, std::string_view source) {
    const Program program = parse_program(source);
    if (!adapter_.why_not(program.root()).empty()) return Seen::not_tried;
    harness_.test(program.root());
    const Question question{print(program.root()), reference_run(harness_).outcome};
    const Ruling ruling = judge_.hear(question);
    ++result_.programs;
    last_ = {std::string(subject), question.text, question.expected, ruling.reply};
    if (ruling.agrees()) return Seen::right;
    return ruling.reply.kind == Reply::Kind::value ? Seen::wrong : Seen::refused;
  }

  void require_simplest() {
    if (attempt("integers", "42") == Seen::right) return;
    const bool prints_nothing = adapter_.mode == Adapter::Mode::file &&
                                last_.reply.kind == Reply::Kind::value && last_.reply.value.empty();
    throw JobError(fmt::format(
        "{} does not give 42 for the program 42, but {}{}{}", adapter_.name,
        describe(last_.reply).substr(0, 500),
        prints_nothing ? "; make it print the value, with template = \"(write (let () {program}))\", say"
                       : "",
        last_.reply.errors.empty() ? "" : "; its standard error ends:\n" + last_.reply.errors));
  }

  void lacks(std::string_view word) {
    result_.without.emplace_back(word);
    adapter_.vocabulary.remove(word);
  }

  void try_word(const Sample& sample) {
    const Seen seen = attempt(sample.subject, sample.source);
    if (seen == Seen::wrong && sample.subject == "strings")
      result_.advice.emplace_back("It prints \"a\" as " + last_.reply.value.substr(0, 40) +
                                  ". If the value is printed with display, use write.");
    if (seen == Seen::wrong && sample.subject == "booleans")
      result_.advice.emplace_back("It prints #t as " + last_.reply.value.substr(0, 40) +
                                  ", so booleans are left out.");
    if (seen == Seen::refused ||
        (seen == Seen::wrong && std::ranges::count(lacking_if_wrong, sample.subject) > 0)) {
      lacks(sample.subject);
    } else if (seen == Seen::wrong) {
      result_.wrong.push_back(last_);
    }
  }

  bool can_capture(std::string_view dialect) {
    const Sample* const sample = std::ranges::find(capture_samples, dialect, &Sample::subject);
    return sample != std::end(capture_samples) && attempt(dialect, sample->source) == Seen::right;
  }

  void try_dialects() {
    for (const Sample& sample : dialect_samples) {
      adapter_.dialects.push_back(dialect_named(sample.subject));
      const Seen seen = attempt(sample.subject, sample.source);
      const Probe::Attempt resuming = last_;
      if (seen == Seen::wrong || (seen == Seen::refused && can_capture(sample.subject))) {
        result_.wrong.push_back(resuming);
      } else if (seen != Seen::right) {
        adapter_.dialects.pop_back();
      }
    }
    if (adapter_.dialects.size() == 1) {
      result_.advice.emplace_back("No control operator works, so a check with these lines would test none.");
    }
    for (const Sample& sample : control_word_samples) try_word(sample);
    try_mixtures();
    for (const Dialect dialect : adapter_.dialects) {
      if (dialect != Dialect::pure || adapter_.dialects.size() == 1)
        result_.dialects.emplace_back(info(dialect).name);
    }
    for (const std::string_view source :
         {"(- 5 (shift k (k 1)))", "(- 5 (control k (k 1)))", "(- 5 (shift0 k (k 1)))"}) {
      if (!is_amiss(attempt("a capture at top level", source))) continue;
      result_.advice.push_back(
          fmt::format("It fails on {}. A program stands inside one delimiter: put one around it, in the {}.",
                      source, adapter_.mode == Adapter::Mode::file ? "template" : "server"));
      break;
    }
  }

  void try_mixtures() {
    adapter_.dialects.push_back(Dialect::mixed);
    bool has_mixed = false;
    for (const std::string_view source : mixtures) {
      const Seen seen = attempt("mixed", source);
      has_mixed = has_mixed || seen == Seen::right;
      if (!is_amiss(seen)) continue;
      result_.advice.push_back(fmt::format("The dialects are not mixed, since {} gives {} and not {}.",
                                           source, describe(last_.reply).substr(0, 80),
                                           describe(last_.expected)));
      has_mixed = false;
      break;
    }
    if (!has_mixed) adapter_.dialects.pop_back();
  }

  /// Tries the sample with the first of `order_witnesses` that the implementation has the forms for.
  Seen attempt_order(const Sample& sample) {
    for (const Sample& witness : order_witnesses) {
      std::string source = filled(std::string(witness.subject), "{program}", sample.source);
      for (const std::string n : {"1", "2", "3"})
        source = filled(source, fmt::format("{{{}}}", n), filled(std::string(witness.source), "{n}", n));
      if (const Seen seen = attempt(sample.subject, source); seen != Seen::not_tried) return seen;
    }
    return Seen::not_tried;
  }

  void try_order() {
    std::size_t in_order = 0;
    std::string out_of_order;
    for (const Sample& sample : order_samples) {
      const Seen seen = attempt_order(sample);
      in_order += seen == Seen::right ? 1 : 0;
      if (is_amiss(seen)) out_of_order.append(out_of_order.empty() ? "" : "; ").append(sample.subject);
    }
    result_.is_left_to_right = in_order > 0 && out_of_order.empty();
    result_.order_seen = in_order > 0 ? fmt::format("left to right in all {} places tried", in_order)
                                      : "it has no effect that would show it";
    if (!out_of_order.empty()) result_.order_seen = "not left to right for " + out_of_order;
  }

  void try_errors() {
    for (const Sample& sample : error_samples) {
      if (!lists(result_.unchecked, sample.subject) && is_amiss(attempt(sample.subject, sample.source)))
        result_.unchecked.emplace_back(sample.subject);
    }
  }

  /// The adapter, with what the probe has learnt so far. `judge_` holds a reference to it.
  Adapter adapter_;
  Judge judge_;
  Harness harness_;
  Probe::Attempt last_;
  Probe result_;
};

}  // namespace

std::string Probe::lines() const {
  return toml_line("dialects", dialects) + (without.empty() ? "" : toml_line("without", without)) +
         fmt::format("order = \"{}\"\n", order()) +
         (unchecked.empty() ? "" : toml_line("unchecked", unchecked));
}

Probe probe(const Adapter& adapter, const std::function<bool()>& interrupted) {
  return Prober(adapter, interrupted).run();
}

}  // namespace lockstep
