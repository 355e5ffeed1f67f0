#include "sim/study/diagnose/blame.hpp"

#include <algorithm>
#include <utility>

#include "sim/study/diagnose/lift.hpp"
#include "sim/support/ranking.hpp"

namespace poolscope::sim {
namespace {

class BlameSearch {
public:
    BlameSearch(const Lab& lab, const Scenario& scenario, const Observation& failing)
        : lab_(&lab), scenario_(&scenario), failing_(&failing) {}

    [[nodiscard]] Causes suspectsIn(const Observation& observed) const {
        return observed.stopped.empty() ? limitsMet(*scenario_, observed.result)
                                        : allLimits(*scenario_);
    }

    /// Those that are enough alone. Among limits on room, the root cause is the one that leaves the
    /// least waiting: lifting one in front of it only moves the wait.
    [[nodiscard]] Causes eachAlone(const Causes& limits, const Workers& workers) const {
        Causes enough;
        std::vector<std::pair<Cause::Kind, double>> places;
        runInOrder(limits.size(), "run", {workers.jobs}, [&](std::size_t at) -> Delivery {
            const Cause limit = limits[at];
            const Observation observed = observeWithout({limit});
            if (!lab_->isEnough(observed) || hidesLackOfThreads(limit, observed.result))
                return [] { return true; };
            return [&, limit, lost = observed.result.timeSpent.lost()] {
                enough.push_back(limit);
                places.emplace_back(std::min(limit.kind, Cause::Kind::Resource), lost);
                return true;
            };
        });
        Causes ranked;
        for (const std::size_t at : ranking(places)) ranked.push_back(enough[at]);
        return ranked;
    }

    /// Takes away `limits` and those that come to light behind them, until the goal is met.
    [[nodiscard]] Causes together(Causes limits) const {
        while (true) {
            const Observation observed = observeWithout(limits);
            if (lab_->isEnough(observed)) return withoutNeedless(std::move(limits));
            const std::size_t known = limits.size();
            limits = merged(limits, suspectsIn(observed));
            if (limits.size() == known) limits = merged(limits, allLimits(*scenario_));
            if (limits.size() == known) limits = merged(limits, dependencies());
            if (limits.size() == known) return {};
        }
    }

private:
    [[nodiscard]] Observation observeWithout(const Causes& limits) const {
        return lab_->observe(without(*scenario_, limits), failing_->conditions);
    }

    [[nodiscard]] bool hidesLackOfThreads(Cause limit, const Result& result) const {
        return limit.kind == Cause::Kind::Queue &&
               valueOf(result, "pools", scenario_->pools[limit.index].name, "threads.utilization") >
                   kBusiestForQueue;
    }

    [[nodiscard]] Causes dependencies() const {
        Causes limits;
        for (std::size_t at = 0; at < scenario_->dependencies.size(); ++at)
            limits.push_back({Cause::Kind::Dependency, at});
        return limits;
    }

    /// Puts back, from the outermost limit inward, each that the goal can bear. `limits` are
    /// sorted.
    [[nodiscard]] Causes withoutNeedless(Causes limits) const {
        for (std::size_t at = limits.size(); at-- > 0;) {
            Causes fewer = limits;
            fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
            if (!fewer.empty() && lab_->isEnough(observeWithout(fewer))) limits = std::move(fewer);
        }
        // A queue is the last place where a lack of room shows.
        const auto isQueue = [](Cause limit) { return limit.kind == Cause::Kind::Queue; };
        const auto queues = std::find_if(limits.begin(), limits.end(), isQueue);
        std::rotate(queues, std::find_if_not(queues, limits.end(), isQueue), limits.end());
        return limits;
    }

    const Lab* lab_;
    const Scenario* scenario_;
    const Observation* failing_;
};

/// Where each of several is needed, no experiment ranks them, and the run's own findings do.
Causes inOrderOfFindings(const Causes& causes, const Result& result) {
    std::vector<std::ptrdiff_t> places;
    for (const Cause cause : causes) {
        const auto reportsIt = [cause](const Finding& each) {
            return each.severity == Severity::Problem && each.cause == cause;
        };
        const std::vector<Finding>& all = result.findings;
        places.push_back(std::find_if(all.begin(), all.end(), reportsIt) - all.begin());
    }
    Causes ordered;
    for (const std::size_t at : ranking(places)) ordered.push_back(causes[at]);
    return ordered;
}

}  // namespace

Blame findBlame(const Lab& lab, const Scenario& scenario, const Observation& failing,
                const Workers& workers) {
    const BlameSearch search(lab, scenario, failing);
    const Causes met = search.suspectsIn(failing);
    const Causes enough = search.eachAlone(met, workers);
    Blame blame = enough.empty() ? Blame{search.together(met), {}}
                                 : Blame{{enough.front()}, {enough.begin() + 1, enough.end()}};
    for (Causes* causes : {&blame.root, &blame.alternatives}) {
        for (Cause& cause : *causes) cause = refined(failing.result, cause);
    }
    blame.root = inOrderOfFindings(blame.root, failing.result);
    return blame;
}

}  // namespace poolscope::sim
