#include "sim/scenario/read/read_rate.hpp"

#include <algorithm>
#include <utility>

#include "sim/support/limits.hpp"
#include "sim/text/quantity.hpp"

namespace poolscope::sim::input {
namespace {

constexpr double kFastestRate = 1e12;

double seconds(Nanos time) { return static_cast<double>(time) / kSecond; }

double readPerSecond(const Field& field) {
    const auto rate = parseRate(field.raw());
    if (rate && *rate >= 0 && *rate <= kFastestRate) return *rate;
    return field.number(0, kFastestRate).value_or(0);
}

double areaOfLine(RatePoint first, RatePoint second, Nanos from, Nanos to) {
    from = std::max(from, first.at);
    to = std::min(to, second.at);
    if (from >= to) return 0;
    const double middle = (seconds(from - first.at) + seconds(to - first.at)) / 2;
    const double slope = (second.perSecond - first.perSecond) / seconds(second.at - first.at);
    return (first.perSecond + slope * middle) * seconds(to - from);
}

}  // namespace

std::vector<RatePoint> readRate(const Field& field) {
    if (!field.isArray()) return {{0, readPerSecond(field)}};
    std::vector<RatePoint> points;
    for (const Field& pair : field.items("a list", limits::kJsonValues)) {
        if (!pair.isArray() || pair.childCount() != 2) {
            pair.expected(R"(a time and a rate, as in ["10s", 200])");
            continue;
        }
        const Nanos latest = points.empty() ? 0 : points.back().at;
        const Nanos at = pair.child(0).time().value_or(latest);
        if (at < latest)
            pair.child(0).fail("this time is before the one above it; list the points in order");
        points.push_back({std::max(at, latest), readPerSecond(pair.child(1))});
    }
    if (field.childCount() == 0) field.expected("a rate per second, or a list of [time, rate]");
    if (points.empty()) points.emplace_back();
    return points;
}

double areaUnder(const std::vector<RatePoint>& rate, Nanos from, Nanos to) {
    double area = 0;
    RatePoint last{0, rate.front().perSecond};
    for (const RatePoint& point : rate)
        area += areaOfLine(std::exchange(last, point), point, from, to);
    return area + areaOfLine(last, {kForever, last.perSecond}, from, to);
}

}  // namespace poolscope::sim::input
