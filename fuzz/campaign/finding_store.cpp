#include "fuzz/campaign/finding_store.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "fuzz/campaign/triage.hpp"

namespace lockstep::campaign {
namespace {

constexpr double seconds_to_shrink = 120;

}  // namespace

FindingStore::FindingStore(const FolderWriter& folder, const Fuzzer& fuzzer, Note note)
    : folder_(folder), fuzzer_(fuzzer), note_(std::move(note)) {
  for (const Shelf shelf : {Shelf::pending, Shelf::findings}) {
    for (FindingRecord& record : folder.findings(shelf)) {
      known_causes_.insert(record.causes.begin(), record.causes.end());
      if (shelf == Shelf::findings) ++findings_;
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

void FindingStore::file(const FindingRecord& record) {
  known_causes_.insert(record.causes.begin(), record.causes.end());
  unsaved_.push_back(record);
  // Other shards file theirs in the same folder.
  const Descriptor lock = folder_.exclusive();
  std::vector<FindingRecord> filed = folder_.findings(Shelf::findings);
  auto twin = std::ranges::find(filed, record.name, &FindingRecord::name);
  if (twin == filed.end()) {
    twin = std::ranges::find_if(filed, [&](const FindingRecord& other) {
      return other.input() == record.input() && other.replay_flags == record.replay_flags;
    });
  }
  const bool is_new = twin == filed.end();
  if (!is_new && twin->bare_input && twin->name == record.name) *twin = record;
  if (!is_new) twin->causes.insert(record.causes.begin(), record.causes.end());
  folder_.save(is_new ? record : *twin, Shelf::findings);
  unsaved_.pop_back();
  findings_ = filed.size() + (is_new ? 1 : 0);
  if (is_new)
    note_(
        fmt::format("found {}: {}", folder_.path_of(record, Shelf::findings), record.finding.failure.cause));
}

void FindingStore::attend() {
  if (child_ != nullptr) {
    if (child_->seconds() > seconds_to_shrink + 2 * fuzzer_.longest_silence()) child_->kill();
    for (const Message& message : child_->receive()) {
      if (message.kind == Message::Kind::finding) shrunk_ = finding_from(message.text, "a shrunk finding");
    }
    if (child_->has_ended()) end_triage();
  }
  if (child_ == nullptr && !pending_.empty()) start_triage();
}

void FindingStore::start_triage() {
  shrunk_.reset();
  child_ = std::make_unique<Child>([this](Board& board) {
    const Stopwatch stopwatch;
    const auto should_stop = [&] { return board.stop_is_asked || stopwatch.seconds() > seconds_to_shrink; };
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
