#include "sim/scenario/starter/recorded/peer_capacity.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace poolscope::sim::input {
namespace {

/// A call is crowded if its peer had this many times its capacity.
constexpr double kCrowded = 1.5;
constexpr std::size_t kFewestCrowdedCalls = 30;
/// One stall also makes calls slow and many, so they must be so in several seconds.
constexpr std::size_t kFewestCrowdedSeconds = 5;
/// Crowded calls must show this much of the slowing that the capacity implies.
constexpr double kLeastSlowing = 0.6;
/// The capacity must leave at most this much of the calls' scatter.
constexpr double kMostScatterLeft = 0.97;
/// When the service's own CPUs are busier than this, waiting for one looks like a slow call.
constexpr double kBusiestCpus = 0.8;
constexpr std::size_t kCallsToldApart = 8;  ///< Within one request.
constexpr int kMostFittedCapacity = 4'096;

struct SeenCall {
    const RecordedStep* step;
    Nanos second;
};

/// Calls that are alike: the same one of the requests of one route.
using AlikeCalls = std::vector<SeenCall>;

double crowdOf(const RecordedStep& call) {
    return static_cast<double>(call.took) / static_cast<double>(std::max<Nanos>(call.share, 1));
}

double medianOfFigures(std::vector<double> values) {
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

struct CapacityTrial {
    double scatter = 0;  ///< How far the work of alike calls differs, in proportion.
    std::vector<double> slowing;
    std::vector<double> implied;
    std::map<Nanos, bool> seconds;

    CapacityTrial(const std::vector<AlikeCalls>& groups, std::optional<int> capacity) {
        for (const AlikeCalls& calls : groups) {
            std::vector<double> works;
            for (const SeenCall& call : calls) works.push_back(workOfCall(*call.step, capacity));
            const double usual = medianOfFigures(works);
            for (std::size_t i = 0; i < calls.size(); ++i) {
                scatter += std::abs(works[i] - usual) / (works[i] + usual);
                const RecordedStep& call = *calls[i].step;
                if (!capacity || crowdOf(call) < kCrowded * *capacity) continue;
                slowing.push_back(static_cast<double>(call.took) / usual - 1);
                implied.push_back(crowdOf(call) / *capacity - 1);
                seconds[calls[i].second] = true;
            }
        }
    }

    [[nodiscard]] bool isBorneOut() const {
        return slowing.size() >= kFewestCrowdedCalls && seconds.size() >= kFewestCrowdedSeconds &&
               medianOfFigures(slowing) >= kLeastSlowing * medianOfFigures(implied);
    }
};

std::optional<int> fitCapacity(const std::vector<AlikeCalls>& groups) {
    double least = kMostScatterLeft * CapacityTrial(groups, std::nullopt).scatter;
    std::optional<int> best;
    for (int capacity = 1; capacity <= kMostFittedCapacity; capacity += 1 + capacity / 16) {
        const CapacityTrial trial(groups, capacity);
        if (trial.slowing.size() < kFewestCrowdedCalls) break;
        if (trial.scatter < least && trial.isBorneOut()) {
            least = trial.scatter;
            best = capacity;
        }
    }
    return best;
}

}  // namespace

double workOfCall(const RecordedStep& call, std::optional<int> capacity) {
    const auto took = static_cast<double>(call.took);
    return capacity ? took / std::max(1.0, crowdOf(call) / *capacity) : took;
}

std::vector<std::optional<int>> fitCapacities(const Recording& recording) {
    std::vector<std::optional<int>> capacities(recording.peers.size());
    if (recording.cpu.process >
        kBusiestCpus * recording.cpus * static_cast<double>(recording.length))
        return capacities;
    std::vector<std::vector<AlikeCalls>> ofPeers(recording.peers.size());
    for (const RecordedWork& work : recording.work) {
        std::map<std::size_t, AlikeCalls> groups;
        for (const RecordedRequest& request : work.sample) {
            std::size_t calls = 0;
            for (const RecordedTask& task : request.tasks)
                for (const RecordedStep& step : task.steps)
                    if (step.kind == RecordedStep::Kind::Call && step.took > 0)
                        groups[step.subject * kCallsToldApart +
                               std::min(calls++, kCallsToldApart - 1)]
                            .push_back({&step, (request.at + step.at) / kSecond});
        }
        for (auto& [key, calls] : groups)
            ofPeers[key / kCallsToldApart].push_back(std::move(calls));
    }
    for (std::size_t peer = 0; peer < ofPeers.size(); ++peer)
        capacities[peer] = fitCapacity(ofPeers[peer]);
    return capacities;
}

}  // namespace poolscope::sim::input
