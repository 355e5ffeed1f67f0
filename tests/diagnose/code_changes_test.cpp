// The cures that change the code.
#include "sim/study/diagnose/deadlock_risk.hpp"
#include "sim/study/diagnose/step_changes.hpp"
#include "tests/diagnose/diagnosed.hpp"

namespace poolscope::test {
namespace {

using namespace sim;

/// "use db(sleep call) compute".
std::string outlineOf(const Scenario& scenario, const Call& call) {
    std::string text;
    for (const Call& step : call.steps) {
        text += (text.empty() ? "" : " ") + std::string(nameOf(step.verb));
        if (step.verb == Verb::Use) text += " " + scenario.resources[step.resource].name;
        if (step.verb == Verb::Call) text += " " + scenario.dependencies[step.dependency].name;
        if (step.hasSteps) text += "(" + outlineOf(scenario, step) + ")";
    }
    return text;
}

/// The steps after a release of the first resource before its waits, or "" if they stay.
std::string released(const std::string& steps, const std::string& resource = "5") {
    const ScenarioFile file =
        ScenarioFile::fromText(R"({"pool": {"corePoolSize": 9}, "until": "1s",
        "resources": {"r": )" + resource +
                               R"(}, "dependencies": {"sql": {"latency": 1}, "api": {"latency": 9}},
        "sources": [{"rate": 1, "steps": )" +
                               steps + "}]}");
    const StepChange change = releaseBeforeWaiting(file.build(), 0);
    const Scenario changed = file.build(change.settings);
    return change.settings.empty() ? ""
                                   : outlineOf(changed, changed.sources[0].call) +
                                         (change.takesItTwice ? ", twice" : "");
}

TEST_CASE("a connection is released before a remote call, but not before its own") {
    const std::string sql = R"({"do": "call", "dependency": "sql"})";
    const std::string api = R"({"do": "call", "dependency": "api"})";
    const std::string sleep = R"({"do": "sleep", "duration": 5})";
    const std::string compute = R"({"do": "compute", "duration": 1})";
    const auto use = [](const std::string& steps) {
        return R"([{"do": "use", "resource": "r", "steps": [)" + steps + "]}]";
    };
    CHECK(released(use(sql)).empty());
    CHECK(released(use(sql + "," + compute + "," + sql)).empty());
    CHECK(released(use(sql + "," + api + "," + compute)) == "use r(call sql) call api compute");
    CHECK(released(use(sql + "," + api + "," + sql)) ==
          "use r(call sql) call api use r(call sql), twice");
    CHECK(released(use(api + "," + sleep)) == "call api use r");
    CHECK(released(R"([{"do": "acquire", "resource": "r"},)" + sleep + "," + api +
                   R"(, {"do": "release", "resource": "r"},)" + sleep + "]") ==
          "use r call api sleep");
    // What is computed under a lock stays there.
    CHECK(released(use(api + "," + compute), R"({"lock": true})") == "call api use r(compute)");
}

TEST_CASE("more connections buy time, and releasing one sooner bears several times the load") {
    // Of 120 ms with a connection, the queries take 20.
    const Diagnosed held(R"({"pool": {"kind": "tomcat"}, "resources": {"db": 4}, "until": "15s",
        "dependencies": {"pay": {"latency": 100}}, "sources": [{"name": "s", "rate": 40, "steps": [
          {"do": "use", "resource": "db", "steps": [{"do": "sleep", "duration": 10},
            {"do": "call", "dependency": "pay"}, {"do": "sleep", "duration": 10}]}]}]})");
    CHECK(held.cure()->needs == ChangeNeeds::Setting);
    CHECK(held.cure()->headroom->percent < 100);
    const Experiment& code = held.firstCure(ChangeNeeds::Code);
    CHECK(code.headroom->percent > 200);
    CHECK(code.headroom->percent < 400);
    CHECK(code.observed.result.value("service.mean") == doctest::Approx(120).epsilon(0.02));
    checkContains(held.text(), "mostly in its call to pay (sources.s.steps.0.steps.1)");
    checkContains(held.text(), "In the code, release db before the call to pay");
    checkContains(held.text(), "splits a transaction");
}

TEST_CASE("no advice adds permits to a lock") {
    const Diagnosed locked(
        R"({"pool": {"kind": "tomcat"}, "resources": {"cache": {"lock": true}}, "until": "10s",
        "dependencies": {"api": {"latency": 60}}, "sources": [{"rate": 20, "steps": [
          {"do": "use", "resource": "cache", "steps": [{"do": "compute", "duration": 1}, {"do": "call", "dependency": "api"}]}]}]})");
    CHECK(locked.causeNames() == "lock cache");
    CHECK(locked.cure()->needs == ChangeNeeds::Code);
    for (const Experiment& each : locked.experiments)
        CHECK_FALSE(each.settings.front().key.starts_with("resources."));
    CHECK_FALSE(contains(locked.asItIs.result.findings.at(0).hint, "more"));
}

TEST_CASE("a lock that its holder takes again is held once") {
    // The writes hold it for 0.9 s in each second, and the reads for 0.3.
    const Diagnosed locked(
        R"({"pool": {"kind": "tomcat"}, "resources": {"rates": {"lock": true}}, "until": "40s", "sources": [
          {"name": "reads", "rate": 10, "arrivals": "uniform", "steps": [{"do": "use", "resource": "rates", "duration": 30}]},
          {"name": "writes", "rate": 10, "arrivals": "uniform", "steps": [{"do": "use", "resource": "rates", "steps": [
            {"do": "use", "resource": "rates", "duration": 90}]}]}]})");
    checkContains(locked.text(), "writes holds 75% of the lock's busy time");
}

TEST_CASE("the source that holds the most is named, and is given room of its own") {
    // The reports hold 6 connections and the pages 0.3, so the reports hold 95%.
    const std::string service =
        R"({"pool": {"kind": "tomcat"}, "resources": {"db": {"permits": 7, "timeout": "5s"}},
        "until": "40s", "expect": {"sources.pages.requests.latency.p99": "<= 100ms"}, "sources": [
          {"name": "pages", "rate": 30, "steps": [{"do": "use", "resource": "db", "duration": 10}]},
          {"name": "reports", "rate": 2, "arrivals": "uniform", "steps": [{"do": "use", "resource": "db", "duration": "3s"}]}]})";
    const Diagnosed permits(service, {"resources.db=6"});
    checkContains(permits.text(), "reports holds 95% of the busy connections");
    CHECK(permits.firstCure(ChangeNeeds::Code).title == "give reports connections of its own");
    checkContains(permits.text(), "Better");

    const Diagnosed threads(service, {"resources.db=99", R"(pool={"corePoolSize": 6})"});
    checkContains(threads.text(), "reports holds 95% of the busy threads");
    CHECK(threads.firstCure(ChangeNeeds::Code).title == "give reports a pool of its own");
    checkContains(threads.text(), "pages then keeps its speed");
}

TEST_CASE("a size that only makes a deadlock rarer is no cure") {
    const std::string crossed =
        R"({"pool": {"kind": "tomcat"}, "resources": {"x": 1, "y": 1}, "until": "10s", "sources": [
        {"name": "one", "rate": 10, "steps": [{"do": "use", "resource": "x", "steps": [
          {"do": "sleep", "duration": 10}, {"do": "use", "resource": "y", "duration": 2}]}]},
        {"name": "other", "rate": 10, "steps": [{"do": "acquire", "resource": "y"}, {"do": "sleep", "duration": 10},
          {"do": "acquire", "resource": "x"}]}]})";
    const auto isCuredOnlyBy = [](const Diagnosed& found, const std::string& title) {
        CHECK_FALSE(found.possibleDeadlock.empty());
        CHECK(found.firstCure(ChangeNeeds::Code).title.starts_with(title));
        for (const Experiment& each : found.experiments)
            CHECK((!each.cures || deadlockRisks(found.changedBy(each)).empty()));
    };
    isCuredOnlyBy(Diagnosed(crossed), "take the locks in one order");
    isCuredOnlyBy(
        Diagnosed(crossed, {"sources.one.steps.0.steps.1.resource=x", "sources.other=null"}),
        "take no second permit");
    isCuredOnlyBy(
        Diagnosed(
            R"({"pool": {"corePoolSize": 2}, "until": "10s", "sources": [{"rate": 20, "steps": [
        {"do": "sleep", "duration": 50}, {"do": "submit", "id": "c", "duration": 50}, {"do": "get", "task": "c"}]}]})"),
        "give the inner tasks a pool");
}

TEST_CASE("more connections than threads rule a deadlock out, and so does a timeout") {
    const std::string twice =
        R"({"pool": {"corePoolSize": 8}, "resources": {"db": 8}, "until": "1s",
        "sources": [{"rate": 1, "steps": [{"do": "use", "resource": "db", "steps": [
          {"do": "use", "resource": "db", "duration": 1}]}]}]})";
    CHECK(deadlockRisks(scenarioOf(twice)).size() == 1);
    CHECK(deadlockRisks(scenarioOf(twice, {"resources.db=9"})).empty());
    CHECK(deadlockRisks(scenarioOf(twice, {"resources.db.timeout=1s"})).empty());
    CHECK(deadlockRisks(scenarioOf(twice, {R"(resources.db={"lock": true})"})).empty());
}

TEST_CASE("a deadlock through callerRuns is cured by another policy") {
    const Diagnosed loop(R"({"pools": {"events": {"kind": "single"},
          "io": {"corePoolSize": 1, "queue": {"capacity": 1}, "rejection": "callerRuns"}},
        "timeline": [{"pool": "io", "count": 2, "duration": 50}, {"at": 1, "pool": "events", "steps": [
          {"do": "execute", "pool": "io", "steps": [{"do": "submit", "pool": "events", "id": "c"}, {"do": "get", "task": "c"}]}]}]})");
    CHECK(loop.causeNames() == "caller-runs io");
    CHECK(loop.cure()->settings.front().key == "pools.io.rejection");
}

TEST_CASE("a leak is the cause before any request has suffered, and no size cures it") {
    const Diagnosed leaking(R"({"pool": {"kind": "tomcat"}, "resources": {"db": 50}, "until": "20s",
        "sources": [{"name": "s", "rate": 20, "steps": [{"do": "use", "resource": "db", "duration": 10, "leakRate": "2%"}]}],
        "expect": {"requests.successRate": ">= 99.9%"}})");
    CHECK(leaking.asItIs.result.passed());
    CHECK(leaking.causeNames() == "leak db");
    for (const Experiment& each : leaking.experiments)
        CHECK(each.cures == (each.settings.front().key == "sources.s.steps.0.leakRate"));
}

TEST_CASE("a dependency that thrashes is cured by sending it fewer calls at once") {
    // It serves 100 a second with 2 calls at once, and 22 with 20. The load is 70.
    const std::string thrashing =
        R"({"pool": {"kind": "tomcat"}, "resources": {"db": 20}, "until": "15s",
        "dependencies": {"sql": {"latency": 20, "capacity": 2, "contention": "20%"}},
        "sources": [{"name": "s", "rate": 70, "steps": [{"do": "use", "resource": "db", "steps": [{"do": "call", "dependency": "sql"}]}]}],
        "expect": {"requests.latency.p99": "<= 500ms"}})";
    const Diagnosed pooled(thrashing);
    CHECK(pooled.causeNames() == "capacity sql");
    CHECK(pooled.cureFor("resources.db") <= 3);

    const Diagnosed unpooled(thrashing, {R"(sources.s.steps=[{"do": "call", "dependency": "sql"}])",
                                         R"(pool={"kind": "cached"})"});
    CHECK(unpooled.cure()->title == "a bound on the threads");
    CHECK(unpooled.firstCure(ChangeNeeds::Code).title == "put a semaphore before sql");

    const Diagnosed full(thrashing, {"dependencies.sql.contention=0", "load=2"});
    CHECK(full.cure()->needs == ChangeNeeds::Hardware);
}

}  // namespace
}  // namespace poolscope::test
