#include "sim/output/story/phrases.hpp"

#include <fmt/format.h>

#include <vector>

#include "sim/kinds/kind.hpp"
#include "sim/scenario/names.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

std::string valueText(const Call& call) {
    switch (infoOf(call.verb).value) {
        case ValueType::Size:
        case ValueType::Count:
            return std::to_string(call.value);
        case ValueType::Time:
            return timeText(call.value);
        case ValueType::Flag:
            return call.value != 0 ? "true" : "false";
        case ValueType::Policy:
            return std::string(nameOf(call.rejection));
        case ValueType::None:
            break;
    }
    return "";
}

std::vector<std::string> argumentsOf(const Call& call, std::string_view task) {
    if (infoOf(call.verb).value != ValueType::None) return {valueText(call)};
    std::vector<std::string> arguments;
    if (handsOverTask(call.verb) || namesTask(call.verb)) arguments.emplace_back(task);
    if (invokesTasks(call.verb)) {
        std::int64_t tasks = 0;
        for (const Call& part : call.steps) tasks += part.count.value_or(1);
        arguments.push_back(countText(tasks, "task"));
    }
    if (call.timeout) arguments.push_back(timeText(*call.timeout));
    if (call.verb == Verb::Schedule) arguments.push_back("in " + timeText(call.delay));
    if (isPeriodic(call.verb)) arguments.push_back(timeText(call.period));
    if (call.interrupt) arguments.emplace_back("interrupt");
    return arguments;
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

std::string poolText(const PoolSpec& pool) {
    std::string text = pool.name + ": " + kindOf(pool).summary(pool);
    if (!hasConnector(pool)) return text;
    return fmt::format("{}, maxConnections {}, acceptCount {}", text,
                       limitText(pool.maxConnections), limitText(pool.acceptCount));
}

}  // namespace poolscope::sim
