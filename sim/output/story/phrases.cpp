#include "sim/output/story/phrases.hpp"

#include <fmt/core.h>

#include <vector>

#include "model/pool/run_state.hpp"
#include "sim/scenario/names.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

std::vector<std::string> argumentsOf(const Call& call, std::string_view task) {
    std::vector<std::string> arguments;
    if (handsOverTask(call.verb) || namesTask(call.verb)) arguments.emplace_back(task);
    if (call.timeout) arguments.push_back(timeText(*call.timeout));
    switch (call.verb) {
        case Verb::Schedule:
            arguments.push_back("in " + timeText(call.delay));
            break;
        case Verb::ScheduleAtFixedRate:
        case Verb::ScheduleWithFixedDelay:
            arguments.push_back(timeText(call.period));
            break;
        case Verb::Cancel:
            if (call.interrupt) arguments.emplace_back("interrupt");
            break;
        case Verb::SetCorePoolSize:
        case Verb::SetMaximumPoolSize:
        case Verb::FailThreadCreation:
            return {std::to_string(call.value)};
        case Verb::SetKeepAliveTime:
            return {timeText(call.value)};
        case Verb::AllowCoreThreadTimeOut:
            return {call.value != 0 ? "true" : "false"};
        case Verb::SetRejection:
            return {std::string(nameOf(call.rejection))};
        default:
            break;
    }
    return arguments;
}

std::string queueText(const PoolSpec& pool) {
    const QueueSpec& queue = pool.queue;
    if (pool.kind == PoolKind::Scheduled) return "delay queue";
    if (queue.type == QueueType::Synchronous) {
        return queue.fair ? "fair synchronous queue" : "synchronous queue";
    }
    const std::string_view type = pool.kind == PoolKind::Tomcat ? "Tomcat" : nameOf(queue.type);
    if (queue.capacity == kUnlimited) return fmt::format("unbounded {} queue", type);
    return fmt::format("{} queue of {}", type, countText(queue.capacity));
}

}  // namespace

std::string clockText(Nanos time) {
    const bool seconds = time >= kSecond;
    const Nanos unit = seconds ? kSecond : kMillisecond;
    std::string text =
        fmt::format("{}.{:0{}}", time / unit, time % unit / kMicrosecond, seconds ? 6 : 3);
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
    return text + (seconds ? " s" : " ms");
}

std::string sizeText(int size) {
    return size >= Control::kMostWorkers ? "unlimited" : countText(size);
}

std::string callText(const Scenario& scenario, const Call& call, std::string_view task) {
    const bool onFuture = call.verb == Verb::Get || call.verb == Verb::Cancel;
    const bool namesPool = scenario.pools.size() > 1 && !onFuture;
    return fmt::format("{}{}({})", namesPool ? scenario.pools[call.pool].name + '.' : "",
                       nameOf(call.verb), join(argumentsOf(call, task)));
}

std::string callText(const Scenario& scenario, const Activity& call) {
    return callText(scenario, *call.call, call.task);
}

std::string awaitedText(const Scenario& scenario, event::WaitReason reason, std::size_t subject,
                        std::string_view task) {
    using event::WaitReason;
    switch (reason) {
        case WaitReason::Task:
            return std::string(task.empty() ? "its tasks" : task);
        case WaitReason::Room:
            return "room in " + scenario.pools[subject].name;
        case WaitReason::Permit:
            return scenario.resources[subject].name;
        case WaitReason::Dependency:
            return scenario.dependencies[subject].name;
        case WaitReason::Connection:
            return "a connection to " + scenario.pools[subject].name;
        case WaitReason::Carrier:
            return "a carrier";
        case WaitReason::Termination:
            break;
    }
    return scenario.pools[subject].name + " to terminate";
}

std::string awaitedText(const Scenario& scenario, const Activity& wait) {
    return awaitedText(scenario, wait.reason, wait.subject, wait.task);
}

std::string sizesText(const PoolSpec& pool) {
    return fmt::format("core {}, max {}, keep-alive {}{}", sizeText(pool.corePoolSize),
                       sizeText(pool.maximumPoolSize), timeText(pool.keepAliveTime),
                       pool.allowCoreThreadTimeOut ? " with core timeout" : "");
}

std::string poolText(const PoolSpec& pool) {
    return fmt::format("{}: {}, {}, policy {}", pool.name, sizesText(pool), queueText(pool),
                       nameOf(pool.rejection));
}

}  // namespace poolscope::sim
