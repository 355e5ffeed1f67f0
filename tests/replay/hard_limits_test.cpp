// A dependency's capacity, locks and leaks. Each expected time is worked out by hand.

#include "sim/replay/expand.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "tests/replay/recorded_run.hpp"

namespace poolscope::test {
namespace {

constexpr std::string_view kTwoCalls = R"({"pool": {"kind": "cached"},
    "dependencies": {"db": {"latency": 100, "capacity": 1}},
    "timeline": [{"id": "a", "do": "submit", "steps": [{"do": "call", "dependency": "db"}]},
                 {"id": "b", "at": 50, "steps": [{"do": "call", "dependency": "db"}]},
                 {"at": "1h", "do": "cancel", "task": "a", "interrupt": true}]})";

TEST_CASE("calls past a dependency's capacity share it equally") {
    // a has 50 left when b comes, which takes 100 at half speed. Then b has 50 left.
    const RecordedRun run(kTwoCalls);
    CHECK(run.fates == "a completed 150; b completed 200; ");
    CHECK(run.result.value("dependencies.db.utilization") == 1);
    CHECK(run.result.value("dependencies.db.peak") == 2);
    CHECK(run.result.timeSpent.pools[0].dependencies[0] == 200 * kMillisecond);
    CHECK(run.result.timeSpent.pools[0].sharing[0] == 100 * kMillisecond);

    const RecordedRun roomy(kTwoCalls, {"dependencies.db.capacity=2"});
    CHECK(roomy.fates == "a completed 100; b completed 150; ");
    CHECK(roomy.result.value("dependencies.db.utilization") == doctest::Approx(200. / 300));
    const RecordedRun unlimited(kTwoCalls, {"dependencies.db.capacity=null"});
    CHECK_FALSE(unlimited.result.value("dependencies.db.utilization"));
    CHECK(unlimited.result.value("dependencies.db.peak") == 2);
}

TEST_CASE("contention wastes work past the capacity") {
    // Two calls get 1 / 1.5 between them, so a's last 50 take 150.
    CHECK(RecordedRun(kTwoCalls, {"dependencies.db.contention=50%"}).fates ==
          "a completed 200; b completed 250; ");
}

TEST_CASE("a call that was given up uses the capacity until its work is done") {
    const RecordedRun late(kTwoCalls, {"timeline.a.steps.0.timeout=60"});
    CHECK(late.fates == "a failed 60; b completed 200; ");
    CHECK(late.result.value("dependencies.db.utilization") == 1);
    CHECK(RecordedRun(kTwoCalls, {"timeline.2.at=60"}).fates ==
          "a interrupted 60; b completed 200; ");
    CHECK(RecordedRun(kTwoCalls, {"timeline.2.at=60", "timeline.a.steps.0.interruptible=false"})
              .fates == "a completed 150; b completed 200; ");
}

TEST_CASE("a shared answer that comes just at the timeout is in time") {
    CHECK(RecordedRun(kTwoCalls, {"timeline.a.steps.0.timeout=150"}).fates ==
          "a completed 150; b completed 200; ");
    CHECK(RecordedRun(kTwoCalls, {"timeline.a.steps.0.timeout=149"}).fates ==
          "a failed 149; b completed 200; ");
}

TEST_CASE("a call's own latency yields only to an outage that gives one") {
    constexpr std::string_view kOwn = R"({"pool": {"kind": "cached"},
        "dependencies": {"db": {"latency": 1, "outages": [
            {"from": 100, "to": 200, "latency": 50}, {"from": 200, "failureRate": 1}]}},
        "timeline": [{"id": "q", "count": 3, "every": 100,
                      "steps": [{"do": "call", "dependency": "db", "latency": 7}]}]})";
    const RecordedRun run(kOwn);
    CHECK(run.fates == "q#1 completed 7; q#2 completed 150; q#3 failed 207; ");
    CHECK(RecordedRun(sim::writeScenario(scenarioOf(kOwn))).fates == run.fates);
}

constexpr std::string_view kNestedLock =
    R"({"pool": {"corePoolSize": 2}, "resources": {"l": {"lock": true}},
    "timeline": [{"id": "q", "count": 3, "every": 1, "steps": [{"do": "use", "resource": "l", "steps": [
        {"do": "use", "resource": "l", "duration": 10}, {"do": "sleep", "duration": 5}]}]}]})";

TEST_CASE("a lock's holder takes it again, and keeps it until its last release") {
    const RecordedRun run(kNestedLock);
    CHECK(run.fates == "q#1 completed 15; q#2 completed 30; q#3 completed 45; ");
    CHECK(run.result.value("resources.l.utilization") == 1);
    CHECK(RecordedRun(kNestedLock, {R"(resources.l={"permits": 1})"})
              .result.value("findings.deadlock") == 1);
}

TEST_CASE("a lock belongs to a thread, so a task that its caller runs may take it too") {
    const RecordedRun run(R"({"resources": {"l": {"lock": true}},
        "pool": {"corePoolSize": 1, "queue": "synchronous", "rejection": "callerRuns"},
        "timeline": [{"id": "a", "steps": [{"do": "use", "resource": "l", "steps": [
            {"id": "b", "steps": [{"do": "use", "resource": "l", "duration": 10}]}]}]}]})");
    CHECK(run.fates == "a/b completed 10; a completed 10; ");
}

TEST_CASE("a leaked lock stays with its thread") {
    const RecordedRun run(kNestedLock, {"timeline.q.steps.0.leakRate=1"});
    CHECK(run.fates == "q#1 completed 15; q#3 completed 30; q#2 unfinished 30; ");
    CHECK(run.result.value("resources.l.leaked") == 1);
}

TEST_CASE("a leaked permit comes back neither at a release nor at its task's end") {
    for (
        const char* steps :
        {R"([{"do": "use", "resource": "db", "leakRate": 1}])",
         R"([{"do": "acquire", "resource": "db", "leakRate": 1}])",
         R"([{"do": "acquire", "resource": "db", "leakRate": 1}, {"do": "release", "resource": "db"}])"}) {
        const RecordedRun run(
            R"({"pool": {"kind": "cached"}, "resources": {"db": {"permits": 2, "timeout": 5}},
            "timeline": [{"id": "q", "count": 3, "every": 10}]})",
            {std::string("timeline.q.steps=") + steps});
        CHECK(run.fates == "q#1 completed 0; q#2 completed 10; q#3 failed 25; ");
        CHECK(run.result.value("resources.db.leaked") == 2);
    }
}

constexpr std::string_view kLeakyService = R"({"pools": {"requests": {"kind": "cached"}},
    "resources": {"db": 1000}, "dependencies": {"pg": {"latency": 1, "capacity": 2, "contention": "1%"}},
    "sources": [{"name": "web", "rate": 150, "count": 1000, "steps": [
        {"do": "use", "resource": "db", "leakRate": "20%", "steps": [
            {"do": "call", "dependency": "pg", "timeout": 30, "latency": {"dist": "exponential", "mean": 10}}]}]}],
    "expect": {"pools.requests.wait.p99": "<= 1s", "pools.requests.requests.total": 1000}})";

TEST_CASE("leakRate is the chance of each permit, and changes no other draw") {
    const RecordedRun run(kLeakyService);
    // 200 of 1,000, with a standard deviation of 12.6.
    CHECK(run.result.value("resources.db.leaked") > 150);
    CHECK(run.result.value("resources.db.leaked") < 250);
    CHECK(RecordedRun(kLeakyService, {"sources.web.steps.0.leakRate=0"}).fates == run.fates);
}

TEST_CASE(
    "an expanded scenario has the same leaks and calls, and a pool's name drops no expectation") {
    const RecordedRun run(kLeakyService);
    const sim::Scenario expanded = sim::expand(scenarioOf(kLeakyService)).scenario;
    const RecordedRun again(sim::writeScenario(expanded), {"seed=9"});
    CHECK(again.fates == run.fates);
    CHECK(again.result.value("resources.db.leaked") == run.result.value("resources.db.leaked"));
    REQUIRE(expanded.expect.size() == 1);
    CHECK(expanded.expect[0].metric == "pools.requests.wait.p99");
}

}  // namespace
}  // namespace poolscope::test
