#include "support/deep_recursion.hpp"

#include <pthread.h>

#include <algorithm>
#include <cstddef>
#include <exception>
#include <new>

namespace lockstep::detail {
namespace {

constexpr std::size_t fresh_stack_bytes = std::size_t{64} << 20;
/// Room for whatever a guarded function calls before the next guard.
constexpr std::size_t reserve_bytes = std::size_t{256} << 10;

struct Job {
  void (*call)(void*);
  void* closure;
  std::exception_ptr thrown;
};

void* run_job(void* pointer) {
  Job& job = *static_cast<Job*>(pointer);
  try {
    job.call(job.closure);
  } catch (...) {
    job.thrown = std::current_exception();
  }
  return nullptr;
}

std::uintptr_t measure_floor(std::uintptr_t here) {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return here - reserve_bytes;
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  // An unlimited main stack reports more room than the kernel would give it.
  return std::max(reinterpret_cast<std::uintptr_t>(lowest), here - fresh_stack_bytes) + reserve_bytes;
}

}  // namespace

bool is_below_measured_floor(std::uintptr_t address) {
  if (stack_floor == UINTPTR_MAX) stack_floor = measure_floor(address);
  return address < stack_floor;
}

// A thread that is joined at once is the one way to switch stacks that every sanitizer understands.
void call_on_fresh_stack(void (*call)(void*), void* closure) {
  Job job{call, closure, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, fresh_stack_bytes);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, run_job, &job);
  pthread_attr_destroy(&attributes);
  if (failure != 0) throw std::bad_alloc{};
  pthread_join(thread, nullptr);
  if (job.thrown) std::rethrow_exception(job.thrown);
}

}  // namespace lockstep::detail
