#include "sim/scenario/starter/recorded/stolen_time.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/support/ranking.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kStretches = 20;
/// Work with fewer requests has no usual CPU time, and keeps them all.
constexpr std::size_t kFewestToCompare = 100;
// A request is overcharged if it has twice its usual CPU time, and about a host's time slice more.
constexpr Nanos kLeastStolen = kMillisecond;
constexpr Nanos kMostStolen = 20 * kMillisecond;
/// A spell has twice the overcharged requests of a calm stretch, and this many deviations more.
constexpr double kDeviationsOfSpell = 6;

struct Stretch {
    double requests = 0;
    double overcharged = 0;
};

bool isComparable(const RecordedWork& work) {
    return work.period == 0 && work.sample.size() >= kFewestToCompare;
}

std::size_t stretchOf(const RecordedRequest& request, const Recording& recording) {
    const double part = static_cast<double>(request.at) / static_cast<double>(recording.length);
    return static_cast<std::size_t>(std::clamp<double>(part * kStretches, 0, kStretches - 1));
}

std::array<Stretch, kStretches> stretchesOf(const Recording& recording) {
    std::array<Stretch, kStretches> stretches{};
    for (const RecordedWork& work : recording.work) {
        if (!isComparable(work)) continue;
        std::vector<double> cpus;
        for (const RecordedRequest& request : work.sample) {
            double& cpu = cpus.emplace_back();
            for (const RecordedTask& task : request.tasks) cpu += static_cast<double>(task.cpu);
        }
        const double usual = cpus[ranking(cpus)[cpus.size() / 2]];
        for (std::size_t at = 0; at < cpus.size(); ++at) {
            Stretch& stretch = stretches[stretchOf(work.sample[at], recording)];
            const double more = cpus[at] - usual;
            ++stretch.requests;
            if (more > std::max<double>(usual, kLeastStolen) && more < kMostStolen)
                ++stretch.overcharged;
        }
    }
    return stretches;
}

std::array<bool, kStretches> spellsOf(const Recording& recording) {
    const std::array<Stretch, kStretches> stretches = stretchesOf(recording);
    std::vector<double> shares;
    for (const Stretch& each : stretches)
        if (each.requests > 0) shares.push_back(each.overcharged / each.requests);
    std::array<bool, kStretches> spells{};
    if (shares.empty()) return spells;
    const double calm = shares[ranking(shares)[shares.size() / 4]];
    for (std::size_t at = 0; at < kStretches; ++at) {
        const double expected = calm * stretches[at].requests;
        spells[at] = stretches[at].overcharged >
                     2 * expected + kDeviationsOfSpell * std::sqrt(std::max(expected, 1.0));
    }
    return spells;
}

}  // namespace

void dropStolenTime(Recording& recording) {
    const std::array<bool, kStretches> spells = spellsOf(recording);
    const auto count = std::count(spells.begin(), spells.end(), true);
    if (count == 0) return;
    const auto isInSpell = [&](const RecordedRequest& request) {
        return spells[stretchOf(request, recording)];
    };
    for (RecordedWork& work : recording.work) {
        if (isComparable(work) && !std::all_of(work.sample.begin(), work.sample.end(), isInSpell))
            std::erase_if(work.sample, isInSpell);
    }
    recording.warnings.push_back(fmt::format(
        "In {} of the recording, many requests took far more CPU time than in the rest, as on a "
        "busy host or in a cold JVM. Their times are left out.",
        percentText(static_cast<double>(count) / kStretches)));
}

}  // namespace poolscope::sim::input
