#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// How a campaign and its child processes talk. Children never write to the campaign's folder.

namespace lockstep::campaign {

/// Tells a fuzz target that a campaign has started it. The number changes with anything in this file.
inline constexpr std::string_view supervised_flag = "--supervised=1";

/// The file descriptors that are open when a child starts.
inline constexpr int message_descriptor = 3;
inline constexpr int board_descriptor = 4;
inline constexpr int starting_inputs_descriptor = 5;

struct Message {
  enum class Kind : std::uint8_t {
    input,     ///< to a child: run this before any mutant
    loaded,    ///< the child has run all its starting inputs
    keep,      ///< an input that the corpus needs
    spare,     ///< the digest of a starting input that the corpus does not need
    displace,  ///< the digest of a kept input that the corpus no longer needs
    finding,   ///< a `FindingRecord`
    progress,  ///< a `RunRecord`, of all that this child has done
    problem,   ///< why the child cannot go on
    done,      ///< the child is ending normally
    // No fuzz target sends these.
    open,    ///< the name of an old finding that still fails
    mended,  ///< the name of one that does not
    known,   ///< the name of one that comes down to a known fault
  };

  Kind kind;
  std::string text;
};

std::string encoded(Message::Kind kind, std::string_view text);

/// Takes a whole message off the front of the bytes, if there is one.
std::optional<Message> take_message(std::string_view& bytes);

/// Sends a message from a child to the campaign. Ends the process if nobody is listening.
void send(Message::Kind kind, std::string_view text = {});

/// Memory that a child shares with the campaign. It outlasts any kind of death, and so tells which input
/// was the cause.
struct Board {
  static constexpr std::size_t longest_input = std::size_t{8} << 20;

  std::atomic<bool> stop_is_asked;
  /// The child stops once it has run its starting inputs.
  bool runs_no_mutants;
  bool has_input;
  std::size_t input_size;
  char input[longest_input];
  /// The child takes up nothing new. No fuzz target reads this.
  std::atomic<bool> finish_is_asked;

  void post(std::string_view bytes);
};

/// Throws JobError.
Board& map_board(int descriptor);

}  // namespace lockstep::campaign
