#include <doctest/doctest.h>

#include "tests/support/json.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

/// Each task's row, without its source, in the order of the ids.
std::string taskRows(const std::string& pipeline, const std::string& json) {
    const Outcome outcome = runShell(
        "set -o pipefail; " + pipeline + "poolscope run - --tasks - | cut -d, -f1,3- | sort",
        {.input = json});
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

TEST_CASE("an expanded scenario gives each task the same result") {
    const std::string pool = R"({"until": "5s", "resources": {"db": 2}, "pool": {"corePoolSize": 2,
        "maximumPoolSize": 4, "keepAliveTime": 50, "queue": {"type": "array", "capacity": 3}, )";
    const std::string time = R"("duration": {"dist": "lognormal", "p50": 30, "p99": 200})";
    const std::vector<std::string> endings{
        R"("rejection": "abort"}, "sources": [{"rate": 90, "failureRate": 0.1, "timeout": 80,
            "cancelOnTimeout": true, "retry": {"attempts": 3, "backoff": 10, "jitter": 1}, )" +
            time + "}]}",
        R"("rejection": "callerRuns"}, "sources": [{"rate": 200, "callers": 2, )" + time + "}]}",
        R"("rejection": "block"}, "sources": [{"clients": 2, "thinkTime": 5, )" + time +
            R"(}, {"rate": 40, "steps": [{"do": "acquire", "resource": "db"},
                                        {"do": "sleep", "count": 2, )" +
            time + "}]}]}",
        R"("rejection": "abort"}, "sources": [{"rate": 60, "failureRate": 0.3, "throws": "after", )" +
            time + "}]}",
        R"("rejection": "callerRuns"}, "dependencies": {"pay": {"failureRate": 0.2,
            "latency": {"dist": "exponential", "mean": 9}, "outages": [{"from": "2s", "to": "3s", "latency": 70}]}},
            "sources": [{"rate": 15, "steps": [
                {"do": "use", "resource": "db", "count": 2, "timeout": 40, "steps": [
                    {"do": "call", "dependency": "pay", "timeout": 50, "catch": true}]},
                {"do": "invokeAll", "count": 2, "timeout": 60, "tasks": [{"duration": 1}, {"id": "c", "count": 2, )" +
            time + R"(}]}, {"do": "get", "task": "c"}]}]})"};
    for (const std::string& ending : endings) {
        CAPTURE(ending);
        const std::string original = taskRows("", pool + ending);
        CHECK(linesOf(original).size() > 150);
        CHECK(taskRows("poolscope expand - | ", pool + ending) == original);
    }
}

TEST_CASE("expand --requests gives every attempt, and the first is the one that a run makes") {
    const std::string json = R"({"pool": {"kind": "cached"}, "sources": [{"name": "web", "rate": 5,
        "count": 3, "duration": {"dist": "exponential", "mean": 9},
        "retry": {"attempts": 2, "backoff": 7}}]})";
    const auto lines =
        Json::parseLines(runShell("poolscope expand - --requests", {.input = json}).out);
    const Json calls = Json::parse(runShell("poolscope expand -", {.input = json}).out)["timeline"];
    REQUIRE(lines.size() == 4);
    CHECK(lines[0]["sources"].size() == 1);
    for (std::size_t n = 0; n < 3; ++n) {
        const Json attempts = lines[n + 1]["attempts"];
        CHECK(lines[n + 1]["at"] == calls[n]["at"]);
        CHECK(attempts[0]["call"]["duration"] == calls[n]["duration"]);
        CHECK(attempts[0]["backoff"].text() == "7ms");
        CHECK(attempts[1]["call"]["id"].text() == calls[n]["id"].text() + "~2");
    }
}

}  // namespace
}  // namespace poolscope::test
