#include "machines/scapi/host.hpp"

namespace lockstep::scapi {

Ek Calls::get_ek(const Host& host) { return host.newest_; }

void Calls::reset_ek(Host& host, Ek ek, Exception x) {
  if (!host.is_exception_frame(ek)) return static_cast<void>(host.run_->stop(Reason::bad_argument));
  host.lower_to(ek);
  host.newest_ = ek;
  host.control = {Control::Mode::throwing, x.tag, x.value, {}};
}

Fragment Calls::copy_stack_fragment(Host& host, Ek ek) {
  if (!host.is_exception_frame(ek) || !host.is_exception_frame(host.newest_) || ek > host.newest_) {
    host.run_->stop(Reason::bad_argument);
    return {};
  }
  const std::span<const HostFrame> frames = host.frames().subspan(ek, host.newest_ - ek);
  host.run_->note_copy(words_per_frame * frames.size());
  return {host.run_->arena.copy(frames), ek};
}

void Calls::push_stack_fragment(Host& host, const Fragment& f, Exception x) {
  const Ek base = host.newest_;
  if (!host.is_exception_frame(base)) return static_cast<void>(host.run_->stop(Reason::bad_argument));
  // Each push can double the stack. Copies need no charge: they are of frames that are about to go.
  if (!host.run_->spend(f.frames.size())) return;
  host.lower_to(base);
  if (f.frames.size() > host.room_.size() - base) host.grow(f.frames.size());
  for (HostFrame frame : f.frames) {
    if (frame.is_exception_frame()) frame.link = rebase_ek(frame.link, f.base, base);
    host.room_[host.height_++] = frame;
  }
  host.run_->note_copy(words_per_frame * f.frames.size());
  reset_ek(host, host.height_, x);
}

void enter(Host& host, Role role, const Node* node, Environment environment) {
  host.push({role, 0, node, environment});
}

void evaluate(Host& host, Term code, Environment environment) {
  host.control = {Control::Mode::evaluating, 0, code, environment};
}

void give(Host& host, Value value) { host.control = {Control::Mode::returning, 0, value, {}}; }

void throw_exception(Host& host, Exception x) {
  if (host.newest() == 0) return static_cast<void>(host.runtime().stop(Reason::uncaught));
  Calls::reset_ek(host, host.newest(), x);
}

}  // namespace lockstep::scapi
