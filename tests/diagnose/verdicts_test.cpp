// What is healthy and what is not, and what is to blame. Sizes follow from Little's law.
#include "tests/diagnose/diagnosed.hpp"

namespace poolscope::test {
namespace {

using namespace sim;

bool objects(const Result& result, Objection::Kind kind) {
    return std::any_of(result.objections.begin(), result.objections.end(),
                       [kind](const Objection& each) { return each.kind == kind; });
}

TEST_CASE("work that outlasts its timeout is never healthy, and no size cures it") {
    for (const char* retry : {"sources.s.retry.attempts=1", "sources.s.retry.attempts=3"}) {
        const Diagnosed late(R"({"pool": {"kind": "tomcat"}, "until": "20s",
            "sources": [{"name": "s", "rate": 5, "duration": "1500ms", "timeout": "1s"}]})",
                             {retry});
        CHECK_FALSE(late.healthy);
        CHECK(late.causeNames().starts_with("timeout s"));
        CHECK(late.cure() == nullptr);
        CHECK_FALSE(contains(late.text(), "Closest"));
        checkContains(late.text(), "Out of reach: requests.successRate >= 99.9%");
    }
}

TEST_CASE("a delayed task whose worker has timed out is stuck") {
    const Diagnosed timer(
        R"({"pool": {"kind": "scheduled", "corePoolSize": 3, "keepAliveTime": "10s",
        "allowCoreThreadTimeOut": true}, "until": "10m", "timeline": [
        {"do": "schedule", "duration": "1d"},
        {"do": "scheduleAtFixedRate", "delay": "1m", "period": "1m", "duration": "5ms"}]})");
    CHECK(timer.causeNames() == "core-timeout pool");
    CHECK(timer.diagnosedAgain(timer.firstCure(ChangeNeeds::Setting)).healthy);
}

TEST_CASE("a backlog that grows is sick wherever it waits, though every bound holds") {
    // 20 a second of 200 ms need 4 threads, so 3 bear three quarters of the load.
    const Diagnosed behind(R"({"pools": {"http": {"kind": "tomcat"}, "mail": {"corePoolSize": 3}},
        "sources": [{"rate": 20, "steps": [{"do": "execute", "pool": "mail", "duration": "200ms"}]}],
        "until": "60s", "expect": {"requests.latency.p99": "<= 1s"}})");
    CHECK(behind.asItIs.result.passed());
    CHECK(behind.causeNames() == "threads mail");
    CHECK(factorOf(behind.headroom->percent) == doctest::Approx(0.75).epsilon(0.04));

    const Result callers =
        play(R"({"pool": {"corePoolSize": 3, "queue": {"capacity": 1}, "rejection": "block"},
        "sources": [{"rate": 20, "callers": 1, "duration": "200ms"}], "until": "60s",
        "expect": {"tasks.rejected": 0}})");
    CHECK(callers.passed());
    CHECK(objects(callers, Objection::Kind::Backlog));
}

TEST_CASE("tasks that outlast the run, a rising load and a batch are no backlog") {
    for (const char* source : {R"({"rate": 20, "duration": "5m"})",
                               R"({"rate": [[0, 1], ["60s", 400]], "duration": "1s"})"}) {
        CHECK(
            play(R"({"pool": {"kind": "cached"}, "until": "60s", "expect": {"tasks.rejected": 0}})",
                 {std::string("sources=[") + source + "]"})
                .isHealthy());
    }
    CHECK(play(R"({"pool": {"corePoolSize": 1}, "expect": {"tasks.rejected": 0},
        "sources": [{"rate": 100, "count": 500, "duration": "100ms"}]})")
              .isHealthy());
}

TEST_CASE("children that are cut short, dropped or fail unseen are lost work") {
    const std::string service =
        R"({"pools": {"http": {"kind": "tomcat"}, "work": {"corePoolSize": 2}},
        "dependencies": {"api": {"latency": 1, "failureRate": "20%"}}, "until": "20s",
        "sources": [{"name": "s", "rate": 20, "steps": []}], "expect": {"requests.successRate": ">= 99%"}})";
    const auto loses = [&](const std::string& steps, const std::string& more = "seed=1") {
        const Result result = play(service, {"sources.s.steps=" + steps, more});
        CHECK(result.passed());
        return objects(result, Objection::Kind::LostWork);
    };
    const std::string fanOut = R"([{"do": "invokeAll", "pool": "work", "timeout": "150ms",
                                   "tasks": [{"count": 2, "duration": "100ms"}]}])";
    CHECK(loses(fanOut));
    CHECK_FALSE(loses(fanOut, "pools.work.corePoolSize=20"));
    CHECK_FALSE(loses(fanOut, "expect.tasks.interrupted=<= 10000"));
    CHECK(loses(
        R"([{"do": "execute", "pool": "work", "steps": [{"do": "call", "dependency": "api"}]}])"));
    CHECK(loses(
        R"([{"do": "execute", "pool": "work", "duration": "1s"}])",
        R"(pools.work={"corePoolSize": 1, "queue": {"capacity": 1}, "rejection": "discard"})"));
    // The losers of a race are meant to be cancelled.
    CHECK_FALSE(loses(
        R"([{"do": "invokeAny", "pool": "work", "tasks": [{"duration": 1}, {"duration": 9}]}])"));

    const Diagnosed cut(service, {"sources.s.steps=" + fanOut});
    const Result cured = cut.firstCure(ChangeNeeds::Setting).observed.result;
    CHECK(*cured.value("tasks.completed") > 0.98 * *cured.value("tasks.submitted"));
}

TEST_CASE("with no goal, diagnose calls no service healthy in which run finds a problem") {
    const Diagnosed outage(R"({"pool": {"corePoolSize": 30}, "until": "30s",
        "dependencies": {"api": {"latency": "100ms", "outages": [{"from": "8s", "to": "13s", "latency": "2s"}]}},
        "sources": [{"rate": 30, "steps": [{"do": "call", "dependency": "api"}]}]})");
    const Result plain = play(outage.file.build());
    REQUIRE(plain.hasProblem());
    CHECK_FALSE(outage.healthy);
    REQUIRE(outage.asItIs.result.findings.size() == plain.findings.size());
    CHECK(outage.asItIs.result.findings[0].message == plain.findings[0].message);
}

TEST_CASE("requests in flight at the end are not said to fail") {
    const Diagnosed small(R"({"pool": {"corePoolSize": 3}, "until": "10s",
        "sources": [{"rate": 20, "duration": "400ms"}], "expect": {"requests.latency.p99": "<= 600ms"}})");
    CHECK(small.cure()->observed.result.value("requests.successRate") < 0.99);
    CHECK_FALSE(contains(small.text(), "still fail"));
}

TEST_CASE("a deadlock that stays possible is named, and the headroom holds for an hour") {
    const Diagnosed nested(
        R"({"pool": {"corePoolSize": 12}, "until": "20s", "sources": [{"rate": 15, "steps": [
        {"do": "submit", "id": "c", "duration": {"dist": "exponential", "mean": 80}}, {"do": "get", "task": "c"}]}],
        "expect": {"requests.latency.p99": "<= 1s"}})");
    CHECK(nested.healthy);
    checkContains(nested.possibleDeadlock, "a thread of the pool");
    Scenario hour = underOtherLoad(nested.scenario, nested.headroom->percent);
    hour.until = 3600 * kSecond;
    hour.seed = 77;
    CHECK(simulate(hour).isHealthy());
}

TEST_CASE("threads only put off an endless hang, and a timeout cures it") {
    const Diagnosed hang(R"({"pool": {"corePoolSize": 6}, "until": "100s",
        "dependencies": {"side": {"latency": "20ms", "outages": [{"from": "10s", "latency": "1d"}]}},
        "sources": [{"name": "main", "rate": 20, "duration": "10ms"},
                    {"name": "rare", "rate": 0.4, "steps": [{"do": "call", "dependency": "side"}]}]})");
    CHECK(hang.causeNames() == "dependency side");
    for (const Experiment& each : hang.experiments)
        CHECK(each.cures == each.settings.front().key.ends_with("timeout"));
    CHECK(hang.diagnosedAgain(*hang.cure()).meetsGoal());
}

TEST_CASE("a chosen goal allows for failures that no size changes, on any seed") {
    for (const char* seed : {"seed=2", "seed=3", "seed=5"}) {
        // 4 threads are in use on average.
        const Diagnosed flaky(R"({"pool": {"corePoolSize": 3}, "until": "30s",
            "dependencies": {"api": {"latency": "200ms", "failureRate": "3%"}},
            "sources": [{"rate": 20, "steps": [{"do": "call", "dependency": "api"}]}]})",
                              {seed});
        CHECK(flaky.cureFor("pool.corePoolSize") >= 6);
        CHECK(flaky.cureFor("pool.corePoolSize") <= 9);
    }
}

TEST_CASE("a problem that no size cures is shown beside the cure, and does not swell it") {
    const Diagnosed priority(R"({"pool": {"corePoolSize": 2, "queue": "priority"}, "until": "20s",
        "sources": [{"do": "submit", "rate": 50, "duration": "80ms"}]})");
    CHECK(priority.cureFor("pool.corePoolSize") <= 9);
    checkContains(priority.text(), "differs-from-java");
}

TEST_CASE("where nothing meets the goal, the change that comes closest is shown") {
    // 12 threads are in use. Half of the calls of one second in 20 fail, which is 2.5%.
    const Diagnosed both(R"({"pool": {"corePoolSize": 8}, "until": "20s",
        "dependencies": {"api": {"latency": "200ms", "outages": [{"from": "5s", "to": "6s", "failureRate": 0.5}]}},
        "sources": [{"rate": 60, "steps": [{"do": "call", "dependency": "api"}]}],
        "expect": {"requests.successRate": ">= 99.9%", "requests.latency.p99": "<= 1s"}})");
    CHECK(both.cure() == nullptr);
    REQUIRE(both.experiments.front().isClosest);
    CHECK(both.experiments.front().observed.result.verdicts[0].judged > 0.96);
    checkContains(both.text(), "Calls to api fail in its outage");
    checkContains(both.text(), "Out of reach: requests.successRate");
}

TEST_CASE("two limits are raised together, and neither makes up for the other") {
    // 2 CPUs and 6 threads are in use.
    const Diagnosed two(R"({"pool": {"corePoolSize": 7}, "machine": {"cpus": 1}, "until": "20s",
        "sources": [{"rate": 50, "steps": [{"do": "compute", "duration": "40ms"},
                     {"do": "sleep", "duration": {"dist": "exponential", "mean": 80}}]}],
        "expect": {"requests.latency.p99": "<= 520ms"}})");
    CHECK(two.cure()->needs == ChangeNeeds::Hardware);
    CHECK(two.cureFor("machine.cpus") <= 4);
    CHECK(two.cureFor("pool.corePoolSize") <= 16);
}

TEST_CASE("run and diagnose blame the same thing") {
    const auto bothBlame = [](const std::string& json, const std::string& cause) {
        const Diagnosed found(json);
        const Finding& first = found.asItIs.result.findings.at(0);
        const CauseName name = nameOf(found.scenario, first.cause.value());
        CHECK(std::string(name.id) + " " + name.subject == cause);
        CHECK(found.causeNames().starts_with(cause));
    };
    // The front needs 6 threads for its own sleep.
    bothBlame(
        R"({"pools": {"front": {"corePoolSize": 5}, "back": {"kind": "virtual", "concurrencyLimit": 5}},
        "until": "10s", "expect": {"requests.latency.p99": "<= 500ms"}, "sources": [{"rate": 60, "steps": [
          {"do": "invokeAny", "pool": "back", "tasks": [{"count": 3, "duration": {"dist": "exponential", "mean": 30}}]},
          {"do": "sleep", "duration": 100}]}]})",
        "threads front");
    // The short tasks alone need 6 threads.
    bothBlame(R"({"pool": {"corePoolSize": 4}, "until": "20s",
        "sources": [{"rate": 60, "duration": 100}, {"rate": 0.5, "duration": "4s"}]})",
              "threads pool");
    // Each slow request is sent three times, and then they need 30 threads.
    bothBlame(R"({"pool": {"corePoolSize": 25}, "until": "60s", "sources": [
          {"name": "quick", "rate": 30, "duration": 20, "timeout": "2s", "retry": {"attempts": 3}},
          {"name": "slow", "rate": 1, "duration": "10s", "timeout": "2s", "retry": {"attempts": 3}}],
        "expect": {"sources.quick.requests.successRate": ">= 99.9%"}})",
              "retries slow");
    bothBlame(R"({"pool": {"kind": "cached"}, "machine": {"maxThreads": 50}, "until": "10s",
        "sources": [{"rate": 10, "duration": "1h"}]})",
              "threads machine");
}

TEST_CASE("pinned threads that wait for a thread with no carrier are a deadlock") {
    const Diagnosed pinned(R"({"pool": {"kind": "virtual"}, "machine": {"cpus": 1}, "until": "10s",
        "sources": [{"name": "s", "rate": 2, "pinned": true, "steps": [
          {"do": "submit", "id": "c", "duration": 5}, {"do": "get", "task": "c"}]}]})");
    CHECK(pinned.asItIs.result.value("findings.deadlock") == 1);
    CHECK(pinned.causeNames() == "pinning pool");
    CHECK(pinned.cure()->settings.front().key == "sources.s.pinned");
}

TEST_CASE("a queue that would still hold every task is not said to make the pool grow") {
    const Diagnosed batch(R"({"pool": {"corePoolSize": 4, "maximumPoolSize": 8},
        "timeline": [{"count": 8, "duration": "1m"}]})");
    CHECK(batch.causeNames() == "core-size pool");
    for (const Experiment& each : batch.experiments)
        CHECK((!each.cures || each.observed.result.value("threads.peak") > 4));
}

TEST_CASE("a name changes nothing") {
    for (const std::string name : {"web", "vthreads", "successRate", "a.utilization"}) {
        const Diagnosed named(
            R"({"pool": {"corePoolSize": 1}, "sources": [{"rate": 20, "to": "5s", "duration": 100}]})",
            {"sources.0.name=" + name,
             R"(expect={"sources.)" + name + R"(.latency.max": ">= 2s"})"});
        CHECK(named.goal.origin == ServiceGoal::Origin::ChosenInstead);
        CHECK(named.causeNames() == "threads pool");
    }
}

TEST_CASE("once cured, a scenario that describes its trouble is healthy") {
    const Diagnosed shown(R"({"pool": {"corePoolSize": 1, "queue": {"capacity": 1}},
        "timeline": [{"count": 3, "duration": 100}], "expect": {"tasks.rejected": 1}})");
    CHECK_FALSE(shown.healthy);
    CHECK(shown.diagnosedAgain(*shown.cure()).healthy);
}

TEST_CASE("each verdict says what the scenario leaves out") {
    const Diagnosed bare(R"({"pool": {"kind": "tomcat"}, "resources": {"db": 10}, "until": "10s",
        "assumes": ["From a scrape."], "sources": [{"rate": 20, "duration": 50}]})");
    std::string ids;
    for (const Assumption& each : bare.assumptions) ids += std::string(each.id) + " ";
    CHECK(ids == "unused-resource no-cpu stated ");
    checkContains(bare.text(), "The threads suffice");
    checkContains(bare.text(), "init --recording");
    CHECK_FALSE(contains(bare.text(), "times the load"));

    const std::string calls =
        R"({"pool": {"corePoolSize": 2}, "dependencies": {"api": {"latency": 100}},
        "until": "10s", "sources": [{"rate": 80, "steps": [{"do": "call", "dependency": "api"}]}]})";
    CHECK(Diagnosed(calls).assumptions.at(0).id == "unlimited-dependency");
    CHECK(Diagnosed(calls, {"dependencies.api.capacity=50"}).assumptions.empty());
}

}  // namespace
}  // namespace poolscope::test
