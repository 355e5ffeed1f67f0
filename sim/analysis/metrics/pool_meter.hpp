#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/analysis/metrics/gauge.hpp"
#include "sim/analysis/metrics/shortfall.hpp"
#include "sim/analysis/metrics/slicer.hpp"
#include "sim/analysis/result.hpp"
#include "sim/events/event.hpp"

namespace poolscope::sim {

/// Threads and queue of one pool, or of all, during one span of time. Areas are in count x ns.
struct PoolTotals {
    Nanos elapsed = 0;
    double threadArea = 0;
    double busyArea = 0;
    double queueArea = 0;
    std::int64_t created = 0;
    std::int64_t peakThreads = 0;
    std::int64_t peakQueue = 0;
    std::int64_t finalThreads = 0;
    std::int64_t finalQueue = 0;
};

/// Follows each pool's threads and queue over time. An event only moves a gauge; spans and slices
/// read the gauges when the clock ticks past their bounds.
class PoolMeter {
public:
    explicit PoolMeter(const Scenario& scenario);

    void on(Nanos /*now*/, std::size_t /*pool*/, const auto& /*other*/) {}

    void on(Nanos now, std::size_t pool, const event::TaskDue& /*event*/) {
        if (++pools_[pool].arrivals == pools_[pool].nextPoint) takePoint(pools_[pool], now);
    }
    void on(Nanos now, std::size_t pool, const event::Enqueue& event) {
        setQueue(pools_[pool], event.queued, now);
    }
    void on(Nanos now, std::size_t pool, const event::Dequeue& event) {
        setQueue(pools_[pool], event.queued, now);
    }

    void on(Nanos now, std::size_t pool, const event::TaskStart& event) {
        if (event.task->ranOnCaller) return;
        ++pools_[pool].starts;
        pools_[pool].busy.add(1, now);
    }

    void on(Nanos now, std::size_t pool, const event::TaskEnd& event) {
        // Without `until`, means run to the last task's end, and any end may prove to be the last.
        if (until_ == kForever) {
            horizon_ = now;
            for (Pool& each : pools_) each.atHorizon = each;
        }
        if (!event.task->ranOnCaller) pools_[pool].busy.add(-1, now);
    }

    void on(Nanos now, std::size_t pool, const event::WorkerAdded& event);
    void on(Nanos now, std::size_t pool, const event::Retire& event);

    /// The clock is about to show `time`. Gives the next time that it must be told of.
    Nanos tick(Nanos time);

    void finish(Nanos end, Overview& overview);

    // After finish().

    [[nodiscard]] const PoolTotals& ofRun() const { return spans_.front().all; }
    [[nodiscard]] const PoolTotals& ofPool(std::size_t pool) const {
        return spans_.front().pools[pool];
    }
    [[nodiscard]] const PoolTotals& ofWindow(std::size_t window) const {
        return spans_[window + 1].all;
    }
    [[nodiscard]] const Shortfall& worstShortfall(std::size_t pool) const {
        return pools_[pool].shortfall.worst();
    }

private:
    struct Gauges {
        MeterGauge queue;
        MeterGauge busy;
        MeterGauge threads;
    };

    struct Pool : Gauges {
        Gauges atHorizon;
        std::int64_t arrivals = 0;
        std::int64_t starts = 0;
        std::int64_t nextPoint = 1;  ///< The arrival at which the search is next fed.
        ShortfallSearch shortfall;
        // As of, or since, the last reading of the gauges.
        std::int64_t startsRead = 0;
        std::int64_t created = 0;
        std::int64_t leastThreads = 0;
    };

    /// The run after its warm-up, or a window.
    struct Span {
        enum class State : std::uint8_t { Ahead, Open, Closed };

        Nanos from = 0;
        Nanos to = kForever;
        State state = State::Ahead;
        std::vector<PoolTotals> pools;
        PoolTotals all;
    };

    void setQueue(Pool& pool, std::size_t queued, Nanos now) {
        const std::int64_t change = static_cast<std::int64_t>(queued) - pool.queue.value();
        pool.queue.add(change, now);
        allQueued_.add(change);
    }

    static void takePoint(Pool& pool, Nanos now);
    void readGauges();
    void passBounds(Nanos time);
    [[nodiscard]] Nanos nextBound() const;
    void open(Span& span);
    void close(Span& span, Nanos time, bool atHorizon);

    std::vector<Pool> pools_;
    Nanos horizon_ = kNotYet;  ///< The latest end of a task, in a run with no `until`.
    MeterLevel allQueued_;
    MeterLevel allThreads_;
    Nanos until_;
    std::vector<Span> spans_;
    Slicer slicer_;
    std::vector<std::array<Retirements, 5>> retirements_;
};

}  // namespace poolscope::sim
