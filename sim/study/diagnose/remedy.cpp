#include "sim/study/diagnose/remedy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/holders.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/study/diagnose/lab.hpp"
#include "sim/study/diagnose/lift.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// A longer queue is no advice.
constexpr int kMostSlots = 1'000'000;
constexpr std::size_t kMostChangedCalls = 24;

constexpr auto kTimeoutMillis =
    std::to_array<Nanos>({30'000, 10'000, 5000, 2000, 1000, 500, 300, 200, 100, 50, 20});
/// A timeout must let this part of the usual calls through.
constexpr double kUsualCalls = 0.99;

class SettingAdvisor {
public:
    SettingAdvisor(const Scenario& scenario, const Result& result)
        : scenario_(&scenario), result_(&result) {}

    std::vector<Remedy> remediesFor(Cause cause) && {
        const std::size_t at = cause.index;
        using enum Cause::Kind;
        switch (cause.kind) {
            case Shutdown:
            case Leak:
            case Pinning:
            case Timeout:
            case Work:
            case Lock:
            case Cpus:
                break;
            case CallerRuns:
                changePolicy(at, {Rejection::Block, Rejection::Abort});
                break;
            case CoreTimeout:
                choose("no core timeout", {{{key(at, "allowCoreThreadTimeOut"), "false"}}});
                break;
            case Retries:
                easeRetries(scenario_->sources[at]);
                break;
            case Outage:
            case Dependency:
                shortenTimeouts(at);
                break;
            case Capacity:
                sendFewerCalls(at);
                break;
            case Queue:
                remedies_.push_back({.raises = {cause}});
                changePolicy(at, {Rejection::CallerRuns, Rejection::Block});
                break;
            case MachineThreads:
                for (std::size_t pool = 0; pool < scenario_->pools.size(); ++pool)
                    bound(pool,
                          {scenario_->machine.maxThreads / 10, scenario_->machine.maxThreads / 2});
                [[fallthrough]];
            case Resource:
            case Carriers:
            case Connector:
            case Spares:
            case OwnPool:
            case LongTasks:
                remedies_.push_back({.raises = {cause}, .raisesOthers = true});
                break;
            case Threads:
            case CoreSize:
                remedies_.push_back({.raises = {cause}, .raisesOthers = true});
                if (traitsOf(pool(at)).queueSlots == kUnlimited || cause.kind == CoreSize)
                    shortenQueue(cause.kind == CoreSize ? "a short queue, so that the pool grows"
                                                        : "a bound on the queue",
                                 at);
                break;
        }
        return std::move(remedies_);
    }

    std::vector<Remedy> obviousChanges(const Causes& root) && {
        const std::size_t at = poolLosingMost(*result_);
        const PoolTraits traits = traitsOf(pool(at));
        const auto lack = std::find_if(root.begin(), root.end(), [at](Cause cause) {
            return cause.isLackOfThreads() && cause.index == at;
        });
        for (const Cause cause : root) {
            if (cause.kind == Cause::Kind::Leak) doublePermits(cause.index);
            if (cause.kind != Cause::Kind::Capacity) continue;
            for (const std::size_t resource : guardsOf(cause.index)) doublePermits(resource);
        }
        if ((lack == root.end() || root.size() > 1) && traits.threadLimit <= kMostThreads) {
            if (const auto size = sizeOf(*scenario_, {Cause::Kind::Threads, at}))
                choose("twice the threads", {size->settings(2 * traits.threadLimit)});
        }
        if (lack != root.end() && lack->kind == Cause::Kind::CoreSize &&
            pool(at).maximumPoolSize <= kMostThreads) {
            choose("twice the maximum",
                   {{{key(at, "maximumPoolSize"), std::to_string(2 * pool(at).maximumPoolSize)}}});
        } else if (lack != root.end() && traits.canSetQueueCapacity &&
                   traits.queueSlots <= kMostSlots / 10) {
            choose("ten times the queue",
                   {{{key(at, "queue.capacity"), std::to_string(10 * traits.queueSlots)}}});
        }
        return std::move(remedies_);
    }

private:
    [[nodiscard]] const PoolSpec& pool(std::size_t at) const { return scenario_->pools[at]; }

    [[nodiscard]] std::string key(std::size_t at, std::string_view leaf) const {
        return poolKey(*scenario_, at, leaf);
    }

    void choose(std::string title, std::vector<SettingList> choices, bool raisesOthers = false) {
        std::erase_if(choices, [](const SettingList& choice) { return choice.empty(); });
        if (choices.empty()) return;
        remedies_.push_back({.title = std::move(title),
                             .choices = std::move(choices),
                             .raisesOthers = raisesOthers});
    }

    void doublePermits(std::size_t at) {
        const Resource& resource = scenario_->resources[at];
        if (resource.lock || resource.permits > kMostThreads) return;
        choose("twice the " + permitNoun(resource) + "s",
               {{{"resources." + resource.name, std::to_string(2 * resource.permits)}}});
    }

    /// The resources that are held during calls to the dependency.
    [[nodiscard]] std::vector<std::size_t> guardsOf(std::size_t dependency) const {
        std::vector<std::size_t> guards;
        for (std::size_t at = 0; at < scenario_->resources.size(); ++at) {
            if (ownDependencies(*scenario_, at)[dependency]) guards.push_back(at);
        }
        return guards;
    }

    /// Past its capacity a dependency only shares it, so that fewer calls help only with
    /// contention.
    void sendFewerCalls(std::size_t at) {
        const Dependency& dependency = scenario_->dependencies[at];
        if (dependency.contention == 0 || dependency.capacity > kMostThreads) return;
        const int most = dependency.capacity;
        const std::vector<int> sizes{most + (most + 1) / 2, most, 2 * most + 1, 4 * most, 8 * most};
        const std::vector<std::size_t> guards = guardsOf(at);
        for (const std::size_t guard : guards) {
            const Resource& resource = scenario_->resources[guard];
            std::vector<SettingList> fewer;
            for (const int permits : sizes) {
                if (permits < resource.permits)
                    fewer.push_back({{"resources." + resource.name, std::to_string(permits)}});
            }
            choose("fewer " + permitNoun(resource) + "s", std::move(fewer));
        }
        if (guards.empty()) bound(poolLosingMost(*result_), sizes);
    }

    /// Limits the threads of a pool, whose excess tasks then wait their turn.
    void bound(std::size_t at, const std::vector<int>& sizes) {
        const PoolTraits traits = traitsOf(pool(at));
        std::vector<SettingList> choices;
        for (const int size : sizes) {
            if (size < 1 || size >= result_->demand.threads[at].peak) continue;
            SettingList& choice = choices.emplace_back();
            if (traits.isThreadPool && traits.queueSlots == 0) {
                std::string whole = key(at, "");
                whole.pop_back();
                choice.push_back(
                    {whole, fmt::format(R"({{"kind":"fixed","corePoolSize":{}}})", size)});
                continue;
            }
            for (const PoolSetting& each : settingsForThreads(pool(at), size))
                choice.push_back({key(at, each.key), std::to_string(each.value)});
        }
        choose(traits.threadLimit == kUnlimited ? "a bound on the threads" : "fewer threads",
               std::move(choices));
    }

    /// A source's every request has a caller of its own, so holding those up would prove nothing.
    void changePolicy(std::size_t at, const std::vector<Rejection>& policies) {
        const auto hasEndlessCallers = [at](const Source& source) {
            return source.call.pool == at && source.callers == kUnlimited &&
                   !std::holds_alternative<ClosedLoop>(source.form);
        };
        if (!traitsOf(pool(at)).isThreadPool ||
            std::any_of(scenario_->sources.begin(), scenario_->sources.end(), hasEndlessCallers))
            return;
        std::vector<SettingList> choices;
        for (const Rejection policy : policies) {
            if (policy != pool(at).rejection)
                choices.push_back({{key(at, "rejection"), std::string(nameOf(policy))}});
        }
        choose("another rejection policy", std::move(choices));
    }

    void shortenQueue(std::string title, std::size_t at) {
        const PoolTraits traits = traitsOf(pool(at));
        // A client that asks again the moment it is refused would spin.
        const auto neverPauses = [at](const Source& source) {
            const auto* loop = std::get_if<ClosedLoop>(&source.form);
            return source.call.pool == at && loop != nullptr &&
                   roughPercentile(loop->thinkTime, 1) == 0;
        };
        if (!traits.canSetQueueCapacity ||
            std::any_of(scenario_->sources.begin(), scenario_->sources.end(), neverPauses))
            return;
        const int threads =
            std::clamp(traits.growsPastCore && traits.takesConnector ? traits.threadLimit
                                                                     : pool(at).corePoolSize,
                       1, kMostThreads);
        std::vector<SettingList> choices;
        // A queue that would still hold all that it held changes nothing.
        const double longest = valueOf(*result_, "pools", pool(at).name, "queue.peak");
        for (const int turns : {16, 4, 1}) {
            if (turns * threads < longest)
                choices.push_back({{key(at, "queue.capacity"), std::to_string(turns * threads)}});
        }
        choose(std::move(title), std::move(choices));
    }

    void easeRetries(const Source& source) {
        std::vector<SettingList> fewer;
        for (int attempts = std::min(source.retry.attempts - 1, 2); attempts > 0; --attempts)
            fewer.push_back(
                {{"sources." + source.name + ".retry.attempts", std::to_string(attempts)}});
        choose("fewer retries", std::move(fewer), true);
        shortenQueue("a short queue, which sheds the excess", source.call.pool);
    }

    void shortenTimeouts(std::size_t at) {
        const Dependency& dependency = scenario_->dependencies[at];
        const auto calls = [at](const Call& call) {
            return call.verb == Verb::Call && call.dependency == at;
        };
        Nanos usual = roughPercentile(dependency.latency, kUsualCalls);
        forEachCall(*scenario_, [&](const Call& call) {
            if (calls(call) && call.latency)
                usual = std::max(usual, roughPercentile(*call.latency, kUsualCalls));
        });
        Nanos worst = roughPercentile(dependency.latency, 1);
        for (const Outage& outage : dependency.outages)
            worst = std::max(worst, roughPercentile(outage.latency, 1));
        std::vector<SettingList> timeouts;
        for (const Nanos millis : kTimeoutMillis) {
            const Nanos timeout = millis * kMillisecond;
            if (timeout <= usual || timeout >= worst) continue;
            timeouts.push_back(
                onCalls(*scenario_, "timeout", exactTimeText(timeout), [&](const KeyedCall& each) {
                    return calls(*each.call) && each.call->timeout.value_or(kForever) > timeout;
                }));
        }
        choose("a shorter timeout on " + dependency.name, std::move(timeouts), true);
    }

    const Scenario* scenario_;
    const Result* result_;
    std::vector<Remedy> remedies_;
};

}  // namespace

std::vector<Remedy> settingsFor(const Scenario& scenario, const Result& result, Cause cause) {
    return SettingAdvisor(scenario, result).remediesFor(cause);
}

std::vector<Remedy> obviousChanges(const Scenario& scenario, const Result& result,
                                   const Causes& root) {
    return SettingAdvisor(scenario, result).obviousChanges(root);
}

SettingList onCalls(const Scenario& scenario, const std::string& leaf, const std::string& value,
                    const std::function<bool(const KeyedCall&)>& matches) {
    SettingList settings;
    for (const KeyedCall& each : keyedCalls(scenario)) {
        if (matches(each)) settings.push_back({each.key + "." + leaf, value});
    }
    return settings.size() > kMostChangedCalls ? SettingList() : settings;
}

}  // namespace poolscope::sim
