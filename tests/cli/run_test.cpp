#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/program.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/text.hpp"

using namespace poolscope::test;

namespace {

using Words = std::vector<std::string>;

Outcome runSeven(Words options) {
    options.insert(options.begin(), {"run", sourcePath("scenarios/seven-tasks.json")});
    return runProgram(options);
}

Outcome runInput(const std::string& json, Words options) {
    options.insert(options.begin(), {"run", "-"});
    Launch launch;
    launch.input = json;
    return runProgram(options, launch);
}

}  // namespace

TEST_CASE("run reports four threads, one rejection and two workers retired at 1.1 s") {
    const Outcome outcome = runSeven({"--check-invariants"});
    CHECK(outcome.status == 0);
    CHECK(outcome.err.empty());
    checkContains(outcome.out, "4 created, peak 4");
    checkContains(outcome.out, "1  rejected");
    checkContains(outcome.out, "2 workers retired at 1.1 s");
}

TEST_CASE("run exits with 1 and shows bound and actual value when an expectation fails") {
    const Outcome text = runSeven({"--set", "pool.maximumPoolSize=3"});
    CHECK(text.status == 1);
    checkContains(text.out, "FAILED    tasks.rejected  = 1       2\n");

    const Outcome json =
        runSeven({"--set", "pool.maximumPoolSize=3", "--format", "json", "--seed", "9"});
    CHECK(json.status == 1);
    const Json result = Json::parse(json.out);
    CHECK(result["version"].integer() == 1);
    CHECK(result["seed"].integer() == 9);
    CHECK(result["expectations"].items().at(0) ==
          Json::parse(R"({"metric": "tasks.rejected", "expected": "= 1",
        "relation": "=", "bound": 1, "actual": 2, "passed": false})"));
}

TEST_CASE("a deadlock is a result of run, not an error") {
    const Outcome outcome = runProgram(
        {"run", sourcePath("scenarios/incidents/spring-nested-deadlock.json"), "--format", "json"});
    CHECK(outcome.status == 0);
    const Json finding = Json::parse(outcome.out)["findings"].items().at(0);
    CHECK(finding.keys() == Words{"id", "severity", "subject", "message", "hint"});
    CHECK(finding["id"].text() == "deadlock");
}

TEST_CASE("run --tasks writes a row for each task") {
    const TempFolder folder;
    CHECK(runSeven({"--tasks", folder.path("tasks.csv")}).status == 0);
    const Words rows = linesOf(folder.read("tasks.csv"));
    REQUIRE(rows.size() == 8);
    CHECK(rows[0] == "task,source,pool,thread,outcome,runs,due,start,end,wait,service,latency");
    CHECK(rows[1] == "job#7,,pool,,rejected,0,0,,,,,");
    CHECK(rows[7] == "job#4,,pool,pool-2,completed,1,0,100,200,100,100,200");
}

TEST_CASE("run --tasks keeps names inert, and shows the last run of a periodic task") {
    const Outcome outcome =
        runInput(R"({"pool": {"kind": "scheduled", "corePoolSize": 1}, "until": "2.5s",
        "timeline": [{"do": "scheduleAtFixedRate", "id": "=a,b", "period": "1s", "duration": "1500ns"}]})",
                 {"--tasks", "-"});
    CHECK(linesOf(outcome.out).at(1) ==
          R"("'=a,b",,pool,pool-1,completed,3,2000,2000,2000.0015,0,0.0015,0.0015)");
}

TEST_CASE("run --series writes a row for each interval") {
    const Words rows = linesOf(runSeven({"--series", "-", "--interval", "1s"}).out);
    REQUIRE(rows.size() == 6);
    CHECK(rows[1] == "0,1000,pool,4,4,0.6,4,0.2,2,7,1,6,133.333333,100,200,200");
    CHECK(rows[2] == "1000,2000,pool,2.2,4,0,0,0,0,0,0,0,,,,");
}

TEST_CASE("run moves its report to standard error when a file takes standard output") {
    const Outcome outcome = runSeven({"--trace", "-"});
    CHECK(Json::parseLines(outcome.out).back().has("event"));
    checkContains(outcome.err, "7  submitted");
}

TEST_CASE("run refuses options that cannot work, and writes nothing") {
    const TempFolder folder;
    const std::string out = folder.path("out.csv");
    for (const Words& options : std::vector<Words>{{"--tasks", out, "--interval", "1s"},
                                                   {"--series", out, "--interval", "0"},
                                                   {"--series", out, "--interval", "soon"},
                                                   {"--series", out, "--tasks", out},
                                                   {"--series", "-", "--trace", "-"}}) {
        const Outcome outcome = runSeven(options);
        CHECK(outcome.status == 2);
        CHECK(outcome.out.empty());
    }
    CHECK(runSeven({"--series", out, "--interval", "1ns"}).status == 3);
    CHECK(folder.names().empty());
}

TEST_CASE("run --schedule replays each outcome that explore found, for that scenario alone") {
    const std::string path = sourcePath("scenarios/incidents/hystrix-submit-get-submit.json");
    const Json found =
        Json::parse(runProgram({"explore", path, "--format", "json"}).out)["outcomes"];
    REQUIRE(found.size() == 2);
    for (const Json& outcome : found.items()) {
        const std::string token = outcome["schedule"].text();
        const Outcome replay = runProgram({"run", path, "--schedule", token, "--format", "json"});
        CHECK(Json::parse(replay.out).at("metrics.tasks") == outcome.at("metrics.tasks"));
        checkContains(runProgram({"run", path, "--schedule", token}).out, "schedule " + token);
        CHECK(runProgram({"run", path, "--schedule", token, "--runs", "2"}).status == 2);
        CHECK(runSeven({"--schedule", token}).status == 2);
    }
}

TEST_CASE("a task stranded by a worker that timed out is not blamed on a shutdown") {
    const std::string json =
        R"({"pool": {"kind": "tomcat", "corePoolSize": 0, "maximumPoolSize": 1, "keepAliveTime": 0},
        "timeline": [{"id": "a"}, {"id": "b", "caller": "other"}], "expect": {"findings.stranded": 0}})";
    Launch launch;
    launch.input = json;
    const Json found = Json::parse(runProgram({"explore", "-", "--format", "json"}, launch).out);
    const std::string token = found["outcomes"].items().at(1)["schedule"].text();
    const std::string report = runInput(json, {"--schedule", token}).out;
    checkContains(report, "timed out");
    checkContains(report, "Raise corePoolSize");
    CHECK_FALSE(contains(report, "shut"));
    CHECK(runProgram({"explore", "-", "--set", "pool.corePoolSize=1"}, launch).status == 0);
}

TEST_CASE("run does not write over its scenario") {
    const TempFolder folder;
    const std::string json = R"({"pool": {"kind": "single"}})";
    const std::string path = folder.write("s.json", json);
    CHECK(runProgram({"run", path, "--tasks", path}).status == 2);
    CHECK(folder.read("s.json") == json);
}
