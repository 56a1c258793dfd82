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

std::vector<const Oracle*> chain_oracles();
std::vector<const Oracle*> levels_oracles();
std::vector<const Oracle*> cps_oracles();
std::vector<const Oracle*> scapi_oracles();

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
  static const std::vector<const Oracle*> joined = [] {
    std::vector<const Oracle*> all;
    for (const auto& part : {oracles, chain_oracles(), levels_oracles(), cps_oracles(), scapi_oracles()})
      all.insert(all.end(), part.begin(), part.end());
    return all;
  }();
  return joined;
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
