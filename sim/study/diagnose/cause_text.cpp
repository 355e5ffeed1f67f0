#include "sim/study/diagnose/cause_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/needs.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/holders.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/study/diagnose/lab.hpp"
#include "sim/study/diagnose/lift.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// A smaller part of the time is not worth a word.
constexpr double kNotableShare = 0.1;
/// A use below this does not explain a shortage by itself.
constexpr double kNearlyAlwaysBusy = 0.9;

std::string busyText(double utilization) {
    return fmt::format("{} of the time{}", roughPercentText(utilization),
                       utilization > kNearlyAlwaysBusy ? "" : ", which is too much for the peaks");
}

/// "its 10 are busy 98% of the time".
std::string useText(std::int64_t count, double utilization) {
    return fmt::format("its {} busy {}", count == 1 ? "one is" : countText(count) + " are",
                       busyText(utilization));
}

class CauseWriter {
public:
    CauseWriter(const Scenario& scenario, const Result& result, Cause cause)
        : scenario_(&scenario), result_(&result), cause_(cause), name_(nameOf(scenario, cause)) {}

    [[nodiscard]] NamedCause named() const { return {name_.id, name_.subject, message()}; }

private:
    [[nodiscard]] std::string message() const {
        const std::string& name = name_.subject;
        using enum Cause::Kind;
        switch (cause_.kind) {
            case Shutdown:
                return capitalized(pool()) +
                       " is shut down while it is in use. Stop its callers first.";
            case Leak:
            case Timeout:
                return reported() + " No size cures that.";
            case CoreTimeout:
                return reported();
            case CallerRuns:
                return fmt::format(
                    "A deadlock: when {} is full, callerRuns runs its task on the "
                    "caller's thread, and the task then waits for that thread.",
                    pool());
            case Retries:
                return fmt::format(
                    "The clients of {} add {} attempts to their {}, and that keeps the "
                    "service from recovering.",
                    name, countText(count("sources", "requests.retries")),
                    countText(count("sources", "requests.total"), "request"));
            case Outage:
            case Dependency:
                return dependencyText();
            case Pinning:
                return fmt::format(
                    "Virtual threads of {} keep their carrier while they wait, and it has {}.{}",
                    pool(), countText(traitsOf(spec()).carriers, "carrier"),
                    deadlocks() ? " That ends in a deadlock." : "");
            case Work:
                return !reported().empty()
                           ? reported()
                           : "No lack of threads, connections or CPUs explains it: the goal is "
                             "missed "
                             "without those limits too. Look at the work itself, or at the goal.";
            case Queue:
                return fmt::format(
                    "The queue of {}, with room for {}, is too short for a burst. Its "
                    "threads are busy {} of the time.",
                    pool(), countText(spec().queue.capacity, "task"),
                    roughPercentText(value("pools", "threads.utilization")));
            case Resource:
            case Lock:
                return permitsText();
            case Cpus:
                return fmt::format("The machine has too few CPUs: {}.",
                                   useText(scenario_->machine.cpus,
                                           result_->value("cpu.utilization").value_or(0)));
            case Capacity:
                return capacityText();
            case Carriers:
                return fmt::format("{} has too few carriers for what its threads compute: {}.",
                                   capitalized(pool()), traitsOf(spec()).carriers);
            case Connector:
                return fmt::format(
                    "The connector of {} takes {} at once. The others wait outside the "
                    "pool, or are refused.",
                    pool(), countText(spec().maxConnections, "connection"));
            case MachineThreads:
                return fmt::format("The threads ran out: the machine cannot start more than {}.",
                                   countText(scenario_->machine.maxThreads));
            case Threads:
                break;
            case CoreSize:
                return fmt::format(
                    "{} stays at {} though its maximum is {}: it grows past its core size "
                    "only when its queue is full.",
                    capitalized(pool()), threads(),
                    spec().maximumPoolSize == kUnlimited ? "unlimited"
                                                         : countText(spec().maximumPoolSize));
            case OwnPool:
                return fmt::format(
                    "The threads of {} wait for tasks that are queued behind them.{}", pool(),
                    deadlocks() ? " That ends in a deadlock." : "");
            case LongTasks:
                return fmt::format(
                    "Long tasks hold the {} of {}, and the short ones wait behind them.{}",
                    threads(), pool(), holder());
            case Spares:
                return fmt::format("{} has no spare thread left for the tasks that wait in it.",
                                   capitalized(pool()));
        }
        return fmt::format(
            "{} has too few threads: {}.{}", capitalized(pool()),
            useText(count("pools", "threads.peak"), value("pools", "threads.utilization")),
            holder());
    }

    [[nodiscard]] double value(std::string_view group, std::string_view leaf) const {
        return valueOf(*result_, group, name_.subject, leaf);
    }
    [[nodiscard]] std::int64_t count(std::string_view group, std::string_view leaf) const {
        return static_cast<std::int64_t>(value(group, leaf));
    }
    [[nodiscard]] const PoolSpec& spec() const { return scenario_->pools[cause_.index]; }
    [[nodiscard]] std::string pool() const { return poolText(*scenario_, cause_.index); }
    [[nodiscard]] std::string threads() const {
        return countText(count("pools", "threads.peak"), "thread");
    }
    [[nodiscard]] std::string holder() const { return holderText(*scenario_, *result_, cause_); }
    [[nodiscard]] bool deadlocks() const { return hasFinding(*result_, FindingId::Deadlock); }

    /// What the run's own finding says, where an experiment has nothing to add.
    [[nodiscard]] std::string reported() const {
        for (const Finding& finding : result_->findings) {
            if (finding.cause == cause_) return finding.message;
        }
        return "";
    }

    [[nodiscard]] std::string dependencyText() const {
        const Dependency& dependency = scenario_->dependencies[cause_.index];
        const bool isOutage = cause_.kind == Cause::Kind::Outage;
        const bool slows = std::any_of(dependency.outages.begin(), dependency.outages.end(),
                                       [](const Outage& outage) { return !outage.keepsLatency; });
        const std::int64_t errors =
            count("dependencies", "failures") + count("dependencies", "timeouts");
        std::string text =
            isOutage && slows
                ? fmt::format(
                      "The service does not bear the outage of {}. Each call holds its thread, "
                      "and all that the thread holds, until it is answered.",
                      dependency.name)
                : fmt::format("Calls to {} {}{}.", dependency.name,
                              errors > 0 ? "fail" : "are too slow",
                              isOutage ? " in its outage" : "");
        if (errors > 0)
            text +=
                fmt::format(" Of {}, {} failed or timed out.",
                            countText(count("dependencies", "calls"), "call"), countText(errors));
        return text;
    }

    [[nodiscard]] std::string capacityText() const {
        const Dependency& dependency = scenario_->dependencies[cause_.index];
        return fmt::format(
            "{} can serve no more: it takes {} at once at full speed, and gets up to {}.{}",
            dependency.name, countText(dependency.capacity, "call"),
            countText(count("dependencies", "peak")),
            dependency.contention > 0 ? " Each call past its capacity wastes some of its work."
                                      : "");
    }

    [[nodiscard]] std::string permitsText() const {
        const Resource& resource = scenario_->resources[cause_.index];
        const std::string noun = permitNoun(resource);
        const double utilization = value("resources", "utilization");
        std::string text;
        if (deadlocks()) {
            text = fmt::format("Tasks deadlock over {}.",
                               resource.lock
                                   ? permitText(resource)
                                   : fmt::format("the {} of {}", countText(resource.permits, noun),
                                                 resource.name));
        } else if (resource.lock) {
            text = fmt::format("Tasks queue for {}, which is held {}.", permitText(resource),
                               busyText(utilization));
        } else {
            text = fmt::format("{} has too few {}s: {}.", resource.name, noun,
                               useText(resource.permits, utilization));
        }
        if (const std::int64_t timeouts = count("resources", "timeouts"); timeouts > 0)
            text += " " + countText(timeouts, "wait") + " timed out.";
        return text + (deadlocks() ? "" : holder()) + secondPermitText();
    }

    [[nodiscard]] std::string secondPermitText() const {
        for (const KeyedCall& each : keyedCalls(*scenario_)) {
            const bool isSame = each.call->resource == cause_.index;
            if (!takesPermit(*each.call) || !each.holds(cause_.index) ||
                (isSame ? cause_.kind == Cause::Kind::Lock : !deadlocks()))
                continue;
            return fmt::format(
                " A task that holds {} waits for {}.",
                cause_.kind == Cause::Kind::Lock ? "it" : "one",
                isSame ? "a second" : permitText(scenario_->resources[each.call->resource]));
        }
        return "";
    }

    const Scenario* scenario_;
    const Result* result_;
    Cause cause_;
    CauseName name_;
};

/// What the threads of a pool spend most of their waiting on.
struct MainWait {
    double time = 0;
    std::string text;
    std::optional<std::size_t> pool;
};

MainWait mainWaitOf(const Scenario& scenario, const TimeSpent& time, std::size_t own) {
    MainWait most;
    const auto consider = [&](double spent, const std::string& text,
                              std::optional<std::size_t> pool = {}) {
        if (spent > most.time) most = {spent, text, pool};
    };
    consider(time.cpus, "held back by the CPUs");
    consider(time.carrier, "waiting for a carrier");
    for (std::size_t at = 0; at < scenario.resources.size(); ++at)
        consider(time.resources[at], "waiting for " + permitText(scenario.resources[at]));
    for (std::size_t at = 0; at < scenario.dependencies.size(); ++at)
        consider(time.dependencies[at] + time.sharing[at],
                 "in calls to " + scenario.dependencies[at].name);
    for (std::size_t at = 0; at < scenario.pools.size(); ++at) {
        const std::string name = at == own ? "the same pool" : poolText(scenario, at);
        consider(time.tasks[at], "waiting for tasks of " + name, at);
        consider(time.room[at], "waiting for room in " + name, at);
    }
    return most;
}

}  // namespace

NamedCause namedCause(const Scenario& scenario, const Result& result, Cause cause) {
    return CauseWriter(scenario, result, cause).named();
}

std::vector<std::string> chainOfWaits(const Scenario& scenario, const Result& result) {
    const std::vector<TimeSpent>& pools = result.timeSpent.pools;
    std::optional<std::size_t> pool = poolLosingMost(result);
    std::vector<std::string> chain;
    std::vector<bool> seen(pools.size());
    while (pool && !seen[*pool] && pools[*pool].total() > 0) {
        seen[*pool] = true;
        const TimeSpent& time = pools[*pool];
        const std::string name = poolText(scenario, *pool);
        if (const double before = (time.queued + time.outside) / time.total();
            before >= kNotableShare) {
            chain.push_back(fmt::format("Tasks of {} spend {} of their time waiting for {}.", name,
                                        roughPercentText(before),
                                        time.outside > time.queued ? "the connector" : "a thread"));
        }
        const MainWait wait = mainWaitOf(scenario, time, *pool);
        if (wait.time == 0 || wait.time < kNotableShare * time.running()) break;
        chain.push_back(fmt::format("The threads of {} spend {} of their busy time {}.", name,
                                    roughPercentText(wait.time / time.running()), wait.text));
        pool = wait.pool;
    }
    return chain;
}

}  // namespace poolscope::sim
