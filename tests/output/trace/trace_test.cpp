#include <doctest/doctest.h>

#include "sim/events/event_names.hpp"
#include "sim/output/trace/trace_writer.hpp"
#include "sim/support/read_file.hpp"
#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

std::string traceOf(std::string_view json, const std::vector<std::string>& settings = {}) {
    const sim::Scenario scenario = scenarioOf(json, settings);
    sim::StringSink sink;
    sim::TraceWriter writer(scenario, sink);
    play(scenario, {.listeners = {&writer}});
    return sink.text();
}

// Scripts read these lines, so a field may be added but not changed.
TEST_CASE("the trace has each branch of execute with the values that it tested") {
    const std::string trace = traceOf(sim::readFile(sourcePath("scenarios/seven-tasks.json"), 999));
    const auto has = [&](const std::string& head, const std::string& event,
                         const std::string& rest) {
        checkContains(trace, head + R"(,"event":")" + event + R"(","pool":"pool")" + rest);
    };
    const std::string main = R"({"t":0,"thread":"main")";
    has(main, "core_test", R"(,"task":"job#2","workers":1,"core":2)");
    has(main, "worker_added",
        R"(,"worker":"pool-2","task":"job#2","reason":"core","workers":1,"limit":2)");
    has(main, "enqueue", R"(,"task":"job#4","queued":2)");
    has(main, "recheck", R"(,"task":"job#4","result":"stays","state":"RUNNING","workers":2)");
    has(main, "offer_refused", R"(,"task":"job#5","cause":"full","queued":2,"capacity":2)");
    has(main, "worker_refused",
        R"(,"task":"job#7","reason":"extra","cause":"at_limit","workers":4,"limit":4)");
    has(main, "reject", R"(,"task":"job#7")");
    has(main, "return", R"(,"call":"execute","task":"job#7","error":"RejectedExecutionException")");

    const std::string first = R"({"t":100000000,"thread":"pool-1")";
    has(first, "task_end", R"(,"task":"job#1","outcome":"completed")");
    has(first, "fetch", R"(,"workers":4,"core":2,"timeout":1000000000)");
    has(first, "dequeue", R"(,"task":"job#3","cause":"taken","queued":1)");
    has(first, "task_start", R"(,"task":"job#3","due":0)");

    const std::string third = R"({"t":1100000000,"thread":"pool-3")";
    has(third, "keep_alive_timeout", "");
    has(third, "retire", R"(,"cause":"keep_alive","workers":4,"core":2,"maximum":4)");
    has(third, "worker_exit", R"(,"abrupt":false)");

    const std::string closer = R"({"t":5000000000,"thread":"main")";
    has(closer, "state", R"(,"from":"RUNNING","to":"SHUTDOWN")");
    has(closer, "interrupt", R"(,"target":"pool-1","cause":"shutdown")");
}

TEST_CASE("names in a trace are valid JSON, and come back as typed") {
    const auto events = Json::parseLines(traceOf(R"({"pools": {"线\"程": {"kind": "single"}},
        "timeline": [{"id": "a\\b\u0007</x>", "caller": "\"me\""}]})"));
    CHECK(events.at(0)["task"].text() == "a\\b\a</x>");
    CHECK(events.at(0)["thread"].text() == "\"me\"");
    CHECK(events.back()["thread"].text() == "线\"程-1");
}

TEST_CASE("a seed decides the trace") {
    constexpr std::string_view kLoad = R"({"pool": {"corePoolSize": 2}, "sources": [
        {"rate": 100, "count": 200, "duration": {"dist": "exponential", "mean": 15}}]})";
    CHECK(traceOf(kLoad) == traceOf(kLoad));
    CHECK(traceOf(kLoad) != traceOf(kLoad, {"seed=2"}));
}

TEST_CASE("the manual lists every event") {
    const std::string page = sim::readFile(sourcePath("docs/trace.md"), 1 << 20);
    for (const std::string_view name : sim::kEventNames)
        checkContains(page, "`" + std::string(name) + "`");
}

}  // namespace
}  // namespace poolscope::test
