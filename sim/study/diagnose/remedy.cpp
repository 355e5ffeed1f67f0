#include "sim/study/diagnose/remedy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/scenario/pool_traits.hpp"
#include "sim/study/diagnose/calls.hpp"
#include "sim/study/diagnose/cause.hpp"
#include "sim/study/diagnose/lab.hpp"
#include "sim/support/text.hpp"
#include "sim/workload/sampler.hpp"

namespace poolscope::sim {
namespace {

// Past these, a size is no advice.
constexpr int kMostThreads = 20'000;
constexpr int kMostCpus = 1024;
constexpr int kMostSlots = 1'000'000;
constexpr std::size_t kMostMovedCalls = 8;

constexpr auto kTimeoutMillis =
    std::to_array<Nanos>({30'000, 10'000, 5000, 2000, 1000, 500, 200, 100, 50, 20});

Size plainSize(std::string key, int from, int most) {
    return {from, most, [key = std::move(key)](int value) {
                return SettingList{{key, std::to_string(value)}};
            }};
}

/// A time that about one call in a thousand exceeds.
Nanos slowestUsual(const Distribution& latency) {
    const Sampler sampler(latency);
    Random random(1);
    Nanos slowest = 0;
    for (int draw = 0; draw < 1000; ++draw) slowest = std::max(slowest, sampler.draw(random));
    return slowest;
}

class Advisor {
public:
    Advisor(const Scenario& scenario, const Result& result)
        : scenario_(&scenario), result_(&result), calls_(keyedCalls(scenario)) {}

    std::vector<Remedy> remediesFor(Limit limit) && {
        const std::size_t at = limit.index;
        switch (limit.kind) {
            case Limit::Kind::Shutdown:
                break;
            case Limit::Kind::Retries:
                easeRetries(scenario_->sources[at]);
                break;
            case Limit::Kind::Outage:
            case Limit::Kind::Dependency:
                easeDependency(at);
                break;
            case Limit::Kind::Queue:
                raise("a longer queue", key(at, "queue.capacity"), pool(at).queue.capacity,
                      kMostSlots);
                break;
            case Limit::Kind::Resource:
                raise("more permits", "resources." + scenario_->resources[at].name,
                      scenario_->resources[at].permits, kMostThreads);
                break;
            case Limit::Kind::Cpus:
                raise("more CPUs", "machine.cpus", scenario_->machine.cpus, kMostCpus);
                break;
            case Limit::Kind::Pinning:
                setOnCalls("no pinning", "pinned", "false", [at](const KeyedCall& each) {
                    return each.call->pinned && each.call->pool == at;
                });
                break;
            case Limit::Kind::Carriers:
                raise("more carriers", key(at, "parallelism"), traitsOf(pool(at)).carriers,
                      kMostCpus);
                break;
            case Limit::Kind::Connections:
                raise("more connections", key(at, "maxConnections"), pool(at).maxConnections,
                      kMostSlots);
                break;
            case Limit::Kind::MachineThreads:
                raise("a higher limit on threads", "machine.maxThreads",
                      scenario_->machine.maxThreads, kMostThreads);
                break;
            case Limit::Kind::Threads:
                easeThreads(at);
                break;
        }
        return std::move(remedies_);
    }

    std::vector<Remedy> obviousChanges(const Limits& root) && {
        const std::size_t at = poolLosingMost(*result_);
        const PoolTraits traits = traitsOf(pool(at));
        const bool lacksThreads =
            std::count(root.begin(), root.end(), Limit{Limit::Kind::Threads, at}) > 0;
        if ((!lacksThreads || root.size() > 1) && traits.threadLimit <= kMostThreads)
            choose("twice the threads", {threads(at).settings(2 * traits.threadLimit)});
        if (!lacksThreads) return std::move(remedies_);
        if (threadFaultOf(*scenario_, *result_, at) == ThreadFault::CoreSize &&
            pool(at).maximumPoolSize <= kMostThreads) {
            choose("twice the maximum",
                   {{{key(at, "maximumPoolSize"), std::to_string(2 * pool(at).maximumPoolSize)}}});
        } else if (traits.canSetQueueCapacity && traits.queueSlots <= kMostSlots / 10) {
            choose("ten times the queue",
                   {{{key(at, "queue.capacity"), std::to_string(10 * traits.queueSlots)}}});
        }
        return std::move(remedies_);
    }

private:
    [[nodiscard]] const PoolSpec& pool(std::size_t at) const { return scenario_->pools[at]; }

    [[nodiscard]] std::string key(std::size_t at, std::string_view leaf) const {
        return fmt::format("{}.{}", poolKey(*scenario_, at), leaf);
    }

    void raise(std::string title, std::string key, int from, int most) {
        if (from < most)
            remedies_.push_back({std::move(title), {plainSize(std::move(key), from, most)}});
    }

    void choose(std::string title, std::vector<SettingList> choices) {
        std::erase_if(choices, [](const SettingList& choice) { return choice.empty(); });
        if (!choices.empty()) remedies_.push_back({std::move(title), {}, std::move(choices)});
    }

    [[nodiscard]] SettingList onCalls(const std::string& leaf, const std::string& value,
                                      const std::function<bool(const KeyedCall&)>& matches) const {
        SettingList settings;
        for (const KeyedCall& each : calls_) {
            if (matches(each)) settings.push_back({each.key + "." + leaf, value});
        }
        return settings.size() > kMostMovedCalls ? SettingList() : settings;
    }

    void setOnCalls(std::string title, const std::string& leaf, const std::string& value,
                    const std::function<bool(const KeyedCall&)>& matches) {
        choose(std::move(title), {onCalls(leaf, value, matches)});
    }

    /// A maximum that is high enough already stays as it is.
    [[nodiscard]] Size threads(std::size_t at) const {
        const PoolSpec spec = pool(at);
        const int limit = traitsOf(spec).threadLimit;
        const std::vector<PoolSetting> keys = settingsForThreads(spec, kMostThreads);
        const bool byCore = !keys.empty() && keys.front().key == "corePoolSize";
        return {byCore ? spec.corePoolSize : limit, kMostThreads,
                [spec, prefix = key(at, "")](int count) {
                    SettingList settings;
                    for (const PoolSetting& each : settingsForThreads(spec, count)) {
                        if (each.key == "maximumPoolSize" && each.value <= spec.maximumPoolSize)
                            continue;
                        settings.push_back(
                            {prefix + std::string(each.key), std::to_string(each.value)});
                    }
                    return settings;
                }};
    }

    /// Moves the matching calls out of a pool into a new one.
    void bulkhead(std::size_t from, const std::string& whose,
                  const std::function<bool(const KeyedCall&)>& matches) {
        std::string name = "bulkhead";
        const auto isTaken = [&](const PoolSpec& each) { return each.name == name; };
        while (std::any_of(scenario_->pools.begin(), scenario_->pools.end(), isTaken)) name += '2';
        const SettingList moves = onCalls("pool", name, [&](const KeyedCall& each) {
            const Verb verb = each.call->verb;
            const bool isPart = each.parent != nullptr && invokesTasks(each.parent->verb);
            return (handsOverTask(verb) || invokesTasks(verb)) && !isPart &&
                   each.call->pool == from && matches(each);
        });
        const PoolTraits traits = traitsOf(pool(from));
        if (moves.empty() || traits.threadLimit > kMostThreads) return;
        const auto made = [name, timed = traits.timed](int count) {
            return SettingList{
                {"pools." + name, fmt::format(R"({{"kind":"{}","corePoolSize":{}}})",
                                              timed ? "scheduled" : "fixed", count)}};
        };
        // Smaller than half, it could meet a goal for the others by starving these.
        remedies_.push_back({"a pool of their own for " + whose,
                             {{traits.threadLimit / 2, kMostThreads, made}},
                             {moves}});
    }

    [[nodiscard]] std::size_t usersOf(std::size_t at) const {
        return static_cast<std::size_t>(
            std::count_if(calls_.begin(), calls_.end(), [at](const KeyedCall& each) {
                return each.parent == nullptr && handsOverTask(each.call->verb) &&
                       each.call->pool == at;
            }));
    }

    /// The source or timeline entry of the pool whose tasks take longest.
    [[nodiscard]] const Call* longestIn(std::size_t at) const {
        const Call* longest = nullptr;
        Nanos most = 0;
        for (const KeyedCall& each : calls_) {
            if (each.parent != nullptr || each.call->pool != at) continue;
            Nanos time = 0;
            for (const KeyedCall& part : calls_) {
                if (part.top == each.call) time = after(time, slowestUsual(part.call->duration));
            }
            if (time > most) longest = each.call;
            most = std::max(most, time);
        }
        return longest;
    }

    void easeThreads(std::size_t at) {
        const ThreadFault fault = threadFaultOf(*scenario_, *result_, at);
        const PoolTraits traits = traitsOf(pool(at));
        if (traits.nestsTasks &&
            valueOf(*result_, "pools", pool(at).name, "threads.peak") >= traits.mostThreads)
            raise("more spare threads", key(at, "maximumSpares"), pool(at).maximumSpares,
                  kMostThreads);
        if (const Size size = threads(at);
            size.from < size.most && !size.settings(size.most).empty())
            remedies_.push_back(
                {fault == ThreadFault::CoreSize ? "a larger core size" : "more threads", {size}});
        if (fault == ThreadFault::OwnPool)
            bulkhead(at, "the inner tasks",
                     [at](const KeyedCall& each) { return each.madeIn == at; });
        if (fault == ThreadFault::LongTasks && usersOf(at) > 1 && calls_.size() < 1000) {
            const Call* longest = longestIn(at);
            bulkhead(at, "the long tasks",
                     [longest](const KeyedCall& each) { return each.call == longest; });
        }
        if (fault == ThreadFault::CoreSize && traits.canSetQueueCapacity)
            shortenQueue("a short queue, so that the pool grows", at);
        const auto isManaged = [at](const Call& call) { return call.pool == at && call.managed; };
        if (traits.nestsTasks && !anyCall(*scenario_, isManaged)) {
            setOnCalls("managed waits", "managed", "true", [at](const KeyedCall& each) {
                return handsOverTask(each.call->verb) && each.call->pool == at;
            });
        }
    }

    void shortenQueue(std::string title, std::size_t at) {
        const int threads = std::min(std::max(pool(at).corePoolSize, 1), kMostThreads);
        std::vector<SettingList> choices;
        for (const int turns : {16, 4, 1}) {
            if (turns * threads < traitsOf(pool(at)).queueSlots)
                choices.push_back({{key(at, "queue.capacity"), std::to_string(turns * threads)}});
        }
        choose(std::move(title), std::move(choices));
    }

    void easeRetries(const Source& source) {
        const std::string prefix = "sources." + source.name;
        std::vector<SettingList> fewer;
        for (int attempts = std::min(source.retry.attempts - 1, 2); attempts > 0; --attempts)
            fewer.push_back({{prefix + ".retry.attempts", std::to_string(attempts)}});
        choose("fewer retries", std::move(fewer));
        if (traitsOf(pool(source.call.pool)).canSetQueueCapacity)
            shortenQueue("a short queue, which sheds the excess", source.call.pool);
    }

    void easeDependency(std::size_t at) {
        const Dependency& dependency = scenario_->dependencies[at];
        const auto calls = [at](const KeyedCall& each) {
            return each.call->verb == Verb::Call && each.call->dependency == at;
        };
        const Nanos usual = slowestUsual(dependency.latency);
        Nanos worst = 0;
        for (const Outage& outage : dependency.outages)
            worst = std::max(worst, slowestUsual(outage.latency));
        std::vector<SettingList> timeouts;
        for (const Nanos millis : kTimeoutMillis) {
            const Nanos timeout = millis * kMillisecond;
            if (timeout <= usual || timeout >= worst) continue;
            timeouts.push_back(
                onCalls("timeout", exactTimeText(timeout), [&](const KeyedCall& each) {
                    return calls(each) && each.call->timeout.value_or(kForever) > timeout;
                }));
        }
        choose("a shorter timeout on " + dependency.name, std::move(timeouts));

        const auto first = std::find_if(calls_.begin(), calls_.end(), calls);
        if (first == calls_.end() || usersOf(first->top->pool) < 2) return;
        bulkhead(first->top->pool, "the callers of " + dependency.name, [&](const KeyedCall& each) {
            return std::any_of(calls_.begin(), calls_.end(), [&](const KeyedCall& part) {
                return part.top == each.call && calls(part);
            });
        });
    }

    const Scenario* scenario_;
    const Result* result_;
    std::vector<KeyedCall> calls_;
    std::vector<Remedy> remedies_;
};

}  // namespace

std::vector<Remedy> remediesFor(const Scenario& scenario, const Result& result, Limit limit) {
    return Advisor(scenario, result).remediesFor(limit);
}

std::optional<Remedy> combinedRemedy(const Scenario& scenario, const Result& result,
                                     const Limits& limits) {
    Remedy all;
    std::vector<std::string> titles;
    for (const Limit limit : limits) {
        const std::vector<Remedy> own = remediesFor(scenario, result, limit);
        if (own.empty()) return std::nullopt;
        const Remedy& usual = own.front();
        if (std::count(titles.begin(), titles.end(), usual.title) == 0)
            titles.push_back(usual.title);
        all.sizes.insert(all.sizes.end(), usual.sizes.begin(), usual.sizes.end());
        SettingList& chosen = all.choices.front();
        chosen.insert(chosen.end(), usual.choices.back().begin(), usual.choices.back().end());
    }
    if (titles.empty()) return std::nullopt;
    all.title = listText(titles, titles.size());
    return all;
}

std::vector<Remedy> obviousChanges(const Scenario& scenario, const Result& result,
                                   const Limits& root) {
    return Advisor(scenario, result).obviousChanges(root);
}

}  // namespace poolscope::sim
