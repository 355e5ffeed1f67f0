#include "sim/study/fit/fit.hpp"

#include <algorithm>
#include <cmath>

#include "sim/replay/simulate.hpp"
#include "sim/scenario/scenario_file.hpp"

namespace poolscope::sim {

bool SourceFit::isPoor() const {
    // Waking a thread takes a real machine some of this, and the scenario none.
    constexpr Nanos kNearEnough = kMillisecond;
    if (!p50) return false;
    return std::abs(*p50 - recorded.p50) > std::max(recorded.p50 / 4, kNearEnough);
}

std::vector<SourceFit> fitOf(const RecordedScenario& made, const std::string& path) {
    constexpr double kTasks = 50'000;
    constexpr double kMostJobRuns = 100'000;
    constexpr double kLongestSeconds = 3'600;
    Scenario scenario = ScenarioFile::fromText(made.scenario.text, path).build();
    // As many tasks as give a steady p99, whatever the scenario's own length.
    double seconds = std::min(kTasks / made.taskRate, kLongestSeconds);
    for (const TimelineEntry& job : scenario.timeline)
        seconds = std::min(seconds, kMostJobRuns * static_cast<double>(job.call.period) / kSecond);
    scenario.until = std::max(static_cast<Nanos>(seconds * kSecond), kMicrosecond);
    for (Source& source : scenario.sources) source.to = *scenario.until;
    const Result result = simulate(scenario);

    std::vector<SourceFit> fits;
    for (const RecordedSource& source : made.sources) {
        const auto timeOf = [&](const char* statistic) -> std::optional<Nanos> {
            const auto value = result.value("sources." + source.name + ".latency." + statistic);
            if (!value) return std::nullopt;
            return std::llround(*value * kMillisecond);
        };
        fits.push_back({source, timeOf("p50"), timeOf("p99")});
    }
    return fits;
}

}  // namespace poolscope::sim
