#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/campaign/corpus_minimizer.hpp"
#include "fuzz/campaign/link.hpp"
#include "fuzz/targets/subject.hpp"
#include "support/stopwatch.hpp"

namespace lockstep::fuzzers {

/// A target's side of a campaign. The campaign keeps the corpus, so libFuzzer is given no folder: it gets the
/// starting inputs as if they were its first mutants, and writes nothing.
class Supervised {
 public:
  Supervised(std::string target, Subject& subject);

  /// Called where libFuzzer wants a mutant. Ends the process if it is time to stop.
  std::optional<std::string> next_starting_input();

  /// Tests the input, and tells the campaign what came of it.
  Subject::Result test(std::string_view input, campaign::Counters counters);

 private:
  void curate_last_input();
  void report_progress();

  std::string target_;
  Subject& subject_;
  campaign::Board& board_;
  std::deque<std::string> starting_inputs_;
  bool is_loading_ = true;
  /// Whether the next input follows a call of `next_starting_input`. libFuzzer also runs a few inputs of its
  /// own at the start, and reruns an input if it suspects a leak.
  bool expects_input_ = false;
  campaign::CorpusMinimizer minimizer_;
  Subject::Result result_;
  /// The counters that the last input hit, until `curate_last_input` takes them.
  std::vector<std::uint32_t> hits_;
  campaign::RunRecord counts_;
  Stopwatch since_progress_;
};

}  // namespace lockstep::fuzzers
