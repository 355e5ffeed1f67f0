#include "sim/workload/arrivals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <variant>

#include "sim/support/limits.hpp"
#include "sim/workload/ziggurat.hpp"

namespace poolscope::sim {
namespace {

/// Beyond the clock's limit, so that a source too slow for it is refused and not cut short.
constexpr Nanos kHorizon = 2 * limits::kTime;

/// A request this close to the end of a stretch belongs to the next one. Rounding would otherwise
/// let 0.1 a second for 30 s have an area just above 3, and a fourth request.
constexpr double kAreaSlack = 1e-6;

constexpr auto kNanosPerSecond = static_cast<double>(kSecond);

double rateBetween(RatePoint first, RatePoint second, Nanos time) {
    if (time == second.at) return second.perSecond;
    const double share =
        static_cast<double>(time - first.at) / static_cast<double>(second.at - first.at);
    return first.perSecond + (second.perSecond - first.perSecond) * share;
}

}  // namespace

double ArrivalProcess::Stretch::seconds() const {
    return static_cast<double>(end - start) / kNanosPerSecond;
}

double ArrivalProcess::Stretch::area() const { return (startRate + endRate) / 2 * seconds(); }

Nanos ArrivalProcess::Stretch::timeOf(double position) const {
    if (position <= 0) return start;
    // The area is a trapezium: the time, multiplied by the mean of the rates at its two ends.
    const double slope = (endRate - startRate) / seconds();
    const double rate = std::sqrt(std::max(0.0, startRate * startRate + 2 * slope * position));
    const double offset = position * kNanosPerSecond / ((startRate + rate) / 2);
    return start + std::llround(std::min(offset, static_cast<double>(end - start)));
}

ArrivalProcess::ArrivalProcess(const Source& source, Random random)
    : random_(random),
      poisson_(std::get<OpenLoop>(source.form).arrivals == Arrivals::Poisson),
      left_(source.count.value_or(std::numeric_limits<std::int64_t>::max())),
      position_(poisson_ ? 0 : -1),
      to_(std::min(source.to, kHorizon)) {
    const std::vector<RatePoint>& rate = std::get<OpenLoop>(source.form).rate;
    RatePoint previous{0, rate.front().perSecond};
    for (const RatePoint& point : rate) {
        addStretch(previous, point, source.from);
        previous = point;
    }
    addStretch(previous, {kHorizon, previous.perSecond}, source.from);
}

void ArrivalProcess::addStretch(RatePoint first, RatePoint second, Nanos from) {
    const Nanos start = std::max(first.at, from);
    const Nanos end = std::min(second.at, to_);
    if (start >= end || (first.perSecond == 0 && second.perSecond == 0)) return;
    stretches_.push_back(
        {start, end, rateBetween(first, second, start), rateBetween(first, second, end)});
}

void ArrivalProcess::next(std::span<Nanos> times) {
    const auto count = static_cast<std::size_t>(std::min<std::int64_t>(left_, std::ssize(times)));
    left_ -= static_cast<std::int64_t>(count);
    // In locals, so that each request need not wait for the last one's stores.
    Random random = random_;
    double position = position_;
    for (Nanos& time : times.first(count)) {
        position += poisson_ ? standardExponential(random) : 1;
        const double offset = position * steady_.gap + 0.5;
        if (offset < steady_.length) {
            time = steady_.start + static_cast<Nanos>(offset);
            continue;
        }
        position_ = position;
        time = locate();
        position = position_;
    }
    random_ = random;
    position_ = position;
    std::fill(times.begin() + static_cast<std::ptrdiff_t>(count), times.end(), kForever);
}

Nanos ArrivalProcess::locate() {
    steady_ = {};
    for (; current_ < stretches_.size(); ++current_) {
        const Stretch& stretch = stretches_[current_];
        if (position_ < stretch.area() - kAreaSlack) {
            latest_ = std::max(latest_, stretch.timeOf(position_));
            if (latest_ >= to_) break;
            if (stretch.startRate == stretch.endRate) {
                steady_ = {stretch.start, static_cast<double>(stretch.end - stretch.start),
                           kNanosPerSecond / stretch.startRate};
            }
            return latest_;
        }
        position_ = std::max(0.0, position_ - stretch.area());
    }
    current_ = stretches_.size();
    return kForever;
}

}  // namespace poolscope::sim
