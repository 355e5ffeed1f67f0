#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

namespace poolscope::sim {
namespace {

constexpr std::int64_t kFewRetries = 10;
constexpr double kLeastAmplification = 1.2;
constexpr double kBearable = 0.95;

/// Something that ran out, and how much of it the load would have used with no retries.
struct Shortage {
    Strain* strain;
    double needed;
    std::int64_t limit;
    std::string name;
};

std::vector<Shortage> shortagesOf(Evidence& evidence, std::size_t source, double requestRate) {
    const Scenario& scenario = evidence.scenario;
    const RunView& view = evidence.view;
    const std::size_t home = scenario.sources[source].call.pool;
    const TaskTotals& all = evidence.pools[home].tasks;
    const auto others =
        static_cast<double>(all.submitted() - evidence.tasks.ofOrigin(source).submitted());
    const double rate = requestRate + perUnit(others, view.elapsed(0));
    const std::int64_t runs = view.pool(home).busy.during(0).rises - all.interrupted;

    std::vector<Shortage> shortages;
    const auto add = [&](Strain& strain, const Gauge& used, std::int64_t limit, std::string name) {
        if (strain.isRoot())
            shortages.push_back(
                {&strain, perUnit(used.during(0).area, runs) * rate, limit, std::move(name)});
    };
    const Needs& needs = evidence.wiring.pools[home];
    if (needs.cpus) add(evidence.cpus, view.cpus().used, view.cpus().limit, "CPUs");
    for (const std::size_t at : needs.resources)
        add(evidence.resources[at], view.resource(at).used, view.resource(at).limit,
            "permits of " + scenario.resources[at].name);
    for (std::optional<std::size_t> at = home; at; at = evidence.pools[*at].behindPool)
        add(evidence.pools[*at], view.pool(*at).busy, view.pool(*at).threads.during(0).peak,
            "threads of " + poolText(scenario, *at));
    return shortages;
}

}  // namespace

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
    const bool wastesWork = 5.0 * static_cast<double>(storm.afterTimeouts) >= requests &&
                            (!shortages.empty() || evidence.pools[clients.call.pool].harmful);
    if (!isRoot && !wastesWork) return;

    std::string message =
        fmt::format("From about {} to {}, the clients of {} sent each request {} times on average.",
                    timeText(storm.from), timeText(storm.to), clients.name,
                    numberText(std::round(amplification * 10) / 10));
    if (isRoot) {
        const Shortage& first = shortages.front();
        message += fmt::format(
            " The requests alone keep {} of the {} {} busy; the retries fill the rest.",
            numberText(std::round(first.needed * 10) / 10), countText(first.limit), first.name);
        for (const Shortage& each : shortages)
            each.strain->cause = "the retries of " + clients.name;
    } else {
        message += " That adds load when there is the least room for it.";
    }
    found.push_back(
        {isRoot ? Depth::Retries : Depth::Effect,
         {FindingId::RetryStorm, message,
          "Lower retry.attempts, or keep waits shorter than the clients' timeout, so that "
          "no work is done for a client that has left." +
              std::string(kAskDiagnose),
          clients.name, Severity::Problem, storm.from}});
}

}  // namespace poolscope::sim
