#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/needs.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/holders.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/study/diagnose/deadlock_risk.hpp"
#include "sim/study/diagnose/remedy.hpp"
#include "sim/study/diagnose/step_changes.hpp"

namespace poolscope::sim {
namespace {

constexpr std::string_view kNoDeadlock =
    "No load can then deadlock it in that way, whatever the sizes.";

std::string unusedName(std::string name, const auto& named) {
    const auto isTaken = [&](const auto& each) { return each.name == name; };
    while (std::any_of(named.begin(), named.end(), isTaken)) name += "-more";
    return name;
}

class CodeAdvisor {
public:
    CodeAdvisor(const Scenario& scenario, const Result& result)
        : scenario_(&scenario), result_(&result), needs_(scenario) {}

    std::vector<Remedy> remediesFor(Cause cause) && {
        const std::size_t at = cause.index;
        using enum Cause::Kind;
        switch (cause.kind) {
            case Shutdown:
            case CallerRuns:
            case CoreTimeout:
            case Retries:
            case Timeout:
            case Work:
            case Queue:
            case Cpus:
            case Carriers:
            case Connector:
            case MachineThreads:
                break;
            case Leak:
                add("release " + scenario_->resources[at].name +
                        " on every path, in a finally block",
                    onCalls(*scenario_, "leakRate", "0", [at](const KeyedCall& each) {
                        return each.call->leakRate > 0 && each.call->resource == at;
                    }));
                break;
            case Pinning:
                add("wait without pinning",
                    onCalls(*scenario_, "pinned", "false", [at](const KeyedCall& each) {
                        return each.call->pinned && each.call->pool == at;
                    }));
                break;
            case Outage:
            case Dependency:
                containDependency(at);
                break;
            case Capacity:
                limitCalls(at);
                break;
            case Resource:
            case Lock:
                easePermits(cause);
                break;
            case OwnPool:
            case Threads:
            case CoreSize:
            case LongTasks:
            case Spares:
                easeThreads(cause);
                break;
        }
        return std::move(remedies_);
    }

private:
    /// Null if there is nothing to change.
    Remedy* add(std::string title, SettingList settings, std::string_view advantage = "") {
        if (settings.empty()) return nullptr;
        return &remedies_.emplace_back(Remedy{.title = std::move(title),
                                              .needs = ChangeNeeds::Code,
                                              .choices = {std::move(settings)},
                                              .raisesOthers = true,
                                              .advantage = std::string(advantage)});
    }

    void addSplit(std::string title, const StepChange& change, std::size_t at,
                  std::string_view advantage = "") {
        Remedy* remedy = add(std::move(title), change.settings, advantage);
        const Resource& resource = scenario_->resources[at];
        if (remedy == nullptr || !change.takesItTwice) return;
        remedy->costs.push_back(
            resource.lock ? "The lock is taken twice, so what it guards may change in between."
                          : fmt::format("The {} is taken twice, and that splits a transaction.",
                                        permitNoun(resource)));
    }

    [[nodiscard]] std::optional<std::size_t> sourceOf(const Call* top) const {
        for (std::size_t at = 0; at < scenario_->sources.size(); ++at) {
            if (&scenario_->sources[at].call == top) return at;
        }
        return std::nullopt;
    }

    void releaseEarly(std::size_t at) {
        const Resource& resource = scenario_->resources[at];
        const StepChange change = releaseBeforeWaiting(*scenario_, at);
        addSplit(fmt::format("release {} before {}", resource.name, change.moved), change, at);
    }

    void easePermits(Cause cause) {
        const std::size_t at = cause.index;
        const Resource& resource = scenario_->resources[at];
        std::vector<std::size_t> crossed{at};
        for (const std::size_t other : needs_.resources[at].resources) {
            if (other != at && needs_.resources[other].resources.contains(at))
                crossed.push_back(other);
        }
        for (const Cause risk : deadlockRisks(*scenario_)) {
            if (risk.isLackOfRoom() && !risk.isLackOfThreads() && risk.index != at)
                crossed.push_back(risk.index);
        }
        if (crossed.size() > 1)
            add("take the locks in one order", takeInOneOrder(*scenario_, crossed).settings,
                kNoDeadlock);
        if (!resource.lock) {
            addSplit(fmt::format("take no second {} while holding one", permitNoun(resource)),
                     takeOneAtATime(*scenario_, at), at, kNoDeadlock);
        }
        releaseEarly(at);
        const std::vector<HeldBy> holders = holdersOf(*scenario_, *result_, cause);
        if (resource.permits > 1 && holders.size() > 1) ownPermits(at, holders.front().top);
    }

    void ownPermits(std::size_t at, const Call* top) {
        const Resource& resource = scenario_->resources[at];
        const std::string name = unusedName(resource.name + "-bulkhead", scenario_->resources);
        const std::string timeout =
            resource.timeout ? fmt::format(R"(,"timeout":"{}")", exactTimeText(*resource.timeout))
                             : "";
        const auto made = [name, timeout](int permits) {
            return SettingList{
                {"resources." + name, fmt::format(R"({{"permits":{}{}}})", permits, timeout)}};
        };
        const SettingList moves = onCalls(*scenario_, "resource", name, [&](const KeyedCall& each) {
            return each.top == top && infoOf(each.call->verb).has(key::kResource) &&
                   each.call->resource == at;
        });
        separate(fmt::format("give {} {}s of its own", top->id, permitNoun(resource)), moves,
                 {{Cause::Kind::Resource, scenario_->resources.size()}, "", 1, made},
                 sourceOf(top));
    }

    Remedy* separate(std::string title, SettingList moves, Size made,
                     std::optional<std::size_t> source) {
        if (moves.empty()) return nullptr;
        moves.insert(moves.begin(), made.settings(made.from).front());
        Remedy* remedy = add(std::move(title), std::move(moves));
        remedy->made = std::move(made);
        remedy->isolates = source;
        return remedy;
    }

    /// Moves the matching calls out of a pool into a new one.
    Remedy* ownPool(std::size_t from, std::string title, std::optional<std::size_t> source,
                    const std::function<bool(const KeyedCall&)>& matches) {
        const std::string name = unusedName("bulkhead", scenario_->pools);
        const auto made = [name, timed = traitsOf(scenario_->pools[from]).timed](int count) {
            return SettingList{
                {"pools." + name, fmt::format(R"({{"kind":"{}","corePoolSize":{}}})",
                                              timed ? "scheduled" : "fixed", count)}};
        };
        const SettingList moves = onCalls(*scenario_, "pool", name, [&](const KeyedCall& each) {
            const Verb verb = each.call->verb;
            const bool isPart = each.parent != nullptr && invokesTasks(each.parent->verb);
            return (handsOverTask(verb) || invokesTasks(verb)) && !isPart &&
                   each.call->pool == from && matches(each);
        });
        return separate(std::move(title), moves,
                        {{Cause::Kind::Threads, scenario_->pools.size()}, "", 1, made}, source);
    }

    void easeThreads(Cause cause) {
        const std::size_t at = cause.index;
        const Causes risks = deadlockRisks(*scenario_);
        const bool mayDeadlock =
            std::count(risks.begin(), risks.end(), Cause{Cause::Kind::Threads, at}) > 0;
        if (cause.kind == Cause::Kind::OwnPool || mayDeadlock) {
            Remedy* remedy = ownPool(at, "give the inner tasks a pool of their own", {},
                                     [at](const KeyedCall& each) { return each.madeIn == at; });
            if (remedy != nullptr)
                remedy->advantage = "No task then waits for one that is queued behind it.";
        }
        if (const std::vector<HeldBy> holders = holdersOf(*scenario_, *result_, cause);
            holders.size() > 1) {
            const Call* top = holders.front().top;
            ownPool(at, "give " + top->id + " a pool of its own", sourceOf(top),
                    [top](const KeyedCall& each) { return each.top == top; });
        }
        const auto isManaged = [at](const Call& call) { return call.pool == at && call.managed; };
        if (traitsOf(scenario_->pools[at]).nestsTasks && !anyCall(*scenario_, isManaged)) {
            add("make the waits managed",
                onCalls(*scenario_, "managed", "true", [at](const KeyedCall& each) {
                    return handsOverTask(each.call->verb) && each.call->pool == at;
                }));
        }
    }

    void containDependency(std::size_t at) {
        for (std::size_t resource = 0; resource < needs_.resources.size(); ++resource) {
            if (needs_.resources[resource].dependencies.contains(at)) releaseEarly(resource);
        }
        const auto callsIt = [at](const Call& top) {
            return anyCall(top, [at](const Call& call) {
                return call.verb == Verb::Call && call.dependency == at;
            });
        };
        const std::vector<Source>& sources = scenario_->sources;
        const auto caller = std::find_if(sources.begin(), sources.end(),
                                         [&](const Source& each) { return callsIt(each.call); });
        const auto isBystander = [&](const Source& each) {
            return each.call.pool == caller->call.pool && !callsIt(each.call);
        };
        if (caller == sources.end() || std::none_of(sources.begin(), sources.end(), isBystander))
            return;
        ownPool(caller->call.pool,
                "give the callers of " + scenario_->dependencies[at].name + " a pool of their own",
                sourceOf(&caller->call), [&](const KeyedCall& each) { return callsIt(*each.top); });
    }

    void limitCalls(std::size_t at) {
        const Dependency& dependency = scenario_->dependencies[at];
        if (dependency.contention == 0) return;
        const std::string name = unusedName(dependency.name + "-semaphore", scenario_->resources);
        SettingList settings = guardCalls(*scenario_, at, name).settings;
        if (!settings.empty())
            settings.insert(settings.begin(),
                            {"resources." + name, std::to_string(dependency.capacity)});
        if (Remedy* remedy = add("put a semaphore before " + dependency.name, std::move(settings)))
            remedy->raisesOthers = false;
    }

    const Scenario* scenario_;
    const Result* result_;
    ScenarioNeeds needs_;
    std::vector<Remedy> remedies_;
};

}  // namespace

std::vector<Remedy> codeChangesFor(const Scenario& scenario, const Result& result, Cause cause) {
    return CodeAdvisor(scenario, result).remediesFor(cause);
}

}  // namespace poolscope::sim
