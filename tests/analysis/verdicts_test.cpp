// What an expectation counts beyond its metric, and what it leaves out.

#include <doctest/doctest.h>

#include <cmath>

#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

struct Judged {
    std::string json;

    [[nodiscard]] sim::Verdict verdict(const std::string& metric, const std::string& bound,
                                       std::vector<std::string> settings = {}) const {
        settings.push_back(R"(expect={")" + metric + R"(": ")" + bound + R"("})");
        return play(json, settings).verdicts.at(0);
    }

    [[nodiscard]] bool passes(const std::string& metric, const std::string& bound,
                              const std::vector<std::string>& settings = {}) const {
        return verdict(metric, bound, settings).passed;
    }
};

TEST_CASE("a pool that has been dead for 90 s fails, though every task that ended was fast") {
    const Judged dead{
        R"({"until": "2m", "pool": {"corePoolSize": 8}, "timeline": [{"at": "30s", "count": 8, "duration": "5m"}],
        "windows": {"before": {"from": 0, "to": "29s"}, "around": {"from": "20s", "to": "40s"}},
        "sources": [{"name": "web", "rate": 100, "arrivals": "uniform", "duration": "20ms"}]})"};
    const sim::Verdict p99 = dead.verdict("latency.p99", "<= 300ms");
    CHECK_FALSE(p99.passed);
    CHECK(p99.actual == 20);
    CHECK(p99.judged.value_or(0) ==
          doctest::Approx(88'800).epsilon(0.01));  // 1% of 12,000 are older.
    checkContains(p99.reason, "unfinished");
    for (const char* metric :
         {"wait.p50", "wait.max", "latency.mean", "requests.latency.p90", "pools.pool.latency.p50",
          "sources.web.wait.mean", "windows.around.latency.p90",
          "windows.around.sources.web.latency.p90"}) {
        CAPTURE(metric);
        CHECK_FALSE(dead.passes(metric, "<= 300ms"));
    }
    CHECK_FALSE(dead.passes("requests.successRate", ">= 26%"));
    CHECK_FALSE(dead.passes("latency.p99", "<= 300ms", {"warmUp=20s"}));
    CHECK(dead.passes("windows.before.latency.max", "<= 300ms"));
    CHECK(dead.passes("service.max", "<= 300ms"));
    CHECK_FALSE(dead.passes("latency.p99", ">= 300ms"));  // A lower bound judges the metric alone.
}

TEST_CASE(
    "an unfinished task counts once its age is past the bound, and its wait only until it starts") {
    const Judged running{
        R"({"until": "1s", "pool": {"corePoolSize": 2}, "timeline": [{"duration": 10}, {"at": 400, "duration": "1h"}]})"};
    CHECK(running.passes("latency.max", "<= 600ms"));
    CHECK_FALSE(running.passes("latency.max", "< 600ms"));
    CHECK(running.verdict("latency.mean", "<= 300ms").judged == 305);
    CHECK(running.passes("latency.p50", "<= 10ms"));
    CHECK(running.passes("wait.max", "= 0"));
    CHECK(running.verdict("latency.max", "<= 1s").reason.empty());
    CHECK_FALSE(running.passes("wait.max", "= 0", {"pool.corePoolSize=1", "timeline.1.count=2"}));
    CHECK(running.passes("latency.max", "<= 20ms", {"timeline.0.at=600ms", "warmUp=500ms"}));
}

TEST_CASE("a task that can never finish is past any bound, however soon the run ended") {
    const Judged stuck{R"({"pool": {"kind": "single"}, "timeline": [{"duration": 1},
        {"steps": [{"do": "submit", "id": "c"}, {"do": "get", "task": "c"}]}]})"};
    CHECK(std::isinf(stuck.verdict("latency.max", "<= 1h").judged.value_or(0)));
}

TEST_CASE("a periodic task counts while its next run is overdue") {
    const Judged timer{
        R"({"until": "1m", "pool": {"kind": "scheduled", "corePoolSize": 1}, "timeline": [
        {"do": "scheduleAtFixedRate", "period": "7s", "duration": 1}, {"do": "schedule", "delay": "10s", "duration": "1h"}]})"};
    CHECK(timer.verdict("wait.max", "<= 1s").judged == 46'000);
    CHECK(timer.passes("wait.max", "<= 1s", {"timeline.1.duration=1ms"}));
}

TEST_CASE("a task that its client's timeout cut short is past any bound") {
    const Judged hidden{
        R"({"pool": {"corePoolSize": 1}, "sources": [{"name": "web", "rate": 300, "to": "10s", "timeout": "900ms",
        "cancelOnTimeout": true, "duration": {"dist": "lognormal", "mean": 90, "stddev": 40}}]})"};
    for (const char* metric : {"latency.p50", "latency.mean", "requests.latency.p99"}) {
        CAPTURE(metric);
        const sim::Verdict verdict = hidden.verdict(metric, "<= 1s");
        CHECK(verdict.actual <= 900);
        CHECK(std::isinf(verdict.judged.value_or(0)));
        checkContains(verdict.reason, "timeout");
    }
    CHECK(hidden.passes("latency.p99", "<= 1s", {"pool.corePoolSize=50"}));
}

TEST_CASE("a cut-short task counts once, and its wait stands if it had started") {
    // Of two requests the first is interrupted at 50 ms, while it queues for 45. The second
    // takes 10.
    const Judged two{
        R"({"pool": {"kind": "single"}, "timeline": [{"duration": 45}], "sources": [{"name": "web", "rate": 1,
        "arrivals": "uniform", "count": 2, "duration": 10, "timeout": 50, "cancelOnTimeout": true}]})"};
    CHECK(two.passes("sources.web.latency.p50", "<= 10ms"));
    CHECK_FALSE(two.passes("sources.web.latency.p90", "<= 1h"));
    CHECK(two.passes("wait.max", "<= 45ms"));
    CHECK_FALSE(two.passes("wait.max", "<= 1h", {"timeline.0.duration=60ms"}));
    // Left to finish, the task has a true latency. Its client still never saw it.
    CHECK(two.passes("latency.max", "<= 55ms", {"sources.web.cancelOnTimeout=false"}));
    CHECK_FALSE(
        two.passes("requests.latency.max", "<= 55ms", {"sources.web.cancelOnTimeout=false"}));
    // A retry that succeeds gives the client a true latency.
    CHECK(two.passes("requests.latency.max", "<= 60ms", {R"(sources.web.retry={"attempts": 2})"}));
}

TEST_CASE("rejected and discarded tasks are left to the loss rate") {
    const Judged full{R"({"pool": {"corePoolSize": 1, "queue": "synchronous"},
        "sources": [{"rate": 100, "arrivals": "uniform", "to": "1s", "duration": 95}]})"};
    CHECK(full.passes("latency.max", "<= 95ms"));
    CHECK(full.passes("latency.max", "<= 95ms", {"pool.rejection=discard"}));
    CHECK(full.verdict("requests.successRate", ">= 99%", {"pool.rejection=discard"}).judged == 0.1);
    // Nine in ten are refused at once, which must not pass for speed.
    const sim::Verdict median = full.verdict("requests.latency.p50", "<= 50ms");
    CHECK(median.actual == 0);
    CHECK(median.judged == 95);
}

TEST_CASE("a wait for a permit that timed out or is still open counts too") {
    const Judged held{
        R"({"until": "1s", "pool": {"corePoolSize": 2}, "resources": {"db": {"permits": 1}},
        "timeline": [{"count": 2, "steps": [{"do": "use", "resource": "db", "duration": "1h"}]}]})"};
    CHECK(held.verdict("resources.db.wait.max", "<= 500ms").judged == 1000);
    CHECK_FALSE(held.passes("resources.db.wait.max", "<= 500ms", {"resources.db.timeout=100ms"}));
}

TEST_CASE("requests that are merely in flight do not fail the success rate") {
    const Judged healthy{R"({"until": "20s", "pool": {"kind": "tomcat"},
        "sources": [{"name": "web", "rate": 300, "duration": {"dist": "lognormal", "p50": 40, "p99": 800}}]})"};
    for (int seed = 1; seed <= 10; ++seed)
        CHECK(healthy.passes("requests.successRate", ">= 99.9%", {"seed=" + std::to_string(seed)}));
    CHECK(healthy.passes("requests.successRate", "= 1", {"sources.web.duration=500ms"}));

    // Whoever waits to retry at the end has not failed yet.
    CHECK(healthy.passes(
        "requests.successRate", "= 1",
        {"sources.web.failureRate=0.1", R"(sources.web.retry={"attempts": 20, "backoff": "1s"})"}));
    CHECK_FALSE(healthy.passes("requests.successRate", ">= 99%",
                               {"sources.web.duration=40ms", "sources.web.failureRate=0.1",
                                R"(sources.web.retry={"attempts": 2, "backoff": "1h"})"}));
}

TEST_CASE("a growing backlog is overdue, though it is no older than the slowest answer") {
    // Each serves 100 of 125 requests a second: one for want of threads, and one of permits.
    const Judged behind{R"({"until": "60s", "pool": {"corePoolSize": 10}, "resources": {"db": 100},
        "sources": [{"rate": 125, "arrivals": "uniform", "steps": [{"do": "use", "resource": "db", "duration": 100}]}]})"};
    for (const sim::Verdict& verdict :
         {behind.verdict("requests.successRate", ">= 99%"),
          behind.verdict("requests.successRate", ">= 99%",
                         {R"(pool={"kind": "cached"})", "resources.db=10"})})
        CHECK(verdict.judged.value_or(1) == doctest::Approx(0.8).epsilon(0.01));
}

TEST_CASE("with no samples at all a bound fails, and says why") {
    const Judged young{
        R"({"until": "1s", "pool": {"kind": "single"}, "sources": [{"clients": 1, "duration": "5s"}]})"};
    for (const sim::Verdict& verdict :
         {young.verdict("latency.p99", "<= 10s"), young.verdict("latency.p99", "<= 10ms")}) {
        CHECK_FALSE(verdict.passed);
        CHECK_FALSE(verdict.reason.empty());
    }
    CHECK_FALSE(young.passes("requests.successRate", ">= 99%"));
}

}  // namespace
}  // namespace poolscope::test
