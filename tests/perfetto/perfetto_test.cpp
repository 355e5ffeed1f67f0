#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "sim/output/perfetto/perfetto_writer.hpp"
#include "sim/scenario/lessons/lessons.hpp"
#include "tests/support/json.hpp"
#include "tests/support/play.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

/// Reads a trace as a viewer does, and fails the test where one would stumble.
class Timeline {
public:
    explicit Timeline(const std::string& trace) {
        for (const Json& event : Json::parse(trace)["traceEvents"].items()) read(event);
        for (const auto& track : open_) CHECK_MESSAGE(track.second.empty(), track.first);
    }

    /// "TRACK|NAME|FROM|TO", in microseconds. A queue wait is named after its task.
    [[nodiscard]] bool has(const std::string& slice) const {
        return std::count(slices_.begin(), slices_.end(), slice) == 1;
    }

    [[nodiscard]] const std::vector<std::int64_t>& counter(const std::string& name) const {
        return counters_.at(name);
    }

private:
    void read(const Json& event) {
        const std::string phase = event["ph"].text();
        if (phase == "M") {
            names_[event["tid"].integer()] = event.at("args.name").text();
            return;
        }
        CHECK(event["ts"].number() >= now_);
        now_ = event["ts"].number();
        const std::string track = names_.at(event["tid"].integer());
        const std::string time = '|' + event["ts"].dump();
        const std::string key = event[event.has("id") ? "id" : "tid"].dump();
        if (phase == "C") {
            counters_[event["name"].text()].push_back(event.at("args.count").integer());
        } else if (phase == "i") {
            slices_.push_back(track + '|' + event["name"].text() + time);
        } else if (phase == "B" || phase == "b") {
            open_[key].push_back(track + '|' +
                                 event.at(phase == "B" ? "name" : "args.task").text() + time);
        } else {
            REQUIRE_FALSE(open_[key].empty());
            slices_.push_back(open_[key].back() + time);
            open_[key].pop_back();
        }
    }

    double now_ = 0;
    std::map<std::int64_t, std::string> names_;
    std::map<std::string, std::vector<std::string>> open_;
    std::map<std::string, std::vector<std::int64_t>> counters_;
    std::vector<std::string> slices_;
};

Timeline timelineOf(const sim::Scenario& scenario) {
    sim::StringSink sink;
    sim::PerfettoWriter writer(scenario, sink);
    sim::RunOptions options;
    options.listeners = {&writer};
    play(scenario, options);
    return Timeline(sink.text());
}

TEST_CASE("run --perfetto has tasks, queue waits, counters and rejections") {
    const Outcome outcome = runProgram({"run", "lesson:four-branches", "--perfetto", "-"});
    REQUIRE(outcome.status == 0);
    const Timeline timeline(outcome.out);
    CHECK(timeline.has("pool-1|job#1|0|100000"));
    CHECK(timeline.has("pool-2|job#3|0|100000"));
    CHECK(timeline.has("pool-1|job#2|100000|200000"));
    CHECK(timeline.has("pool|job#2|0|100000"));
    CHECK(timeline.has("main|execute(job#4)|0|0"));
    CHECK(timeline.has("pool|reject|0"));
    CHECK(timeline.counter("threads") == std::vector<std::int64_t>{0, 1, 2, 1});
    CHECK(timeline.counter("active") == std::vector<std::int64_t>{0, 1, 2, 1, 2, 1, 0});
    CHECK(timeline.counter("queue") == std::vector<std::int64_t>{0, 1, 0});
}

TEST_CASE("every lesson gives slices that nest and end") {
    for (const sim::Lesson& lesson : sim::allLessons()) {
        INFO(lesson.stem);
        CHECK(timelineOf(lesson.open().build()).counter("threads").front() == 0);
    }
}

TEST_CASE("what is unfinished lasts to the end, nanoseconds survive, and names stay as typed") {
    const Timeline timeline = timelineOf(scenarioOf(R"({
      "pool": {"corePoolSize": 2}, "resources": {"db": 1}, "until": "1s",
      "timeline": [{"at": "1007ns", "id": "a\"b", "count": 3, "steps": [
        {"do": "acquire", "resource": "db"}, {"do": "sleep", "duration": "1h"}]}]})"));
    CHECK(timeline.has("pool-1|a\"b#1|1.007|1000000"));
    CHECK(timeline.has("pool-2|wait for db|1.007|1000000"));
    CHECK(timeline.has("pool|a\"b#3|1.007|1000000"));
}

TEST_CASE("a service's waits are slices, and what its tasks share has counters") {
    const Timeline timeline = timelineOf(scenarioOf(R"({
      "pool": {"kind": "tomcat", "maxConnections": 2, "acceptCount": 1},
      "resources": {"db": {"permits": 1, "timeout": 30}}, "dependencies": {"pay": {"latency": 100}},
      "sources": [{"name": "web", "rate": 100, "arrivals": "uniform", "count": 4, "steps": [
        {"do": "use", "resource": "db", "steps": [{"do": "call", "dependency": "pay"}]}]}]})"));
    CHECK(timeline.has("pool-1|wait for pay|0|100000"));
    CHECK(timeline.has("pool-2|wait for db|10000|40000"));
    CHECK(timeline.has("pool|web#3|20000|40000"));
    CHECK(timeline.has("pool|connection refused|30000"));
    CHECK(timeline.counter("pay calls") == std::vector<std::int64_t>{1, 0});
    CHECK(timeline.counter("db waiters") == std::vector<std::int64_t>{1, 0, 1, 0});
    CHECK(timeline.counter("outside") == std::vector<std::int64_t>{1, 0});
}

TEST_CASE("tasks that a source's callers run at the same time keep their own lengths") {
    const Timeline timeline = timelineOf(scenarioOf(R"({
      "pool": {"corePoolSize": 1, "queue": {"type": "synchronous"}, "rejection": "callerRuns"},
      "sources": [{"name": "web", "rate": 100, "arrivals": "uniform", "count": 3, "duration": 100}]})"));
    CHECK(timeline.has("web.caller1|web#2|10000|110000"));
    CHECK(timeline.has("web.caller2|web#3|20000|120000"));
}

}  // namespace
}  // namespace poolscope::test
