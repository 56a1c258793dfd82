#include "fuzz/campaign/outside_search.hpp"

#include <algorithm>
#include <mutex>

#include "language/parser.hpp"
#include "support/errors.hpp"

namespace lockstep::campaign {
namespace {

constexpr double seconds_between_looks_at_the_corpus = 1;

/// The programs of the corpus, each once. Those of earlier runs come too: a kill may have come before their
/// turn, and the implementation may have changed since.
class CorpusFeed {
 public:
  explicit CorpusFeed(const Folder& folder) : folder_(folder) { look(); }

  std::optional<Program> next() {
    const std::lock_guard lock(mutex_);
    if (files_.empty() && since_look_.seconds() > seconds_between_looks_at_the_corpus) look();
    while (!files_.empty()) {
      const std::string path = folder_.path_of(files_.back());
      files_.pop_back();
      if (const std::optional<std::string> text = contents_of(path)) return parse_program(*text, path);
    }
    return std::nullopt;
  }

 private:
  void look() {
    since_look_ = {};
    for (const std::string& target : folder_.targets()) {
      for (const std::string& file : folder_.corpus_files(target)) {
        if (file.ends_with(".scm") && seen_.insert(file.substr(file.rfind('/'))).second)
          files_.push_back(file);
      }
    }
  }

  const Folder& folder_;
  std::mutex mutex_;
  Stopwatch since_look_;
  std::vector<std::string> files_;
  /// By base name, so that a program in two targets' corpora is sent only once.
  std::set<std::string> seen_;
};

/// The work of the child.
class Sender {
 public:
  Sender(const Folder& folder, const CampaignOptions& options, const Lineup& lineup, const Board& board)
      : folder_(folder),
        options_(options),
        lineup_(lineup),
        known_count_(lineup.known.size()),
        board_(board),
        should_stop_([&board] { return board.stop_is_asked.load(); }) {
    for (const FindingRecord& record : folder.findings(Shelf::findings)) {
      if (!record.is_against(lineup_.against->name)) continue;
      // Like a known fault, an old finding takes the failures that come down to it.
      lineup_.known.push_back({record.name, record.finding.as_case()});
      old_.push_back(record);
    }
  }

  void run(std::uint64_t seed) {
    Causes causes(lineup_, should_stop_);
    send_standings(causes.all());
    CorpusFeed corpus(folder_);
    CheckOptions search{.generator = options_.settings.generator,
                        .jobs = options_.jobs,
                        .keep_going = true,
                        .chosen_program = [&] { return corpus.next(); },
                        .is_over = [this] { return board_.finish_is_asked.load(); },
                        .interrupted = should_stop_,
                        .on_progress = [this](const Progress& progress) { send_news(progress); }};
    search.generator.seed = seed;
    for (Finding& finding : check(lineup_, search, &causes).findings) {
      // The two machines that judge the implementation may disagree with each other.
      if (finding.answers.empty() || finding.answers.back().reply) continue;
      FindingRecord record{.replay_flags = replay_flags_of({}, finding.failure), .finding = finding};
      record.name_after(cause_of({&finding.failure, 1}));
      send(Message::Kind::finding, to_stored(record));
    }
  }

 private:
  void send_standings(const std::vector<Cause>& causes) const {
    const std::span<const Cause> known = std::span(causes).first(known_count_);
    for (const Cause& old : std::span(causes).subspan(known_count_)) {
      if (old.tally.state == KnownTally::State::not_sent) continue;
      const Traits traits = traits_as_sent(lineup_, old.witness.root());
      const bool is_known = std::ranges::any_of(known, [&](const Cause& cause) {
        if (cause.at_step && old.at_step) return cause.at_step->breaks_like(*old.at_step);
        return cause.explains(traits) || cause.witness.root() == old.witness.root();
      });
      send(old.tally.state == KnownTally::State::mended ? Message::Kind::mended
           : is_known                                   ? Message::Kind::known
                                                        : Message::Kind::open,
           old.tally.file);
    }
  }

  void send_news(const Progress& progress) {
    if (!progress.outside) return;
    RunRecord counts{.outside = progress.outside};
    OutsideTally& outside = *counts.outside;
    for (std::size_t i = 0; i < progress.causes.size(); ++i) {
      const Cause& cause = progress.causes[i];
      if (i < known_count_) {
        outside.known.push_back(cause.tally);
      } else if (const std::optional<FindingRecord> record = record_of(cause, i)) {
        counts.occurrences[*record->causes.begin()] += cause.tally.occurrences;
        if (cause.finding && sent_.emplace(record->name, cause.needs.size()).second)
          send(Message::Kind::finding, to_stored(*record));
      }
    }
    counts.tally = outside.rows();
    send(Message::Kind::progress, to_stored(counts));
  }

  std::optional<FindingRecord> record_of(const Cause& cause, std::size_t index) const {
    if (!cause.finding) {
      const FindingRecord& old = old_[index - known_count_];
      return old.causes.empty() ? std::nullopt : std::optional(old);
    }
    FindingRecord record{.replay_flags = replay_flags_of(options_.outside_flags, cause.finding->failure),
                         .finding = *cause.finding};
    record.finding.origin = "a campaign";
    record.name_after(cause_against(lineup_.against->name, record.finding));
    return record;
  }

  const Folder& folder_;
  const CampaignOptions& options_;
  /// Its known cases are the user's, and then the old findings.
  Lineup lineup_;
  std::size_t known_count_;
  const Board& board_;
  std::function<bool()> should_stop_;
  std::vector<FindingRecord> old_;
  /// The name of each record that has been sent, and how many needs it had then.
  std::set<std::pair<std::string, std::size_t>> sent_;
};

}  // namespace

OutsideSearch::OutsideSearch(const Folder& folder, const CampaignOptions& options, const Lineup& lineup,
                             std::uint64_t seed)
    : name_(lineup.against->name), child_(std::make_unique<Child>([&](Board& board) {
        try {
          Sender(folder, options, lineup, board).run(seed);
        } catch (const Interrupted&) {
          return;
        }
      })) {}

void OutsideSearch::attend(FindingStore& finding_store, const RunRecord& so_far) {
  if (child_ == nullptr) return;
  using enum FindingRecord::Standing;
  const std::string origin = "what came from " + name_;
  for (const Message& message : child_->receive()) {
    if (message.kind == Message::Kind::problem) throw JobError(message.text);
    if (message.kind == Message::Kind::progress) counts_ = run_from(message.text, origin);
    if (message.kind == Message::Kind::open) finding_store.set_standing(message.text, open);
    if (message.kind == Message::Kind::mended) finding_store.set_standing(message.text, mended);
    if (message.kind == Message::Kind::known) finding_store.set_standing(message.text, known);
    if (message.kind != Message::Kind::finding) continue;
    FindingRecord record = finding_from(message.text, origin);
    record.finding.seconds = so_far.seconds;
    record.finding.programs = so_far.tally.programs;
    finding_store.file(record);
  }
  if (!child_->has_ended()) return;
  if (!child_->has_finished() && !child_->board().stop_is_asked) {
    throw JobError("the process that talks to " + name_ +
                   " died: " + death_from(child_->log(), child_->wait_status()).trace);
  }
  child_.reset();
}

}  // namespace lockstep::campaign
