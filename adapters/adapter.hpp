#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "generators/generate.hpp"
#include "language/outcome.hpp"
#include "oracles/steps/reported.hpp"

namespace lockstep {

class ScratchFolder;

/// What `without` can name, beside forms, builtins and data.
enum class Lack : std::uint8_t {
  re_entry,             ///< any use of a continuation but to escape
  call_cc_re_entry,     ///< the same, for call/cc alone
  short_call_cc,        ///< call/cc under that name
  long_subtraction,     ///< (- a b c)
  ordered_definitions,  ///< a definition after an expression, or one that needs another's value
  dead_errors,          ///< code that is sure to fail, if it never runs
};

inline constexpr std::array<std::string_view, enum_size<Lack>> lack_names = {
    "re-entry",         "call/cc-re-entry",    "short-call/cc",
    "long-subtraction", "ordered-definitions", "dead-errors"};

/// An outside implementation, as its adapter file describes it.
struct Adapter {
  enum class Mode : std::uint8_t { file, server };
  /// What its steps are held to, if its replies list them.
  enum class Steps : std::uint8_t { none, meaning, reductions };

  /// The implementation's name in reports. Never the name of a machine.
  std::string name;
  std::string summary;
  /// The Debian package that has the command, if the file names one.
  std::string package;

  /// The absolute path of the adapter file's folder, where the command runs.
  std::string folder;
  std::vector<std::string> command;
  Mode mode = Mode::file;
  /// The seconds allowed for one program.
  double timeout = 2;

  std::vector<Dialect> dialects;
  /// The forms and builtins that the implementation can be sent.
  Vocabulary vocabulary;
  /// The library functions that the implementation lacks. Their definitions are sent with the program.
  Builtins supplied;
  EnumSet<Lack> lacks;
  bool is_left_to_right = true;
  /// Whether the file has the key `order`.
  bool states_order = false;
  /// Whether the forms whose value Scheme leaves unspecified give void.
  bool gives_void = false;
  /// The errors that the implementation does not promise to signal.
  std::vector<Reason> unchecked;

  /// Its known faults: files, or folders of them.
  std::vector<std::string> known;

  Steps steps = Steps::none;
  /// Those of `steps`, less any that the job has not asked for.
  steps::Oracles step_oracles;
  /// The machine's rules, so that one which never fires shows.
  std::vector<std::string> rules;

  // File mode
  std::string prelude;
  std::string program_template = "{program}";
  std::string extension = ".scm";
  /// The most programs in one file.
  std::size_t batch = 32;

  /// A warning for each key in the adapter file that has no effect.
  std::vector<std::string> warnings;
  /// Holds the files of a shipped adapter for as long as it is in use.
  std::shared_ptr<const ScratchFolder> unpacked;

  /// Takes out one entry of `without`. Throws InputError, with the nearest name, for an unknown one.
  void remove(std::string_view entry);

  /// Turns on the oracles of that setting. For `reductions`, leaves only the programs that have them.
  void hold_steps_to(Steps setting);

  /// What a program may use: `vocabulary`, and what is supplied.
  Vocabulary source_vocabulary() const;

  /// Whether one of the listed dialects, or an allowed mixture of them, has all these features.
  bool has(Features features) const;

  /// Why the implementation cannot be sent this program; empty if it can.
  std::string why_not(const Expr& program) const;

  /// Limits the generator to the adapter's dialects and vocabulary. Throws InputError if `options` asks for a
  /// dialect that the adapter lacks.
  void narrow(GeneratorOptions& options) const;

  /// The text of a program, in the template.
  std::string filled_template(std::string_view program) const;
  /// The prelude, and then `rest`.
  std::string after_prelude(std::string_view rest) const;
};

std::string_view name_of(Adapter::Mode mode);
std::string_view name_of(Adapter::Steps steps);

/// For an entry of `unchecked`. Throws InputError, with the nearest name, if there is no such error.
Reason error_named(const std::string& name);

/// The pattern with each `placeholder` replaced by `text`.
std::string filled(std::string pattern, std::string_view placeholder, std::string_view text);

}  // namespace lockstep
