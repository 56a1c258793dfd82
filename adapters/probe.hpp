#pragma once

#include <functional>
#include <string>
#include <vector>

#include "adapters/adapter.hpp"
#include "adapters/reply.hpp"

namespace lockstep {

/// What an implementation was seen to do on small known programs.
struct Probe {
  struct Attempt {
    std::string subject;
    std::string program;
    Outcome expected;
    Reply reply;
  };

  std::string adapter;
  std::size_t programs = 0;
  // The values for the keys of its file.
  std::vector<std::string> dialects;
  std::vector<std::string> without;
  bool is_left_to_right = false;
  std::vector<std::string> unchecked;
  /// In words.
  std::string order_seen;
  /// It takes these programs, and gets them wrong. They are not put under `without`, which would hide them.
  std::vector<Attempt> wrong;
  std::vector<std::string> advice;

  std::string_view order() const { return is_left_to_right ? "left-to-right" : "unspecified"; }
  /// To put in the file.
  std::string lines() const;
};

/// Takes no notice of what the adapter says that the implementation has. Throws JobError if it will not
/// start, or is wrong about the simplest program.
Probe probe(const Adapter& adapter, const std::function<bool()>& interrupted = {});

}  // namespace lockstep
