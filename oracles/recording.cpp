#include "oracles/recording.hpp"

#include <vector>

#include "machines/chain/code_list.hpp"
#include "machines/chain/code_tree.hpp"
#include "machines/chain/defunctionalized.hpp"
#include "machines/chain/delinearized.hpp"
#include "machines/chain/linearized.hpp"
#include "machines/chain/stack_based.hpp"
#include "machines/cps/stack.hpp"
#include "machines/cps/standard.hpp"
#include "machines/levels/cek.hpp"
#include "machines/levels/definitional.hpp"
#include "machines/levels/env.hpp"
#include "machines/levels/reduction.hpp"
#include "machines/levels/subst.hpp"
#include "machines/prompts/mdc.hpp"
#include "machines/prompts/mex_extended.hpp"
#include "machines/shift/env.hpp"
#include "machines/shift/reduction.hpp"
#include "machines/shift/subst.hpp"
#include "machines/shift/vm.hpp"

namespace lockstep {
namespace {

// A run beyond these is made again for each oracle.
constexpr std::size_t most_moments = 32'768;
constexpr std::size_t most_bytes_in_a_moment = 128;
constexpr std::size_t most_bytes = std::size_t{8} << 20;

/// The steps that changed the world, and what each left there.
class WorldHistory {
 public:
  void clear() {
    changes_.clear();
    written_.clear();
    extent_ = 0;
  }

  void note(std::size_t moment, const World& world) {
    if (detail::extent_of(world) != extent_) [[unlikely]] {
      note_change(moment, world);
    }
  }

  /// The moment of that change, or one that never comes.
  std::size_t moment_of(std::size_t change) const {
    return change < changes_.size() ? changes_[change].moment : SIZE_MAX;
  }

  /// `last` is the world at the end of the run.
  void make(std::size_t change, const World& last, World& world) const {
    const Change& made = changes_[change];
    world.output.append(last.output, world.output.size(), made.output - world.output.size());
    world.cells.resize(made.cells);
    for (std::size_t i = world.writes.size(); i < made.writes; ++i)
      world.cells[world.writes.emplace_back(last.writes[i])] = written_[i];
  }

 private:
  struct Change {
    std::size_t moment;
    std::size_t output;
    std::size_t cells;
    std::size_t writes;
  };

  [[gnu::noinline]] void note_change(std::size_t moment, const World& world) {
    extent_ = detail::extent_of(world);
    changes_.push_back({moment, world.output.size(), world.cells.size(), world.writes.size()});
    while (written_.size() < world.writes.size())
      written_.push_back(world.cells[world.writes[written_.size()]]);
  }

  std::vector<Change> changes_;
  /// The value for each of the world's `writes`.
  std::vector<Value> written_;
  std::size_t extent_ = 0;
};

template <class State>
class RecordingOf final : public Recording {
 public:
  bool take(Execution& execution, Tape& tape) override {
    auto& machine = dynamic_cast<ExecutionOf<State>&>(execution);
    const Runtime& run = *(run_ = &execution.runtime());
    moments_ = reinterpret_cast<Moment*>(tape.moments.get());
    world_.clear();
    detail::keep_moment(moments_, run, machine.state);
    for (std::size_t now = 0; now + 1 < most_moments; now += go_on(machine, now)) {
      world_.note(now, run.world);
      if (run.running()) continue;
      last_ = now;
      return run.reason() != Reason::memory && run.arena.bytes() + run.world.output.size() <= most_bytes &&
             run.work() <= UINT32_MAX && run.events().count <= UINT16_MAX;
    }
    execution.run();
    return false;
  }

  std::unique_ptr<Execution> play(Runtime& stage) const override {
    return std::make_unique<Playback>(*this, stage);
  }

 private:
  using Moment = detail::Moment<State>;
  static_assert(sizeof(Moment) <= most_bytes_in_a_moment);
  // A playhead finds the counters just before the configuration.
  static_assert(sizeof(Moment) == sizeof(detail::RecordedCounters) + sizeof(State));

  /// Gives the number of moments that it has added after `now`.
  std::size_t go_on(ExecutionOf<State>& machine, std::size_t now) {
    if (const std::size_t kept = machine.step_into(&moments_[now + 1], most_moments - now - 1)) return kept;
    machine.step();
    detail::keep_moment(&moments_[now + 1], *run_, machine.state);
    return 1;
  }

  class Playback final : public ExecutionOf<State> {
   public:
    Playback(const RecordingOf& recording, Runtime& stage)
        : ExecutionOf<State>(stage, recording.moments_[0].state), recording_(recording) {
      this->playhead.stride = sizeof(Moment);
      stage.spend(recording.moments_[0].counters.work);
      go_to(recording.moments_[0]);
    }

    void step() override {
      Runtime& stage = this->runtime();
      this->playhead.stop_gliding(stage);
      if (!stage.has_fuel()) [[unlikely]] {
        stage.stop(Reason::fuel);
      }
      const Moment* const now = reinterpret_cast<const Moment*>(&this->playhead.counters());
      if (stage.running() && stage.spend(now[1].counters.work - now->counters.work)) go_to(now[1]);
    }

    void run() override {
      while (this->running()) step();
    }

   private:
    static const std::byte* state_in(const Moment& moment) {
      return reinterpret_cast<const std::byte*>(&moment.state);
    }

    void go_to(const Moment& moment) {
      Runtime& stage = this->runtime();
      moment.counters.show_on(stage);
      this->playhead.state = state_in(moment);
      this->playhead.work_shown = moment.counters.work;
      if (&moment == next_news_) catch_up();
      if (!stage.running()) return;
      // A budget that runs out on the way is news too, and only full steps can tell where.
      const Moment& quiet = next_news_[-1];
      const std::uint64_t work_then = stage.work() + (quiet.counters.work - moment.counters.work);
      if (quiet.counters.steps < stage.limits().fuel && work_then <= stage.limits().work)
        this->playhead.last_quiet = state_in(quiet);
    }

    /// Changes the world, or ends the run, if the recorded one did so now.
    void catch_up() {
      detail::heed_interrupt();
      Runtime& stage = this->runtime();
      const Runtime& recorded = *recording_.run_;
      const auto now = static_cast<std::size_t>(next_news_ - recording_.moments_);
      if (recording_.world_.moment_of(change_) == now)
        recording_.world_.make(change_++, recorded.world, stage.world);
      next_news_ = &recording_.moments_[std::min(recording_.world_.moment_of(change_), recording_.last_)];
      if (now < recording_.last_) return;
      if (recorded.reason() == Reason::none) return stage.finish(recorded.answer());
      stage.stop(recorded.reason());
    }

    const RecordingOf& recording_;
    const Moment* next_news_ = recording_.moments_;
    std::size_t change_ = 0;
  };

  Moment* moments_ = nullptr;
  std::size_t last_ = 0;
  WorldHistory world_;
  const Runtime* run_ = nullptr;
};

template <class State>
std::unique_ptr<Recording> make_recording() {
  return std::make_unique<RecordingOf<State>>();
}

/// The machines whose configurations are values: no later step changes what one points to. `mdefn` is one
/// too, but its only oracle skips most of its many steps, and keeping them would cost more than it saves.
constexpr std::pair<std::string_view, std::unique_ptr<Recording> (*)()> recordable[] = {
    {"reduction", make_recording<reduction::State>},
    {"subst", make_recording<subst::State>},
    {"env", make_recording<env::State>},
    {"eval2", make_recording<chain::Nest<chain::eval2::Call>>},
    {"eval3", make_recording<chain::Nest<chain::eval3::Call>>},
    {"eval4", make_recording<chain::Nest<chain::eval4::Call>>},
    {"eval5", make_recording<chain::Nest<chain::eval5::Call>>},
    {"eval10", make_recording<chain::eval10::State>},
    {"eval11", make_recording<chain::eval11::State>},
    {"vm", make_recording<vm::State>},
    {"levels-reduction", make_recording<levels::reduction::State>},
    {"levels-subst", make_recording<levels::subst::State>},
    {"levels-env", make_recording<levels::env::State>},
    {"levels-definitional", make_recording<levels::definitional::State>},
    {"cek", make_recording<levels::cek::State>},
    {"cps-standard", make_recording<cps::standard::State>},
    {"cps-stack", make_recording<cps::stack::State>},
    {"mdc", make_recording<mdc::State>},
    {"midc", make_recording<mdc::State>},
    {"mdc-abortive", make_recording<mdc::State>},
    {"mex-extended", make_recording<mex_extended::State>},
};

}  // namespace

Tape::Tape() : moments(std::make_unique_for_overwrite<std::byte[]>(most_moments * most_bytes_in_a_moment)) {}

std::unique_ptr<Recording> recording_for(const Machine& machine) {
  for (const auto& [name, make] : recordable) {
    if (name == machine.name) return make();
  }
  return nullptr;
}

}  // namespace lockstep
