#include "sim/analysis/bounds.hpp"

#include <algorithm>

#include "sim/analysis/result.hpp"

namespace poolscope::sim {

Bound::Bound(const Scenario& scenario, const Expectation& expectation) {
    if (const std::optional<MetricPlace> place = placeOf(scenario, expectation.metric)) {
        unit = place->leaf().unit;
        role = place->leaf().role;
        part = place->owner.part;
        index = place->owner.index;
        span = place->owner.span;
    }
    const bool isUpper = isUpperBound(expectation);
    const bool isLower =
        expectation.relation == Relation::Greater || expectation.relation == Relation::AtLeast;
    switch (role) {
        case MetricRole::Neutral:
            break;
        case MetricRole::Done:
            demandsHarm = isUpper;
            break;
        case MetricRole::SuccessRate:
            limitsHarm =
                isLower || (expectation.relation == Relation::Equal && expectation.bound == 1);
            demandsHarm = !isLower && expectation.bound != 1;
            break;
        case MetricRole::Throughput:
            limitsHarm = isLower;
            break;
        case MetricRole::Size:
        case MetricRole::Cost:
            limitsHarm = isUpper;
            break;
        case MetricRole::Wait:
        case MetricRole::Service:
        case MetricRole::Latency:
        case MetricRole::Refused:
        case MetricRole::Failed:
        case MetricRole::Leaked:
        case MetricRole::Queued:
        case MetricRole::Harm:
            limitsHarm = isUpper;
            demandsHarm = !isUpper && !holds(expectation, 0.0);
            break;
    }
}

bool isUpperBound(const Expectation& expectation) {
    return expectation.relation == Relation::Less || expectation.relation == Relation::AtMost ||
           (expectation.relation == Relation::Equal && expectation.bound == 0);
}

bool setsGoal(const Scenario& scenario) {
    const auto describesTrouble = [&](const Expectation& each) {
        return Bound(scenario, each).demandsHarm;
    };
    return !scenario.expect.empty() && !scenario.goalIsChosen &&
           std::none_of(scenario.expect.begin(), scenario.expect.end(), describesTrouble);
}

}  // namespace poolscope::sim
