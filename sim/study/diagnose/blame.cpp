#include "sim/study/diagnose/blame.hpp"
#include "sim/support/ranking.hpp"

#include <algorithm>
#include <utility>

namespace poolscope::sim {
namespace {

/// A longer queue only hides that workers as busy as this are too few.
constexpr double kBusiestForQueue = 0.9;

class LimitSearch {
public:
    LimitSearch(const Lab& lab, int percent, Suspects suspects)
        : lab_(&lab), percent_(percent), suspects_(suspects) {}

    [[nodiscard]] Limits suspectsIn(const Observation& observed) const {
        return allowed(observed.stopped.empty() ? limitsMet(lab_->scenario(), observed.result)
                                                : allLimits(lab_->scenario()));
    }

    /// Those that are enough alone. Among limits on room, the root cause is the one that leaves the
    /// least waiting: lifting one in front of it only moves the wait.
    [[nodiscard]] Limits eachAlone(const Limits& limits, const Workers& workers) const {
        Limits enough;
        std::vector<std::pair<Limit::Kind, double>> places;
        runInOrder(limits.size(), "run", {workers.jobs}, [&](std::size_t at) -> Delivery {
            return [&, limit = limits[at], observed = observeWithout({limits[at]})] {
                if (!observed.meetsGoal() || hidesLackOfThreads(limit, observed.result))
                    return true;
                double lost = 0;
                for (const TimeSpent& time : observed.result.timeSpent.pools)
                    lost += timeLost(time);
                enough.push_back(limit);
                places.emplace_back(std::min(limit.kind, Limit::Kind::Resource), lost);
                return true;
            };
        });
        Limits ranked;
        for (const std::size_t at : ranking(places)) ranked.push_back(enough[at]);
        return ranked;
    }

    /// Takes away `limits` and those that come to light behind them, until the goal is met.
    [[nodiscard]] Limits together(Limits limits) const {
        while (true) {
            const Observation observed = observeWithout(limits);
            if (observed.meetsGoal()) return withoutNeedless(std::move(limits));
            const std::size_t known = limits.size();
            addNew(limits, suspectsIn(observed));
            if (limits.size() == known) addNew(limits, allowed(allLimits(lab_->scenario())));
            if (limits.size() == known && suspects_ == Suspects::All)
                addNew(limits, dependencies());
            if (limits.size() == known) return {};
        }
    }

private:
    [[nodiscard]] Limits allowed(Limits limits) const {
        if (suspects_ == Suspects::RoomOnly)
            std::erase_if(limits, [](Limit limit) { return !limit.isRoom(); });
        return limits;
    }

    [[nodiscard]] Observation observeWithout(const Limits& limits) const {
        return lab_->observe(without(lab_->scenario(), limits), percent_);
    }

    [[nodiscard]] bool hidesLackOfThreads(Limit limit, const Result& result) const {
        return limit.kind == Limit::Kind::Queue &&
               valueOf(result, "pools", lab_->scenario().pools[limit.index].name,
                       "threads.utilization") > kBusiestForQueue;
    }

    [[nodiscard]] Limits dependencies() const {
        Limits limits;
        for (std::size_t at = 0; at < lab_->scenario().dependencies.size(); ++at)
            limits.push_back({Limit::Kind::Dependency, at});
        return limits;
    }

    static void addNew(Limits& limits, const Limits& more) {
        for (const Limit limit : more) {
            if (std::find(limits.begin(), limits.end(), limit) == limits.end())
                limits.push_back(limit);
        }
        std::sort(limits.begin(), limits.end());
    }

    /// Puts back, from the outermost limit inward, each that the goal can bear. `limits` are
    /// sorted.
    [[nodiscard]] Limits withoutNeedless(Limits limits) const {
        for (std::size_t at = limits.size(); at-- > 0;) {
            Limits fewer = limits;
            fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
            if (!fewer.empty() && observeWithout(fewer).meetsGoal()) limits = std::move(fewer);
        }
        // A queue is the last place where a lack of room shows.
        const auto isQueue = [](Limit limit) { return limit.kind == Limit::Kind::Queue; };
        const auto queues = std::find_if(limits.begin(), limits.end(), isQueue);
        std::rotate(queues, std::find_if_not(queues, limits.end(), isQueue), limits.end());
        return limits;
    }

    const Lab* lab_;
    int percent_;
    Suspects suspects_;
};

}  // namespace

Blame findBlame(const Lab& lab, const Observation& failing, int percent, Suspects suspects,
                const Workers& workers) {
    const LimitSearch search(lab, percent, suspects);
    const Limits met = search.suspectsIn(failing);
    const Limits enough = search.eachAlone(met, workers);
    if (enough.empty()) return {search.together(met), {}};
    return {{enough.front()}, {enough.begin() + 1, enough.end()}};
}

}  // namespace poolscope::sim
