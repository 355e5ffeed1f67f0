#include "sim/workload/sampler.hpp"

#include <cmath>
#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "sim/workload/percentile_curve.hpp"
#include "sim/workload/portable_math.hpp"

namespace poolscope::sim {
namespace {

using Draw = std::function<Nanos(Random&)>;

Draw drawFor(const Uniform& uniform) {
    return [uniform](Random& random) {
        const Nanos width = uniform.max - uniform.min;
        return uniform.min +
               std::min(width, roundedTime(random.unit() * static_cast<double>(width)));
    };
}

/// Its median, and the deviation of its logarithm.
std::pair<double, double> shapeOf(const LognormalByPercentiles& given) {
    const auto median = static_cast<double>(given.p50);
    return {median,
            portable::log(static_cast<double>(given.p99) / median) / portable::inverseNormal(0.99)};
}

std::pair<double, double> shapeOf(const LognormalByMoments& given) {
    const auto mean = static_cast<double>(given.mean);
    const double variation = static_cast<double>(given.stddev) / mean;
    const double spread = 1 + variation * variation;
    return {mean / std::sqrt(spread), std::sqrt(portable::log(spread))};
}

Draw drawFor(const Percentiles& percentiles) {
    return [curve = PercentileCurve(percentiles)](Random& random) {
        return roundedTime(curve.at(random.rank()));
    };
}

Draw drawFor(const Choice& choice) {
    // Scaled to the largest weight, so that the sum cannot overflow.
    const double largest = *std::max_element(choice.weights.begin(), choice.weights.end());
    std::vector<double> sums;
    sums.reserve(choice.weights.size());
    double sum = 0;
    for (const double weight : choice.weights) sums.push_back(sum += weight / largest);
    return [values = choice.values, sums = std::move(sums)](Random& random) {
        const auto chosen = std::lower_bound(sums.begin(), sums.end(), random.rank() * sums.back());
        return values[static_cast<std::size_t>(chosen - sums.begin())];
    };
}

}  // namespace

Sampler::Sampler(const Distribution& distribution) {
    std::visit(
        [this]<class Given>(const Given& given) {
            if constexpr (std::is_same_v<Given, Fixed>) {
                kind_ = Kind::Fixed;
                fixed_ = given.value;
            } else if constexpr (std::is_same_v<Given, Exponential>) {
                kind_ = Kind::Exponential;
                mean_ = static_cast<double>(given.mean);
            } else if constexpr (std::is_same_v<Given, LognormalByPercentiles> ||
                                 std::is_same_v<Given, LognormalByMoments>) {
                kind_ = Kind::Lognormal;
                std::tie(median_, sigma_) = shapeOf(given);
            } else {
                drawOther_ = drawFor(given);
            }
        },
        distribution);
}

Nanos Sampler::drawOther(Random& random) const {
    if (kind_ != Kind::Lognormal) return drawOther_(random);
    return roundedTime(median_ * portable::exp(sigma_ * portable::inverseNormal(random.rank())));
}

void Sampler::drawEach(const Streams& streams, std::span<Nanos, kBatch> times) const {
    const auto drawEachBy = [&](const auto& drawOne) {
        for (std::size_t i = 0; i < kBatch; ++i) times[i] = drawOne(streams[i]);
    };
    if (kind_ == Kind::Fixed) return std::fill(times.begin(), times.end(), fixed_);
    if (kind_ == Kind::Exponential)
        return drawEachBy([this](Random r) { return drawExponential(r); });
    if (kind_ != Kind::Lognormal) return drawEachBy([this](Random r) { return draw(r); });
    std::array<double, kBatch> values{};
    for (std::size_t i = 0; i < kBatch; ++i) values[i] = Random(streams[i]).rank();
    values = portable::inverseNormal(values);
    for (double& value : values) value *= sigma_;
    values = portable::exp(values);
    for (std::size_t i = 0; i < kBatch; ++i) times[i] = roundedTime(median_ * values[i]);
}

}  // namespace poolscope::sim
