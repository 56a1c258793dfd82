#include "adapters/notation.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/format.h>

#include "adapters/reply.hpp"
#include "support/unicode.hpp"

namespace lockstep {
namespace {

constexpr std::size_t longest_spelling = 20'000;
constexpr std::string_view void_words[] = {"void", "unspecified", "undefined", "undef",
                                           "unit", "none",        "nil",       "nothing"};
constexpr std::string_view procedure_words[] = {"proc", "fun",  "fn",      "clos",     "lambda",
                                                "cont", "prim", "builtin", "compound", "compiled"};

bool is_letter(char character) { return std::isalpha(static_cast<unsigned char>(character)) != 0; }

/// The spelling up to the end of its first run of letters: `#<procedure` for `#<procedure:f>`.
std::string_view lead_of(std::string_view spelling) {
  const auto word = std::ranges::find_if(spelling, is_letter);
  return {spelling.begin(), std::find_if_not(word, spelling.end(), is_letter)};
}

std::string first_word_of(std::string_view spelling) {
  const std::string_view lead = lead_of(spelling);
  return ascii_lower_case({std::ranges::find_if(lead, is_letter), lead.end()});
}

bool may_name(Unwritable kind, std::string_view spelling) {
  const std::string word = first_word_of(spelling);
  if (kind != Unwritable::nothing) return std::ranges::count(void_words, word) == 0;
  return std::ranges::none_of(procedure_words, [&](std::string_view stem) { return word.starts_with(stem); });
}

/// The lengths that a bracketed token at the start of the text may have. A name inside may hold the closing
/// bracket, as `#<procedure:number->string>` does, so each one counts until another token begins. Code in
/// parentheses may hold any brackets, and line breaks.
std::vector<std::size_t> token_lengths(std::string_view text) {
  text = text.substr(0, longest_spelling);
  std::vector<std::size_t> lengths;
  if (text.starts_with("#!")) {
    for (std::size_t at = 2; at < text.size() && is_letter(text[at]); ++at) lengths.push_back(at + 1);
    return lengths;
  }
  const std::size_t first = text.starts_with('#') ? 1 : 0;
  const std::size_t pair =
      first < text.size() ? std::string_view("<[{").find(text[first]) : std::string_view::npos;
  if (pair == std::string_view::npos) return lengths;
  int depth = 1;
  int parentheses = 0;
  for (std::size_t at = first + 1; at < text.size(); ++at) {
    parentheses += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    const bool is_in_code = parentheses > 0;
    if (!is_in_code && (text[at] == '\n' || text[at] == text[first]) && depth <= 0) break;
    if (!is_in_code && text[at] == text[first]) ++depth;
    if (text[at] != ">]}"[pair]) continue;
    depth -= is_in_code ? 0 : 1;
    lengths.push_back(at + 1);
  }
  return lengths;
}

/// The length of the list or the symbol that starts the text; 0 for any other datum, and for the empty list.
std::size_t length_of_code(std::string_view text) {
  if (!text.starts_with('(')) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n()\""));
    const std::size_t start = word.starts_with('-') ? 1 : 0;
    const bool is_number = start < word.size() && std::isdigit(static_cast<unsigned char>(word[start])) != 0;
    return is_number || word.starts_with('#') ? 0 : word.size();
  }
  int depth = 0;
  bool is_in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') is_in_string = !is_in_string;
    if (is_in_string && text[at] == '\\') ++at;
    if (is_in_string) continue;
    depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    if (depth == 0) return at > 1 ? at + 1 : 0;
  }
  return 0;
}

/// The first character of a written value that systems write in different ways: an escape other than \" and
/// \\, or anything beyond ASCII.
struct OddCharacter {
  std::size_t place = std::string_view::npos;
  std::size_t size = 0;
  char32_t code = 0;

  std::vector<std::string> spellings() const {
    const auto number = static_cast<std::uint32_t>(code);
    std::vector<std::string> all{fmt::format("\\{:o}", number), fmt::format("\\{:03o}", number), {}};
    append_utf8(all.back(), code);
    for (const std::string& digits : {fmt::format("{:x}", number), fmt::format("{:X}", number)}) {
      for (const int width : {1, 2, 4, 6, 8}) {
        for (const char* form : {"\\x{:0>{}};", "\\x{:0>{}}", "\\u{:0>{}}", "\\U{:0>{}}"})
          all.push_back(fmt::format(fmt::runtime(form), digits, width));
      }
    }
    return all;
  }
};

OddCharacter first_odd_character(std::string_view value) {
  constexpr std::string_view letters = "ntrabvfe";
  constexpr std::string_view characters = "\n\t\r\a\b\v\f\x1b";
  for (std::size_t at = 0; at < value.size(); ++at) {
    if (const auto [code, size] = first_character(value.substr(at)); size > 1) return {at, size, code};
    if (value[at] != '\\' || at + 1 == value.size()) continue;
    ++at;
    if (const std::size_t letter = letters.find(value[at]); letter != std::string_view::npos)
      return {at - 1, 2, static_cast<char32_t>(characters[letter])};
    if (value.substr(at).starts_with("u00") && at + 4 < value.size())
      return {at - 1, 6,
              static_cast<char32_t>(std::strtoul(std::string(value.substr(at + 1, 4)).c_str(), nullptr, 16))};
  }
  return {};
}

/// The first value with no written form in the text: its place, which is npos if there is none, and its kind.
std::pair<std::size_t, Unwritable> first_unwritable(std::string_view text) {
  for (std::size_t at = 0; (at = text.find("#<", at)) != std::string_view::npos; ++at) {
    for (std::size_t kind = 0; kind < unwritable_texts.size(); ++kind) {
      if (text.substr(at).starts_with(unwritable_texts[kind])) return {at, static_cast<Unwritable>(kind)};
    }
  }
  return {std::string_view::npos, {}};
}

}  // namespace

bool shows_unwritable(const Outcome& outcome) {
  return first_unwritable(outcome.value).first != std::string_view::npos ||
         first_unwritable(outcome.output).first != std::string_view::npos;
}

void ForeignNotation::learn(Unwritable kind, std::string_view spelling) {
  // Void may print as ordinary data, such as () or #f, but a procedure that does so is a wrong answer.
  const bool is_like_data = first_word_of(spelling).size() < 2;
  if (kind == Unwritable::procedure && token_lengths(spelling).empty() && may_name(kind, spelling) &&
      !spelling.empty() && length_of_code(spelling) == spelling.size()) {
    prints_code_ = true;
    return;
  }
  if (!may_name(kind, spelling) || (kind != Unwritable::nothing && is_like_data)) return;
  if (kind == Unwritable::nothing || token_lengths(spelling).empty())
    spellings_[static_cast<std::size_t>(kind)].emplace_back(spelling);
}

void ForeignNotation::add_ends(Unwritable kind, std::string_view printed, std::size_t start,
                               Places& ends) const {
  const std::string_view rest = printed.substr(start);
  for (const std::size_t length : token_lengths(rest)) {
    if (may_name(kind, rest.substr(0, length))) ends.push_back(start + length);
  }
  if (prints_code_ && kind == Unwritable::procedure && length_of_code(rest) > 0) {
    // In the output, nothing need stand between a symbol and what is displayed next.
    for (std::size_t length = rest.starts_with('(') ? length_of_code(rest) : 1;
         length <= length_of_code(rest); ++length)
      ends.push_back(start + length);
  }
  for (const std::string& spelling : spellings_[static_cast<std::size_t>(kind)]) {
    const std::string_view lead = kind == Unwritable::nothing ? spelling : lead_of(spelling);
    if (!rest.starts_with(lead)) continue;
    // What follows the first word, such as an address or the code, differs from one procedure to the next.
    const std::size_t most =
        lead == spelling ? lead.size() : std::min({rest.size(), rest.find('\n'), longest_spelling});
    for (std::size_t length = lead.size(); length <= most; ++length) ends.push_back(start + length);
  }
}

ForeignNotation::Places ForeignNotation::after(std::string_view expected, std::string_view printed,
                                               Places places) const {
  while (!places.empty()) {
    const auto [at, kind] = first_unwritable(expected);
    const std::string_view data = expected.substr(0, at);
    std::erase_if(places, [&](std::size_t place) { return !printed.substr(place).starts_with(data); });
    for (std::size_t& place : places) place += data.size();
    if (at == std::string_view::npos) break;
    expected.remove_prefix(at + unwritable_texts[static_cast<std::size_t>(kind)].size());
    Places ends;
    for (const std::size_t place : places) add_ends(kind, printed, place, ends);
    std::ranges::sort(ends);
    places.assign(ends.begin(), std::unique(ends.begin(), ends.end()));
  }
  return places;
}

bool ForeignNotation::is_output(std::string_view expected, std::string_view printed) const {
  return expected == printed || std::ranges::count(after(expected, printed, {0}), printed.size()) > 0;
}

bool ForeignNotation::is_output_so_far(std::string_view expected, std::string_view printed) const {
  const std::string_view data = expected.substr(0, first_unwritable(expected).first);
  return data.starts_with(printed) || printed.starts_with(data);
}

bool ForeignNotation::ends_in_value(std::string_view expected, std::string_view printed,
                                    const Places& starts) const {
  const auto is_at_end = [&](std::size_t place) { return trimmed(printed.substr(place)).empty(); };
  if (expected == unwritable_texts[0] && std::ranges::any_of(starts, is_at_end)) return true;
  Places places = starts;
  for (OddCharacter odd; (odd = first_odd_character(expected)).size > 0 && !places.empty();) {
    std::vector<std::string> spellings = odd.spellings();
    spellings.emplace_back(expected.substr(odd.place, odd.size));
    std::set<std::size_t> ends;
    for (const std::size_t place : after(expected.substr(0, odd.place), printed, places)) {
      for (const std::string& spelling : spellings) {
        if (printed.substr(place).starts_with(spelling)) ends.insert(place + spelling.size());
      }
    }
    places.assign(ends.begin(), ends.end());
    expected.remove_prefix(odd.place + odd.size);
  }
  return std::ranges::any_of(after(expected, printed, places), is_at_end);
}

std::string ForeignNotation::respelt(std::string_view expected, std::string_view printed) const {
  std::string text;
  for (;;) {
    const auto [at, kind] = first_unwritable(expected);
    Places ends;
    if (at != std::string_view::npos && printed.starts_with(expected.substr(0, at)))
      add_ends(kind, printed, at, ends);
    if (ends.empty()) return text.append(printed);
    const std::size_t next = at + unwritable_texts[static_cast<std::size_t>(kind)].size();
    text += expected.substr(0, next);
    expected.remove_prefix(next);
    // The spelling ends where no word is cut, and after which most is as expected.
    printed.remove_prefix(std::ranges::max(ends, {}, [rest = expected, all = printed](std::size_t end) {
      const bool cuts_word = end > 0 && end < all.size() && is_letter(all[end - 1]) && is_letter(all[end]);
      return std::pair(std::ranges::mismatch(rest, all.substr(end)).in1 - rest.begin(), !cuts_word);
    }));
  }
}

bool ForeignNotation::is_value(std::string_view expected, std::string_view printed) const {
  return expected == printed || ends_in_value(expected, printed, {0});
}

bool ForeignNotation::is_output_then_value(const Outcome& expected, std::string_view printed) const {
  Places starts = after(expected.output, printed, {0});
  for (std::size_t i = starts.size(); breaks_before_value_ && i-- > 0;) {
    if (printed.substr(starts[i]).starts_with('\n')) starts.push_back(starts[i] + 1);
  }
  return ends_in_value(expected.value, printed, starts);
}

}  // namespace lockstep
