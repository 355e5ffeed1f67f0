#include "sim/study/runs/harm.hpp"

#include <algorithm>
#include <initializer_list>

#include "sim/analysis/result.hpp"
#include "sim/analysis/verdicts.hpp"

namespace poolscope::sim {
namespace {

bool endsWithAny(std::string_view metric, std::initializer_list<std::string_view> ends) {
    return std::any_of(ends.begin(), ends.end(),
                       [metric](std::string_view end) { return metric.ends_with(end); });
}

bool isSuccess(std::string_view metric) {
    return endsWithAny(metric, {"successRate", "goodput", "throughput"});
}

/// A figure of the run that is neither good nor bad in itself.
bool isNeutral(std::string_view metric) {
    return endsWithAny(metric, {".count", ".submitted", ".completed", ".total", ".succeeded",
                                ".calls", "elapsed"});
}

bool isLowerBound(const Expectation& expectation) {
    return expectation.relation == Relation::Greater || expectation.relation == Relation::AtLeast;
}

bool isFullSuccess(const Expectation& expectation) {
    return expectation.metric.ends_with("successRate") && expectation.bound == 1;
}

}  // namespace

bool limitsHarm(const Expectation& expectation) {
    if (isSuccess(expectation.metric)) {
        return isLowerBound(expectation) ||
               (expectation.relation == Relation::Equal && isFullSuccess(expectation));
    }
    return !isNeutral(expectation.metric) && isUpperBound(expectation);
}

bool demandsHarm(const Expectation& expectation) {
    const std::string_view metric = expectation.metric;
    if (metric.ends_with("successRate"))
        return !isLowerBound(expectation) && !isFullSuccess(expectation);
    if (endsWithAny(metric, {".completed", ".succeeded"})) return isUpperBound(expectation);
    const bool isCost =
        metric.find("threads.") != std::string_view::npos || metric.ends_with("utilization");
    if (isSuccess(metric) || isNeutral(metric) || isCost) return false;
    return !holds(expectation, 0.0) && !isUpperBound(expectation);
}

bool isLevel(std::string_view metric) {
    return endsWithAny(metric, {".peak", ".final", ".unfinished"});
}

}  // namespace poolscope::sim
