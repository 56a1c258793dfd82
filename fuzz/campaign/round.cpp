#include "fuzz/campaign/round.hpp"

#include <algorithm>

#include "support/errors.hpp"

namespace lockstep::campaign {

Round::News Round::attend(const FolderWriter& folder) {
  News news;
  const std::string origin = "what the target " + target_.name + " sent";
  for (Message& message : child_->receive()) {
    switch (message.kind) {
      case Message::Kind::keep: {
        const std::string digest = digest_of(message.text);
        news.new_files += folder.add_file(file_of(digest), message.text) ? 1 : 0;
        kept_[digest].input = std::move(message.text);
        ++kept_[digest].times;
        break;
      }
      case Message::Kind::displace:
        if (--kept_[message.text].times == 0) kept_.erase(message.text);
        [[fallthrough]];
      case Message::Kind::spare: needless_.insert(message.text); break;
      case Message::Kind::loaded: seconds_to_load_ = child_->seconds(); break;
      case Message::Kind::finding: news.sightings.push_back(finding_from(message.text, origin)); break;
      case Message::Kind::progress: counts_ = run_from(message.text, origin); break;
      case Message::Kind::problem: throw JobError(message.text);
      case Message::Kind::input:
      case Message::Kind::open:
      case Message::Kind::mended:
      case Message::Kind::known:
      case Message::Kind::done: break;
    }
  }
  counts_.target(target_.name).seconds = child_->seconds();
  if (is_due()) child_->ask_to_stop();
  return news;
}

// An input is needless only given the inputs that this round kept, and another round may have removed some of
// them. So the kept inputs are restored first, and no coverage is lost.
void Round::minimise(const FolderWriter& folder, const std::set<std::string>& untouchable) const {
  const Descriptor lock = folder.exclusive();
  for (const auto& [digest, kept] : kept_) folder.add_file(file_of(digest), kept.input);
  for (const std::string& digest : needless_) {
    if (!kept_.contains(digest) && !untouchable.contains(file_of(digest)))
      folder.remove_file(file_of(digest));
  }
}

double Round::seconds_claimed() const { return std::max(child_->seconds(), allowance_.usual); }

std::string Round::file_of(std::string_view digest) const {
  return corpus_file(target_.name, digest, target_.extension());
}

bool Round::is_due() const {
  constexpr double loads_in_a_round = 8;
  const double seconds = child_->seconds();
  return seconds >= allowance_.most ||
         (seconds_to_load_ && seconds >= std::max(allowance_.usual, loads_in_a_round * *seconds_to_load_));
}

}  // namespace lockstep::campaign
