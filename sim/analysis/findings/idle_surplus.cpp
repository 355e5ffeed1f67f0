#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

namespace poolscope::sim {
namespace {

/// Slices in a row during which the pool kept extra threads, and at least twice what it used.
struct Surplus {
    Nanos first = 0;
    Nanos slices = 0;
    std::int64_t threads = kUnlimited;
    Usage busy;
};

/// The one that wastes the most thread time, of those with at least `leastSlices` and a task.
Surplus worstSurplus(const PoolView& pool, int core, Nanos leastSlices) {
    const auto waste = [core](const Surplus& surplus) {
        return surplus.slices * (surplus.threads - core);
    };
    const std::vector<Usage>& threads = pool.threads.slices();
    Surplus worst;
    for (std::size_t first = 0; first < threads.size(); ++first) {
        Surplus current{.first = static_cast<Nanos>(first)};
        // The last slice is left out, since the run covers only part of it.
        for (std::size_t at = first; at + 1 < threads.size(); ++at) {
            ++current.slices;
            current.threads = std::min(current.threads, threads[at].least);
            current.busy.extend(pool.busy.slices()[at]);
            if (current.threads <= std::max(core, 1) || 2 * current.busy.peak > current.threads)
                break;
            if (current.slices >= leastSlices && current.busy.rises > 0 &&
                waste(current) > waste(worst))
                worst = current;
        }
    }
    return worst;
}

/// The median of the slices' peaks of busy threads.
std::int64_t usualPeak(const PoolView& pool, const Surplus& surplus) {
    std::vector<std::int64_t> peaks;
    for (Nanos at = surplus.first; at < surplus.first + surplus.slices; ++at)
        peaks.push_back(pool.busy.slices()[static_cast<std::size_t>(at)].peak);
    const auto median = peaks.begin() + std::ssize(peaks) / 2;
    std::nth_element(peaks.begin(), median, peaks.end());
    return *median;
}

/// Rounded down to one significant digit.
Nanos roundedDown(double time) {
    Nanos unit = 1;
    while (static_cast<double>(unit) * 10 <= time) unit *= 10;
    return std::max<Nanos>(1, static_cast<Nanos>(time) / unit) * unit;
}

}  // namespace

void findIdleSurplus(const Evidence& evidence, std::size_t pool, Ranked& found) {
    if (!evidence.pools[pool].traits.isThreadPool) return;
    const PoolView& seen = evidence.view.pool(pool);
    const PoolSettings& settings = evidence.symptoms.of(pool).laxest;
    const Nanos sliceLength = evidence.view.sliceLength();
    // A pool that does shrink keeps its surplus for one keep-alive time.
    const Nanos grace = after(settings.keepAlive, settings.keepAlive / 2);
    const Surplus surplus =
        worstSurplus(seen, settings.core, std::max<Nanos>(2, grace / sliceLength) + 1);
    if (surplus.slices == 0) return;

    // Idle times shorten as workers leave, so the time must suit the last that ought to.
    const Nanos length = surplus.slices * sliceLength;
    const auto last = std::max<std::int64_t>({settings.core + 1, 2 * usualPeak(seen, surplus), 2});
    const double idleTime =
        (static_cast<double>(last) * static_cast<double>(length) - surplus.busy.area) /
        static_cast<double>(surplus.busy.rises);
    const Nanos keepAlive =
        roundedDown(std::min(idleTime, static_cast<double>(settings.keepAlive)) / 2);
    const bool isFairHandoff =
        seen.spec.queue.type == QueueType::Synchronous && seen.spec.queue.fair;
    found.push_back(
        {Depth::Effect,
         {FindingId::NeverShrinks,
          fmt::format(
              "For {} from {}, {} kept {} (core size {}) with at most {} busy. Each idle worker "
              "got a task within the keep-alive time of {}.",
              timeText(length), timeText(surplus.first * sliceLength),
              poolText(evidence.scenario, pool), countText(surplus.threads, "thread"),
              settings.core, surplus.busy.peak, timeText(settings.keepAlive)),
          fmt::format(
              "Set keepAliveTime to {}, which is well below the time that a worker stays idle{}.",
              timeText(keepAlive),
              isFairHandoff ? ", or set queue.fair to false, which reuses the latest worker" : ""),
          evidence.scenario.pools[pool].name, Severity::Note, surplus.first * sliceLength}});
}

}  // namespace poolscope::sim
