#include "machines/shift/reduction.hpp"

#include "machines/faults/fault.hpp"

namespace lockstep::reduction {
namespace {

struct PlugForgetsReset : Rules {
  static Term plug(Arena& arena, const Decomposition& parts) {
    Term term = lockstep::plug(arena, parts.context, parts.focus);
    for (const auto& waiting : parts.meta) term = lockstep::plug(arena, waiting.context, term);
    return term;
  }
};

struct OperandFirst : Rules {
  static Decomposition decompose(Arena& arena, Term term) {
    if (term->kind != Kind::apply || is_value(as<Binary>(term).second)) return Rules::decompose(arena, term);
    Decomposition parts = Rules::decompose(arena, as<Binary>(term).second);
    if (!parts.meta.empty()) return Rules::decompose(arena, term);
    parts.context = append(arena, parts.context, push(arena, frame_around(term, Hole::second), Context{}));
    return parts;
  }
};

struct ResumeWithoutReset : Rules {
  static Term resume(Arena& arena, Context saved, Value value) { return lockstep::plug(arena, saved, value); }
};

struct ShiftToTheTop : Rules {
  static Decomposition shift(Arena& arena, Meta /*meta*/, Context context, Term body) {
    return Rules::shift(arena, {}, context, body);
  }
};

template <class Faulty>
constexpr auto with = start_with<Transitions<Faulty>>;

constexpr Fault list[] = {
    {"reduction/plug-forgets-reset", "plugging leaves out the delimiters between contexts",
     "(reset (add1 0))", with<PlugForgetsReset>},
    {"reduction/operand-first", "the outermost call evaluates its operand before its operator",
     "(cons (display 0) (display 1))", with<OperandFirst>},
    {"reduction/resume-without-reset", "a resumed context gets no delimiter", "(shift k (k 0))",
     with<ResumeWithoutReset>},
    {"reduction/shift-to-the-top", "shift discards the contexts beyond its delimiter",
     "(list (reset (shift k 0)))", with<ShiftToTheTop>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::reduction
