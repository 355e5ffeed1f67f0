#include "sim/replay/drawn_calls.hpp"

#include <fmt/format.h>

#include "sim/scenario/chance.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

Call DrawnCalls::request(const Plan& plan, Random stream, Nanos duration, bool fails) {
    Call call = drawnOut(plan, stream);
    call.duration = Fixed{duration};
    if (fails && call.throws == Throws::Never) call.throws = Throws::AtEnd;
    if (fails && call.throws == Throws::AfterHook) call.throwsOnRun = 1;
    return call;
}

Call DrawnCalls::drawnOut(const Plan& plan, Random stream, std::optional<std::int64_t> repeat) {
    count();
    if (isPeriodic(plan.call->verb) && drawsAtRandom(*plan.call, *scenario_)) {
        throw InputError(
            fmt::format("{}: the periodic task {} draws new times at each run, so it cannot be "
                        "written out. Give it fixed times.",
                        scenario_->file, plan.call->id));
    }
    Call call = *plan.call;
    if (repeat) call.count.reset();
    Random own = stream;
    call.duration = Fixed{plan.duration.draw(own)};
    if (call.verb == Verb::Call) call.drawn = dependencies_.answers(plan, stream);
    call.latency.reset();
    call.leakRate = plan.leaks(stream) ? 1 : 0;
    call.steps.clear();
    const bool invokes = invokesTasks(call.verb);
    for (std::size_t at = 0; at < plan.steps.size(); ++at) {
        const Plan& step = plan.steps[at];
        // A repeated step stays one step unless its repeats differ.
        if (!drawsAtRandom(*step.call, *scenario_) && !(invokes && repeat)) {
            call.steps.push_back(drawnOut(step, stream));
            continue;
        }
        for (std::int64_t n = 0; n < step.repeats(); ++n) {
            Call& one = call.steps.emplace_back(
                drawnOut(step, stepStream(stream, at, n),
                         step.call->count ? std::optional(n) : std::nullopt));
            const std::uint32_t number =
                invokes ? plan.numberOfInvoked(step, repeat.value_or(0), n) : step.numberOf(n);
            if (number > 0 && handsOverTask(one.verb)) one.id += '#' + std::to_string(number);
        }
    }
    return call;
}

void DrawnCalls::count() {
    if (++written_ <= limits::kExpandedCalls) return;
    throw LimitError(
        fmt::format("{}: its sources make more than {} calls and steps, which is the limit for "
                    "expand. Lower a source's `count` or `to`, or `until`.",
                    scenario_->file, countText(limits::kExpandedCalls)));
}

}  // namespace poolscope::sim
