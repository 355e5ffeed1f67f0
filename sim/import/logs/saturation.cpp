#include "sim/import/logs/saturation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

/// The requests that ended in one window of time, with durations in windows.
struct WorkDone {
    double count = 0;
    double busy = 0;  ///< The sum of the durations: the mean number in progress.
    double squares = 0;
    double earliest = 0;  ///< They all lie between these two, in windows before the log's end.
    double latest = 0;
};

/// The windows that have any. Each is `typicalDurations` long, in whole steps of the stamps.
std::vector<WorkDone> workByWindow(std::span<const LogRow> rows, Nanos grain,
                                   double typicalDurations) {
    constexpr double kMostWindows = 20'000;
    double sum = 0;
    double squares = 0;
    double end = 0;
    for (const LogRow& row : rows) {
        const auto duration = static_cast<double>(row.duration);
        sum += duration;
        squares += duration * duration;
        end = std::max(end, static_cast<double>(row.offset) + duration);
    }
    if (sum == 0) return {};
    const auto step = static_cast<double>(std::max(grain, kSecond));
    const double length =
        step * std::ceil(std::max(typicalDurations * squares / sum, end / kMostWindows) / step);
    // Counted back from half a stamp after the last end, so that no coarse stamp is on an edge.
    const double last = end + static_cast<double>(grain) / 2;
    const double doubt = static_cast<double>(grain) / length;
    std::vector<WorkDone> windows(static_cast<std::size_t>(last / length) + 1);
    for (const LogRow& row : rows) {
        const double share = static_cast<double>(row.duration) / length;
        const double before = (last - static_cast<double>(row.offset)) / length - share;
        WorkDone& window = windows[static_cast<std::size_t>(std::max(0.0, before))];
        // The rows are in order, so a window's first began the earliest.
        if (window.count == 0) window = {.earliest = before + share + doubt, .latest = before};
        window.latest = std::min(window.latest, before);
        window.count += 1;
        window.busy += share;
        window.squares += share * share;
    }
    std::erase_if(windows, [](const WorkDone& window) { return window.count == 0; });
    return windows;
}

LogConcurrency concurrencyOf(std::vector<WorkDone> windows) {
    if (windows.empty()) return {};
    double most = 0;
    for (const WorkDone& window : windows)
        if (window.earliest > window.latest)
            most = std::max(most, window.busy / (window.earliest - window.latest));
    const auto high = windows.begin() + std::ssize(windows) * 9 / 10;
    std::nth_element(windows.begin(), high, windows.end(),
                     [](const WorkDone& a, const WorkDone& b) { return a.busy < b.busy; });
    return {high->busy, most};
}

/// With coarse stamps. If requests come when they like, the work in a window varies at least as
/// their durations do. If the threads are all busy, fewer end when they are slower, and it does
/// not.
std::string steadyWorkSign(const std::vector<WorkDone>& windows) {
    constexpr std::size_t kBlock = 12;
    constexpr double kSteady = 0.15;
    constexpr double kLeastSpread = 0.04;
    struct Block {
        double busy;
        bool steady;
    };
    std::vector<Block> blocks;
    double top = 0;
    for (std::size_t first = 1; first + kBlock < windows.size(); first += kBlock) {
        WorkDone all;
        double busySquares = 0;
        for (const WorkDone& window : std::span(windows).subspan(first, kBlock)) {
            all = {all.count + window.count, all.busy + window.busy, all.squares + window.squares};
            busySquares += window.busy * window.busy;
        }
        const double seen = busySquares - all.busy * all.busy / kBlock;
        const double byChance = all.squares - all.busy * all.busy / all.count;
        blocks.push_back({all.busy / kBlock,
                          byChance > kLeastSpread * all.squares && seen < kSteady * byChance});
        top = std::max(top, blocks.back().busy);
    }
    int lead = 0;
    for (const Block& block : blocks)
        if (block.busy > 0.93 * top) lead += block.steady ? 2 : -1;
    if (lead <= 0 || top < 0.9) return "";
    return fmt::format("it kept a steady {} in progress, however long they took",
                       countText(std::llround(top), "request"));
}

/// With fine stamps: many requests start just as another ends, with the most ever in progress.
std::string ceilingSign(std::span<const LogRow> rows, Nanos grain) {
    constexpr std::size_t kMostInProgress = 100'000;
    const Nanos slack = 2 * std::max(grain, kMillisecond);
    std::priority_queue<Nanos, std::vector<Nanos>, std::greater<>> ends;
    std::vector<std::size_t> starts;  // By how many others were in progress.
    std::vector<std::size_t> takeOvers;
    Nanos lastEnd = -2 * slack;
    for (const LogRow& row : rows) {
        for (; !ends.empty() && ends.top() - row.offset <= slack; ends.pop()) lastEnd = ends.top();
        if (ends.size() == kMostInProgress) return "";
        if (ends.size() == starts.size()) {
            starts.push_back(0);
            takeOvers.push_back(0);
        }
        ++starts[ends.size()];
        takeOvers[ends.size()] += row.offset - lastEnd <= slack;
        ends.push(row.offset + row.duration);
    }
    // The slack hides those that are about to end, so the ceiling is a few levels deep.
    const std::size_t most = starts.size();
    const auto depth = static_cast<std::ptrdiff_t>(1 + most / 10);
    const auto nearTop = [&](const std::vector<std::size_t>& counts) {
        return std::accumulate(counts.end() - depth, counts.end(), std::size_t{0});
    };
    const std::size_t found = nearTop(takeOvers);
    const bool piledUp = most > 1 && found >= std::max<std::size_t>(3 * most, rows.size() / 5) &&
                         found >= nearTop(starts) / 10 * 9;
    if (!piledUp) return "";
    return fmt::format(
        "{} of its requests began just as another ended, with {} in progress and never more",
        percentText(
            std::round(100.0 * static_cast<double>(found) / static_cast<double>(rows.size())) /
            100),
        most);
}

/// Evenly spaced requests of much the same length keep the number in progress steady by themselves.
bool isClockwork(std::span<const LogRow> rows, Nanos grain) {
    const Nanos gap = rows.back().offset / static_cast<Nanos>(rows.size() - 1);
    std::size_t even = 0;
    for (std::size_t i = 1; i < rows.size(); ++i)
        even += std::abs(rows[i].offset - rows[i - 1].offset - gap) <=
                std::max(std::min(grain, kMillisecond), gap / 4);
    return even > rows.size() / 2 && durationAtRank(rows, 0.9) / 3 * 2 < durationAtRank(rows, 0.1);
}

/// Durations that include the queue grow severalfold, while the requests come no slower.
std::string growingWaitSign(std::span<const LogRow> rows) {
    constexpr std::size_t kParts = 10;
    constexpr std::size_t kLeastRows = 20;
    const std::size_t size = rows.size() / kParts;
    if (size < kLeastRows) return "";
    const auto part = [&](std::size_t index) { return rows.subspan(index * size, size); };
    const auto length = [&](std::size_t index) {
        return part(index).back().offset - part(index).front().offset;
    };
    std::vector<Nanos> medians;
    for (std::size_t i = 0; i < kParts; ++i) medians.push_back(durationAtRank(part(i), 0.5));
    // A slow start is a JVM that warms up.
    const std::size_t fast = std::min_element(medians.begin(), medians.end()) - medians.begin();
    const std::size_t slow =
        std::max_element(medians.begin() + fast, medians.end()) - medians.begin();
    if (medians[slow] / 5 < std::max(medians[fast], 2 * kMillisecond) ||
        length(slow) / 3 * 2 > length(fast))
        return "";
    return fmt::format("its median duration grew from {} to {}", timeText(medians[fast]),
                       timeText(medians[slow]));
}

}  // namespace

Nanos durationAtRank(std::span<const LogRow> rows, double rank) {
    constexpr std::size_t kSample = 20'000;
    // Odd steps, so that rows which take turns are all met.
    const std::size_t step = rows.size() / kSample | 1;
    std::vector<Nanos> durations;
    for (std::size_t i = 0; i < rows.size(); i += step) durations.push_back(rows[i].duration);
    const auto wanted =
        durations.begin() + std::llround(rank * static_cast<double>(durations.size() - 1));
    std::nth_element(durations.begin(), wanted, durations.end());
    return *wanted;
}

Saturation findSaturation(std::span<const LogRow> rows, std::span<const LogRow> course, Nanos grain,
                          Queueing queueing) {
    Saturation found;
    if (rows.size() < 2) return found;
    if (queueing != Queueing::NotInDuration) found.sign = growingWaitSign(course);
    if (queueing == Queueing::InDuration || !found.sign.empty()) return found;
    if (queueing == Queueing::NotInDuration)
        found.concurrency = concurrencyOf(workByWindow(rows, grain, 2));
    if (grain < kSecond && durationAtRank(rows, 0.5) > 5 * std::max(grain, kMillisecond) &&
        !isClockwork(rows, grain))
        found.sign = ceilingSign(rows, grain);
    if (found.sign.empty()) found.sign = steadyWorkSign(workByWindow(rows, grain, 15));
    return found;
}

}  // namespace poolscope::sim::input
