#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/result_json.hpp"
#include "sim/output/run/text_chart.hpp"
#include "sim/output/run/text_report.hpp"
#include "sim/support/text.hpp"
#include "tests/support/json.hpp"
#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

using namespace poolscope;
using test::checkContains;
using test::contains;

namespace {

constexpr const char* kSteady = R"({
    "pool": {"kind": "single"},
    "sources": [{"name": "web", "rate": 10, "arrivals": "uniform", "to": "10s", "duration": "50ms"}]})";

std::string reportOf(const std::string& json, const std::vector<std::string>& settings = {}) {
    const sim::Scenario scenario = test::scenarioOf(json, settings);
    return sim::textReport(scenario, test::play(scenario));
}

std::string repeated(const std::string& text, int times) {
    std::string all;
    while (times-- > 0) all += text;
    return all;
}

}  // namespace

TEST_CASE("a metric is spelt in its unit") {
    CHECK(sim::metricText(12000, sim::Unit::Count) == "12,000");
    CHECK(sim::metricText(2.5, sim::Unit::Count) == "2.5");
    CHECK(sim::metricText(1100, sim::Unit::Millis) == "1.1 s");
    CHECK(sim::metricText(-3.5, sim::Unit::Millis) == "-3.5 ms");
    CHECK(sim::metricText(0.125, sim::Unit::Ratio) == "12.5%");
    CHECK(sim::metricText(1440, sim::Unit::PerSecond) == "1,440/s");
    CHECK(sim::metricText(std::nullopt, sim::Unit::Millis) == "none");
}

TEST_CASE("a near miss is not rounded onto its bound") {
    const sim::Expectation bound{"wait.max", sim::Relation::AtMost, 200, "<= 200ms"};
    CHECK(sim::actualText({bound, sim::Unit::Millis, 200.004, false}) == "200.004 ms");
    CHECK(sim::actualText({bound, sim::Unit::Millis, 250.004, false}) == "250 ms");
}

TEST_CASE("a healthy run's report leaves out what has nothing to say") {
    const std::string report = reportOf(kSteady);
    checkContains(report, "100  completed");
    for (const char* absent : {"rejected", "unfinished", "Requests", "Source", "Pool ", "Window",
                               "Problem", "Note", "Warning", "Expect", "\x1b"}) {
        CAPTURE(absent);
        CHECK_FALSE(contains(report, absent));
    }
}

TEST_CASE("unfinished tasks stand right below the percentiles, with the age of the oldest") {
    // By 10 s, nine tasks of 1.1 s have ended. The tenth was due at 0.9 s.
    const std::string report = reportOf(kSteady, {"sources.web.duration=1100ms", "until=10s"});
    const std::size_t latency = report.find("\nlatency");
    REQUIRE(latency != std::string::npos);
    checkContains(test::linesOf(report.substr(latency + 1)).at(1),
                  "Warning   91 tasks unfinished at 10 s, the oldest 9.1 s old");
}

TEST_CASE("a task that is merely in flight is mentioned without alarm") {
    const std::string report = reportOf(kSteady, {"until=5020ms"});
    checkContains(report, "1 task unfinished at 5.02 s, 20 ms old");
    CHECK_FALSE(contains(report, "Warning"));
}

TEST_CASE("clients that give up get a section") {
    const std::string report = reportOf(kSteady, {"sources.web.timeout=10ms"});
    checkContains(report, "100  timed out");
    checkContains(report, "0  succeeded");
}

TEST_CASE("the headline is what clients saw, and not a blend with the tasks that they submit") {
    const std::string report =
        reportOf(R"({"pools": {"http": {"kind": "cached"}, "log": {"kind": "single"}},
        "windows": {"all": {"from": 0, "to": "10s"}},
        "sources": [{"rate": 10, "arrivals": "uniform", "to": "10s", "timeout": "150ms",
                     "steps": [{"do": "execute", "pool": "log", "duration": 1, "count": 3}, {"do": "sleep", "duration": 200}]}]})");
    CHECK(report.find("\nRequests") < report.find("\nTasks"));
    checkContains(report, "\nlatency   150 ms  150 ms  150 ms  150 ms  150 ms\n");
    CHECK_FALSE(contains(report, "\nTimes"));
    checkContains(test::linesOf(report.substr(report.find("\nall ") + 1)).at(0),
                  " 0%       150 ms  150 ms");
}

TEST_CASE("the report says where the time went, and how much of each thing was used") {
    // The second request waits 30 ms for db, and each works for 30 ms and calls for 15.
    const sim::Scenario scenario =
        test::scenarioOf(R"({"pool": {"corePoolSize": 2}, "until": 120, "machine": {"cpus": 1},
        "resources": {"db": 1, "unused": 1}, "dependencies": {"pay": {"latency": 15}},
        "sources": [{"clients": 2, "count": 2, "steps": [
          {"do": "use", "resource": "db", "steps": [{"do": "compute", "duration": 30}]}, {"do": "call", "dependency": "pay"}]}]})");
    const sim::Result result = test::play(scenario);
    const std::string report = sim::textReport(scenario, result);
    for (const char* part :
         {"50%  of the requests' time working", "25%  waiting for a connection of db",
          "25%  in calls to pay", "CPUs         1     50%", "db           1     50%      15 ms",
          "pay           2"})
        checkContains(report, part);
    CHECK_FALSE(contains(report, "\nunused"));
    checkContains(report, "No task uses unused");
    const test::Json spent = test::Json::parse(sim::resultJson(scenario, result))["timeSpent"];
    CHECK(spent.at("requests.total").number() == 120);
    CHECK(spent.at("pools.pool.resources.db").number() == 30);
}

TEST_CASE("a verdict that the metric alone does not explain gives its reason in both forms") {
    const sim::Scenario scenario =
        test::scenarioOf(kSteady, {"sources.web.timeout=10ms", "sources.web.cancelOnTimeout=true",
                                   R"(expect={"latency.max": "<= 1s"})"});
    const sim::Result result = test::play(scenario);
    checkContains(sim::textReport(scenario, result), "100 tasks that a timeout cut short");
    const std::string json =
        test::Json::parse(sim::resultJson(scenario, result))["expectations"].dump();
    checkContains(json, R"("judged":null)");
    checkContains(json, "past any bound");
}

TEST_CASE("problems come before notes, and notes on the input are shown") {
    sim::Scenario scenario = test::scenarioOf(
        R"({"pools": {"a": {"corePoolSize": 1, "maximumPoolSize": 2}, "b": {"corePoolSize": 1, "queue": "synchronous"}},
        "timeline": [{"count": 2, "every": 99, "duration": 100}, {"pool": "b", "count": 2, "duration": 1}]})");
    scenario.notes = {"the unit was guessed"};
    const sim::Result result = test::play(scenario);
    const std::string report = sim::textReport(scenario, result);
    checkContains(report, "Input     the unit was guessed");
    checkContains(report, "Note      max-unreachable");
    CHECK(report.find("Problem   queue-overflow") < report.find("Note  "));
    const test::Json json = test::Json::parse(sim::resultJson(scenario, result));
    CHECK(json["notes"].dump() == R"(["the unit was guessed"])");
    checkContains(json["findings"].dump(), R"("severity":"note")");
    checkContains(json["findings"].dump(), R"("subject":"b")");
}

TEST_CASE("calls that threw are named, but for plain rejections") {
    const std::string report = reportOf(R"({"pool": {"corePoolSize": 2}, "timeline": [
        {"at": "1s", "do": "setMaximumPoolSize", "value": 1, "count": 3, "every": "1s"},
        {"at": "4s", "do": "shutdown"}, {"at": "4s", "duration": 1}]})");
    checkContains(report,
                  "setMaximumPoolSize threw IllegalArgumentException 3 times, from 1 s to 3 s");
    CHECK_FALSE(contains(report, "RejectedExecutionException"));
}

TEST_CASE("a scenario in which nothing happens has a report") {
    checkContains(reportOf(R"({"pool": {"kind": "single"}})"), "0  submitted");
}

TEST_CASE("names are inert and the report keeps its width") {
    const std::string report = reportOf(R"({
        "name": "a\u001b[2Jb", "description": ")" +
                                        repeated("线程池", 60) + R"(",
        "pools": {"x\u001by": {"kind": "single"}, "数据库": {"kind": "single"}},
        "timeline": [{"id": "p\u001b", "steps": [{"do": "submit", "id": "c", "duration": 1}, {"do": "get", "task": "c"}]},
                     {"pool": "数据库", "count": 3, "duration": "1s"}]})");
    checkContains(report, "deadlock");
    CHECK_FALSE(contains(report, "\x1b"));
    for (const std::string& line : test::linesOf(report)) CHECK(sim::displayWidth(line) <= 100);
}

TEST_CASE("a chart has a row for each of a few threads, and round ticks") {
    sim::Result result;
    result.end = 6 * kSecond;
    result.overview.sliceLength = kSecond;
    result.overview.pools = {{{2, 0}, {1, 0}, {1, 0}, {0, 0}, {0, 0}, {0, 0}}};
    const std::vector<std::string> lines = test::linesOf(sim::textChart(result, 0, {}));
    REQUIRE(lines.size() == 4);
    CHECK(lines[0] == "threads   2 ┤" + repeated("█", 10));
    CHECK(lines[1] == "            │" + repeated("█", 30));
    checkContains(lines[3], "0         1 s       2 s");
}

TEST_CASE("JSON nests metrics by name, and keeps a name with dots whole") {
    const sim::Scenario scenario = test::scenarioOf(
        kSteady, {"sources.web.name=web.v1", R"(windows={"w": {"from": 0, "to": "1s"}})"});
    const test::Json metrics =
        test::Json::parse(sim::resultJson(scenario, test::play(scenario)))["metrics"];
    CHECK(metrics.at("windows.w.pools.pool.requests.latency.count").integer() == 10);
    CHECK(metrics.at("tasks.completed").dump() == "100");
    CHECK(metrics.at("pools.pool.service.max").number() == 50);
    CHECK(metrics["sources"]["web.v1"].at("tasks.submitted").integer() == 100);
    CHECK(metrics["throughput"].number() == doctest::Approx(100 / 9.95));
}

TEST_CASE("JSON spells a large count as an integer, and no samples as null") {
    std::string text;
    sim::JsonWriter json(text, sim::JsonLayout::Compact);
    sim::writeMetricValue(json.beginArray(), 1e7, sim::Unit::Count);
    sim::writeMetricValue(json, std::nullopt, sim::Unit::Millis);
    CHECK(text == "[10000000,null");
}

TEST_CASE("a broken invariant shows in both forms") {
    const sim::Scenario scenario = test::scenarioOf(kSteady);
    sim::Result result = test::play(scenario);
    result.violations = {"web#1 started twice"};
    checkContains(sim::textReport(scenario, result), "broken: web#1 started twice");
    const test::Json json = test::Json::parse(sim::resultJson(scenario, result));
    CHECK(json["violations"].dump() == R"(["web#1 started twice"])");
    CHECK_FALSE(json["passed"].boolean());
}
