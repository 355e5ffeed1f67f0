#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/view/histogram.hpp"
#include "sim/workload/random.hpp"
#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

void checkMetrics(const sim::Result& result, const std::map<std::string, double>& expected) {
    for (const auto& entry : expected) {
        CAPTURE(entry.first);
        CHECK(result.value(entry.first).value_or(-1) == doctest::Approx(entry.second));
    }
}

TEST_CASE("each of the nine fates counts its own task") {
    const sim::Result result = play(R"({"until": "1s",
        "pools": {"a": {"kind": "cached"},
                  "b": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 3}}},
        "timeline": [
          {"id": "completes"}, {"id": "fails", "throws": true}, {"id": "lasts", "duration": "1h"},
          {"pool": "b", "id": "interrupted", "duration": "1h"},
          {"pool": "b", "id": "cancelled", "do": "submit"},
          {"pool": "b", "id": "removed"}, {"pool": "b", "id": "drained"},
          {"pool": "b", "id": "rejected"},
          {"pool": "b", "do": "setRejection", "value": "discard"}, {"pool": "b", "id": "discarded"},
          {"pool": "b", "do": "cancel", "task": "cancelled"},
          {"pool": "b", "do": "remove", "task": "removed"}, {"pool": "b", "do": "shutdownNow"}]})");
    for (const char* fate : {"completed", "failed", "interrupted", "rejected", "discarded",
                             "cancelled", "drained", "removed", "unfinished"})
        checkMetrics(result, {{std::string("tasks.") + fate, 1}});
    checkMetrics(result, {{"tasks.submitted", 9},
                          {"tasks.lossRate", 2.0 / 9},
                          {"tasks.oldestUnfinished", 1000},
                          {"pools.a.tasks.submitted", 3},
                          {"pools.b.tasks.submitted", 6},
                          {"wait.count", 4},
                          {"latency.count", 3}});
}

// Two workers, and tasks of 100 ms at 0, 0, 0: the third runs from 100 to 200 ms.
constexpr std::string_view kThreeTasks = R"({
    "pool": {"corePoolSize": 2, "keepAliveTime": "1s", "allowCoreThreadTimeOut": true},
    "timeline": [{"count": 3, "duration": 100}]})";

TEST_CASE("means and rates end with the last task, and not with the idle tail") {
    checkMetrics(play(kThreeTasks), {{"elapsed", 200},
                                     {"throughput", 15},
                                     {"threads.mean", 2},
                                     {"threads.final", 0},
                                     {"threads.utilization", 0.75},
                                     {"queue.mean", 0.5},
                                     {"queue.peak", 1},
                                     {"wait.mean", 100.0 / 3},
                                     {"latency.max", 200},
                                     {"service.p50", 100}});
}

TEST_CASE("with until they cover the whole run") {
    // The workers retire at 1.1 s and 1.2 s.
    checkMetrics(play(kThreeTasks, {"until=2s"}), {{"elapsed", 2000},
                                                   {"throughput", 1.5},
                                                   {"threads.mean", 2.3 / 2},
                                                   {"threads.utilization", 0.3 / 2.3},
                                                   {"queue.mean", 0.05}});
}

TEST_CASE("the warm-up leaves out the tasks that were due in it, and its peaks") {
    checkMetrics(play(R"({"warmUp": "1s", "until": "2s", "pool": {"kind": "single"}, "timeline": [
                          {"count": 5, "duration": 100}, {"at": "1s", "duration": 250}]})"),
                 {{"tasks.submitted", 1},
                  {"wait.max", 0},
                  {"throughput", 1},
                  {"queue.peak", 1},
                  {"threads.utilization", 0.25},
                  {"threads.created", 1}});
}

TEST_CASE("time behind a caller that runs a task counts as waiting") {
    // The caller runs the second task until 100 ms, and only then hands over the third.
    checkMetrics(
        play(R"({"pool": {"corePoolSize": 1, "queue": "synchronous", "rejection": "callerRuns"},
                          "timeline": [{"count": 3, "duration": 100}]})"),
        {{"tasks.callerRan", 1}, {"tasks.completed", 3}, {"wait.max", 100}});
}

TEST_CASE("a scheduled task waits from when it is due, and each run is a sample") {
    // Runs are due at 1, 2 and 3 s, and start at 1, 2.5 and 4 s.
    checkMetrics(play(R"({"pool": {"kind": "scheduled", "corePoolSize": 1}, "timeline": [
                          {"do": "scheduleAtFixedRate", "delay": "1s", "period": "1s",
                           "duration": "1.5s", "throwsOnRun": 3}]})"),
                 {{"tasks.submitted", 1},
                  {"tasks.failed", 1},
                  {"wait.count", 3},
                  {"wait.mean", 500},
                  {"wait.max", 1000}});
}

TEST_CASE("a statistic of no samples is empty, and meets no expectation") {
    const sim::Result result =
        play(R"({"pool": {"kind": "single"}, "expect": {"wait.max": ">= 0", "wait.count": 0}})");
    CHECK_FALSE(result.value("wait.max").has_value());
    CHECK_FALSE(result.verdicts.at(0).passed);
    CHECK(result.verdicts.at(1).passed);
}

TEST_CASE("a request's latency runs from its first attempt to its last answer") {
    // The first attempt times out at 50 ms. The retry is sent at 120 ms, and takes 10.
    const std::string_view json = R"({"pool": {"kind": "single"}, "timeline": [{"duration": 100}],
        "sources": [{"name": "web", "rate": 1, "arrivals": "uniform", "count": 3, "duration": 10, "timeout": 50, "retry": {"attempts": 2, "backoff": 70}}]})";
    checkMetrics(play(json), {{"requests.latency.count", 3},
                              {"requests.latency.max", 130},
                              {"requests.latency.mean", 50},
                              {"sources.web.latency.count", 4}});
    // Now the setback comes after two requests that went well.
    checkMetrics(play(json, {"timeline.0.at=1999ms"}),
                 {{"requests.latency.count", 3}, {"requests.latency.mean", 50}});
    checkMetrics(play(json, {"timeline=[]"}),
                 {{"requests.latency.count", 3}, {"requests.latency.max", 10}});
}

TEST_CASE("resources, dependencies and CPUs have metrics") {
    // Three tasks ask for one permit at 0. They get it at 0 and 100 ms, and the third gives up at
    // 150.
    const sim::Result result =
        play(R"({"until": "1s", "pool": {"corePoolSize": 5}, "machine": {"cpus": 2},
        "resources": {"db": {"permits": 1, "timeout": 150}},
        "dependencies": {"pay": {"latency": 20, "outages": [{"from": 200, "to": 300, "failureRate": 1}, {"from": 300, "to": 400, "latency": "1h"}]}},
        "timeline": [{"count": 3, "steps": [{"do": "use", "resource": "db", "steps": [{"do": "compute", "duration": 100}]}]},
                     {"count": 4, "every": 100, "steps": [{"do": "call", "dependency": "pay", "timeout": 50}]}]})");
    checkMetrics(result, {{"resources.db.utilization", 0.2},
                          {"resources.db.timeouts", 1},
                          {"resources.db.wait.count", 3},
                          {"resources.db.wait.mean", 250.0 / 3},
                          {"cpu.utilization", 0.1},
                          {"dependencies.pay.calls", 4},
                          {"dependencies.pay.failures", 1},
                          {"dependencies.pay.timeouts", 1}});
    CHECK_FALSE(play(kThreeTasks).value("cpu.utilization"));
}

TEST_CASE("a window has the metrics of each pool and source") {
    checkMetrics(
        play(R"({"until": "4s", "pools": {"a": {"kind": "single"}, "b": {"kind": "single"}},
        "windows": {"w": {"from": "1s", "to": "3s"}}, "sources": [
          {"name": "x", "pool": "a", "rate": 10, "arrivals": "uniform", "duration": 50},
          {"name": "y", "pool": "b", "rate": 2, "arrivals": "uniform", "duration": 100}]})"),
        {{"windows.w.tasks.submitted", 24},
         {"windows.w.pools.a.threads.utilization", 0.5},
         {"windows.w.pools.b.threads.utilization", 0.2},
         {"windows.w.sources.x.requests.goodput", 10},
         {"windows.w.sources.y.requests.latency.max", 100}});
}

TEST_CASE("the time spent takes in open waits, and leaves out the warm-up") {
    // Until 100 ms: two share a CPU, one holds db, one waits for it, one for that one, and one
    // queues.
    const sim::Result result = play(
        R"({"until": 100, "warmUp": 20, "pool": {"corePoolSize": 5}, "machine": {"cpus": 1}, "resources": {"db": 1},
        "timeline": [{"count": 2, "steps": [{"do": "compute", "duration": "1s"}]},
                     {"steps": [{"do": "use", "resource": "db", "duration": "1s"}]},
                     {"do": "submit", "id": "second", "steps": [{"do": "use", "resource": "db", "duration": "1s"}]},
                     {"steps": [{"do": "get", "task": "second"}]}, {"duration": 1}]})");
    const sim::TimeSpent& spent = result.timeSpent.pools[0];
    constexpr double kMeasured = 80 * kMillisecond;
    for (const double part :
         {spent.queued, spent.cpus, spent.resources[0], spent.tasks[0], spent.working / 2})
        CHECK(part == doctest::Approx(kMeasured));
    CHECK(spent.total() == doctest::Approx(6 * kMeasured));
    CHECK(result.timeSpent.requests.total() == 0);
}

TEST_CASE("a histogram's percentiles are samples, at most 0.8% above the exact ones") {
    sim::Random random(7);
    sim::Histogram even;
    sim::Histogram odd;
    std::vector<Nanos> samples;
    double sum = 0;
    for (int n = 0; n < 10'000; ++n) {
        const auto bits = static_cast<int>(1 + random.next() % 50);
        samples.push_back(static_cast<Nanos>(random.next() >> (64 - bits)));
        (n % 2 == 0 ? even : odd).add(samples.back());
        sum += static_cast<double>(samples.back());
    }
    even.merge(odd);
    std::sort(samples.begin(), samples.end());
    CHECK(even.count() == 10'000);
    CHECK(even.max() == samples.back());
    CHECK(even.mean() == doctest::Approx(sum / 10'000).epsilon(1e-12));
    for (std::size_t rank = 10; rank <= samples.size(); rank += 10) {
        const Nanos exact = samples[rank - 1];
        const Nanos given = even.percentile(static_cast<double>(rank) / 10'000);
        CHECK(std::binary_search(samples.begin(), samples.end(), given));
        CHECK(given >= exact);
        CHECK(given <= exact + exact / 128);
    }
}

TEST_CASE("a histogram's mean is exact where the sum outgrows 64 bits") {
    sim::Histogram few;
    sim::Histogram many;
    for (int n = 0; n < 3; ++n) few.add(Nanos{1} << 62);
    for (int n = 0; n < 7; ++n) many.add(Nanos{1} << 62);
    many.merge(few);
    CHECK(many.mean() == 0x1p62);
}

}  // namespace
}  // namespace poolscope::test
