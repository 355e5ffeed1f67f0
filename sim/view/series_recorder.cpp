#include "sim/view/series_recorder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>
#include <variant>
#include <vector>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/view/histogram.hpp"

namespace poolscope::sim {
namespace {

constexpr Nanos kShortestAutomatic = kMicrosecond;

/// Intervals that may yet merge each keep a histogram for each pool, so more pools get fewer.
constexpr std::size_t kMostHistograms = 1000;

struct Level {
    double area = 0;  ///< The count, multiplied by the nanoseconds for which it held.
    std::int64_t peak = 0;

    void hold(std::int64_t count, Nanos time) {
        area += static_cast<double>(count) * static_cast<double>(time);
        peak = std::max(peak, count);
    }
    void absorb(const Level& other) {
        area += other.area;
        peak = std::max(peak, other.peak);
    }
    [[nodiscard]] SeriesLevel over(Nanos time) const {
        return {time > 0 ? area / static_cast<double>(time) : 0, peak};
    }
};

/// A pool's counts as its latest event left them.
struct Counts {
    std::int64_t threads = 0;
    std::int64_t active = 0;
    std::int64_t queue = 0;
    Nanos since = 0;
};

/// One pool during one interval.
struct Tally {
    Level threads;
    Level active;
    Level queue;
    std::int64_t arrivals = 0;
    std::int64_t losses = 0;
    std::int64_t timeouts = 0;
    Histogram latency;

    void hold(const Counts& counts, Nanos time) {
        threads.hold(counts.threads, time);
        active.hold(counts.active, time);
        queue.hold(counts.queue, time);
    }

    void absorb(const Tally& other) {
        threads.absorb(other.threads);
        active.absorb(other.active);
        queue.absorb(other.queue);
        arrivals += other.arrivals;
        losses += other.losses;
        timeouts += other.timeouts;
        latency.merge(other.latency);
    }
};

using Interval = std::vector<Tally>;

void absorb(Interval& interval, const Interval& other) {
    for (std::size_t pool = 0; pool < interval.size(); ++pool) interval[pool].absorb(other[pool]);
}

SeriesTimes timesOf(const Histogram& samples) {
    if (samples.count() == 0) return {};
    return {samples.count(), samples.mean(), static_cast<double>(samples.percentile(0.5)),
            static_cast<double>(samples.percentile(0.99)), static_cast<double>(samples.max())};
}

/// The automatic lengths are 1, 5, 10, 50, 100, ... Each divides the next, so intervals can merge.
Nanos growthFrom(Nanos length) {
    while (length % 10 == 0) length /= 10;
    return length == 1 ? 5 : 2;
}

/// The length of the intervals, if it can be known before the run.
std::optional<Nanos> plannedLength(const Scenario& scenario, std::optional<Nanos> given) {
    if (given || !scenario.until) return given;
    constexpr auto kMost = static_cast<Nanos>(SeriesRecorder::kMostAutomaticIntervals);
    Nanos length = kShortestAutomatic;
    while (length * kMost < *scenario.until) length *= growthFrom(length);
    return length;
}

}  // namespace

class SeriesRecorder::Intervals {
public:
    Intervals(std::size_t pools, std::optional<Nanos> length, Consumer consumer)
        : merges_(!length),
          length_(length.value_or(kShortestAutomatic)),
          consumer_(std::move(consumer)),
          counts_(pools) {
        open_.emplace_back(pools);
    }

    void checkRowLimit(Nanos end) const {
        if (end / length_ <= limits::kSeriesRows / static_cast<Nanos>(counts_.size())) return;
        throw LimitError(fmt::format(
            "a time series of {} in intervals of {} passes the limit of {} rows: choose a longer "
            "--interval",
            timeText(end), timeText(length_), countText(limits::kSeriesRows)));
    }

    void advanceTo(Nanos time) {
        now_ = time;
        if (time - currentStart() < length_) return;
        if (merges_) {
            const auto most = std::min(kMostAutomaticIntervals, kMostHistograms / counts_.size());
            while (time / length_ >= static_cast<Nanos>(most)) coarsen();
        } else {
            checkRowLimit(time);
        }
        while (time - currentStart() >= length_) beginInterval();
    }

    void note(std::size_t pool, const PoolView& view, const Event& event) {
        Counts& counts = counts_[pool];
        // What ends just as an interval begins is no part of it.
        if (now_ > counts.since) holdUntil(pool, now_);
        const Counts before = std::exchange(
            counts, {view.threads.value(), view.busy.value(), view.queue.value(), now_});
        if (counts.threads > before.threads || counts.active > before.active ||
            counts.queue > before.queue) {
            holdUntil(pool, now_);
        }

        Tally& tally = open_.back()[pool];
        if (std::holds_alternative<event::TaskDue>(event)) {
            ++tally.arrivals;
        } else if (const auto* end = std::get_if<event::TaskEnd>(&event)) {
            tally.latency.add(now_ - end->task->due);
        } else if (const auto* settle = std::get_if<event::Settle>(&event)) {
            if (settle->fate == Fate::Rejected || settle->fate == Fate::Discarded) ++tally.losses;
        } else if (const auto* response = std::get_if<event::Response>(&event)) {
            if (response->answer == event::Answer::TimedOut) ++tally.timeouts;
        }
    }

    void finish(Nanos end) {
        advanceTo(std::max(now_, end));
        holdAllUntil(now_);
        if (open_.size() > 1 && currentStart() == now_) {
            absorb(open_[open_.size() - 2], open_.back());
            open_.pop_back();
        }
        while (!open_.empty()) emitOldest();
    }

private:
    [[nodiscard]] Nanos currentStart() const {
        return oldestStart_ + static_cast<Nanos>(open_.size() - 1) * length_;
    }

    void holdUntil(std::size_t pool, Nanos time) {
        Counts& counts = counts_[pool];
        open_.back()[pool].hold(counts, time - counts.since);
        counts.since = time;
    }

    void holdAllUntil(Nanos time) {
        for (std::size_t pool = 0; pool < counts_.size(); ++pool) holdUntil(pool, time);
    }

    void beginInterval() {
        holdAllUntil(currentStart() + length_);
        open_.emplace_back(counts_.size());
        // The one before the current stays, to take in the run's last instant if that is all there
        // is.
        if (!merges_ && open_.size() > 2) emitOldest();
    }

    void coarsen() {
        const Nanos growth = growthFrom(length_);
        std::deque<Interval> merged;
        for (std::size_t i = 0; i < open_.size(); ++i) {
            if (i % static_cast<std::size_t>(growth) == 0) {
                merged.push_back(std::move(open_[i]));
            } else {
                absorb(merged.back(), open_[i]);
            }
        }
        open_ = std::move(merged);
        length_ *= growth;
    }

    void emitOldest() {
        const Nanos from = oldestStart_;
        const Nanos time = std::min(length_, now_ - from);
        for (std::size_t pool = 0; pool < counts_.size(); ++pool) {
            const Tally& tally = open_.front()[pool];
            consumer_({from, from + time, pool, tally.threads.over(time), tally.active.over(time),
                       tally.queue.over(time), tally.arrivals, tally.losses, tally.timeouts,
                       timesOf(tally.latency)});
        }
        open_.pop_front();
        oldestStart_ += length_;
    }

    bool merges_;  ///< The run's length is unknown, so the intervals grow with it.
    Nanos length_;
    Consumer consumer_;
    std::vector<Counts> counts_;
    std::deque<Interval> open_;  ///< Those not yet given to the consumer. The last is the current.
    Nanos oldestStart_ = 0;
    Nanos now_ = 0;
};

SeriesRecorder::SeriesRecorder(const Scenario& scenario, std::optional<Nanos> interval,
                               Consumer consumer)
    : intervals_(std::make_unique<Intervals>(
          scenario.pools.size(), plannedLength(scenario, interval), std::move(consumer))) {
    if (scenario.until) intervals_->checkRowLimit(*scenario.until);
}

SeriesRecorder::~SeriesRecorder() = default;

void SeriesRecorder::on(const Stamp& stamp, const Event& event) {
    intervals_->advanceTo(stamp.time);
    intervals_->note(stamp.pool, view().pool(stamp.pool), event);
}

void SeriesRecorder::finish(Nanos end) { intervals_->finish(end); }

}  // namespace poolscope::sim
