#include "fuzz/campaign/finding_store.hpp"

#include <algorithm>
#include <chrono>

#include <fmt/format.h>

#include "fuzz/campaign/triage.hpp"

namespace lockstep::campaign {
namespace {

constexpr double seconds_to_shrink = 120;

void change_standing(FindingRecord& record, FindingRecord::Standing standing) {
  record.standing = standing;
  record.changed = std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

}  // namespace

FindingStore::FindingStore(const FolderWriter& folder, const Fuzzer& fuzzer, Note note,
                           std::optional<double> shrink_seconds)
    : folder_(folder),
      fuzzer_(fuzzer),
      note_(std::move(note)),
      shrink_seconds_(shrink_seconds.value_or(seconds_to_shrink)) {
  for (const Shelf shelf : {Shelf::pending, Shelf::findings}) {
    for (FindingRecord& record : folder.findings(shelf)) {
      if (record.is_open()) known_causes_.insert(record.causes.begin(), record.causes.end());
      if (shelf == Shelf::findings && record.is_open()) ++findings_;
      if (shelf == Shelf::findings && !record.target.empty() && !record.bare_input)
        to_run_again_.push_back(record);
      // Without its record, there is no telling how to shrink it.
      if (shelf == Shelf::pending && !record.bare_input) pending_.push_back(std::move(record));
    }
  }
}

void FindingStore::sight(const FindingRecord& record) {
  if (!known_causes_.insert(*record.causes.begin()).second) return;
  unsaved_.push_back(record);
  {
    const Descriptor lock = folder_.exclusive();
    folder_.save(record, Shelf::pending);
  }
  unsaved_.pop_back();
  pending_.push_back(record);
}

void FindingStore::set_standing(const std::string& name, FindingRecord::Standing standing) {
  const Descriptor lock = folder_.exclusive();
  for (FindingRecord& record : folder_.findings(Shelf::findings)) {
    if (record.name != name || record.standing == standing) continue;
    findings_ -= record.is_open() && findings_ > 0 ? 1 : 0;
    change_standing(record, standing);
    folder_.save(record, Shelf::findings);
    findings_ += record.is_open() ? 1 : 0;
    for (const std::string& cause : record.causes) known_causes_.erase(cause);
    if (record.is_open()) known_causes_.insert(record.causes.begin(), record.causes.end());
    if (standing == FindingRecord::Standing::mended)
      note_("mended: " + folder_.path_of(record, Shelf::findings));
  }
}

void FindingStore::file(FindingRecord record) {
  known_causes_.insert(record.causes.begin(), record.causes.end());
  unsaved_.push_back(record);
  // Other shards file theirs in the same folder.
  const Descriptor lock = folder_.exclusive();
  std::vector<FindingRecord> filed = folder_.findings(Shelf::findings);
  auto twin = std::ranges::find(filed, record.name, &FindingRecord::name);
  // A finding that is closed keeps its file, and does not stand for a new one.
  if (twin != filed.end() && !twin->is_open() && twin->input() != record.input()) {
    record.name_after(record.name + record.input());
    twin = std::ranges::find(filed, record.name, &FindingRecord::name);
  }
  if (twin == filed.end()) {
    twin = std::ranges::find_if(filed, [&](const FindingRecord& other) {
      return other.input() == record.input() && other.replay_flags == record.replay_flags;
    });
  }
  const bool is_new = twin == filed.end();
  if (!is_new && twin->bare_input && twin->name == record.name) *twin = record;
  if (!is_new) twin->causes.insert(record.causes.begin(), record.causes.end());
  if (!is_new && !twin->is_open()) change_standing(*twin, FindingRecord::Standing::open);
  if (!is_new && twin->input() == record.input() && record.finding.needs.size() > twin->finding.needs.size())
    twin->finding.needs = record.finding.needs;
  folder_.save(is_new ? record : *twin, Shelf::findings);
  unsaved_.pop_back();
  findings_ =
      static_cast<std::size_t>(std::ranges::count_if(filed, &FindingRecord::is_open)) + (is_new ? 1 : 0);
  if (is_new)
    note_(
        fmt::format("found {}: {}", folder_.path_of(record, Shelf::findings), record.finding.failure.cause));
}

void FindingStore::attend() {
  if (child_ != nullptr) {
    if (child_->seconds_silent() > shrink_seconds_ + 2 * fuzzer_.longest_silence()) child_->kill();
    for (const Message& message : child_->receive()) {
      if (message.kind == Message::Kind::finding) shrunk_ = finding_from(message.text, "a shrunk finding");
      if (message.kind == Message::Kind::open) set_standing(message.text, FindingRecord::Standing::open);
      if (message.kind == Message::Kind::mended) set_standing(message.text, FindingRecord::Standing::mended);
    }
    if (child_->has_ended() && to_run_again_.empty()) {
      end_triage();
    } else if (child_->has_ended()) {
      to_run_again_.clear();
      child_.reset();
    }
  }
  if (child_ == nullptr && !to_run_again_.empty()) start_running_again();
  if (child_ == nullptr && !pending_.empty()) start_triage();
}

void FindingStore::start_running_again() {
  child_ = std::make_unique<Child>([this](Board& board) {
    for (const FindingRecord& record : to_run_again_) {
      if (board.stop_is_asked) return;
      send(still_fails(record, fuzzer_) ? Message::Kind::open : Message::Kind::mended, record.name);
    }
  });
}

void FindingStore::start_triage() {
  shrunk_.reset();
  child_ = std::make_unique<Child>([this](Board& board) {
    const Stopwatch stopwatch;
    const auto should_stop = [&] { return board.stop_is_asked || stopwatch.seconds() > shrink_seconds_; };
    if (const std::optional<FindingRecord> shrunk = triage(pending_.front(), fuzzer_, should_stop))
      send(Message::Kind::finding, to_stored(*shrunk));
  });
}

void FindingStore::end_triage() {
  const FindingRecord& seen = pending_.front();
  if (shrunk_ || !child_->has_finished()) {
    // If shrinking has itself crashed, the finding stands as it was seen.
    file(shrunk_.value_or(seen));
  } else {
    note_(fmt::format("passed over '{}' in the target {}: it did not happen again",
                      seen.finding.failure.cause, seen.target));
    for (const std::string& cause : seen.causes) known_causes_.erase(cause);
  }
  folder_.remove(seen, Shelf::pending);
  pending_.pop_front();
  child_.reset();
}

}  // namespace lockstep::campaign
