#include <doctest/doctest.h>

#include "tests/cli/study_scenarios.hpp"
#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/text.hpp"

using namespace poolscope::test;

namespace {

/// 20 requests a second each hold one permit for 100 ms, so two permits are always in use.
constexpr const char* kOnePermit = R"({"pool": {"corePoolSize": 20}, "resources": {"db": 1},
    "sources": [{"name": "web", "rate": 20, "to": "60s",
                 "steps": [{"do": "use", "resource": "db", "duration": "100ms"}]}]})";

Json diagnosisOf(const std::string& scenario, const std::string& options = "") {
    const Workspace here;
    here.write("a.json", scenario);
    const Outcome outcome = here.run("diagnose a.json --format json " + options);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return Json::parse(outcome.out);
}

std::string rootOf(const Json& diagnosis) {
    return diagnosis["causes"][0]["id"].text() + " " + diagnosis["causes"][0]["subject"].text();
}

bool anyCures(const Json& diagnosis) {
    bool any = false;
    for (const Json& each : diagnosis["experiments"].items()) any |= each["cures"].boolean();
    return any;
}

}  // namespace

TEST_CASE("where a resource is the limit, more permits cure and more threads do not") {
    const Json diagnosis = diagnosisOf(kOnePermit);
    CHECK(diagnosis.at("goal.chosen").boolean());
    CHECK(rootOf(diagnosis) == "resource db");
    const std::vector<Json> tried = diagnosis["experiments"].items();
    REQUIRE(tried.size() == 2);
    CHECK(tried[0]["cures"].boolean());
    CHECK(tried[0]["set"]["resources.db"].integer() >= 3);
    CHECK(tried[0]["set"]["resources.db"].integer() <= 6);
    CHECK(tried[0].at("confirmed.seed").integer() > 1);
    CHECK_FALSE(tried[1]["cures"].boolean());
    CHECK(tried[1]["set"]["pool.corePoolSize"].integer() == 40);
    CHECK(diagnosis.at("headroom.factor").number() < 0.5);
}

TEST_CASE("headroom is the load that the narrowest limit can serve") {
    // Evenly spaced requests of 100 ms: 7 threads serve 70 a second, and 6 permits 60.
    const std::string even = R"({"pool": {"corePoolSize": 7}, "resources": {"db": 6},
        "sources": [{"rate": 40, "arrivals": "uniform", "to": "60s",
                     "steps": [{"do": "use", "resource": "db", "duration": "100ms"}]}],
        "expect": {"latency.max": "<= 101ms"}})";
    const Json permits = diagnosisOf(even);
    CHECK(permits["healthy"].boolean());
    CHECK(permits["causes"].size() == 0);
    CHECK(permits.at("headroom.factor").number() == doctest::Approx(1.5).epsilon(0.01));
    CHECK(permits.at("headroom.limit.subject").text() == "db");
    const Json threads = diagnosisOf(even, "--set resources.db=9");
    CHECK(threads.at("headroom.factor").number() == doctest::Approx(1.75).epsilon(0.01));
    CHECK(threads.at("headroom.limit.id").text() == "threads");
}

TEST_CASE("one long task is cured by a second thread") {
    const Json diagnosis = diagnosisOf(R"({"pool": {"corePoolSize": 1}, "until": "1m",
        "timeline": [{"duration": "1d"}], "sources": [{"rate": 10, "duration": "10ms"}]})");
    CHECK(rootOf(diagnosis) == "long-tasks pool");
    CHECK(diagnosis["experiments"][0]["set"]["pool.corePoolSize"].integer() == 2);
}

TEST_CASE("a task that waits for its own pool is named, with a timeout or without") {
    for (const std::string timeout : {"", R"(, "timeout": "5m")"}) {
        const Json diagnosis = diagnosisOf(R"({"pool": {"corePoolSize": 1}, "timeline": [
            {"steps": [{"do": "submit", "id": "c"}, {"do": "get", "task": "c")" +
                                           timeout + "}]}]}");
        CHECK(rootOf(diagnosis) == "own-pool pool");
        CHECK(anyCures(diagnosis));
        CHECK(diagnosis.at("headroom.factor").isNull());
    }
}

TEST_CASE("a scenario whose expect describes a storm is not called healthy") {
    const Json diagnosis = Json::parse(
        runProgram({"diagnose", sourcePath("scenarios/load/retry-storm.json"), "--format", "json",
                    "--set", R"(expect={"windows.after.requests.successRate": "< 1%"})"})
            .out);
    CHECK(diagnosis.at("goal.chosen").boolean());
    CHECK_FALSE(diagnosis["healthy"].boolean());
}

TEST_CASE("retries are the cause where the service recovers without them") {
    const Json diagnosis = Json::parse(
        runProgram({"diagnose", sourcePath("scenarios/load/retry-storm.json"), "--format", "json",
                    "--set", R"(expect={"requests.successRate": "> 60%"})"})
            .out);
    CHECK(rootOf(diagnosis) == "retries web");
    CHECK(anyCures(diagnosis));
}

TEST_CASE("the incidents of the common pool and of virtual threads get their cause and a cure") {
    for (const auto& [file, cause] : {std::pair("vaadin-common-pool-starved", "long-tasks common"),
                                      std::pair("evita-spares-used-up", "threads request"),
                                      std::pair("ydb-pinned-deadlock", "pinning reader")}) {
        const std::string path = sourcePath(std::string("scenarios/incidents/") + file + ".json");
        const Json diagnosis = Json::parse(runProgram({"diagnose", path, "--format", "json"}).out);
        CHECK(rootOf(diagnosis) == cause);
        CHECK(anyCures(diagnosis));
    }
}

TEST_CASE("it says so when nothing cures") {
    const std::string slow = R"({"pool": {"corePoolSize": 8}, "expect": {"latency.p99": "<= 50ms"},
        "sources": [{"rate": 10, "to": "10s", "duration": "100ms"}]})";
    const Json diagnosis = diagnosisOf(slow);
    CHECK_FALSE(diagnosis["healthy"].boolean());
    CHECK(diagnosis["causes"][0]["id"].text() == "work");
    CHECK_FALSE(anyCures(diagnosis));
    CHECK(diagnosis.at("headroom.factor").number() == 0);

    const Json shutDown =
        diagnosisOf(slow, R"(--set expect=null --set 'timeline=[{"at": "5s", "do": "shutdown"}]')");
    CHECK(rootOf(shutDown) == "shutdown pool");
    CHECK_FALSE(anyCures(shutDown));
}

TEST_CASE("a service whose goal overlooks its failures is not just called healthy") {
    const Workspace here;
    here.write("a.json", kOnePermit);
    const std::string text = here.run(
                                     "diagnose a.json --set resources.db.timeout=200ms "
                                     "--set 'expect.latency.p99=<= 1s'")
                                 .out;
    checkContains(text, "has a problem that the goal allows");
    checkContains(text, "resource-saturated");
}

TEST_CASE("a queue that only puts off the losses is no cure") {
    // 100 a second of 100 ms need 10 threads.
    const Json diagnosis = diagnosisOf(R"({"pool": {"corePoolSize": 6, "queue": {"capacity": 500}},
        "sources": [{"rate": 100, "to": "60s", "duration": "100ms"}], "expect": {"tasks.lossRate": "< 0.1%"}})");
    CHECK(rootOf(diagnosis) == "threads pool");
    for (const Json& each : diagnosis["experiments"].items())
        CHECK(each["cures"].boolean() != each["set"].has("pool.queue.capacity"));
    CHECK(diagnosis["experiments"][0]["set"]["pool.corePoolSize"].integer() > 10);
}

TEST_CASE("no form of a diagnosis depends on --jobs, and names stay text in each") {
    const Workspace here;
    here.write("a.json", kOnePermit);
    const std::string command = "diagnose a.json --set 'name=<b>*x*\\u001b' ";
    for (const std::string form :
         {"--format text", "--format json", "--format markdown", "--html -"})
        CHECK(here.run(command + form + " --jobs 1").out ==
              here.run(command + form + " --jobs 2").out);
    CHECK_FALSE(contains(here.run(command + "--html -").out, "<b>*x*"));
    CHECK_FALSE(contains(here.run(command + "--format markdown").out, "<b>*x*"));
    CHECK(here.run("diagnose a.json --html a.json").status == 2);
    CHECK(here.read("a.json") == kOnePermit);
}

TEST_CASE("the printed cure can be pasted") {
    const Workspace here;
    here.write("a.json", kOnePermit);
    const std::string goal = R"( --set 'expect={"latency.p99": "<= 300ms"}' )";
    const std::string text = here.run("diagnose a.json" + goal).out;
    const std::size_t start = text.find("--set");
    REQUIRE(start != std::string::npos);
    CHECK(here.run("check a.json" + goal).status == 1);
    CHECK(here.run("check a.json --runs 5 --seed 40" + goal +
                   text.substr(start, text.find('\n', start) - start))
              .status == 0);
}
