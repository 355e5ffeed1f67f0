#include "sim/scenario/read/read_distribution.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr double kHeaviestWeight = 1e15;

void checkOrder(const Field& low, std::optional<Nanos> lowTime, const Field& high,
                std::optional<Nanos> highTime) {
    if (!lowTime || !highTime || *lowTime <= *highTime) return;
    blamed(high, low).fail(fmt::format("{} ({}) cannot be below {} ({})", shortened(high.key()),
                                       shortened(high.raw()), shortened(low.key()),
                                       shortened(low.raw())));
}

Distribution readExponential(Object& keys) {
    return Exponential{keys.required("mean", R"("10ms")").time().value_or(0)};
}

Distribution readUniform(Object& keys) {
    const auto min = keys.required("min", R"("5ms")").time();
    const auto max = keys.required("max", R"("20ms")").time();
    checkOrder(keys["min"], min, keys["max"], max);
    return Uniform{min.value_or(0), max.value_or(0)};
}

Distribution readLognormal(Object& keys) {
    const Field& field = keys.field();
    if (!field.peek("p50") && (field.peek("mean") || field.peek("stddev")))
        return LognormalByMoments{keys.required("mean", R"("20ms")").positiveTime().value_or(1),
                                  keys.required("stddev", R"("10ms")").time().value_or(0)};
    const auto p50 = keys.required("p50", R"("20ms")").positiveTime();
    const auto p99 = keys.required("p99", R"("200ms")").positiveTime();
    checkOrder(keys["p50"], p50, keys["p99"], p99);
    return LognormalByPercentiles{p50.value_or(1), p99.value_or(1)};
}

std::vector<double> readWeights(const Field& field, std::size_t values) {
    std::vector<double> weights;
    const std::size_t faultsBefore = field.faults().size();
    for (const Field& weight : field.items("a list of numbers", limits::kJsonValues))
        weights.push_back(weight.raw().ends_with('%')
                              ? weight.share().value_or(1)
                              : weight.number(0, kHeaviestWeight).value_or(1));
    if (values == 0 || field.faults().size() > faultsBefore) return weights;
    if (weights.size() != values)
        field.fail(fmt::format("expected a weight for each of the {} values, found {}", values,
                               weights.size()));
    else if (std::accumulate(weights.begin(), weights.end(), 0.0) == 0)
        field.fail("at least one weight must be above 0");
    return weights;
}

Distribution readWeightedChoice(Object& keys) {
    Choice choice;
    const Field values = keys.required("values", R"(["10ms", "1s"])");
    for (const Field& value : values.items("a list of times", limits::kJsonValues))
        choice.values.push_back(value.time().value_or(0));
    if (values.isArray() && choice.values.empty()) values.expected("at least one time");
    const Field weights = keys["weights"];
    choice.weights = weights ? readWeights(weights, choice.values.size())
                             : std::vector<double>(choice.values.size(), 1);
    return choice;
}

/// "p5" is 0.05, and both "p99.9" and "p999" are 0.999.
std::optional<double> rankNamed(std::string_view key) {
    std::string name(key);
    for (std::size_t at = 1; at < name.size(); ++at) {
        if (name[at] == '_' && isDigit(name[at - 1])) name[at] = '.';  // "p2_5" is not "p25".
    }
    name = folded(name);
    if (name == "min") return 0;
    if (name == "median") return 0.5;
    if (name == "max" || name == "p100") return 1;
    std::string_view digits = name;
    if (!take(digits, "p") || digits.find_first_not_of("0123456789.") != std::string_view::npos)
        return std::nullopt;
    const auto number = parseDecimal(digits);
    if (!number) return std::nullopt;
    const bool impliedPoint =
        digits.starts_with("99") && digits.find('.') == std::string_view::npos;
    const double rank =
        number->timesTenTo(impliedPoint ? -static_cast<int>(digits.size()) : -2).toDouble();
    return rank <= 1 ? std::optional(rank) : std::nullopt;
}

struct GivenPoint {
    Field field;
    double rank;
    std::optional<Nanos> value;
};

std::vector<GivenPoint> readPoints(const Field& field, const Field& dist) {
    std::vector<GivenPoint> points;
    NameIndex keys;
    for (const Field& member : field.namedMembers("an object", limits::kJsonValues, keys)) {
        if (member.key() == dist.key()) continue;
        if (const auto rank = rankNamed(member.key()))
            points.push_back({member, *rank, member.time()});
        else if (dist.setting() <= member.setting())
            member.failAtKey(fmt::format(
                "unknown key {}; expected min, max, or a percentile such as p50, p99 or p999",
                inQuotes(member.key())));
    }
    std::stable_sort(points.begin(), points.end(),
                     [](const GivenPoint& a, const GivenPoint& b) { return a.rank < b.rank; });
    return points;
}

Distribution readPercentiles(const Field& field, const Field& dist) {
    Percentiles percentiles;
    const GivenPoint* last = nullptr;
    const std::vector<GivenPoint> points = readPoints(field, dist);
    for (const GivenPoint& point : points) {
        if (last != nullptr && last->rank == point.rank)
            point.field.failAtKey(fmt::format("duplicate key: it is the same as {}; keep one",
                                              inQuotes(last->field.key())));
        else if (last != nullptr)
            checkOrder(last->field, last->value, point.field, point.value);
        percentiles.points.push_back({point.rank, point.value.value_or(0)});
        last = &point;
    }
    if (percentiles.points.empty())
        field.fail(R"(expected at least one percentile, as in "p50": "20ms")");
    return percentiles;
}

}  // namespace

Distribution readDistribution(const Field& field) {
    if (!field.isObject()) return Fixed{field.time().value_or(0)};
    const Field dist = field.peek("dist");
    if (!dist) {
        field.fail(
            R"(expected a time, or a distribution such as {"dist": "exponential", "mean": "10ms"})");
        return {};
    }
    // In the order of the names. The keys of the last one, percentiles, are not a fixed set.
    constexpr std::array kReaders{readExponential, readUniform, readLognormal, readWeightedChoice};
    const auto index = dist.oneOf(kDistributionNames, "distribution");
    if (!index) return {};
    if (*index == kReaders.size()) return readPercentiles(field, dist);

    Object keys(field, kDistributionKeys);
    Distribution distribution = kReaders[*index](keys);
    keys.finish(fmt::format("this {} distribution", kDistributionNames[*index]), keys["dist"]);
    return distribution;
}

}  // namespace poolscope::sim::input
