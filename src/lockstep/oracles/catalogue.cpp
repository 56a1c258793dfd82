#include "lockstep/oracles/catalogue.hpp"

#include <vector>

#include "lockstep/oracles/answers.hpp"
#include "lockstep/support/spelling.hpp"

namespace lockstep {

extern const Oracle env_subst_oracle;
extern const Oracle subst_reduction_oracle;
extern const Oracle vm_env_oracle;
extern const Oracle plug_decompose_oracle;
extern const Oracle unique_decomposition_oracle;
extern const Oracle context_as_function_oracle;
extern const Oracle mdefn_mdc_oracle;
extern const Oracle midc_mdc_oracle;
extern const Oracle midc_invariant_oracle;

std::span<const Oracle* const> all_oracles() {
  static const std::vector<const Oracle*> oracles = {
      &answers_oracle,
      &env_subst_oracle,
      &subst_reduction_oracle,
      &vm_env_oracle,
      &plug_decompose_oracle,
      &unique_decomposition_oracle,
      &context_as_function_oracle,
      &mdefn_mdc_oracle,
      &midc_mdc_oracle,
      &midc_invariant_oracle,
  };
  return oracles;
}

const Oracle& oracle_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Oracle* oracle : all_oracles()) {
    if (oracle->name == name) return *oracle;
    names.push_back(oracle->name);
  }
  reject_name("oracle", name, names);
}

}  // namespace lockstep
