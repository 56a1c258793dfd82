#include "support/arena.hpp"

#include <sanitizer/asan_interface.h>

#include <algorithm>

namespace lockstep {
namespace {

// Sizes depend on the position alone, so where a run meets its limit does not depend on earlier runs.
constexpr std::size_t chunk_size(std::size_t position) {
  return std::size_t{8192} << std::min<std::size_t>(position, 8);
}

[[gnu::noinline]] void* add_block(std::vector<std::unique_ptr<std::byte[]>>& blocks, std::size_t bytes) {
  return blocks.emplace_back(std::make_unique_for_overwrite<std::byte[]>(bytes)).get();
}

[[gnu::noinline]] void free_blocks(std::vector<std::unique_ptr<std::byte[]>>& blocks) { blocks.clear(); }

}  // namespace

std::string_view Arena::copy(std::string_view text) {
  const std::span<char> room = array<char>(text.size());
  std::ranges::copy(text, room.begin());
  return {room.data(), room.size()};
}

void Arena::forget() {
  for (std::size_t i = 0; i < chunks_in_use_; ++i) ASAN_POISON_MEMORY_REGION(chunks_[i].get(), chunk_size(i));
  next_ = end_ = nullptr;
  chunks_in_use_ = 0;
  charged_ = 0;
  if (!oversized_.empty()) free_blocks(oversized_);
}

void* Arena::allocate_slowly(std::size_t bytes) {
  // Most runs take the first chunk, which is there from an earlier run, and no other.
  constexpr std::size_t size = chunk_size(0);
  if (charged_ > 0 || bytes > size / 4 || limit_ < size || chunks_.empty())
    return allocate_in_new_block(bytes);
  charged_ = size;
  chunks_in_use_ = 1;
  return open_chunk(chunks_[0].get(), size, bytes);
}

[[gnu::noinline]] void* Arena::allocate_in_new_block(std::size_t bytes) {
  const std::size_t size = chunk_size(chunks_in_use_);
  if (bytes > size / 4) {
    charge(bytes);
    return add_block(oversized_, bytes);
  }
  charge(size);
  if (chunks_in_use_ == chunks_.size()) add_block(chunks_, size);
  return open_chunk(chunks_[chunks_in_use_++].get(), size, bytes);
}

void* Arena::open_chunk(std::byte* chunk, std::size_t size, std::size_t bytes) {
  ASAN_UNPOISON_MEMORY_REGION(chunk, size);
  next_ = chunk + bytes;
  end_ = chunk + size;
  return chunk;
}

}  // namespace lockstep
