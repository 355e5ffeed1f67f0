#include "sim/scenario/starter/logged_sources.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "sim/import/logs/saturation.hpp"
#include "sim/scenario/starter/rare_sources.hpp"
#include "sim/support/errors.hpp"

namespace poolscope::sim::input {
namespace {

double perSecond(std::size_t count, Nanos length) {
    return static_cast<double>(count) * kSecond / static_cast<double>(std::max(length, kSecond));
}

DraftTime durationsIn(const std::vector<LogRow>& rows) {
    double sum = 0;
    double squares = 0;
    for (const LogRow& row : rows) {
        const auto duration = static_cast<double>(row.duration);
        sum += duration;
        squares += duration * duration;
    }
    const auto count = static_cast<double>(rows.size());
    const double mean = sum / count;
    return {mean, std::sqrt(std::max(0.0, squares / count - mean * mean))};
}

}  // namespace

Log readStartersLog(const Starter& starter) {
    const std::string& path = starter.log;
    if (starter.rate)
        throw InputError("--rate: the log gives the arrivals; leave out one of the two");
    std::error_code ignored;
    if (path == "-" || (std::filesystem::exists(path, ignored) &&
                        !std::filesystem::is_regular_file(path, ignored)))
        throw InputError("--log: the scenario reads the log each time, so it must be a file");
    LogFormat format = starter.logFormat;
    format.durations = starter.p50 || starter.p99 ? LogDurations::Unused : LogDurations::IfAny;
    format.routes.emplace();
    Log log = readLog(path, logAt(path), format);
    if (log.routes.empty()) log.routes.push_back({"*", std::move(log.rows)});
    return log;
}

std::vector<DraftSource> sourcesOfLog(const Log& log, const std::string& file,
                                      const std::string& pool) {
    std::vector<DraftSource> sources;
    for (const auto& [pattern, rows] : log.routes)
        sources.push_back({.name = pattern == "*" ? "other" : pattern,
                           .pool = pool,
                           .rate = perSecond(rows.size(), log.lastOffset + log.spread),
                           .log = file,
                           .route = pattern,
                           .steps = {{.time = durationsIn(rows)}}});
    sources = withRareSourcesMerged(std::move(sources));
    if (sources.size() == 1) {
        sources[0].name = "requests";
        sources[0].route.clear();
    }
    return sources;
}

void spellOutFormat(const Log& log, bool replayed, std::vector<DraftSource>& sources) {
    LogFormat& format = sources[0].format = log.advised;
    if (replayed) {
        for (DraftSource& source : sources)
            if (!source.log.empty()) source.steps.clear();
    } else if (format.duration && format.stamp.value_or(log.stamp) == LogStamp::End &&
               !isOneSleep(sources[0].steps)) {
        format.stamp = LogStamp::End;
    } else {
        format.duration.reset();
    }
}

double busiestRateOf(const Log& log, Nanos length) {
    constexpr Nanos kMostStretches = 100'000;
    const Nanos span = log.lastOffset + log.spread;
    length = std::max({length, span / kMostStretches, kSecond});
    if (span < 2 * length) return perSecond(log.count, span);
    std::vector<std::size_t> counts(span / length + 1);
    for (const LogRoute& route : log.routes)
        for (const LogRow& row : route.rows) ++counts[row.offset / length];
    return perSecond(*std::max_element(counts.begin(), counts.end()), length);
}

Nanos loggedP99(const Log& log) {
    constexpr double kRank = 0.99;
    constexpr std::size_t kSample = 20'000;
    // An odd step, so that rows which take turns are all met.
    const std::size_t step = log.count / kSample | 1;
    std::vector<LogRow> sample;
    std::size_t next = 0;
    for (const LogRoute& route : log.routes) {
        for (; next < route.rows.size(); next += step) sample.push_back(route.rows[next]);
        next -= route.rows.size();
    }
    return durationAtRank(sample, kRank);
}

}  // namespace poolscope::sim::input
