#include "sim/output/run/metric_scope.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "sim/output/run/metric_text.hpp"

namespace poolscope::sim {

std::vector<MetricScope> MetricScope::of(const Result& result, std::string_view group) {
    std::vector<MetricScope> scopes;
    for (auto first = result.metrics.begin(); first != result.metrics.end();) {
        const auto end = std::find_if(first, result.metrics.end(), [&](const Metric& metric) {
            return metric.name.group != first->name.group ||
                   metric.name.member != first->name.member ||
                   metric.name.window != first->name.window;
        });
        if (first->name.group == group && first->name.window.empty())
            scopes.push_back(MetricScope({&*first, static_cast<std::size_t>(end - first)}));
        first = end;
    }
    return scopes;
}

std::int64_t MetricScope::count(std::string_view leaf) const {
    return std::llround(value(leaf).value_or(0));
}

std::string MetricScope::text(std::string_view leaf) const {
    const Metric& metric = at(leaf);
    return metricText(metric.value, metric.name.unit);
}

const Metric* MetricScope::find(std::string_view leaf) const {
    const auto found = std::find_if(metrics_.begin(), metrics_.end(), [leaf](const Metric& metric) {
        return metric.name.leaf == leaf;
    });
    return found == metrics_.end() ? nullptr : &*found;
}

const Metric& MetricScope::at(std::string_view leaf) const {
    if (const Metric* metric = find(leaf)) return *metric;
    throw std::out_of_range("no metric is named " + std::string(leaf));
}

}  // namespace poolscope::sim
