#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "language/program.hpp"
#include "oracles/oracle.hpp"

namespace lockstep {

class Harness;

/// Puts programs through machines and oracles, your own among them. It serves one thread.
class Checker {
 public:
  /// Answers are always compared. Throws InputError if an oracle names a machine that is not here.
  explicit Checker(std::vector<Machine> machines, std::vector<Oracle> oracles = {},
                   const Limits& limits = {.fuel = fuel_for_generated_programs});
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;
  ~Checker();

  /// The finding, as the command would show it, if an oracle objects to the program.
  std::optional<std::string> objection_to(const Program& program);

  /// Why the programs so far do not amount to a check, such as an oracle that has compared nothing. Nothing
  /// if they do.
  std::optional<std::string> why_vacuous() const;

  /// The rules that no program has fired so far, each as MACHINE/RULE.
  std::vector<std::string> rules_never_fired() const;

 private:
  std::vector<Oracle> oracles_;
  std::unique_ptr<Harness> harness_;
};

}  // namespace lockstep
