#include "machines/scapi/scapi.hpp"
#include "oracles/invariant.hpp"

namespace lockstep::scapi {
namespace {

/// The links, the parallel stack and the mailboxes say what a scan of the stack would find.
class Bookkeeping final : public InvariantOn<State> {
 public:
  using InvariantOn::InvariantOn;

 private:
  /// What was found of the frames up to some height.
  struct Below {
    Ek newest;
    const void* parallel;
  };

  bool holds_of(const State& state) override {
    const std::span<const HostFrame> frames = state.host.frames();
    const std::size_t unchanged = std::min(state.host.unchanged_frames(Observer::invariant), height_);
    height_ = frames.size();
    if (below_.size() <= height_) below_.resize(2 * height_);
    return require(linked(frames, unchanged) && state.host.newest() == below_[height_].newest,
                   "the links do not pass through exactly the exception frames") &&
           require(listed(frames, unchanged, state.library.parallel),
                   "the parallel stack does not list exactly the live push-prompt frames") &&
           mailboxes(state);
  }

  bool linked(std::span<const HostFrame> frames, std::size_t unchanged) {
    for (std::size_t i = unchanged; i < frames.size(); ++i) {
      const bool is_linked = frames[i].is_exception_frame();
      if (is_linked && frames[i].link != below_[i].newest) return differ(&frames[i]);
      below_[i + 1].newest = is_linked ? static_cast<Ek>(i + 1) : below_[i].newest;
    }
    return true;
  }

  bool listed(std::span<const HostFrame> frames, std::size_t unchanged, Stack<Listed> parallel) {
    for (std::size_t ek = frames.size();; --ek) {
      if (ek <= unchanged && below_[ek].parallel == parallel.identity()) return true;
      if (ek == 0) return differ(parallel.identity());
      below_[ek].parallel = parallel.identity();
      const HostFrame& frame = frames[ek - 1];
      if (frame.role != Role::prompt) continue;
      if (parallel.empty() || parallel.top().ek != ek || !same_prompt(parallel.top().prompt, frame.node))
        return differ(&frame);
      parallel = parallel.rest();
    }
  }

  /// An operation is under way while the library's exception is in flight.
  bool mailboxes(const State& state) {
    const Stack<Mail> mail = state.library.mail;
    const Control& control = state.host.control;
    if (control.mode != Control::Mode::throwing || control.tag != library_exception.tag)
      return require(mail.empty() || differ(mail.identity()), "a mailbox is not empty between operations");
    const HostFrame& frame = state.host.top();
    return require(frame.role != Role::handler || differ(&frame),
                   "a handler of the program sees the library's exception") &&
           require((mail.size() == 1 && same_prompt(mail.top().prompt, frame.node)) || differ(&frame),
                   "the library's exception has reached a frame that the mail is not for");
  }

  std::vector<Below> below_ = std::vector<Below>(1);
  /// Of the stack that was last looked at.
  std::size_t height_ = 0;
};

}  // namespace

extern constinit const Oracle bookkeeping_invariant = passive_invariant_oracle<Bookkeeping>(
    "scapi-invariant", "scapi",
    "the parallel stack lists exactly the live push-prompt frames; mailboxes are empty between operations");

}  // namespace lockstep::scapi
