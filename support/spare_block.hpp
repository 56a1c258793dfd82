#pragma once

#include <cstddef>
#include <new>

namespace lockstep::detail {

/// Memory for an object that is made and ended once for each program. A thread keeps the last block that it
/// was given back, since `new` and `delete` take as long as several steps.
class SpareBlock {
 public:
  template <class T>
  static void* take() {
    return fits<T> ? take_spare() : ::operator new(sizeof(T), std::align_val_t{alignof(T)});
  }

  template <class T>
  static void give_back(void* block) {
    if constexpr (fits<T>) return keep_spare(block);
    ::operator delete(block, std::align_val_t{alignof(T)});
  }

 private:
  static constexpr std::size_t bytes = 256;

  template <class T>
  static constexpr bool fits = sizeof(T) <= bytes && alignof(T) <= alignof(std::max_align_t);

  static void* take_spare();
  static void keep_spare(void* block) noexcept;
};

}  // namespace lockstep::detail
