#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

#include "sim/workload/drawn_ahead.hpp"
#include "sim/workload/portable_math.hpp"
#include "sim/workload/sampler.hpp"

using namespace poolscope;
using namespace poolscope::sim;

namespace {

constexpr std::size_t kDraws = 100'000;
constexpr double kMs = kMillisecond;
using Samples = std::vector<double>;

/// Four standard errors of a mean of kDraws values with this standard deviation.
double margin(double deviation) { return 4 * deviation / std::sqrt(kDraws); }

/// In milliseconds, and as a source draws: the nth draw of a fresh stream for each task.
Samples drawn(const Distribution& distribution, int nth = 1, Random source = Random(1)) {
    const Sampler sampler(distribution);
    Samples samples;
    for (std::size_t task = 1; task <= kDraws; ++task) {
        Random random = source.branch(task);
        for (int skipped = 1; skipped < nth; ++skipped) sampler.draw(random);
        samples.push_back(static_cast<double>(sampler.draw(random)) / kMs);
    }
    return samples;
}

double meanOf(const Samples& samples) {
    return std::accumulate(samples.begin(), samples.end(), 0.0) /
           static_cast<double>(samples.size());
}

double covariance(const Samples& first, const Samples& second) {
    const double products = std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
    return products / static_cast<double>(first.size()) - meanOf(first) * meanOf(second);
}

double correlation(const Samples& first, const Samples& second) {
    return covariance(first, second) /
           std::sqrt(covariance(first, first) * covariance(second, second));
}

void checkShareUpTo(const Samples& samples, double value, double share) {
    CAPTURE(value);
    const auto count = std::count_if(samples.begin(), samples.end(),
                                     [value](double sample) { return sample <= value; });
    CHECK(std::abs(static_cast<double>(count) / kDraws - share) <=
          margin(std::sqrt(share * (1 - share))));
}

/// Kolmogorov and Smirnov's test. A true distribution fails it once in 10,000 times.
void checkFollows(Samples samples, const std::function<double(double)>& shareBelow) {
    std::sort(samples.begin(), samples.end());
    double distance = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        distance =
            std::max(distance, std::abs(shareBelow(samples[i]) - static_cast<double>(i) / kDraws));
    }
    CHECK(distance < 2.23 / std::sqrt(kDraws));
}

double normalShareBelow(double z) { return std::erfc(-z / std::sqrt(2.0)) / 2; }

Percentiles percentiles(std::initializer_list<std::pair<double, Nanos>> rankAndMillis) {
    Percentiles result;
    for (const auto& point : rankAndMillis)
        result.points.push_back({point.first, point.second * kMillisecond});
    return result;
}

}  // namespace

TEST_CASE("the portable log and exp agree with the C library's") {
    double worstLog = 0;
    double worstExp = 0;
    for (int step = -4999; step < 5000; step += 2) {
        for (const double power : {step * 0.138, step * 1e-4}) {
            const double x = std::exp(power);
            worstExp = std::max(worstExp, std::abs(portable::exp(power) / x - 1));
            worstLog = std::max(worstLog, std::abs(portable::log(x) / std::log(x) - 1));
        }
    }
    CHECK(worstLog < 1e-15);
    CHECK(worstExp < 1e-15);
    CHECK(portable::log(1) == 0);
    CHECK(portable::exp(0) == 1);
    CHECK(std::isfinite(portable::exp(1e9)));
}

TEST_CASE("the inverse normal undoes the normal distribution") {
    double worst = 0;
    for (int step = -800; step <= 500; ++step) {
        const double z = step / 100.0;
        worst = std::max(worst, std::abs(portable::inverseNormal(normalShareBelow(z)) - z));
    }
    CHECK(worst < 1e-8);
}

TEST_CASE("a stream is SplitMix64") {
    Random random(1234567);  // The sequence that is published for this seed.
    CHECK(random.next() == 6457827717110365317U);
    CHECK(random.next() == 3203168211198807973U);
}

TEST_CASE("a fixed time leaves the stream alone") {
    const Sampler sampler(Fixed{7});
    Random random(1);
    CHECK(sampler.draw(random) == 7);
    CHECK(random.next() == Random(1).next());
}

TEST_CASE("a task's first and second draws are exponential") {
    for (const int nth : {1, 2}) {
        const Samples samples = drawn(Exponential{10 * kMillisecond}, nth);
        CHECK(std::abs(meanOf(samples) - 10) < margin(10));
        checkFollows(samples, [](double x) { return 1 - std::exp(-x / 10); });
    }
}

TEST_CASE("the ziggurat's top layer and tail have their shares") {
    constexpr int kMany = 3'000'000;
    for (const auto& range :
         {std::pair{0.0, 0.03}, {0.03, 0.06}, {7.0, 7.7}, {7.7, 9.0}, {9.0, 99.0}}) {
        Random random(3);
        int count = 0;
        for (int i = 0; i < kMany; ++i) {
            const double x = standardExponential(random);
            count += static_cast<int>(x >= range.first && x < range.second);
        }
        const double expected = kMany * (std::exp(-range.first) - std::exp(-range.second));
        CHECK(std::abs(count - expected) < 4 * std::sqrt(expected));
    }
}

TEST_CASE("draws are uncorrelated within a task, and across tasks, names and seeds") {
    const Exponential exponential{kSecond};
    const Random web = Random(1).branch("web");
    const Samples first = drawn(exponential, 1, web);
    const auto checkUnrelated = [&](const Samples& other) {
        CHECK(std::abs(correlation(first, other)) < margin(1));
    };
    for (Samples other :
         {drawn(exponential, 2, web), drawn(exponential, 1, Random(2).branch("web")),
          drawn(exponential, 1, Random(1).branch("wec"))}) {
        checkUnrelated(other);
        std::rotate(other.begin(), other.begin() + 1, other.end());
        checkUnrelated(other);
    }
    for (const int lag : {1, 2, 3, 16, 256}) {
        Samples later = first;
        std::rotate(later.begin(), later.begin() + lag, later.end());
        checkUnrelated(later);
    }
}

TEST_CASE("uniform times fill their range") {
    const Samples samples = drawn(Uniform{10 * kMillisecond, 30 * kMillisecond});
    checkFollows(samples, [](double x) { return (x - 10) / 20; });
    CHECK(*std::min_element(samples.begin(), samples.end()) >= 10);
    CHECK(*std::max_element(samples.begin(), samples.end()) <= 30);
}

TEST_CASE("a lognormal has the given percentiles") {
    const Samples samples = drawn(LognormalByPercentiles{20 * kMillisecond, 200 * kMillisecond});
    checkShareUpTo(samples, 200, 0.99);
    checkFollows(samples, [](double x) { return normalShareBelow(2.326348 * std::log10(x / 20)); });
}

TEST_CASE("a lognormal has the given moments") {
    const Samples samples = drawn(LognormalByMoments{100 * kMillisecond, 50 * kMillisecond});
    CHECK(std::abs(meanOf(samples) - 100) < margin(50));
    // Its kurtosis k is 8.04, and a squared deviation varies by the variance times sqrt(k - 1).
    CHECK(std::abs(covariance(samples, samples) - 2500) < margin(2500 * std::sqrt(7.04)));
}

TEST_CASE("given percentiles come back, and nothing lies beyond min and max") {
    const Samples samples =
        drawn(percentiles({{0, 2}, {0.5, 20}, {0.9, 25}, {0.99, 400}, {1, 3000}}));
    checkShareUpTo(samples, 20, 0.5);
    checkShareUpTo(samples, 25, 0.9);
    checkShareUpTo(samples, 400, 0.99);
    checkShareUpTo(samples, 2999.999, 0.9999);
    CHECK(*std::min_element(samples.begin(), samples.end()) == 2);
    CHECK(*std::max_element(samples.begin(), samples.end()) == 3000);
}

TEST_CASE("percentiles are lognormal up to the last one, and exponential above it") {
    const Samples samples = drawn(percentiles({{0.5, 10}, {0.9, 100}, {0.99, 1000}}));
    checkShareUpTo(samples, 1, 0.1);
    checkShareUpTo(samples, 1900, 0.999);
}

TEST_CASE("percentiles may be 0 or equal") {
    const Samples samples = drawn(percentiles({{0.25, 0}, {0.5, 8}, {0.9, 8}, {0.99, 50}}));
    checkShareUpTo(samples, 0, 0.25);
    checkShareUpTo(samples, 7.999999, 0.5);
    checkShareUpTo(samples, 8, 0.9);
    CHECK(*std::min_element(samples.begin(), samples.end()) == 0);
}

TEST_CASE("a distribution with no spread has one value") {
    constexpr Nanos kFive = 5 * kMillisecond;
    for (const Distribution& distribution : std::vector<Distribution>{
             Uniform{kFive, kFive}, LognormalByPercentiles{kFive, kFive},
             LognormalByMoments{kFive, 0}, percentiles({{0.99, 5}}), percentiles({{1, 5}}),
             percentiles({{0, 5}, {1, 5}}), Choice{{1, kFive, 2}, {0, 3, 0}}}) {
        const Samples samples = drawn(distribution);
        CHECK(std::count(samples.begin(), samples.end(), 5.0) == kDraws);
    }
}

TEST_CASE("a choice follows its weights, however large") {
    const Samples samples =
        drawn(Choice{{kMillisecond, 2 * kMillisecond, 3 * kMillisecond}, {1.4e308, 4e307, 2e307}});
    checkShareUpTo(samples, 1, 0.7);
    checkShareUpTo(samples, 2, 0.9);
}

TEST_CASE("a time that is drawn ahead is the one that its step would draw") {
    const Random requests(5);
    for (const Distribution& distribution : std::vector<Distribution>{
             Fixed{7}, Exponential{kSecond}, Uniform{0, kSecond},
             LognormalByPercentiles{kMillisecond, kSecond}, LognormalByMoments{1, limits::kTime}}) {
        const Sampler sampler(distribution);
        DrawnAhead ahead(sampler, requests, {2, 1});
        const auto ownDraw = [&](std::uint32_t request) {
            Random stream = stepStream(stepStream(requests.branch(request), 2, 0), 1, 0);
            return sampler.draw(stream);
        };
        for (std::uint32_t request = 1; request < 2'000; ++request)
            REQUIRE(ahead.of(request) == ownDraw(request));
        // After a leap, those close behind are still right, and none is ever wrong.
        REQUIRE(ahead.of(50'000) == ownDraw(50'000));
        for (std::uint32_t request = 49'000; request < 50'000; ++request) {
            const Nanos time = ahead.of(request);
            REQUIRE((time == ownDraw(request) || (time < 0 && request < 49'800)));
        }
    }
}

TEST_CASE("the widest distributions stay within the longest time") {
    constexpr Nanos kMost = limits::kTime;
    for (const Distribution& distribution : std::vector<Distribution>{
             Exponential{kMost}, Uniform{0, kMost}, LognormalByPercentiles{1, kMost},
             LognormalByMoments{1, kMost}, Percentiles{{{0.5, 1}, {0.51, kMost}}}}) {
        const Samples samples = drawn(distribution);
        CHECK(*std::min_element(samples.begin(), samples.end()) >= 0);
        CHECK(*std::max_element(samples.begin(), samples.end()) <= kMost / kMs);
    }
}
