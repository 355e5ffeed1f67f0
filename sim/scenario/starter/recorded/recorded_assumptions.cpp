#include "sim/scenario/starter/recorded/recorded_assumptions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

/// What is less than this part of its whole is not worth a sentence.
constexpr double kWorthSaying = 0.1;
/// Parts of the CPU time. A server's poller has a fifth of it when requests do little.
constexpr double kBusyThreads = 0.33;
constexpr double kNotableThreads = 0.02;
constexpr std::size_t kMostNamed = 4;
constexpr int kFirstJavaNotToPin = 24;
constexpr double kFewestRecorded = 200;

std::string someOf(const std::vector<std::string>& names) {
    return listText({names.data(), std::min(names.size(), kMostNamed)}, names.size());
}

std::string wholePercent(double ratio) { return percentText(std::round(ratio * 100) / 100); }

void addPeerAssumptions(const Recording& recording, const RecordedNames& names,
                        const std::vector<std::optional<int>>& capacities,
                        std::vector<std::string>& assumes) {
    std::vector<std::string> peaks;
    for (const auto& [index, name] : names.peers()) {
        if (!capacities[index])
            peaks.push_back(fmt::format("{} for {}", countText(recording.peers[index].peak), name));
    }
    if (!peaks.empty())
        assumes.push_back(fmt::format(
            "Dependencies are taken not to slow down past the most calls at once that were "
            "recorded: {}.",
            listText(peaks, peaks.size())));
}

std::vector<std::string> unfollowedThreads(const Recording& recording, double leastPart) {
    std::vector<std::string> threads;
    for (const auto& [name, time] : recording.cpu.unfollowed)
        if (time > leastPart * recording.cpu.threads) threads.push_back(name);
    return threads;
}

void addCpuAssumptions(const Recording& recording, const CpuAccount& cpu,
                       std::vector<std::string>& assumes) {
    const std::vector<std::string> threads = unfollowedThreads(recording, kBusyThreads);
    if (!threads.empty())
        assumes.push_back(
            fmt::format("The agent could not follow the threads {}, which may be a limit of their "
                        "own.",
                        someOf(threads)));
    if (cpu.beside > cpu.tasks)
        assumes.push_back(
            fmt::format("{} of the CPU time was spent outside tasks, and part of that is left out.",
                        wholePercent(cpu.beside / (cpu.tasks + cpu.beside))));
    if (std::any_of(recording.work.begin(), recording.work.end(),
                    [&](const RecordedWork& work) { return recording.isVirtual(work.pool); }))
        assumes.push_back(fmt::format(
            "Virtual threads have no CPU clock, so their carriers' time is shared out by how long "
            "each ran.{}",
            recording.java < kFirstJavaNotToPin ? " Pinning was not recorded." : ""));
}

}  // namespace

void addRecordedAssumptions(const Recording& recording, const RecordedNames& names,
                            const std::vector<std::optional<int>>& capacities,
                            const CpuAccount& cpu, const std::vector<UnfollowedWaits>& waits,
                            std::vector<std::string>& assumes) {
    addPeerAssumptions(recording, names, capacities, assumes);
    addCpuAssumptions(recording, cpu, assumes);
    double running = 0;
    for (const UnfollowedWaits& each : waits) running += each.running;
    std::vector<std::string> waiting;
    for (const UnfollowedWaits& each : waits)
        if (each.waited > kWorthSaying * std::max(each.running, kWorthSaying * running))
            waiting.push_back(each.name);
    if (!waiting.empty())
        assumes.push_back(fmt::format(
            "The agent could not follow some waits of {}, as for an event loop or a library's own "
            "pool. They are taken not to grow with the load.",
            someOf(waiting)));
    double count = 0;
    for (const RecordedWork& work : recording.work) count += work.count;
    if (count < kFewestRecorded)
        assumes.push_back(
            fmt::format("The times come from only {}.", countText(std::llround(count), "request")));
}

std::vector<std::string> recordedNotes(const Recording& recording, const RecordedNames& names,
                                       const std::vector<std::string>& minorWork) {
    std::vector<std::string> notes;
    if (!minorWork.empty())
        notes.push_back("left out as housekeeping or too little: " + someOf(minorWork));
    std::vector<std::string> idle;
    for (std::uint32_t pool = 0; pool < recording.pools.size(); ++pool)
        if (!names.hasPool(pool)) idle.push_back(recording.pools[pool].settings.name);
    if (!idle.empty()) notes.push_back("pools that no request used: " + someOf(idle));
    if (const auto threads = unfollowedThreads(recording, kNotableThreads); !threads.empty())
        notes.push_back("threads that used CPU time, and were not followed: " + someOf(threads));
    double failed = 0;
    for (const RecordedWork& work : recording.work) failed += work.failed;
    if (failed > 0)
        notes.push_back(fmt::format("{} had a status of 500 or more; in the scenario they succeed",
                                    countText(std::llround(failed), "request")));
    return notes;
}

}  // namespace poolscope::sim::input
