#include "machines/prompts/mdc_abortive.hpp"

#include "machines/prompts/abortive_translations.hpp"

namespace lockstep::mdc_abortive {
namespace {

constexpr std::string_view rule_names[] = {"start", "operator", "operand", "prompt-operand",
                                           "beta",  "delta",    "new",     "enter",
                                           "exit",  "take",     "return",  "stop"};

}  // namespace

constinit const Machine machine{
    .name = "mdc-abortive",
    .family = "prompts",
    .summary = "mdc where a take only discards, and nothing is pushed back",
    .rules = rule_names,
    .features = feature::general | feature::abortive,
    .translation = abort_as_take,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::mdc_abortive
