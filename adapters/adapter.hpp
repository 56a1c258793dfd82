#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "generators/generate.hpp"
#include "language/outcome.hpp"

namespace lockstep {

class ScratchFolder;

/// An outside implementation, as its adapter file describes it.
struct Adapter {
  enum class Mode : std::uint8_t { file, server };

  /// What reports call it. Never the name of a machine.
  std::string name;
  std::string summary;
  /// The Debian package that has the command, if the file names one.
  std::string package;

  /// Absolute. The command runs in it.
  std::string folder;
  std::vector<std::string> command;
  Mode mode = Mode::file;
  /// In seconds, for one program.
  double timeout = 2;

  std::vector<Dialect> dialects;
  /// What it can be sent.
  Vocabulary vocabulary;
  /// The library functions that it lacks, and is sent the definitions of.
  Builtins supplied;
  bool is_left_to_right = true;
  /// The errors that it does not promise to signal.
  std::vector<Reason> unchecked;

  // File mode
  std::string prelude;
  std::string program_template = "{program}";
  std::string extension = ".scm";
  /// The most programs in one file.
  std::size_t batch = 32;

  /// What the file says to no effect.
  std::vector<std::string> warnings;
  /// Holds the files of a shipped adapter for as long as it is in use.
  std::shared_ptr<const ScratchFolder> unpacked;

  /// What a program may use: `vocabulary`, and what is supplied.
  Vocabulary source_vocabulary() const;

  /// Whether it has a dialect, or may mix dialects, with all these features.
  bool has(Features features) const;

  /// Why it cannot be sent this program, or nothing if it can.
  std::string why_not(const Expr& program) const;

  /// Keeps generated programs to what it has. Throws InputError for a chosen dialect that it lacks.
  void narrow(GeneratorOptions& options) const;

  /// The text of a program, in the template.
  std::string filled_template(std::string_view program) const;
  /// The prelude, and then `rest`.
  std::string after_prelude(std::string_view rest) const;
};

std::string_view name_of(Adapter::Mode mode);

/// With `text` for each `placeholder` in the pattern.
std::string filled(std::string pattern, std::string_view placeholder, std::string_view text);

}  // namespace lockstep
