/// Simulated queues against closed formulas. docs/theory.md has the table. Successive waits are
/// correlated, so the tolerance comes from the spread between seeds, which are independent.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "sim/support/read_file.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

using namespace poolscope;

namespace {

constexpr int kSeeds = 16;
constexpr double kStudentT = 4.073;        ///< For 99.9%, two-sided, at 15 degrees of freedom.
constexpr double kWidestTolerance = 0.08;  ///< Noise must not be what makes a check pass.

/// Each case gives its source another name, and so draws other numbers.
class Replications {
public:
    explicit Replications(const std::string& json) {
        sim::Scenario scenario = test::scenarioOf(json);
        for (scenario.seed = 1; scenario.seed <= kSeeds; ++scenario.seed) {
            results_.push_back(test::play(scenario));
        }
    }

    /// Checks the mean over the seeds, and that the manual's table has these very figures.
    void check(const std::string& metric, double formula) const {
        double mean = 0;
        for (const sim::Result& result : results_) mean += result.value(metric).value() / kSeeds;
        double variance = 0;
        for (const sim::Result& result : results_) {
            variance += std::pow(result.value(metric).value() - mean, 2) / (kSeeds - 1);
        }
        const double tolerance = kStudentT * std::sqrt(variance / kSeeds);
        const std::string row =
            fmt::format("| `{}` | {:#.4g} | {:#.4g} | {:+.2f}% | {:.2f}% |", metric, formula, mean,
                        100 * (mean / formula - 1), 100 * tolerance / formula);
        CAPTURE(row);
        CHECK(std::abs(mean - formula) < tolerance);
        CHECK(tolerance < kWidestTolerance * formula);
        CHECK(test::contains(sim::readFile(test::sourcePath("docs/theory.md"), 1 << 20), row));
    }

private:
    std::vector<sim::Result> results_;
};

/// The share of time with 0, 1, ... `most` tasks present, if `load(n)` is the arrival rate with n
/// present, in units of one server's rate.
std::vector<double> birthAndDeath(int servers, int most, const std::function<double(int)>& load) {
    std::vector<double> shares{1};
    for (int n = 1; n <= most; ++n)
        shares.push_back(shares.back() * load(n - 1) / std::min(n, servers));
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares) share /= sum;
    return shares;
}

double erlangB(int servers, double load) {
    double loss = 1;
    for (int n = 1; n <= servers; ++n) loss = load * loss / (n + load * loss);
    return loss;
}

/// The mean wait of M/M/c, in mean service times.
double erlangCWait(int servers, double load) {
    const double loss = erlangB(servers, load);
    const double waits = servers * loss / (servers - load * (1 - loss));
    return waits / (servers - load);
}

}  // namespace

TEST_CASE("the formulas give known values") {
    CHECK(10 * erlangCWait(16, 14.4) == doctest::Approx(3.696).epsilon(1e-4));
    CHECK(erlangCWait(1, 0.75) == doctest::Approx(3));
    CHECK(erlangB(2, 2) == doctest::Approx(0.4));
    CHECK(birthAndDeath(2, 2, [](int) { return 2; }).back() == doctest::Approx(0.4));
}

TEST_CASE("a fixed pool waits as Erlang C says") {
    const Replications runs(R"({
        "pool": {"kind": "fixed", "corePoolSize": 4}, "warmUp": "1s", "until": "101s",
        "sources": [{"name": "erlang-c", "rate": 280, "duration": {"dist": "exponential", "mean": 10}}]})");
    runs.check("wait.mean", 10 * erlangCWait(4, 2.8));
    runs.check("threads.utilization", 0.7);
}

TEST_CASE("a bounded queue loses as M/M/c/K says") {
    const Replications runs(R"({
        "pool": {"corePoolSize": 4, "queue": {"type": "array", "capacity": 4}},
        "warmUp": "1s", "until": "31s",
        "sources": [{"name": "bounded", "rate": 400, "duration": {"dist": "exponential", "mean": 10}}]})");
    runs.check("tasks.lossRate", birthAndDeath(4, 8, [](int) { return 4; }).back());
}

TEST_CASE("a pool with no queue loses as Erlang B says, with lognormal durations") {
    const Replications runs(R"({
        "pool": {"corePoolSize": 0, "maximumPoolSize": 8, "queue": {"type": "synchronous"}},
        "warmUp": "1s", "until": "21s",
        "sources": [{"name": "erlang-b", "rate": 700,
                     "duration": {"dist": "lognormal", "mean": 10, "stddev": 20}}]})");
    runs.check("tasks.lossRate", erlangB(8, 7));
}

TEST_CASE("one thread with fixed durations waits as M/D/1 says") {
    const Replications runs(R"({
        "pool": {"kind": "single"}, "warmUp": "1s", "until": "201s",
        "sources": [{"name": "fixed", "rate": 60, "duration": 10}]})");
    runs.check("wait.mean", 10 * 0.6 / (2 * (1 - 0.6)));
}

TEST_CASE("a closed loop behaves as the machine-repair model says") {
    const Replications runs(R"({
        "pool": {"kind": "fixed", "corePoolSize": 2}, "warmUp": "2s", "until": "52s",
        "sources": [{"name": "closed", "clients": 20, "thinkTime": {"dist": "exponential", "mean": 100},
                     "duration": {"dist": "exponential", "mean": 10}}]})");
    const std::vector<double> shares = birthAndDeath(2, 20, [](int n) { return (20 - n) / 10.0; });
    const double perMillisecond = (2 - 2 * shares[0] - shares[1]) / 10;
    runs.check("throughput", 1000 * perMillisecond);
    runs.check("latency.mean", 20 / perMillisecond - 100);
}

TEST_CASE("shared CPUs give the latency of processor sharing, whatever the distribution") {
    const auto sharing = [](int cpus) {
        return Replications(fmt::format(R"({{
            "pool": {{"kind": "cached"}}, "machine": {{"cpus": {}}}, "warmUp": "1s", "until": "{}s",
            "sources": [{{"name": "sharing", "rate": {}, "steps": [
                {{"do": "compute", "duration": {{"dist": "uniform", "min": 5, "max": 15}}}}]}}]}})",
                                        cpus, 1 + 120 / cpus, 60 * cpus));
    };
    sharing(1).check("latency.mean", 10 / (1 - 0.6));
    sharing(4).check("latency.mean", 10 + 10 * erlangCWait(4, 2.4));
}

TEST_CASE("a dependency's capacity gives the mean latency of M/M/c") {
    const Replications runs(R"({
        "pool": {"kind": "cached"}, "warmUp": "1s", "until": "21s",
        "dependencies": {"db": {"latency": {"dist": "exponential", "mean": 10}, "capacity": 4}},
        "sources": [{"name": "capacity", "rate": 280, "steps": [{"do": "call", "dependency": "db"}]}]})");
    runs.check("latency.mean", 10 + 10 * erlangCWait(4, 2.8));
    runs.check("dependencies.db.utilization", 0.7);
}

// With n calls at work, they end at the rate min(n, 2) / (1 + 0.1 * max(n - 2, 0)).
TEST_CASE("contention gives the throughput of its birth-and-death chain") {
    const Replications runs(R"({
        "pool": {"kind": "cached"}, "warmUp": "2s", "until": "32s",
        "dependencies": {"db": {"latency": {"dist": "exponential", "mean": 10}, "capacity": 2, "contention": 0.1}},
        "sources": [{"name": "contention", "clients": 20, "thinkTime": {"dist": "exponential", "mean": 100},
                     "steps": [{"do": "call", "dependency": "db"}]}]})");
    const std::vector<double> shares = birthAndDeath(
        2, 20, [](int n) { return (20 - n) / 10.0 * (1 + 0.1 * std::max(n + 1 - 2, 0)); });
    double perMillisecond = 0;
    for (int n = 0; n < 20; ++n) perMillisecond += shares[n] * (20 - n) / 100;
    runs.check("throughput", 1000 * perMillisecond);
}

TEST_CASE("a resource's permits queue as Erlang C says") {
    const Replications runs(R"({
        "pool": {"kind": "cached"}, "resources": {"database": 4}, "warmUp": "1s", "until": "31s",
        "sources": [{"name": "permits", "rate": 280, "steps": [
            {"do": "acquire", "resource": "database"},
            {"do": "sleep", "duration": {"dist": "exponential", "mean": 10}}]}]})");
    runs.check("service.mean", 10 + 10 * erlangCWait(4, 2.8));
}

// Barrer's M/M/c queue with a fixed patience. A task that would wait x finds the density
// rate * p(c - 1) * exp(rate * min(x, timeout) - c * x), in units of the mean duration.
TEST_CASE("a resource's timeout loses the tasks that Barrer's formula says") {
    const Replications runs(R"({
        "pool": {"kind": "cached"}, "resources": {"database": {"permits": 4, "timeout": 10}},
        "sources": [{"name": "patience", "rate": 440, "count": 6000, "steps": [
            {"do": "use", "resource": "database", "duration": {"dist": "exponential", "mean": 10}}]}]})");
    const double load = 4.4;
    const double entering = load * birthAndDeath(4, 3, [&](int /*n*/) { return load; }).back();
    const double lost = entering * std::exp(load - 4) / 4;
    const double served = entering * (1 - std::exp(load - 4)) / (4 - load);
    runs.check("requests.successRate", 1 - lost / (1 + served + lost));
}

TEST_CASE("a call's timeout cuts its latency off") {
    const Replications runs(R"({
        "pool": {"kind": "cached"},
        "dependencies": {"remote": {"latency": {"dist": "exponential", "mean": 10}, "failureRate": 0.1}},
        "sources": [{"name": "cut", "rate": 200, "count": 2000, "steps": [
            {"do": "call", "dependency": "remote", "timeout": 15}]}]})");
    runs.check("requests.successRate", 0.9 * (1 - std::exp(-1.5)));
    runs.check("service.mean", 10 * (1 - std::exp(-1.5)));
}

TEST_CASE("invokeAll takes as long as the slowest of its tasks, and invokeAny as the fastest") {
    const auto fanOut = [](const char* verb) {
        return Replications(fmt::format(R"({{
            "pools": {{"outer": {{"kind": "cached"}}, "inner": {{"kind": "cached"}}}},
            "sources": [{{"name": "fan", "rate": 100, "count": 1000, "steps": [
                {{"do": "{}", "pool": "inner",
                  "tasks": [{{"count": 4, "duration": {{"dist": "exponential", "mean": 10}}}}]}}]}}]}})",
                                        verb));
    };
    fanOut("invokeAll").check("sources.fan.latency.mean", 10 * (1 + 1. / 2 + 1. / 3 + 1. / 4));
    fanOut("invokeAny").check("sources.fan.latency.mean", 10. / 4);
}

TEST_CASE("Little's law holds exactly for a run that begins and ends empty") {
    const sim::Result result = test::play(R"({
        "pool": {"corePoolSize": 2, "maximumPoolSize": 8, "keepAliveTime": "50ms",
                 "queue": {"type": "array", "capacity": 10}},
        "sources": [{"name": "little", "rate": [[0, 50], ["20s", 700], ["40s", 50]], "to": "40s",
                     "duration": {"dist": "lognormal", "p50": 8, "p99": 60}}]})");
    const auto value = [&](const char* metric) { return result.value(metric).value(); };
    const auto present = [&](const char* time) {
        return doctest::Approx(value("throughput") * value(time) / 1000).epsilon(1e-9);
    };
    REQUIRE(value("tasks.rejected") > 0);
    REQUIRE(value("threads.created") > value("threads.peak"));
    const double busy = value("threads.mean") * value("threads.utilization");
    CHECK(value("queue.mean") == present("wait.mean"));
    CHECK(busy == present("service.mean"));
    CHECK(value("queue.mean") + busy == present("latency.mean"));
}
