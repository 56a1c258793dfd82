#include <fmt/format.h>

#include "language/printer.hpp"
#include "reports/text.hpp"

namespace lockstep {

std::string to_text(const equivalence::Result& result, TextStyle style) {
  Page page(style);
  std::string dialects;
  for (const Dialect dialect : result.dialects)
    dialects.append(dialects.empty() ? "" : ",").append(info(dialect).name);
  const std::string search =
      fmt::format("{}, {:.2f} s, seed {}, dialect {}", count_of(result.contexts, "context"), result.seconds,
                  result.seed, dialects);
  if (result.distinction) {
    page.add(Line("This context tells the terms apart:"));
    page.add();
    page.add_text(pretty_print(result.distinction->context.root(), style.width - 4), 4, Ink::strong);
    page.add();
    const auto row = [&](std::string_view label, const Outcome& outcome) {
      return Lines{{label}, {shortened(describe(outcome), 2 * style.width), Ink::strong}};
    };
    const auto& [first, second] = result.distinction->outcomes;
    page.add_table(std::array{row("with the first term", first), row("with the second term", second)}, "ll");
    page.add();
    page.add_paragraph(Line("DISTINGUISHED  ", Ink::bad), "after " + search);
  } else if (result.compared == 0) {
    page.add_paragraph(Line("UNDECIDED  ", Ink::warning),
                       "no context ran both terms to an end, in " + search);
  } else {
    page.add_paragraph(Line("NOT DISTINGUISHED  ", Ink::good), "in " + search);
    page.add(Line(
        fmt::format("{} of them ran both terms to an end. This is no proof that the terms are equivalent.",
                    with_commas(result.compared))));
  }
  return page.text();
}

}  // namespace lockstep
