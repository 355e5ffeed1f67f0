#include "sim/scenario/starter/recorded/recorded_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/scenario/starter/finish_draft.hpp"
#include "sim/scenario/starter/rare_sources.hpp"
#include "sim/scenario/starter/recorded/handed_permits.hpp"
#include "sim/scenario/starter/recorded/peer_capacity.hpp"
#include "sim/scenario/starter/recorded/recorded_assumptions.hpp"
#include "sim/scenario/starter/recorded/recorded_names.hpp"
#include "sim/scenario/starter/recorded/request_shape.hpp"
#include "sim/scenario/starter/recorded/shape_steps.hpp"
#include "sim/scenario/starter/recorded/shared_limits.hpp"
#include "sim/scenario/starter/recorded/stolen_time.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/ranking.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace input {
namespace {

/// A shape gets a source of its own if this part of its route has it.
constexpr double kCommonShape = 0.05;
constexpr std::size_t kMostShapesOfARoute = 4;
constexpr std::size_t kLargestShape = 30;
/// Above this use of the CPUs, unexplained time is taken for waiting for them.
constexpr double kQuietCpus = 0.5;
/// A task that a scheduled pool runs no oftener, and not periodically, is a cron job.
constexpr double kFastestCronRate = 1;

/// Requests of one route that did the same.
struct ShapeGroup {
    Shape shape;
    std::vector<const RecordedRequest*> requests;

    void add(Shape more, const RecordedRequest& request) {
        if (requests.empty())
            shape = std::move(more);
        else
            shape.addRuns(std::move(more));
        requests.push_back(&request);
    }
};

/// At least a minute, and longer for a load too thin to have a p99 in that.
Nanos recordedRunLength(double rate) {
    constexpr double kFewestRequests = 1'000;
    return static_cast<Nanos>(std::ceil(std::clamp(kFewestRequests / rate / 60, 1.0, 60.0))) * 60 *
           kSecond;
}

/// A recorded latency, and the requests a second that it stands for.
using Latencies = std::vector<std::pair<Nanos, double>>;

RecordedSource summaryOf(const DraftSource& source, const Latencies& latencies) {
    RecordedSource summary{source.name, source.rate};
    double below = 0;
    for (const std::size_t i : ranking(latencies)) {
        if (below < 0.5 * source.rate) summary.p50 = latencies[i].first;
        if (below < 0.99 * source.rate) summary.p99 = latencies[i].first;
        below += latencies[i].second;
    }
    return summary;
}

using CallsByPeer = std::map<std::string, std::vector<std::pair<DraftStep*, double>>>;

void findCallSteps(std::vector<DraftStep>& steps, double rate, CallsByPeer& calls) {
    for (DraftStep& step : steps) {
        const double often = rate * static_cast<double>(step.count);
        if (step.verb == Verb::Call) calls[step.subject].emplace_back(&step, often);
        findCallSteps(step.steps, often, calls);
    }
}

/// A dependency with one call has that one's latency, and any other the mean of its calls.
void giveDependenciesLatency(Draft& draft) {
    CallsByPeer calls;
    for (DraftSource& source : draft.sources) findCallSteps(source.steps, source.rate, calls);
    for (DraftJob& job : draft.jobs)
        findCallSteps(job.steps, static_cast<double>(kSecond) / static_cast<double>(job.period),
                      calls);
    for (DraftDependency& dependency : draft.dependencies) {
        const auto& own = calls[dependency.name];
        double rate = 0;
        for (const auto& [step, often] : own) rate += often;
        for (const auto& [step, often] : own)
            dependency.latency.mean += step->time->mean * often / rate;
        if (own.size() == 1) dependency.latency = *std::exchange(own[0].first->time, std::nullopt);
    }
}

class RecordedDrafter {
public:
    RecordedDrafter(Recording recording, const Starter& starter)
        : recording_(std::move(recording)),
          starter_(&starter),
          names_(recording_, !starter.spring.file.empty(), draft_),
          seconds_(static_cast<double>(recording_.length) / kSecond) {}

    RecordedScenario write() {
        const std::vector<std::string> minor = dropMinorWork(recording_);
        if (recording_.work.empty())
            throw InputError(recording_.name +
                             ": only housekeeping ran during this recording; record the service "
                             "while it has some load");
        for (std::string& sentence : moveHandedPermits(recording_))
            recording_.warnings.push_back(std::move(sentence));
        SharedLimits limits = findSharedLimits(recording_);
        result_.cpu = accountForCpu(recording_);
        rules_ = {&recording_, std::move(limits.isLimit), fitCapacities(recording_),
                  result_.cpu.virtualScale};
        dropStolenTime(recording_);
        draft_.cpus = recording_.cpus;
        draft_.assumes = recording_.warnings;
        addAllWork();
        mergeRareSources();
        giveDependenciesLatency(draft_);
        draft_.assumes.insert(draft_.assumes.end(), limits.assumes.begin(), limits.assumes.end());
        addRecordedAssumptions(recording_, names_, rules_.capacities, result_.cpu, unfollowed_,
                               draft_.assumes);
        result_.unexplainedTime = unexplained_ / std::max(running_, 1.0);
        result_.scenario = finish(recordedNotes(recording_, names_, minor));
        return std::move(result_);
    }

private:
    [[nodiscard]] bool isJob(const RecordedWork& work) const {
        return !work.http && recording_.pools[work.pool].settings.kind == "scheduled" &&
               (work.period > 0 || work.count <= kFastestCronRate * seconds_);
    }

    void addAllWork() {
        const std::vector<RecordedWork>& all = recording_.work;
        double requests = 0;
        for (const RecordedWork& work : all) requests += isJob(work) ? 0 : work.count;
        hasRequests_ = requests > 0;
        // The other threads lost as much to a busy host as the tasks did.
        const double kept = accountForCpu(recording_).tasks / std::max(result_.cpu.tasks, 1.0);
        const double cpu = kept * std::min(result_.cpu.beside, result_.cpu.tasks);
        extraCpu_ = hasRequests_ ? cpu / requests : 0;
        // The commonest request comes first, and so its pool is the scenario's default.
        for (const std::size_t i : ranking(all.size(), [&](std::size_t a, std::size_t b) {
                 return std::pair(all[a].http, all[a].count) > std::pair(all[b].http, all[b].count);
             }))
            addWork(all[i]);
    }

    void addWork(const RecordedWork& work) {
        const std::string pool = names_.pool(work.pool);
        // These names are for the rare sources, once they are merged.
        sourceNames_.reserve("other");
        sourceNames_.reserve("other in " + pool);
        const bool onTimeline = isJob(work) && hasRequests_;
        for (const ShapeGroup& group : groupsOf(work, onTimeline)) {
            std::vector<DraftStep> steps = stepsOfShape(group.shape, styleFor(isJob(work)));
            const std::string name = sourceNames_.add(work.name);
            if (onTimeline) {
                const auto seen = static_cast<double>(recording_.length) / work.count;
                draft_.jobs.push_back({name, pool,
                                       work.period > 0 ? work.period : roundedTime(seen),
                                       work.fixedDelay, std::move(steps)});
                continue;
            }
            const double each = work.weight() / seconds_;
            for (const RecordedRequest* request : group.requests)
                latencies_[name].first.emplace_back(request->tasks[0].ended, each);
            latencies_[name].second = pool == draft_.pools[0].name ? "" : pool;
            draft_.sources.push_back({.name = name,
                                      .pool = latencies_[name].second,
                                      .rate = each * static_cast<double>(group.requests.size()),
                                      .evenly = isJob(work),
                                      .steps = std::move(steps)});
        }
    }

    /// The common shapes, and then one for the rest. With `onlyOne`, all are the rest unless alike.
    std::vector<ShapeGroup> groupsOf(const RecordedWork& work, bool onlyOne) {
        std::vector<ShapeGroup> groups;
        std::map<std::string, std::size_t> bySignature;
        double running = 0;
        double unfollowed = 0;
        for (const RecordedRequest& request : work.sample) {
            RequestShape made = shapeOf(request, rules_, ShapeDetail::InOrder);
            result_.taskRate +=
                work.weight() * static_cast<double>(request.tasks.size()) / seconds_;
            running += made.running;
            unfollowed += made.unfollowed;
            unexplained_ += work.weight() * made.unexplained;
            if (made.shape.size() > kLargestShape) made.shape = {.id = -1};
            const auto [place, isNew] =
                bySignature.try_emplace(made.shape.signature(), groups.size());
            if (isNew) groups.emplace_back();
            groups[place->second].add(std::move(made.shape), request);
        }
        running_ += work.weight() * running;
        unfollowed_.push_back({work.name, work.weight() * unfollowed, work.weight() * running});

        const double fewest = onlyOne ? 1 : kCommonShape;
        std::vector<ShapeGroup> common;
        ShapeGroup rest;
        for (const std::size_t i : ranking(groups.size(), [&](std::size_t a, std::size_t b) {
                 return groups[a].requests.size() > groups[b].requests.size();
             })) {
            if (common.size() < kMostShapesOfARoute && groups[i].shape.id == 0 &&
                static_cast<double>(groups[i].requests.size()) >=
                    fewest * static_cast<double>(work.sample.size())) {
                common.push_back(std::move(groups[i]));
                continue;
            }
            for (const RecordedRequest* request : groups[i].requests)
                rest.add(shapeOf(*request, rules_, ShapeDetail::Summed).shape, *request);
        }
        if (!rest.requests.empty()) common.push_back(std::move(rest));
        return common;
    }

    StepStyle styleFor(bool job) {
        const auto nameOf = [this](const Shape& step) {
            if (step.kind == Shape::Kind::Call)
                return names_.peer(step.subject, rules_.capacities[step.subject]);
            return step.submits() ? names_.pool(step.subject) : names_.resource(step.subject);
        };
        return {nameOf, job ? 0 : extraCpu_,
                result_.cpu.total() <
                    kQuietCpus * recording_.cpus * static_cast<double>(recording_.length)};
    }

    /// A source that is gone has become part of the last one of its pool.
    void mergeRareSources() {
        draft_.sources = withRareSourcesMerged(std::move(draft_.sources));
        std::map<std::string, std::string> lastOfPool;
        std::map<std::string, Latencies> merged;
        for (const DraftSource& source : draft_.sources) {
            lastOfPool[source.pool] = source.name;
            merged[source.name];
        }
        for (const auto& [name, recorded] : latencies_) {
            Latencies& all = merged[merged.contains(name) ? name : lastOfPool[recorded.second]];
            all.insert(all.end(), recorded.first.begin(), recorded.first.end());
        }
        for (const DraftSource& source : draft_.sources)
            result_.sources.push_back(summaryOf(source, merged[source.name]));
    }

    StarterScenario finish(std::vector<std::string> notes) {
        double rate = 0;
        Nanos slowest = 0;
        for (const RecordedSource& source : result_.sources) {
            rate += source.rate;
            slowest = std::max(slowest, source.p99);
        }
        draft_.length = recordedRunLength(rate);
        draft_.description = fmt::format("Recorded for {} on Java {}, at {} requests a second.",
                                         timeText(roundedTime(seconds_ * kSecond)), recording_.java,
                                         numberText(rate));
        addGoals(*starter_, slowest, draft_, notes);
        if (!starter_->spring.file.empty()) followRecordedSpring(notes);
        return finishDraft(*starter_, draft_, std::move(notes));
    }

    void followRecordedSpring(std::vector<std::string>& notes) {
        Starter starter = *starter_;
        if (starter.spring.java == 0) starter.spring.java = recording_.java;
        std::vector<std::string> sizes;
        for (const PoolSettings& pool : draft_.pools)
            if (pool.name == "tomcat" && pool.maximumPoolSize)
                sizes.push_back(countText(*pool.maximumPoolSize, "thread"));
        for (const ResourceSettings& resource : draft_.resources)
            if (resource.name == "db") sizes.push_back(countText(resource.permits, "connection"));
        if (!sizes.empty())
            notes.push_back(fmt::format("the sizes follow {}; the recorded service had {}",
                                        printable(starter.spring.file),
                                        listText(sizes, sizes.size())));
        followSpring(starter, draft_);
    }

    Recording recording_;
    const Starter* starter_;
    Draft draft_;
    RecordedNames names_;
    double seconds_;
    ShapeRules rules_;
    DistinctNames sourceNames_;
    bool hasRequests_ = false;
    double extraCpu_ = 0;

    /// By the name of each source before any were merged, with its pool.
    std::map<std::string, std::pair<Latencies, std::string>> latencies_;
    std::vector<UnfollowedWaits> unfollowed_;
    double running_ = 0;
    double unexplained_ = 0;
    RecordedScenario result_;
};

}  // namespace
}  // namespace input

RecordedScenario recordedScenario(input::Recording recording, const Starter& starter) {
    return input::RecordedDrafter(std::move(recording), starter).write();
}

}  // namespace poolscope::sim
