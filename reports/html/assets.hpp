#pragma once

#include <string_view>

namespace lockstep::html {

/// A file of this folder, which ci/cmake/reports.cmake builds in.
struct Asset {
  std::string_view text;
  /// The SHA-256 digest of `text`, in hexadecimal.
  std::string_view sha256;
};

extern const Asset style_sheet;
extern const Asset script;

}  // namespace lockstep::html
