#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/support/ranking.hpp"

namespace poolscope::sim {
namespace {

constexpr std::int64_t kFewRetries = 10;
constexpr double kLeastAmplification = 1.2;
/// A load is borne if it needs less than this part of what there is.
constexpr double kBearable = 0.95;
/// Retries waste work once this part of the requests is sent again after a timeout.
constexpr double kManyTimeouts = 0.2;

/// Something that ran out, and how much of it the load would have used with no retries.
struct Shortage {
    Congestion* congestion;
    double needed;
    std::int64_t limit;
    std::string name;
};

/// The time on a thread for each of the origin's tasks that its client let finish.
double meanRunOf(const Evidence& evidence, std::size_t origin) {
    const TaskTotals& tasks = evidence.tasks.ofOrigin(origin);
    const Histogram& service = tasks.service.whole;
    // Behind a long queue, none that came after the warm-up may have run.
    const Usage& busy = evidence.view.pool(poolOfOrigin(evidence.scenario, origin)).busy.during(0);
    return service.count() == 0 ? perUnit(busy.area, busy.rises)
                                : perUnit(sumOf(service), service.count() - tasks.interrupted);
}

/// The threads' time that the source's retries take, were they all run.
double costOfRetries(const Evidence& evidence, std::size_t source) {
    const RequestTotals& requests = evidence.tasks.ofOrigin(source).requests;
    return meanRunOf(evidence, source) * static_cast<double>(requests.retries);
}

std::vector<Shortage> shortagesOf(Evidence& evidence, std::size_t source, double requestRate) {
    const Scenario& scenario = evidence.scenario;
    const RunView& view = evidence.view;
    const std::size_t home = scenario.sources[source].call.pool;
    // The use that the first attempts alone would make, as a multiple of each unit of the real one.
    double alone = 0;
    double ran = 0;
    for (std::size_t origin = 0; origin < scenario.sources.size(); ++origin) {
        if (poolOfOrigin(scenario, origin) != home) continue;
        const TaskTotals& tasks = evidence.tasks.ofOrigin(origin);
        const auto firsts = static_cast<double>(tasks.submitted() - tasks.requests.retries);
        const double rate = origin == source ? requestRate : perUnit(firsts, view.elapsed(0));
        alone += rate * meanRunOf(evidence, origin);
        ran += evidence.waits.ofOrigin(origin).running();
    }
    const double scale = ran > 0 ? alone / ran : 0;

    std::vector<Shortage> shortages;
    const auto add = [&](Congestion& congestion, double used, std::int64_t limit,
                         std::string name) {
        if (congestion.isRoot())
            shortages.push_back({&congestion, used * scale, limit, std::move(name)});
    };
    const Needs& needs = evidence.needs.pools[home];
    if (needs.cpus) add(evidence.cpus, view.cpus().used.during(0).area, view.cpus().limit, "CPUs");
    for (const std::size_t at : needs.resources) {
        // Attempts that gave up waiting would have used it too. Tasks that wait for a second permit
        // can use up any number, with no help from retries.
        const ResourceTotals& totals = evidence.waits.ofResource(at);
        const double asked =
            1 + perUnit(static_cast<double>(totals.timeouts), totals.wait.whole.count());
        const bool nests = evidence.needs.resources[at].resources.contains(at);
        add(evidence.resources[at],
            nests ? std::numeric_limits<double>::infinity()
                  : asked * view.resource(at).used.during(0).area,
            view.resource(at).limit,
            permitNoun(scenario.resources[at]) + "s of " + scenario.resources[at].name);
    }
    for (std::optional<std::size_t> at = home; at; at = evidence.pools[*at].behindPool)
        add(evidence.pools[*at], view.pool(*at).busy.during(0).area,
            view.pool(*at).threads.during(0).peak, "threads of " + poolText(scenario, *at));
    return shortages;
}

void findRetryStorm(Evidence& evidence, std::size_t source, Ranked& found) {
    const RetryStretch& storm = evidence.symptoms.retriesOf(source);
    const Source& clients = evidence.scenario.sources[source];
    const auto requests = static_cast<double>(storm.lastRequest - storm.firstRequest + 1);
    const double amplification = 1 + static_cast<double>(storm.retries) / requests;
    if (evidence.tasks.ofOrigin(source).requests.retries < kFewRetries ||
        amplification < kLeastAmplification)
        return;

    const double rate = perUnit(requests, storm.to - storm.from);
    const std::vector<Shortage> shortages = shortagesOf(evidence, source, rate);
    const bool isRoot = !shortages.empty() &&
                        std::all_of(shortages.begin(), shortages.end(), [](const Shortage& each) {
                            return each.needed < kBearable * static_cast<double>(each.limit);
                        });
    // A retry after a rejection repeats no work, so it only matters if it keeps the storm going.
    const bool wastesWork = static_cast<double>(storm.afterTimeouts) >= kManyTimeouts * requests &&
                            (!shortages.empty() || evidence.pools[clients.call.pool].harmful);
    if (!isRoot && !wastesWork) return;

    const Cause cause{Cause::Kind::Retries, source};
    std::string message =
        fmt::format("From about {} to {}, the clients of {} sent each request {} times on average.",
                    timeText(storm.from), timeText(storm.to), clients.name,
                    numberText(std::round(amplification * 10) / 10));
    if (isRoot) {
        const Shortage& first = shortages.front();
        message += fmt::format(
            " The requests alone keep {} of the {} {} busy; the retries fill the rest.",
            numberText(std::round(first.needed * 10) / 10), countText(first.limit), first.name);
        for (const Shortage& each : shortages) each.congestion->follows = cause;
    } else {
        message += " That adds load when there is the least room for it.";
    }
    found.push_back(
        {isRoot ? Depth::Retries : Depth::Effect,
         {FindingId::RetryStorm, message,
          "Lower retry.attempts, or keep waits shorter than the clients' timeout, so that "
          "no work is done for a client that has left." +
              std::string(kAskDiagnose),
          clients.name, Severity::Problem, storm.from, cause, !isRoot}});
}

}  // namespace

void findRetryStorms(Evidence& evidence, Ranked& found) {
    // Clients that only time out behind the retries of others retry too. The first to be asked
    // takes the blame for a shortage, so the costliest go first.
    const auto retriesOutlasting = [&](std::size_t at) {
        const std::optional<Nanos>& timeout = evidence.scenario.sources[at].timeout;
        return timeout && evidence.delays.ownTime(at) > static_cast<double>(*timeout);
    };
    std::vector<std::pair<bool, double>> places;
    for (std::size_t at = 0; at < evidence.scenario.sources.size(); ++at)
        places.emplace_back(!retriesOutlasting(at), -costOfRetries(evidence, at));
    for (const std::size_t source : ranking(places)) findRetryStorm(evidence, source, found);
}

}  // namespace poolscope::sim
