#include "lockstep/oracles/memo.hpp"

#include <utility>

#include "lockstep/support/arena.hpp"

namespace lockstep {
namespace {

/// Small enough to stay in the processor's cache.
constexpr std::size_t entries_kept = 4096;

}  // namespace

void Memo::reset(std::size_t limit) {
  if (entries_.size() > entries_kept || generation_ == UINT32_MAX) *this = Memo{};
  ++generation_;
  count_ = 0;
  limit_ = limit;
}

void Memo::grow() {
  const std::size_t size = entries_.empty() ? entries_kept : 4 * entries_.size();
  if (size > entries_kept && size * sizeof(Entry) > limit_) throw Arena::Exhausted{};
  const std::vector<Entry> old = std::exchange(entries_, std::vector<Entry>(size));
  count_ = 0;
  for (const Entry& entry : old) {
    if (entry.generation == generation_) insert(entry.a, entry.b, entry.c).entry.note = entry.note;
  }
}

}  // namespace lockstep
