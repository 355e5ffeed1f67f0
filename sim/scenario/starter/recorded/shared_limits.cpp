#include "sim/scenario/starter/recorded/shared_limits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace poolscope::sim::input {
namespace {

/// Of the requests that take a lock at one place, the part that must take the same.
constexpr double kSameLockShare = 0.98;
/// Where a place takes many locks, a few requests may get the same one by chance.
constexpr double kSameBeyondChance = 20;
constexpr double kBriefHold = 100 * kMicrosecond;
/// A lock that is held over this much of calls and waits matters, whatever the CPUs do.
constexpr double kBlockingHold = kMillisecond;
/// Held for less than this part of each CPU's work, a lock is full long after the CPUs are.
constexpr double kLeastOfCpuWork = 0.1;
/// Of the time for which a lock is held to write.
constexpr double kNotableReading = 0.1;
/// One hold of this length shows in the latency of those that wait for it.
constexpr Nanos kNoticeableHold = 20 * kMillisecond;

/// Times are those of CPUs, calls and waits, without what a busy machine added.
struct Holding {
    double holds = 0;
    double time = 0;
    double blocked = 0;
    double readTime = 0;
    double noticeable = 0;
    bool shared = false;
};

void addHolds(const RecordedTask& task, const RecordedWork& work, std::vector<Holding>& all) {
    struct Open {
        const RecordedStep* step;
        Nanos blockedBefore;
    };
    std::vector<Open> open;
    Nanos blocked = 0;
    const auto close = [&](const Open& hold, Nanos cpu) {
        const Nanos time = std::max<Nanos>(0, cpu - hold.step->cpu) + blocked - hold.blockedBefore;
        Holding& holding = all[hold.step->subject];
        const bool reads = hold.step->kind == RecordedStep::Kind::Read;
        (reads ? holding.readTime : holding.time) += work.weight() * static_cast<double>(time);
        if (reads) return;
        holding.holds += work.weight();
        holding.blocked += work.weight() * static_cast<double>(blocked - hold.blockedBefore);
        // A request does once what the JVM does once, such as loading a class.
        if (time >= kNoticeableHold) holding.noticeable += work.http ? 0.5 : 1;
    };
    for (const RecordedStep& step : task.steps) {
        if (step.blocks()) blocked += step.took;
        if (step.takes()) open.push_back({&step, blocked});
        if (step.kind != RecordedStep::Kind::Release) continue;
        const auto hold = std::find_if(open.rbegin(), open.rend(), [&](const Open& each) {
            return each.step->subject == step.subject;
        });
        if (hold == open.rend()) continue;
        close(*hold, step.cpu);
        open.erase(hold.base() - 1);
    }
    for (const Open& hold : open) close(hold, task.cpu);
}

/// How many requests took a thing, however often each did.
struct Takers {
    double count = 0;
    const RecordedRequest* last = nullptr;

    void add(const RecordedRequest& request) {
        count += std::exchange(last, &request) == &request ? 0 : 1;
    }
};

class LimitFinder {
public:
    explicit LimitFinder(const Recording& recording)
        : recording_(&recording), holdings_(recording.resources.size()) {
        for (const RecordedResource& resource : recording.resources) {
            Site& site = sites_[resource.origin];
            ++site.objects;
            site.many = site.many || resource.many;
        }
    }

    SharedLimits find() {
        for (const RecordedWork& work : recording_->work) add(work);
        for (std::size_t i = 0; i < holdings_.size(); ++i)
            limits_.isLimit.push_back(judge(recording_->resources[i], holdings_[i]));
        return std::move(limits_);
    }

private:
    struct Site {
        int objects = 0;
        bool many = false;
        bool mentioned = false;
    };

    void add(const RecordedWork& work) {
        std::map<std::uint32_t, Takers> ofObject;
        std::map<std::string, Takers> ofSite;
        for (const RecordedRequest& request : work.sample) {
            for (const RecordedTask& task : request.tasks) {
                cpu_ += work.weight() * static_cast<double>(task.cpu);
                addHolds(task, work, holdings_);
                for (const RecordedStep& step : task.steps) {
                    if (!step.takes()) continue;
                    ofObject[step.subject].add(request);
                    ofSite[recording_->resources[step.subject].origin].add(request);
                }
            }
        }
        for (const auto& [index, takers] : ofObject) {
            const RecordedResource& resource = recording_->resources[index];
            const Site& site = sites_[resource.origin];
            const double fewest = site.many ? kSameBeyondChance : std::min(site.objects, 2);
            if (!resource.many && takers.count >= fewest &&
                takers.count >= kSameLockShare * ofSite[resource.origin].count)
                holdings_[index].shared = true;
        }
    }

    [[nodiscard]] bool matters(double time, const Holding& holding) const {
        return time >= kBriefHold * holding.holds &&
               (time >= kLeastOfCpuWork * cpu_ / recording_->cpus ||
                (holding.holds > 1 && holding.blocked >= kBlockingHold * holding.holds));
    }

    bool judge(const RecordedResource& resource, const Holding& holding) {
        using Kind = RecordedResource::Kind;
        if (holding.holds == 0) return false;
        if (resource.kind == Kind::Connections) {
            if (!resource.permits)
                assume(resource, "The size of the {} was not seen, so it is written as unlimited.");
            return true;
        }
        if (!matters(holding.time, holding) && holding.noticeable < 1) return false;
        if (!holding.shared) {
            // Of many locks there is one for each request or connection, but a few may be stripes.
            if (!sites_[resource.origin].many && matters(holding.time, holding))
                assume(resource,
                       "Requests take one of several locks or semaphores in {}, and are taken "
                       "never to wait for them.");
            return false;
        }
        if (resource.kind == Kind::Semaphore && !resource.permits) {
            assume(resource,
                   "The semaphore in {} is not released by the task that acquires it, and is left "
                   "out.");
            return false;
        }
        if (holding.readTime > kNotableReading * holding.time)
            assume(resource, "Readers of the lock in {} wait for its writers, but hold none up.");
        return true;
    }

    void assume(const RecordedResource& resource, std::string_view sentence) {
        if (!std::exchange(sites_[resource.origin].mentioned, true))
            limits_.assumes.push_back(fmt::format(fmt::runtime(sentence), resource.origin));
    }

    const Recording* recording_;
    std::vector<Holding> holdings_;
    std::map<std::string, Site> sites_;
    double cpu_ = 0;
    SharedLimits limits_;
};

}  // namespace

SharedLimits findSharedLimits(const Recording& recording) { return LimitFinder(recording).find(); }

}  // namespace poolscope::sim::input
