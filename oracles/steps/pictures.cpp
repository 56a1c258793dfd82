#include "oracles/steps/pictures.hpp"

#include "language/printer.hpp"
#include "language/write_value.hpp"
#include "oracles/steps/difference.hpp"
#include "support/unicode.hpp"
#include "support/wording.hpp"

namespace lockstep::steps {
namespace {

constexpr std::size_t longest_text = 1500;
constexpr std::size_t longest_meaning = 120;

/// Keeps a piece round the start of the mark.
Snapshot::Item bounded(Snapshot::Item item) {
  if (item.text.size() > longest_text && item.mark_begin > longest_text / 2) {
    constexpr std::string_view gap = "…";
    std::size_t cut = item.mark_begin - longest_text / 2;
    while (cut < item.mark_begin && is_continuation_byte(item.text[cut])) ++cut;
    item = {std::string(gap) + item.text.substr(cut), item.mark_begin - cut + gap.size(),
            item.mark_end - cut + gap.size()};
  }
  item.text = shortened(item.text, longest_text);
  item.mark_end = std::min(item.mark_end, item.text.size());
  return item;
}

void add_register(Snapshot& picture, std::string name, Snapshot::Item item) {
  picture.registers.push_back({.name = std::move(name), .items = {bounded(std::move(item))}});
}

/// The machine's own text. It has a mark only if Lockstep would have printed it just so.
Snapshot::Item text_of(const SeenState& state, const Expr* expected) {
  const std::optional<Path> path = expected != nullptr && state.program
                                       ? first_difference(*expected, state.program->root())
                                       : std::nullopt;
  Snapshot::Item marked = path ? marked_at(state.program->root(), *path) : Snapshot::Item{};
  return marked.text == state.text ? marked : Snapshot::Item{std::string(state.text)};
}

}  // namespace

Snapshot picture_of(const ReportedStep& step, const SeenState* state, const SeenState* before,
                    const Expr* expected) {
  Snapshot picture;
  if (before != nullptr) add_register(picture, "before", {std::string(before->text)});
  if (before != nullptr && before->meaning) add_register(picture, "meant", {in_words(*before->meaning)});
  if (state != nullptr) add_register(picture, "state", text_of(*state, expected));
  if (state != nullptr && state->meaning) add_register(picture, "means", {in_words(*state->meaning)});
  if (step.written > 0) add_register(picture, "written", {count_of(step.written, "byte")});
  if (!step.show.empty()) add_register(picture, "show", {step.show});
  return picture;
}

StepSnapshot snapshot_of(const Reduction& reached, std::uint64_t reductions, const Expr* given) {
  StepSnapshot snapshot{std::string(semantics_name), std::string(reached.rule), reductions};
  const std::optional<Path> path = given != nullptr ? first_difference(*reached.term, *given) : std::nullopt;
  add_register(snapshot.configuration, "term",
               path ? marked_at(*reached.term, *path) : Snapshot::Item{print(*reached.term)});
  return snapshot;
}

std::string in_words(const Outcome& meaning) {
  if (!meaning.decided()) return "no end in sight";
  std::string ending = meaning.ending() == Ending::value
                           ? shortened(meaning.value, longest_meaning)
                           : "an error (" + std::string(name_of(meaning.reason)) + ")";
  if (meaning.output.empty()) return ending;
  return ending + ", after writing " + shortened(string_literal(meaning.output), longest_meaning);
}

}  // namespace lockstep::steps
