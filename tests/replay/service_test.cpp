// Resources and dependencies. Each expected time is worked out by hand.

#include "tests/replay/recorded_run.hpp"

namespace poolscope::test {
namespace {

constexpr std::string_view kOnePermit = R"({"pool": {"kind": "cached"},
    "resources": {"db": {"permits": 1, "timeout": 150}},
    "timeline": [{"id": "q", "count": 3, "every": 10,
                  "steps": [{"do": "use", "resource": "db", "duration": 100}]}]})";

TEST_CASE("permits go to the longest waiter, and a wait that times out throws") {
    const RecordedRun run(kOnePermit);
    CHECK(run.fates == "q#1 completed 100; q#3 failed 170; q#2 completed 200; ");
    CHECK(run.waits == "permit 10-100 done; permit 20-170 timed_out; ");
}

TEST_CASE("a step's timeout overrides its resource's, and can be caught") {
    CHECK(RecordedRun(kOnePermit, {"timeline.q.steps.0.timeout=1s"}).fates ==
          "q#1 completed 100; q#2 completed 200; q#3 completed 300; ");
    const RecordedRun impatient(kOnePermit,
                                {"timeline.q.steps.0.timeout=0", "timeline.q.steps.0.catch=true"});
    CHECK(impatient.fates == "q#2 completed 10; q#3 completed 20; q#1 completed 100; ");
    CHECK(impatient.waits == "permit 10-10 timed_out; permit 20-20 timed_out; ");
}

TEST_CASE("use gives its permit back when a step inside it throws") {
    const RecordedRun run(R"({"pool": {"kind": "cached"}, "resources": {"db": 1},
        "dependencies": {"pay": {"latency": 30, "failureRate": 1}},
        "timeline": [{"id": "a", "steps": [
            {"do": "use", "resource": "db", "catch": true, "steps": [
                {"do": "call", "dependency": "pay"}, {"do": "sleep", "duration": "1h"}]},
            {"do": "sleep", "duration": 100}]},
          {"id": "b", "steps": [{"do": "use", "resource": "db", "duration": 5}]}]})");
    CHECK(run.fates == "b completed 35; a completed 130; ");
}

TEST_CASE("tasks that each need two permits deadlock, unless a timeout parts them") {
    constexpr std::string_view kNested = R"({"pool": {"kind": "cached"}, "resources": {"db": 2},
        "timeline": [{"id": "q", "count": 2, "every": 1, "steps": [{"do": "use", "resource": "db",
            "steps": [{"do": "sleep", "duration": 10},
                      {"do": "use", "resource": "db", "duration": 10}]}]}]})";
    CHECK(RecordedRun(kNested).result.value("findings.deadlock") == 1);
    const RecordedRun parted(kNested, {"resources.db.timeout=50"});
    CHECK(parted.fates == "q#1 failed 60; q#2 completed 70; ");
    CHECK(parted.result.value("findings.deadlock") == 0);
}

TEST_CASE("a task's end gives back its permits, the latest first") {
    std::string resources = R"("r0": 1)";
    for (int n = 1; n < 70; ++n) resources += ", \"r" + std::to_string(n) + "\": 1";
    const auto take = [](const char* name) {
        return std::string(R"({"do": "acquire", "resource": ")") + name + "\"}";
    };
    const auto waiter = [&](const char* name) {
        return std::string(R"(, {"id": ")") + name + R"(", "steps": [)" + take(name) + "]}";
    };
    for (const auto& [first, second] : {std::pair("r0", "r69"), std::pair("r63", "r62")}) {
        const RecordedRun run(R"({"pool": {"kind": "cached"}, "resources": {)" + resources +
                              R"(}, "timeline": [{"id": "holder", "steps": [)" + take(first) + "," +
                              take(second) + R"(, {"do": "sleep", "duration": 5}]})" +
                              waiter(first) + waiter(second) + "]}");
        CHECK(run.fates == std::string("holder completed 5; ") + second + " completed 5; " + first +
                               " completed 5; ");
    }
}

TEST_CASE("an interrupted wait for a permit has an end") {
    const RecordedRun run(kOnePermit, {"timeline.q.count=2", "timeline.q.do=submit",
                                       R"(sources=[{"name": "stop", "rate": 1, "count": 1,
        "arrivals": "uniform", "from": 40,
        "steps": [{"do": "cancel", "task": "q#2", "interrupt": true}]}])"});
    CHECK(run.waits == "permit 10-40 interrupted; ");
}

constexpr std::string_view kOutage = R"({"pool": {"kind": "cached"},
    "dependencies": {"pay": {"latency": 20, "outages": [
        {"from": 300, "failureRate": 1}, {"from": 100, "to": 200, "latency": 500}]}},
    "timeline": [{"id": "c", "count": 4, "every": 100,
                  "steps": [{"do": "call", "dependency": "pay"}]}]})";

TEST_CASE("a call has the latency and the failure rate of the time at which it begins") {
    const RecordedRun run(kOutage);
    CHECK(run.fates == "c#1 completed 20; c#3 completed 220; c#4 failed 320; c#2 completed 600; ");
    CHECK(RecordedRun(kOutage, {"timeline.c.at=99", "timeline.c.count=1"}).waits ==
          "dependency 99-119 done; ");
}

TEST_CASE("a call throws at its timeout, unless the answer comes just then") {
    CHECK(RecordedRun(kOutage, {"timeline.c.steps.0.timeout=20"}).waits ==
          "dependency 0-20 done; dependency 100-120 timed_out; dependency 200-220 done; "
          "dependency 300-320 failed; ");
}

TEST_CASE("an interrupt ends a call only if that is interruptible") {
    constexpr std::string_view kStopped = R"({"pool": {"kind": "single"},
        "dependencies": {"pay": {"latency": 50}},
        "timeline": [{"id": "c", "steps": [{"do": "call", "dependency": "pay", "catch": true}]},
                     {"at": 10, "do": "shutdownNow"}]})";
    CHECK(RecordedRun(kStopped).fates == "c interrupted 10; ");
    CHECK(RecordedRun(kStopped, {"timeline.c.steps.0.interruptible=false"}).fates ==
          "c completed 50; ");
}

TEST_CASE("pinned and managed hold for the steps inside a use, and not for those after it") {
    constexpr std::string_view kWrapped = R"({"resources": {"db": 9},
        "pool": {"kind": "virtual", "parallelism": 1}, "dependencies": {"pay": {"latency": 10}},
        "timeline": [{"id": "q", "count": 2, "steps": [
            {"do": "use", "resource": "db", "steps": [{"do": "call", "dependency": "pay"}]},
            {"do": "sleep", "duration": 100}]}]})";
    const std::string forkJoin = "pool.kind=forkJoin";
    CHECK(RecordedRun(kWrapped).fates == "q#1 completed 110; q#2 completed 110; ");
    CHECK(RecordedRun(kWrapped, {"timeline.q.steps.0.pinned=true"}).fates ==
          "q#1 completed 110; q#2 completed 120; ");
    CHECK(RecordedRun(kWrapped, {forkJoin}).fates == "q#1 completed 110; q#2 completed 220; ");
    CHECK(RecordedRun(kWrapped, {forkJoin, "timeline.q.steps.0.managed=true"}).fates ==
          "q#1 completed 110; q#2 completed 110; ");
}

TEST_CASE("the longest times do not overflow") {
    const RecordedRun run(R"({"pool": {"kind": "cached"}, "until": "36500d",
        "resources": {"db": {"permits": 1, "timeout": "36500d"}},
        "dependencies": {"pay": {"latency": "36500d"}},
        "timeline": [{"at": "36499d", "do": "invokeAll", "timeout": "36500d", "tasks": [
            {"count": 2, "steps": [{"do": "use", "resource": "db", "steps": [
                {"do": "call", "dependency": "pay", "timeout": "36500d"}]}]}]}]})");
    CHECK(run.result.value("tasks.unfinished") == 2);
    CHECK(run.waits.empty());
}

}  // namespace
}  // namespace poolscope::test
