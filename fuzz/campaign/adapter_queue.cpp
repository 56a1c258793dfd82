#include "fuzz/campaign/adapter_queue.hpp"

#include <algorithm>

#include "fuzz/findings/investigate.hpp"
#include "fuzz/findings/outside.hpp"
#include "language/parser.hpp"
#include "support/errors.hpp"

namespace lockstep::campaign {
namespace {

constexpr std::size_t programs_in_a_delivery = 512;

}  // namespace

AdapterQueue::AdapterQueue(const Folder& folder, Lineup lineup, std::vector<std::string> replay_flags)
    : folder_(folder), lineup_(std::move(lineup)), replay_flags_(std::move(replay_flags)) {
  for (const std::string& target : folder.targets()) {
    for (const std::string& file : folder.corpus_files(target)) enqueue(file);
  }
}

void AdapterQueue::enqueue(const std::string& file) {
  if (file.ends_with(".scm") && enqueued_.insert(file.substr(file.rfind('/'))).second) queue_.push_back(file);
}

RunRecord AdapterQueue::counts() const {
  RunRecord sum = finished_;
  sum.add_counts(under_way_);
  return sum;
}

void AdapterQueue::attend(FindingStore& finding_store, const RunRecord& so_far, bool may_start) {
  if (child_ != nullptr) {
    const std::string origin = "what came from " + lineup_.against->name;
    for (const Message& message : child_->receive()) {
      if (message.kind == Message::Kind::problem) throw JobError(message.text);
      if (message.kind == Message::Kind::progress) under_way_ = run_from(message.text, origin);
      if (message.kind != Message::Kind::finding) continue;
      FindingRecord record = finding_from(message.text, origin);
      record.finding.seconds = so_far.seconds;
      record.finding.programs = so_far.tally.programs;
      finding_store.file(record);
    }
    if (!child_->has_ended()) return;
    if (!child_->has_finished() && !child_->board().stop_is_asked) {
      throw JobError("the process that talks to " + lineup_.against->name +
                     " died: " + death_from(child_->log(), child_->wait_status()).trace);
    }
    finished_.add_counts(std::exchange(under_way_, {}));
    child_.reset();
  }
  if (queue_.empty() || !may_start) return;
  std::vector<std::string> files;
  for (; !queue_.empty() && files.size() < programs_in_a_delivery; queue_.pop_back())
    files.push_back(queue_.back());
  child_ =
      std::make_unique<Child>([&](Board& board) { deliver(files, finding_store.known_causes(), board); });
}

void AdapterQueue::deliver(const std::vector<std::string>& files, std::set<std::string> known_causes,
                           const Board& board) const {
  const Adapter& adapter = *lineup_.against;
  const std::function<bool()> should_stop = [&] { return board.stop_is_asked.load(); };
  Harness harness = reference_harness(lineup_.plan.limits);
  Judge judge(adapter, should_stop);
  RunRecord counts;
  const auto report_progress = [&] {
    const OutsideTally tally = judge.tally();
    counts.outside = tally;
    counts.tally = tally.rows();
    send(Message::Kind::progress, to_stored(counts));
  };
  const auto note_objection = [&](const Program& program, const Ruling& ruling) {
    const std::string cause = cause_under(adapter.name, ruling.objection);
    ++counts.occurrences[cause];
    if (!known_causes.insert(cause).second) return;
    report_progress();
    FindingRecord record{.causes = {cause}, .finding = investigate(lineup_, program, ruling, should_stop)};
    record.finding.origin = "the corpus of a campaign";
    record.replay_flags = replay_flags_of(replay_flags_, record.finding.failure);
    record.name_after(cause_under(adapter.name, record.finding.failure.cause));
    send(Message::Kind::finding, to_stored(record));
  };

  try {
    for (auto file = files.begin(); file != files.end() && !should_stop(); report_progress()) {
      std::vector<Program> programs;
      std::vector<Question> questions;
      for (const std::size_t appetite = judge.appetite(); file != files.end() && programs.size() < appetite;
           ++file) {
        const std::optional<std::string> text = contents_of(folder_.path_of(*file));
        if (!text) continue;
        const Program program = parse_program(*text, folder_.path_of(*file));
        harness.test(program.root());
        if (const std::string why_not = why_not_judged(adapter, program.root(), harness, false);
            !why_not.empty()) {
          judge.note_not_sent(why_not);
          continue;
        }
        questions.push_back(question_for(adapter, program.root(), harness));
        programs.push_back(program);
      }
      judge.rule_each(questions, [&](std::size_t index, const Ruling& ruling) {
        if (ruling.objects()) note_objection(programs[index], ruling);
        return !should_stop();
      });
    }
  } catch (const Interrupted&) {
    report_progress();
  }
}

}  // namespace lockstep::campaign
