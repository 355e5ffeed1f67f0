#include "sim/study/runs/metric_choice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/support/errors.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {

std::optional<std::size_t> findMetric(std::span<const MetricName> metrics, std::string_view name) {
    const auto found = std::find_if(metrics.begin(), metrics.end(),
                                    [name](const MetricName& each) { return each.dotted == name; });
    if (found == metrics.end()) return std::nullopt;
    return found - metrics.begin();
}

MetricIndexes indexesOf(std::span<const MetricName> metrics) {
    MetricIndexes indexes;
    for (std::size_t index = 0; index < metrics.size(); ++index)
        indexes.emplace(metrics[index].dotted, index);
    return indexes;
}

std::vector<std::string> membersOf(std::span<const MetricName> metrics, std::string_view group) {
    std::vector<std::string> members;
    for (const MetricName& metric : metrics) {
        if (metric.group != group || !metric.window.empty()) continue;
        if (members.empty() || members.back() != metric.member) members.push_back(metric.member);
    }
    return members;
}

std::size_t requireMetric(std::span<const MetricName> metrics, std::string_view name,
                          std::string_view flag) {
    if (const auto exact = findMetric(metrics, name)) return *exact;
    std::vector<std::string_view> known;
    for (const MetricName& metric : metrics) known.emplace_back(metric.dotted);
    if (const auto alike = input::indexOfWord(name, known)) return *alike;
    throw InputError(fmt::format("{}: there is no metric {}{}", flag, input::inQuotes(name),
                                 input::suggestion(name, known)));
}

std::vector<ShownMetric> chooseMetrics(std::span<const MetricName> metrics,
                                       std::span<const std::string> asked,
                                       std::span<const Expectation> expect,
                                       std::span<const std::string_view> usual) {
    std::vector<ShownMetric> shown;
    const auto show = [&](std::optional<std::size_t> index, bool wanted) {
        const auto same = [&](const ShownMetric& each) { return each.index == index; };
        if (index && std::none_of(shown.begin(), shown.end(), same))
            shown.push_back({*index, wanted});
    };
    for (const std::string& name : asked) show(requireMetric(metrics, name, "--metric"), true);
    if (!asked.empty()) return shown;
    for (const Expectation& expectation : expect)
        show(findMetric(metrics, expectation.metric), true);
    for (const std::string_view name : usual) show(findMetric(metrics, name), false);
    return shown;
}

}  // namespace poolscope::sim
