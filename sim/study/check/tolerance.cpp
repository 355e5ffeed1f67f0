#include "sim/study/check/tolerance.hpp"

#include <algorithm>
#include <cmath>

#include "sim/text/duration.hpp"

namespace poolscope::sim {
namespace {

/// The tolerance of a count or a rate of tasks is at least that of this share of all of them.
constexpr double kFewTasks = 0.005;
/// Means over time were once summed in floating point, which left this much doubt.
constexpr double kOldRounding = 1e-4;

/// Of the metric's own pool, source or window if that is stored, and otherwise of the run.
double storedBeside(const Move& move, std::string_view leaf, const Snapshot& stored,
                    std::string_view other) {
    const std::string own = move.metric.substr(0, move.metric.size() - leaf.size()).append(other);
    for (const std::string_view name : {std::string_view(own), other}) {
        const auto found = std::find_if(stored.values.begin(), stored.values.end(),
                                        [name](const auto& each) { return each.first == name; });
        if (found != stored.values.end()) return found->second.value_or(0);
    }
    return 0;
}

/// What a move of this metric is measured against when its own value is smaller.
double scaleOf(const Move& move, std::string_view leaf, const Snapshot& stored) {
    const auto beside = [&](std::string_view other) {
        return storedBeside(move, leaf, stored, other);
    };
    if (leaf.starts_with("queue.") || leaf == "tasks.unfinished" || leaf == "requests.unanswered")
        return 5 * beside("threads.peak");
    switch (move.unit) {
        case Unit::Millis:
            return leaf == "tasks.oldestUnfinished" ? 5 * beside("latency.max")
                                                    : beside("latency.p50");
        case Unit::Count:
            return isLevel(roleOfLeaf(leaf)) || leaf.starts_with("threads.")
                       ? 0
                       : kFewTasks * beside("tasks.submitted");
        case Unit::Ratio:
            return kFewTasks;
        case Unit::Number:
        case Unit::PerSecond:
            break;
    }
    return 0;
}

}  // namespace

bool exceedsTolerance(const Move& move, std::string_view leaf, const Snapshot& stored,
                      double tolerance) {
    if (move.from == move.to) return false;
    const double from = move.from.value_or(0);
    const double distance = std::abs(move.to.value_or(0) - from);
    const bool isMeanOverTime = move.unit == Unit::Number || leaf == "threads.utilization";
    if (stored.rules == 1 && isMeanOverTime && move.from && move.to &&
        distance <= kOldRounding * std::max(from, kOldRounding))
        return false;
    return tolerance == 0 ||
           distance > tolerance * std::max(std::abs(from), scaleOf(move, leaf, stored));
}

bool exceedsTolerance(const SettingChange& change, double tolerance) {
    if (!change.from || !change.to) return true;
    // A bare number reads as milliseconds, which keeps its proportion to another.
    const input::ParsedTime from = input::parseTime(*change.from);
    const input::ParsedTime to = input::parseTime(*change.to);
    return !from.ok() || !to.ok() ||
           static_cast<double>(std::abs(to.value - from.value)) >
               tolerance * static_cast<double>(from.value);
}

}  // namespace poolscope::sim
