#include "support/spare_block.hpp"

#include <sanitizer/asan_interface.h>

#include <utility>

namespace lockstep::detail {
namespace {

struct Spare {
  void* block = nullptr;

  Spare() = default;
  Spare(const Spare&) = delete;
  Spare& operator=(const Spare&) = delete;
  ~Spare() { ::operator delete(std::exchange(block, nullptr)); }
};

thread_local Spare spare;

}  // namespace

void* SpareBlock::take_spare() {
  void* const block = std::exchange(spare.block, nullptr);
  if (block == nullptr) return ::operator new(bytes);
  ASAN_UNPOISON_MEMORY_REGION(block, bytes);
  return block;
}

void SpareBlock::keep_spare(void* block) noexcept {
  ASAN_POISON_MEMORY_REGION(block, bytes);
  if (void* const older = std::exchange(spare.block, block)) ::operator delete(older);
}

}  // namespace lockstep::detail
