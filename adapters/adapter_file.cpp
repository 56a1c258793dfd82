#include "adapters/adapter_file.hpp"

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <functional>
#include <map>

#include <toml++/toml.h>

#include "adapters/scratch_folder.hpp"
#include "adapters/shipped_files.hpp"
#include "adapters/supplied_library.hpp"
#include "language/builtins.hpp"
#include "language/keywords.hpp"
#include "language/limits.hpp"
#include "language/source_text.hpp"
#include "machines/catalogue.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/spelling.hpp"
#include "support/unicode.hpp"
#include "support/units.hpp"

namespace lockstep {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view adapter_keys[] = {
    "command",   "mode",  "dialects",           "without", "order",   "timeout", "template", "prelude",
    "unchecked", "batch", "extension",          "name",    "summary", "package", "known",    "unspecified",
    "steps",     "rules", "reductions-per-step"};
constexpr std::string_view file_mode_keys[] = {"template", "prelude", "batch", "extension"};
constexpr double longest_timeout = 86'400;

/// Synonyms for the names that `Vocabulary::remove` takes. An empty second name marks something that is never
/// sent in a program, so there is nothing to remove.
constexpr std::pair<std::string_view, std::string_view> synonyms[] = {{"named let", "named-let"},
                                                                      {"pairs", "lists"},
                                                                      {"string", "strings"},
                                                                      {"symbol", "symbols"},
                                                                      {"boolean", "booleans"},
                                                                      {"bignums", "large-integers"},
                                                                      {"'", "quote"},
                                                                      {"else", "cond"},
                                                                      {"λ", ""},
                                                                      {"#true", ""},
                                                                      {"#false", ""},
                                                                      {"call-with-current-continuation", ""},
                                                                      {"vectors", ""},
                                                                      {"characters", ""},
                                                                      {"floats", ""}};

/// True if `text` is `second`, false if it is `first`. Throws InputError for anything else.
bool is_second_of(const std::string& text, std::string_view first, std::string_view second) {
  if (text == first || text == second) return text == second;
  throw InputError(cited(text) + " is neither \"" + std::string(first) + "\" nor \"" + std::string(second) +
                   "\"");
}

class AdapterReader {
 public:
  AdapterReader(std::string_view bytes, const std::string& path) : source_(bytes, path), path_(path) {
    try {
      table_ = toml::parse(source_.text());
    } catch (const toml::parse_error& error) {
      const std::size_t place = place_of(error.source());
      source_.fail(place, key_on_line_of(place) + std::string(error.description()));
    }
  }

  Adapter read(DialectsKey dialects_key) {
    reject_unknown_keys();
    adapter_.folder = fs::absolute(path_).parent_path();
    read_names();
    read_command();
    read_language(dialects_key);
    read_file_keys();
    read_steps();
    with_strings("known", R"(["known-faults"])", [&](const std::string& path) {
      adapter_.known.push_back((fs::path(path_).parent_path() / path).lexically_normal());
    });
    return std::move(adapter_);
  }

  std::string with_values(std::span<const AdapterLine> lines) const {
    std::string text(source_.text());
    // From the end, so that the earlier places stay where they are.
    std::map<std::size_t, std::pair<std::size_t, std::string>, std::greater<>> replacements;
    std::string added;
    for (const AdapterLine& line : lines) {
      const auto entry = table_.find(line.key);
      if (entry != table_.end()) {
        replacements[place_of(entry->first.source().begin)] = {place_of(entry->second.source().end),
                                                               line.text};
      } else if (!line.is_default) {
        added += line.text + "\n";
      }
    }
    for (const auto& [begin, rest] : replacements) text.replace(begin, rest.first - begin, rest.second);
    return text + (text.empty() || text.ends_with('\n') || added.empty() ? "" : "\n") + added;
  }

 private:
  void reject_unknown_keys() const {
    for (const auto& [key, value] : table_) {
      if (std::ranges::count(adapter_keys, key.str()) > 0) continue;
      if (value.is_table())
        source_.fail(place_of(key.source()),
                     cited(key.str()) + ": an adapter file has no tables; its keys stand at the top");
      try {
        reject_name("key", key.str(), adapter_keys);
      } catch (const InputError& error) {
        source_.fail(place_of(key.source()), error.what());
      }
    }
  }

  void read_names() {
    adapter_.name = fs::path(path_).stem();
    with_string("name", [&](const std::string& text) {
      if (text.empty()) throw InputError("it is empty");
      adapter_.name = text;
    });
    if (std::ranges::count(all_machines(), adapter_.name, &Machine::name) > 0) adapter_.name += ".toml";
    with_string("summary", [&](const std::string& text) { adapter_.summary = text; });
    with_string("package", [&](const std::string& text) { adapter_.package = text; });
  }

  void read_command() {
    constexpr std::string_view example = R"(["./my-vm", "{file}"])";
    with_string("mode", [&](const std::string& text) {
      if (is_second_of(text, "file", "server")) adapter_.mode = Adapter::Mode::server;
    });
    require("command", example);
    with_strings("command", example, [&](const std::string& word) {
      if (adapter_.command.empty() && word.empty()) throw InputError("the name of the program is empty");
      if (word.find('\0') != std::string::npos) throw InputError("an argument cannot hold a zero byte");
      if (adapter_.mode == Adapter::Mode::server && word.find("{file}") != std::string::npos)
        throw InputError("there is no {file} in server mode: programs come on standard input");
      adapter_.command.push_back(word);
    });
    const toml::node* const timeout = table_.get("timeout");
    if (timeout == nullptr) return;
    if (timeout->is_number()) {
      adapter_.timeout = timeout->value_or(0.0);
    } else {
      with_string("timeout", [&](const std::string& text) { adapter_.timeout = parse_duration(text); });
    }
    if (!(adapter_.timeout > 0 && adapter_.timeout <= longest_timeout))
      fail("timeout", *timeout, "it must be above zero, and at most a day");
  }

  void read_language(DialectsKey dialects_key) {
    constexpr std::string_view example = R"(["shift", "callcc"])";
    if (dialects_key == DialectsKey::required) require("dialects", example);
    with_strings("dialects", example, [&](const std::string& name) {
      const Dialect dialect = dialect_named(name);
      if (std::ranges::count(adapter_.dialects, dialect) == 0) adapter_.dialects.push_back(dialect);
    });
    if (adapter_.dialects == std::vector{Dialect::mixed})
      fail("dialects", *table_.get("dialects"), "list the dialects to mix as well");

    with_strings("without", R"(["set!", "strings"])", [&](const std::string& name) { remove(name); });
    const Builtins wanted = std::exchange(adapter_.supplied, {});
    for (unsigned i = 0; i < wanted.size(); ++i) {
      if (can_supply(wanted[i], adapter_.vocabulary))
        adapter_.supplied = adapter_.supplied | Builtins{wanted[i]};
    }
    with_string("order", [&](const std::string& text) {
      adapter_.is_left_to_right = !is_second_of(text, "left-to-right", "unspecified");
      adapter_.states_order = true;
    });
    with_string("unspecified", [&](const std::string& text) {
      adapter_.gives_void = is_second_of(text, "anything", "void");
    });
    with_strings("unchecked", R"(["unassigned"])",
                 [&](const std::string& name) { adapter_.unchecked.push_back(error_named(name)); });
  }

  void remove(std::string_view name) {
    for (const auto& [synonym, meant] : synonyms) {
      if (name != synonym) continue;
      if (meant.empty()) return;
      name = meant;
    }
    if (std::ranges::count(Vocabulary::names(), name) == 0 && why_absent(name)) return;
    adapter_.remove(name);
    const std::optional<Builtin> builtin = find_builtin(name);
    if (builtin && info(*builtin).origin == Origin::library)
      adapter_.supplied = adapter_.supplied | Builtins{*builtin};
  }

  void read_file_keys() {
    if (adapter_.mode == Adapter::Mode::server) {
      for (const std::string_view key : file_mode_keys) warn_of(key, "in server mode");
      return;
    }
    with_string("template", [&](const std::string& text) {
      adapter_.program_template = text_or_file(text);
      if (adapter_.program_template.find("{program}") == std::string::npos)
        throw InputError("it has no {program}");
    });
    with_string("prelude", [&](const std::string& text) { adapter_.prelude = text_or_file(text); });
    with_string("extension", [&](const std::string& text) {
      if (text.find('/') != std::string::npos) throw InputError("it must be like \".scm\"");
      adapter_.extension = text.empty() || text.starts_with('.') ? text : "." + text;
    });
    adapter_.batch = count_at("batch", 1000).value_or(adapter_.batch);
  }

  void read_steps() {
    using enum Adapter::Steps;
    const bool states_no_order = adapter_.states_order && !adapter_.is_left_to_right;
    const std::size_t dialects_listed = adapter_.dialects.size();
    with_string("steps", [&](const std::string& text) {
      adapter_.hold_steps_to(is_second_of(text, name_of(meaning), name_of(reductions)) ? reductions
                                                                                       : meaning);
      if (adapter_.mode != Adapter::Mode::server)
        throw InputError(R"(steps come in a server's replies, so this needs mode = "server")");
      if (dialects_listed > 0 && adapter_.dialects.empty())
        throw InputError(R"("reductions" is for the dialects shift and levels; use "meaning" for others)");
    });
    with_strings("rules", R"(["apply", "shift"])", [&](const std::string& rule) {
      if (std::ranges::count(adapter_.rules, rule) == 0) adapter_.rules.push_back(rule);
    });
    adapter_.step_oracles.reductions_per_step = count_at("reductions-per-step", 1'000'000).value_or(1);
    if (adapter_.dialects.size() < dialects_listed)
      adapter_.warnings.push_back(
          path_ +
          R"(: steps = "reductions" leaves out every dialect but shift and levels; "meaning" checks the others)");
    if (adapter_.steps == none) warn_of("rules", "without 'steps'");
    if (adapter_.steps != reductions) warn_of("reductions-per-step", R"(without steps = "reductions")");
    if (adapter_.steps == reductions && states_no_order)
      warn_of("order", "on reductions, which go left to right");
  }

  void warn_of(std::string_view key, std::string_view where) {
    if (table_.contains(key))
      adapter_.warnings.push_back(path_ + ": " + cited(key) + " has no effect " + std::string(where));
  }

  std::optional<std::size_t> count_at(std::string_view key, std::int64_t most) const {
    const toml::node* const node = table_.get(key);
    if (node == nullptr) return std::nullopt;
    const std::int64_t count = node->value_exact<std::int64_t>().value_or(0);
    if (count < 1 || count > most)
      fail(key, *node, "it must be a whole number from 1 to " + std::to_string(most));
    return static_cast<std::size_t>(count);
  }

  /// The contents of the file that `text` names, or else `text` itself. One word with a dot and no bracket
  /// cannot be code, so it is taken for a file name.
  std::string text_or_file(const std::string& text) const {
    if (text.find_first_of("()[]{}#;\n") != std::string::npos) return text;
    const std::string path = fs::path(adapter_.folder) / text;
    std::error_code ignored;
    const bool is_like_a_name = text.find('.') != std::string::npos && text.find(' ') == std::string::npos;
    if (!is_like_a_name && !fs::is_regular_file(path, ignored)) return text;
    return std::string(SourceText(read_bytes(path, max_program_bytes), path).text());
  }

  void require(std::string_view key, std::string_view example) const {
    const std::string line = std::string(key) + " = " + std::string(example);
    const toml::node* const node = table_.get(key);
    if (node == nullptr)
      throw InputError(path_ + ":1: the key " + cited(key) + " is missing; add a line such as " + line);
    if (node->is_array() && node->as_array()->empty()) fail(key, *node, "it is empty; write, say, " + line);
  }

  using Take = std::function<void(const std::string&)>;

  void take_string(std::string_view key, const toml::node& node, const Take& take) const {
    if (!node.is_string()) fail(key, node, "this must be a string, in quotes");
    try {
      take(node.as_string()->get());
    } catch (const InputError& error) {
      fail(key, node, error.what());
    }
  }

  void with_string(std::string_view key, const Take& take) const {
    if (const toml::node* const node = table_.get(key)) take_string(key, *node, take);
  }

  void with_strings(std::string_view key, std::string_view example, const Take& take) const {
    const toml::node* const node = table_.get(key);
    if (node == nullptr) return;
    if (!node->is_array())
      fail(key, *node, "this must be a list of strings, such as " + std::string(example));
    for (const toml::node& element : *node->as_array()) take_string(key, element, take);
  }

  [[noreturn]] void fail(std::string_view key, const toml::node& node, const std::string& cause) const {
    source_.fail(place_of(node.source()), std::string(key) + ": " + cause);
  }

  std::size_t place_of(const toml::source_region& region) const { return place_of(region.begin); }

  std::size_t place_of(const toml::source_position& position) const {
    const std::string_view text = source_.text();
    std::size_t place = 0;
    for (std::size_t line = 1; line < position.line && place < text.size(); ++place)
      line += text[place] == '\n' ? 1 : 0;
    for (std::size_t column = 1; column < position.column && place < text.size() && text[place] != '\n';
         ++column)
      place += first_character(text.substr(place)).size;
    return place;
  }

  /// "key: ", or nothing if no key starts that line.
  std::string key_on_line_of(std::size_t place) const {
    const std::string_view text = source_.text();
    const std::string_view line = without_leading_blanks(text.substr(text.substr(0, place).rfind('\n') + 1));
    for (const std::string_view key : adapter_keys) {
      if (line.starts_with(key)) return std::string(key) + ": ";
    }
    return {};
  }

  SourceText source_;
  std::string path_;
  toml::table table_;
  Adapter adapter_;
};

Adapter unpack(const ShippedFile& adapter_file) {
  const auto folder = std::make_shared<const ScratchFolder>();
  for (const ShippedFile& file : shipped_files()) folder->write(file.name, file.text);
  Adapter adapter = parse_adapter(adapter_file.text, folder->path_of(adapter_file.name));
  adapter.unpacked = folder;
  return adapter;
}

}  // namespace

Adapter parse_adapter(std::string_view bytes, const std::string& path, DialectsKey dialects_key) {
  return AdapterReader(bytes, path).read(dialects_key);
}

void write_adapter_lines(const std::string& path, std::span<const AdapterLine> lines) {
  const std::string bytes = read_bytes(path, max_program_bytes);
  std::string text = AdapterReader(bytes, path).with_values(lines);
  if (bytes.find("\r\n") != std::string::npos) text = filled(text, "\n", "\r\n");
  // A file that would not open again is not written.
  parse_adapter(text, path);
  write_file(path, text);
}

std::shared_ptr<const Adapter> load_adapter(const std::string& name_or_path, DialectsKey dialects_key) {
  std::vector<std::string_view> names;
  for (const ShippedFile& file : shipped_files()) {
    if (!file.name.ends_with(".toml")) continue;
    names.push_back(file.name.substr(0, file.name.rfind('.')));
    if (names.back() == name_or_path) return std::make_shared<const Adapter>(unpack(file));
  }
  std::error_code ignored;
  if (name_or_path.find_first_of("./") == std::string::npos && !fs::exists(name_or_path, ignored))
    reject_name("adapter", name_or_path, names);
  return std::make_shared<const Adapter>(
      parse_adapter(read_bytes(name_or_path, max_program_bytes), name_or_path, dialects_key));
}

bool is_shipped_adapter(std::string_view name) {
  return std::ranges::count(shipped_files(), std::string(name) + ".toml", &ShippedFile::name) > 0;
}

std::vector<Adapter> shipped_adapters() {
  std::vector<Adapter> adapters;
  for (const ShippedFile& file : shipped_files()) {
    if (file.name.ends_with(".toml")) adapters.push_back(parse_adapter(file.text, std::string(file.name)));
  }
  std::ranges::sort(adapters, {}, &Adapter::name);
  return adapters;
}

}  // namespace lockstep
