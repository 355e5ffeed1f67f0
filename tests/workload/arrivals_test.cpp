#include "sim/workload/arrivals.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "sim/support/limits.hpp"

using namespace poolscope;
using namespace poolscope::sim;

namespace {

using Times = std::vector<Nanos>;

Source openLoop(Arrivals arrivals, std::vector<RatePoint> rate, Nanos to, Nanos from = 0) {
    Source source;
    source.form = OpenLoop{std::move(rate), arrivals};
    source.from = from;
    source.to = to;
    return source;
}

Times timesOf(const Source& source) {
    ArrivalProcess process(source, Random(1));
    Times times;
    for (std::array<Nanos, 5> next{}; next[0] != kForever;) {
        process.next(next);
        times.insert(times.end(), next.begin(), next.end());
    }
    CHECK(std::is_sorted(times.begin(), times.end()));
    std::erase(times, kForever);
    return times;
}

Times uniformTimes(std::vector<RatePoint> rate, Nanos to, Nanos from = 0) {
    return timesOf(openLoop(Arrivals::Uniform, std::move(rate), to, from));
}

Times millis(Times times) {
    for (Nanos& time : times) time *= kMillisecond;
    return times;
}

}  // namespace

TEST_CASE("uniform arrivals begin at from, and end before to") {
    CHECK(uniformTimes({{0, 4}}, 3 * kSecond, 2 * kSecond) == millis({2000, 2250, 2500, 2750}));
    CHECK(uniformTimes({{0, 100}}, 10 * kSecond).size() == 1000);
    CHECK(uniformTimes({{0, 0.1}}, 30 * kSecond).size() == 3);
    CHECK(uniformTimes({{0, 1.1}}, 100 * kSecond).size() == 110);
    CHECK(uniformTimes({{0, 5}}, kSecond, kSecond).empty());
}

TEST_CASE("uniform arrivals do not drift") {
    const Times times = uniformTimes({{0, 7}}, 100'000 * kSecond);
    REQUIRE(times.size() == 700'000);
    Nanos k = 0;
    CHECK(std::all_of(times.begin(), times.end(),
                      [&k](Nanos time) { return time == (2 * k++ * kSecond + 7) / 14; }));
}

TEST_CASE("count and to each end a source") {
    Source source = openLoop(Arrivals::Uniform, {{0, 1}}, 5 * kSecond);
    source.count = 3;
    CHECK(timesOf(source).size() == 3);
    source.count = 30;
    CHECK(timesOf(source).size() == 5);
    source.count = 0;
    CHECK(timesOf(source).empty());
}

TEST_CASE("a ramp inverts the area under the rate") {
    const Times up = uniformTimes({{0, 0}, {10 * kSecond, 20}}, 10 * kSecond);  // The area is t².
    const Times down = uniformTimes({{0, 20}, {10 * kSecond, 0}}, kForever);
    REQUIRE(up.size() == 100);
    REQUIRE(down.size() == 100);
    for (std::size_t k = 0; k < 100; ++k) {
        CHECK(up[k] == std::llround(std::sqrt(k) * kSecond));
        CHECK(down[k] == std::llround((10 - std::sqrt(100 - k)) * kSecond));
    }
}

TEST_CASE("from and to cut a ramp on the run's clock") {
    const Times times = uniformTimes({{0, 0}, {10 * kSecond, 20}}, 5 * kSecond, 3 * kSecond);
    REQUIRE(times.size() == 25 - 9);
    CHECK(times[0] == 3 * kSecond);
    CHECK(times[16 - 9] == 4 * kSecond);
}

TEST_CASE("the first and last rates hold outside the points, and two points at one time jump") {
    CHECK(uniformTimes({{kSecond, 2}, {kSecond, 4}}, 2 * kSecond) ==
          millis({0, 500, 1000, 1250, 1500, 1750}));
}

TEST_CASE("nothing arrives at rate 0, and the pattern goes on after it") {
    CHECK(uniformTimes({{0, 0}}, kForever).empty());
    CHECK(uniformTimes({{kSecond, 0}, {kSecond, 2}}, 2 * kSecond) == millis({1000, 1500}));
    CHECK(uniformTimes({{kSecond, 2.5}, {kSecond, 0}, {5 * kSecond, 0}, {5 * kSecond, 1}},
                       7 * kSecond) == millis({0, 400, 800, 5500, 6500}));
}

TEST_CASE("a source too slow for the clock passes its limit without overflow") {
    const Times times = uniformTimes({{0, 1e-9}}, kForever);
    CHECK(times.back() > limits::kTime);
    CHECK(uniformTimes({{0, 1e-300}}, kForever).size() <= 1);
}

TEST_CASE("Poisson counts have the area under the rate as their mean and their variance") {
    constexpr std::size_t kSeconds = 2000;
    const auto end = static_cast<Nanos>(kSeconds) * kSecond;
    for (const double lastRate : {50.0, 150.0}) {
        std::vector<double> counts(kSeconds);
        for (const Nanos time :
             timesOf(openLoop(Arrivals::Poisson, {{0, 50}, {end, lastRate}}, end))) {
            ++counts[static_cast<std::size_t>(time / kSecond)];
        }
        double sum = 0;
        double squares = 0;
        for (std::size_t second = 0; second < kSeconds; ++second) {
            const double mean =
                50 + (lastRate - 50) * (static_cast<double>(second) + 0.5) / kSeconds;
            const double z = (counts[second] - mean) / std::sqrt(mean);
            sum += z;
            squares += z * z;
        }
        CHECK(std::abs(sum) < 4 * std::sqrt(kSeconds));
        CHECK(std::abs(squares - kSeconds) < 4 * std::sqrt(2 * kSeconds));
    }
}
