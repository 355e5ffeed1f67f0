#include "sim/scenario/starter/recorded/cpu_account.hpp"

#include <algorithm>

namespace poolscope::sim::input {
namespace {

/// Work that is no request matters if it keeps one thread busy for this part of the time.
constexpr double kLeastBusy = 0.002;
/// On a server's pool, shorter tasks only open and close its connections.
constexpr double kLongestChore = 2 * kMillisecond;
/// Carriers also run virtual threads that never end, whose time is no request's.
constexpr double kMostVirtualScale = 2;

/// Of one request or run, without the waits for CPUs and permits.
double meanWorkOf(const RecordedWork& work) {
    double time = 0;
    for (const RecordedRequest& request : work.sample) {
        for (const RecordedTask& task : request.tasks) {
            time += static_cast<double>(task.cpu);
            for (const RecordedStep& step : task.steps)
                if (step.blocks()) time += static_cast<double>(step.took);
        }
    }
    return time / static_cast<double>(work.sample.size());
}

/// Pools and servers look after themselves in tasks too.
bool isHousekeeping(std::string_view name) {
    for (const std::string_view owner :
         {"HikariPool", "BaseGenericObjectPool", "DruidDataSource", "NioEndpoint", "ContainerBase",
          "StandardServer", "AbstractProtocol", "AbstractEndpoint"})
        if (name.starts_with(owner)) return true;
    return false;
}

}  // namespace

CpuAccount accountForCpu(const Recording& recording) {
    double onPlatform = 0;
    double onVirtual = 0;
    for (const RecordedWork& work : recording.work)
        for (const RecordedRequest& request : work.sample)
            for (const RecordedTask& task : request.tasks)
                (recording.isVirtual(task.pool) ? onVirtual : onPlatform) +=
                    work.weight() * static_cast<double>(task.cpu);
    const RecordedCpu& cpu = recording.cpu;
    CpuAccount account;
    if (onVirtual > 0 && cpu.carriers > 0)
        account.virtualScale = std::min(cpu.carriers / onVirtual, kMostVirtualScale);
    account.tasks = onPlatform + onVirtual * account.virtualScale;
    double startUp = 0;
    for (const auto& [name, time] : cpu.unfollowed) startUp += name == "main" ? time : 0;
    account.beside = std::max(0.0, cpu.threads - startUp - account.tasks) + cpu.collector;
    account.other = std::max(0.0, cpu.process - account.tasks - account.beside);
    return account;
}

std::vector<std::string> dropMinorWork(Recording& recording) {
    std::vector<bool> serves(recording.pools.size());
    for (const RecordedWork& work : recording.work)
        serves[work.pool] = serves[work.pool] || work.http;
    const bool hasRequests = std::find(serves.begin(), serves.end(), true) != serves.end();
    std::vector<RecordedWork> kept;
    std::vector<RecordedWork> minor;
    for (RecordedWork& work : recording.work) {
        const double mean = meanWorkOf(work);
        const bool isLittle =
            hasRequests &&
            (mean * work.count < kLeastBusy * static_cast<double>(recording.length) ||
             (serves[work.pool] && mean < kLongestChore));
        (work.http || !(isLittle || isHousekeeping(work.name)) ? kept : minor)
            .push_back(std::move(work));
    }
    recording.work = std::move(kept);
    std::vector<std::string> names;
    for (const RecordedWork& work : minor)
        if (std::find(names.begin(), names.end(), work.name) == names.end())
            names.push_back(work.name);
    return names;
}

}  // namespace poolscope::sim::input
