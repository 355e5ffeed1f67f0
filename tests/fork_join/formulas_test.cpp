/// ForkJoinPool and virtual threads under random load, against closed formulas.

#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

constexpr double kMeanMillis = 100;
constexpr double kLoad = 3;  ///< 30 requests a second of 100 ms each.

/// The chance that an arrival finds all servers busy, when there is no queue.
double erlangLoss(int servers) {
    double loss = 1;
    for (int n = 1; n <= servers; ++n) loss = kLoad * loss / (n + kLoad * loss);
    return loss;
}

/// The mean wait of M/M/c, in milliseconds.
double erlangWait(int servers) {
    const double loss = erlangLoss(servers);
    const double waits = loss / (1 - kLoad / servers * (1 - loss));
    return waits * kMeanMillis / (servers - kLoad);
}

/// Whether the mean over the seeds is the formula's. `step` lacks its exponential duration.
void checkFormula(const std::string& keys, const std::string& step, const std::string& metric,
                  double formula) {
    constexpr int kSeeds = 10;
    constexpr double kStudentT = 4.781;  // For 99.9%, two-sided, at 9 degrees of freedom.
    sim::Scenario scenario =
        scenarioOf("{" + keys + R"(, "warmUp": "10s", "until": "400s",
        "sources": [{"rate": 30, "steps": [{)" +
                   step + R"(, "duration": {"dist": "exponential", "mean": 100}}]}]})");
    double sum = 0;
    double squares = 0;
    for (scenario.seed = 1; scenario.seed <= kSeeds; ++scenario.seed) {
        const double value = sim::simulate(scenario, {}).value(metric).value();
        sum += value;
        squares += value * value;
    }
    const double mean = sum / kSeeds;
    const double tolerance = kStudentT * std::sqrt((squares / kSeeds - mean * mean) / (kSeeds - 1));
    INFO(keys, ' ', step, ' ', metric, ": ", mean, " against ", formula);
    CHECK(std::abs(mean - formula) <= tolerance);
    CHECK(tolerance < 0.2 * formula);  // Noise must not be what makes it pass.
}

constexpr auto kSleep = R"("do": "sleep")";

TEST_CASE("a ForkJoinPool with plain waits is M/M/c") {
    checkFormula(R"("pool": {"kind": "forkJoin", "parallelism": 5})", kSleep, "wait.mean",
                 erlangWait(5));
}

TEST_CASE("with managed waits it loses what Erlang B says for all its workers but one") {
    checkFormula(R"("pool": {"kind": "forkJoin", "parallelism": 2, "maximumSpares": 3})",
                 R"("do": "sleep", "managed": true)", "requests.successRate", 1 - erlangLoss(4));
}

TEST_CASE("virtual threads that wait are M/M/infinity, even on one carrier") {
    const std::string pool = R"("pool": {"kind": "virtual", "parallelism": 1})";
    checkFormula(pool, kSleep, "threads.mean", kLoad);
    checkFormula(pool, kSleep, "latency.mean", kMeanMillis);
}

TEST_CASE("pinned or computing, they are M/M/c on the carriers") {
    const std::string pool = R"("machine": {"cpus": 5}, "pool": {"kind": "virtual"})";
    checkFormula(pool, R"("do": "sleep", "pinned": true)", "wait.mean", erlangWait(5));
    checkFormula(pool, R"("do": "compute")", "wait.mean", erlangWait(5));
}

TEST_CASE("a concurrency limit, or a resource behind them, is M/M/c too") {
    checkFormula(R"("pool": {"kind": "virtual", "parallelism": 1, "concurrencyLimit": 5})", kSleep,
                 "wait.mean", erlangWait(5));
    checkFormula(R"("pool": {"kind": "virtual", "parallelism": 1}, "resources": {"db": 5})",
                 R"("do": "use", "resource": "db")", "resources.db.wait.mean", erlangWait(5));
}

TEST_CASE("a connector with no backlog in front of them is Erlang B") {
    checkFormula(R"("pool": {"kind": "virtual", "maxConnections": 4, "acceptCount": 0})", kSleep,
                 "tasks.lossRate", erlangLoss(4));
}

}  // namespace
}  // namespace poolscope::test
