#pragma once

#include <cstdint>
#include <optional>

#include "language/syntax.hpp"
#include "language/syntax_builder.hpp"
#include "machines/frame.hpp"

// Lowering leaves no trace of which source form a frame came from. So a program that is to be watched gets
// identity frames, ((lambda (mark) mark) e), whose names say where they stand.

namespace lockstep {

enum class Mark : std::uint8_t {
  // A place whose form waits for its value: one for each frame of the source language
  callee,
  first_operand,
  later_operand,
  test,
  binding,
  assignment,
  statement,
  // A region, which is no frame
  tail_effect,  ///< around a control operator in tail position of a function
  delimiter,    ///< around one, which keeps its prompts apart from the next one's
  loop,
  traversal,
  capture_body,
  pushed_argument,
  handler,
};

constexpr bool is_source_frame(Mark mark) {
  switch (mark) {
    case Mark::callee:
    case Mark::first_operand:
    case Mark::later_operand:
    case Mark::test:
    case Mark::binding:
    case Mark::assignment:
    case Mark::statement: return true;
    case Mark::tail_effect:
    case Mark::delimiter:
    case Mark::loop:
    case Mark::traversal:
    case Mark::capture_body:
    case Mark::pushed_argument:
    case Mark::handler: return false;
  }
  no_other_case();
}

/// A program with the same outcome, and a mark at each such place.
const Expr* with_marks(const Syntax& syntax, const Expr& program);

std::optional<Mark> mark_of(const Frame& frame);

}  // namespace lockstep
