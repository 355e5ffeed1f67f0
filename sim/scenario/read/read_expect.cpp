#include "sim/scenario/read/read_expect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/scenario/names.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

struct Sign {
    std::string_view text;
    Relation relation;
};

/// A longer sign stands before its prefix, and the plain spelling before the others.
constexpr auto kSigns = std::to_array<Sign>({
    {"<=", Relation::AtMost},
    {">=", Relation::AtLeast},
    {"!=", Relation::NotEqual},
    {"<", Relation::Less},
    {">", Relation::Greater},
    {"=", Relation::Equal},
    {"\u2264", Relation::AtMost},
    {"\u2265", Relation::AtLeast},
    {"\u2260", Relation::NotEqual},
});

Relation takeRelation(std::string_view& text) {
    if (take(text, "==")) return Relation::Equal;
    for (const Sign& sign : kSigns)
        if (take(text, sign.text)) return sign.relation;
    return Relation::Equal;
}

std::optional<double> parseBound(std::string_view text, Unit unit) {
    if (const auto number = parseDecimal(text)) return number->toDouble();
    if (unit == Unit::PerSecond) return parseRate(text);
    if (unit == Unit::Ratio) return parseRatio(text);
    if (const ParsedTime time = parseTime(text); unit == Unit::Millis && time.ok())
        return Decimal::of(time.value).timesTenTo(-6).toDouble();
    return std::nullopt;
}

std::string_view exampleFor(Unit unit) {
    if (unit == Unit::Millis) return R"(a time, or a comparison such as "<= 200ms")";
    if (unit == Unit::Ratio) return R"(a share, or a comparison such as "< 0.1%")";
    if (unit == Unit::PerSecond) return R"(a rate, or a comparison such as ">= 200/s")";
    return R"(a number with no unit, or a comparison such as ">= 3")";
}

std::optional<Expectation> readComparison(const Field& field, const MetricName& metric) {
    std::string_view text = trimmed(field.raw());
    const Relation relation = takeRelation(text);
    text = trimmed(text);
    const auto bound = parseBound(text, metric.unit);
    if (!bound && metric.unit == Unit::Millis && parseTime(text).fault == TimeFault::TooLarge)
        return field.fail(timeFaultText(TimeFault::TooLarge, text));
    if (!bound || !std::isfinite(*bound)) return field.expectedNumber(exampleFor(metric.unit));
    return Expectation{metric.dotted, relation, *bound,
                       fmt::format("{} {}", nameOf(relation), text)};
}

/// The metrics of a scenario, by any spelling of their names.
class MetricIndex {
public:
    explicit MetricIndex(const Scenario& scenario) {
        for (MetricName& metric : metricsAndFindings(scenario))
            if (names_.add(metric.dotted)) metrics_.push_back(std::move(metric));
    }

    [[nodiscard]] const MetricName* find(const Field& member) const {
        const std::string_view key = member.key();
        if (const auto index = names_.find(key)) return &metrics_[*index];
        if (member.isObject() && member.childCount() > 0)
            member.failAtKey(fmt::format(R"(write a metric's name in one piece, as in "{}.{}")",
                                         shortened(key), shortened(member.child(0).key())));
        else
            member.failAtKey(fmt::format("unknown metric {}{}", inQuotes(key), advice(key)));
        return nullptr;
    }

private:
    [[nodiscard]] std::string advice(std::string_view key) const {
        std::vector<std::string_view> names = names_.names();
        if (misspeltWord(key, names)) return suggestion(key, names);
        const std::string group = folded(key.substr(0, key.rfind('.'))) + ".";
        const std::string leaf = "." + folded(key);
        std::erase_if(names, [&](std::string_view name) {
            const std::string plain = folded(name);
            return !plain.starts_with(group) && !plain.ends_with(leaf);
        });
        if (!names.empty()) return "; expected " + listOf(names);
        return "; expected a name such as wait.p99, tasks.rejected, pools.NAME.queue.peak or "
               "findings.deadlock";
    }

    NameIndex names_;
    std::vector<MetricName> metrics_;
};

}  // namespace

std::vector<MetricName> metricsAndFindings(const Scenario& scenario) {
    std::vector<MetricName> metrics = metricNames(scenario);
    for (const std::string_view finding : kFindingNames)
        metrics.push_back({.dotted = std::string(kFindingsPrefix).append(finding)});
    return metrics;
}

std::vector<Expectation> readExpectations(const Field& field, const Scenario& scenario) {
    if (!field) return {};
    const MetricIndex metrics(scenario);
    std::vector<Expectation> expectations;
    NameIndex keys;
    NameIndex seen;
    for (const Field& member :
         field.namedMembers("an object that maps metrics to bounds", limits::kJsonValues, keys)) {
        const MetricName* metric = metrics.find(member);
        if (metric == nullptr) continue;
        if (!seen.add(metric->dotted))
            member.failAtKey(fmt::format("duplicate key {}; put both comparisons in one list",
                                         inQuotes(metric->dotted)));
        if (member.isArray() && member.childCount() == 0)
            member.expected("at least one comparison");
        for (const Field& comparison : member.oneOrSeveral(limits::kCalls))
            if (auto expectation = readComparison(comparison, *metric))
                expectations.push_back(std::move(*expectation));
    }
    return expectations;
}

}  // namespace poolscope::sim::input
