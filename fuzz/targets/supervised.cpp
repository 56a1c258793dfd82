#include "fuzz/targets/supervised.hpp"

#include <unistd.h>

#include "fuzz/campaign/folder.hpp"

// The linker marks both ends of the counters that the compiler puts on the edges of the code.
extern std::uint8_t edge_counters_begin[] __asm__("__start___sancov_cntrs") __attribute__((weak));
extern std::uint8_t edge_counters_end[] __asm__("__stop___sancov_cntrs") __attribute__((weak));

namespace lockstep::fuzzers {

using campaign::Message;

Supervised::Supervised(std::string target, Subject& subject)
    : target_(std::move(target)), subject_(subject), board_(campaign::map_board(campaign::board_descriptor)) {
  const std::string bytes =
      campaign::contents_of("/proc/self/fd/" + std::to_string(campaign::starting_inputs_descriptor))
          .value_or("");
  std::string_view rest = bytes;
  while (std::optional<Message> message = campaign::take_message(rest))
    starting_inputs_.push_back(std::move(message->text));
}

std::optional<std::string> Supervised::next_starting_input() {
  constexpr double seconds_between_reports = 0.25;
  curate_last_input();
  const bool has_tested = !counts_.targets.empty();
  if ((board_.stop_is_asked && has_tested) || (board_.runs_no_mutants && starting_inputs_.empty())) {
    report_progress();
    send(Message::Kind::done);
    ::_exit(0);
  }
  if (since_progress_.seconds() >= seconds_between_reports) report_progress();
  expects_input_ = true;
  if (starting_inputs_.empty()) {
    if (std::exchange(is_loading_, false)) send(Message::Kind::loaded);
    return std::nullopt;
  }
  std::string input = std::move(starting_inputs_.front());
  starting_inputs_.pop_front();
  return input;
}

Subject::Result Supervised::test(std::string_view input, campaign::Counters counters) {
  const bool is_asked_for = std::exchange(expects_input_, false);
  // Do not let libFuzzer rerun a failing input: it is a finding already, and is often slow.
  if (!is_asked_for && !result_.cause.empty()) return result_;
  board_.post(input);
  result_ = subject_.test(input, counters);
  if (!is_asked_for || !result_.is_tested) return result_;
  ++counts_.target(target_).inputs;
  if (result_.cause.empty()) {
    campaign::add_hit_counters({edge_counters_begin, edge_counters_end}, campaign::behaviour_counters, hits_);
    campaign::add_hit_counters(counters, 0, hits_);
  } else if (counts_.occurrences[result_.cause]++ == 0) {
    report_progress();
    if (const auto record = subject_.sighting()) send(Message::Kind::finding, to_stored(*record));
  }
  return result_;
}

// Runs outside `test`, where libFuzzer would take the minimizer's memory for a leak and run the input again.
void Supervised::curate_last_input() {
  if (hits_.empty()) return;
  const std::string_view input(board_.input, board_.input_size);
  const campaign::CorpusMinimizer::Decision decision = minimizer_.consider(input, hits_);
  if (decision.keep) send(Message::Kind::keep, input);
  if (!decision.keep && is_loading_) send(Message::Kind::spare, campaign::digest_of(input));
  for (const std::string& digest : decision.displaced) send(Message::Kind::displace, digest);
  hits_.clear();
}

void Supervised::report_progress() {
  since_progress_ = {};
  counts_.tally = subject_.tally();
  for (TargetTally& own : counts_.targets) own.coverage = minimizer_.coverage();
  send(Message::Kind::progress, to_stored(counts_));
}

}  // namespace lockstep::fuzzers
