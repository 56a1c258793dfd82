#include "machines/picture.hpp"

#include <algorithm>

#include "support/unicode.hpp"

namespace lockstep {
namespace {

constexpr std::size_t longest_item = 240;
constexpr std::size_t frames_shown = 12;
/// A part may open another before it writes anything, so length alone does not bound the recursion.
constexpr std::size_t deepest_part = 120;

}  // namespace

Picture& Picture::field(std::string_view name) {
  stack(name);
  snapshot_.registers.back().is_stack = false;
  begin_item(false);
  return *this;
}

Picture& Picture::stack(std::string_view name) {
  note_skipped_frames();
  snapshot_.registers.push_back({.name = std::string(name), .is_stack = true});
  return *this;
}

Picture& Picture::text(std::string_view piece) {
  if (full_) return *this;
  std::size_t room = longest_item - current().size();
  if (piece.size() <= room) {
    current() += piece;
    return *this;
  }
  while (room > 0 && is_continuation_byte(piece[room])) --room;
  current().append(piece.substr(0, room)).append("…");
  full_ = true;
  return *this;
}

Snapshot Picture::finish() && {
  note_skipped_frames();
  if (mark_.rank != SIZE_MAX) {
    Snapshot::Item& item = snapshot_.registers[mark_.in_register].items[mark_.in_item];
    item.mark_begin = mark_.begin;
    item.mark_end = mark_.end;
  }
  return std::move(snapshot_);
}

std::size_t Picture::rank_of(const void* identity) const {
  const auto found = std::ranges::find(trail_, identity);
  return identity == nullptr || found == trail_.end() ? SIZE_MAX
                                                      : static_cast<std::size_t>(found - trail_.begin());
}

void Picture::begin_item(bool is_delimiter) {
  snapshot_.registers.back().items.push_back({.is_delimiter = is_delimiter});
  full_ = false;
}

bool Picture::begin_frame(const void* identity, bool is_delimiter) {
  if (snapshot_.registers.back().items.size() >= frames_shown && rank_of(identity) == SIZE_MAX) {
    ++skipped_frames_;
    return false;
  }
  note_skipped_frames();
  begin_item(is_delimiter);
  return true;
}

void Picture::note_skipped_frames() {
  if (skipped_frames_ == 0) return;
  begin_item(false);
  text("… ").number(std::exchange(skipped_frames_, 0)).text(" more");
}

Picture::Opened Picture::open(const void* identity) {
  if (++nesting_ > deepest_part) {
    text("…");
    full_ = true;
  }
  const Opened opened{rank_of(identity), current().size()};
  if (opened.rank != SIZE_MAX) ++open_on_trail_;
  return opened;
}

// A shared node is drawn many times. The occurrence that differs is the one inside the rest of the trail.
void Picture::close(Opened opened) {
  --nesting_;
  if (opened.rank == SIZE_MAX) return;
  --open_on_trail_;
  const bool is_better =
      opened.rank < mark_.rank || (opened.rank == mark_.rank && open_on_trail_ > mark_.enclosed_by);
  if (!is_better || opened.begin == current().size()) return;
  mark_ = {.rank = opened.rank,
           .enclosed_by = open_on_trail_,
           .in_register = snapshot_.registers.size() - 1,
           .in_item = snapshot_.registers.back().items.size() - 1,
           .begin = opened.begin,
           .end = current().size()};
}

}  // namespace lockstep
