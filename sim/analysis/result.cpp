#include "sim/analysis/result.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace poolscope::sim {

void TimeSpent::add(const TimeSpent& other) {
    for (const auto part : {&TimeSpent::queued, &TimeSpent::outside, &TimeSpent::working,
                            &TimeSpent::cpus, &TimeSpent::carrier})
        this->*part += other.*part;
    for (const auto list : {&TimeSpent::resources, &TimeSpent::dependencies, &TimeSpent::tasks,
                            &TimeSpent::room, &TimeSpent::sharing}) {
        (this->*list).resize(std::max((this->*list).size(), (other.*list).size()));
        for (std::size_t at = 0; at < (other.*list).size(); ++at)
            (this->*list)[at] += (other.*list)[at];
    }
}

double TimeSpent::total() const {
    double sum = queued + outside + working + cpus + carrier;
    for (const std::vector<double>* waits : {&resources, &dependencies, &tasks, &room, &sharing})
        sum = std::accumulate(waits->begin(), waits->end(), sum);
    return sum;
}

double TimeSpent::lost() const {
    return total() - working - std::accumulate(dependencies.begin(), dependencies.end(), 0.0);
}

double TimeAccounts::lost() const {
    double sum = 0;
    for (const TimeSpent& pool : pools) sum += pool.lost();
    return sum;
}

std::optional<double> Result::value(std::string_view metric) const {
    for (const Metric& candidate : metrics) {
        if (candidate.name.dotted == metric) return candidate.value;
    }
    if (metric.starts_with(kFindingsPrefix)) {
        const std::string_view id = metric.substr(kFindingsPrefix.size());
        if (std::find(kFindingNames.begin(), kFindingNames.end(), id) != kFindingNames.end()) {
            return static_cast<double>(
                std::count_if(findings.begin(), findings.end(),
                              [id](const Finding& finding) { return nameOf(finding.id) == id; }));
        }
    }
    throw std::out_of_range("no metric is named " + std::string(metric));
}

bool Result::hasProblem() const {
    return std::any_of(findings.begin(), findings.end(), [](const Finding& finding) {
        return finding.severity == Severity::Problem;
    });
}

bool Result::passed() const {
    return violations.empty() && std::all_of(verdicts.begin(), verdicts.end(),
                                             [](const Verdict& verdict) { return verdict.passed; });
}

bool holds(const Expectation& expectation, std::optional<double> actual) {
    if (!actual) return false;
    switch (expectation.relation) {
        case Relation::Equal:
            return *actual == expectation.bound;
        case Relation::NotEqual:
            return *actual != expectation.bound;
        case Relation::Less:
            return *actual < expectation.bound;
        case Relation::AtMost:
            return *actual <= expectation.bound;
        case Relation::Greater:
            return *actual > expectation.bound;
        case Relation::AtLeast:
            return *actual >= expectation.bound;
    }
    return false;
}

}  // namespace poolscope::sim
