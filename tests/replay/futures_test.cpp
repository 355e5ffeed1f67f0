// Waiting for tasks and pools. The expected times follow from Java's AbstractExecutorService.

#include "tests/replay/recorded_run.hpp"

namespace poolscope::test {
namespace {

constexpr std::string_view kFanOut = R"({"pool": {"corePoolSize": 2}, "timeline": [
    {"do": "invokeAll", "tasks": [{"id": "a", "duration": 10, "throws": true},
                                  {"id": "b", "count": 3, "duration": 40}]}]})";

TEST_CASE("invokeAll waits for every task, and throws for none") {
    const RecordedRun run(kFanOut);
    CHECK(run.fates == "a failed 10; b#1 completed 40; b#2 completed 50; b#3 completed 80; ");
    CHECK(run.returns == "invokeAll 80; ");
}

TEST_CASE("at its timeout invokeAll cancels the rest, and returns normally") {
    const RecordedRun run(kFanOut, {"timeline.0.timeout=30"});
    CHECK(run.fates == "a failed 10; b#3 cancelled 30; b#1 interrupted 30; b#2 interrupted 30; ");
    CHECK(run.returns == "invokeAll 30; ");
    CHECK(run.waits == "task 0-10 failed; task 10-30 timed_out; ");
}

TEST_CASE("invokeAll submits nothing once its time is up") {
    const RecordedRun run(
        kFanOut, {"timeline.0.timeout=30", "pool.queue=synchronous", "pool.rejection=callerRuns"});
    CHECK(run.result.value("tasks.submitted") == 3);
    CHECK(run.returns == "invokeAll 40; ");
}

TEST_CASE("a rejection makes invokeAll cancel what it has submitted") {
    const RecordedRun run(kFanOut, {R"(pool.queue={"type": "array", "capacity": 1})"});
    CHECK(run.fates == "b#3 rejected 0; a cancelled 0; b#1 cancelled 0; b#2 cancelled 0; ");
    CHECK(run.returns == "invokeAll 0 RejectedExecutionException; ");
}

TEST_CASE("invokeAny returns at the first success, and cancels the rest") {
    const RecordedRun run(kFanOut, {"timeline.0.do=invokeAny"});
    CHECK(run.fates == "a failed 10; b#1 completed 40; b#2 interrupted 40; b#3 interrupted 40; ");
    CHECK(run.returns == "invokeAny 40; ");
}

TEST_CASE("invokeAny throws if no task succeeds, or none in time") {
    CHECK(RecordedRun(kFanOut, {"timeline.0.do=invokeAny", "timeline.0.tasks.b.throws=true"})
              .returns == "invokeAny 80 ExecutionException; ");
    CHECK(RecordedRun(kFanOut, {"timeline.0.do=invokeAny", "timeline.0.timeout=25"}).returns ==
          "invokeAny 25 TimeoutException; ");
}

TEST_CASE("invokeAny submits no more after a success on the caller") {
    const RecordedRun run(kFanOut, {"timeline.0.do=invokeAny", "pool.corePoolSize=1",
                                    "pool.queue=synchronous", "pool.rejection=callerRuns"});
    CHECK(run.fates == "a failed 10; b#1 completed 40; ");
}

TEST_CASE("a repeated invokeAll numbers its tasks on") {
    const RecordedRun run(R"({"pool": {"kind": "single"}, "timeline": [
        {"do": "invokeAll", "count": 2, "tasks": [{"count": 2, "duration": 1}]}]})");
    CHECK(run.fates ==
          "t1.1#1 completed 1; t1.1#2 completed 2; t1.1#3 completed 3; t1.1#4 completed 4; ");
}

TEST_CASE("invokeAll on a task's own single thread is a deadlock") {
    const RecordedRun run(R"({"pool": {"kind": "single"},
        "timeline": [{"steps": [{"do": "invokeAll", "tasks": [{"duration": 1}]}]}]})");
    CHECK(run.result.value("findings.deadlock") == 1);
}

constexpr std::string_view kCounted = R"({"pool": {"kind": "single"}, "timeline": [
    {"do": "submit", "id": "c", "count": 3, "duration": 10}, {"do": "get", "task": "c"}]})";

TEST_CASE("a call on an id with a count is made on each of its tasks in turn") {
    CHECK(RecordedRun(kCounted).returns == "get c#1 10; get c#2 20; get c#3 30; ");
    CHECK(RecordedRun(kCounted, {"timeline.1.do=cancel"}).fates ==
          "c#2 cancelled 0; c#3 cancelled 0; c#1 completed 10; ");
    CHECK(RecordedRun(kCounted, {"timeline.c.throws=true"}).returns ==
          "get c#1 10 ExecutionException; ");
    CHECK(RecordedRun(kCounted, {"timeline.1.task=d"}).returns == "get 0 NoSuchTask; ");
}

TEST_CASE("each task gets its own children by their id") {
    const RecordedRun run(R"({"pool": {"kind": "cached"}, "timeline": [
        {"id": "p", "count": 2, "every": 5, "steps": [
            {"do": "invokeAll", "tasks": [{"id": "c", "count": 2, "duration": 10}]},
            {"do": "get", "task": "c"}]}]})");
    CHECK(run.returns ==
          "invokeAll 10; get p#1/c#1 10; get p#1/c#2 10; "
          "invokeAll 15; get p#2/c#1 15; get p#2/c#2 15; ");
}

TEST_CASE("only a call that really waits reports a wait") {
    CHECK(RecordedRun(kCounted, {"timeline.1.at=25"}).waits == "task 25-30 done; ");
    CHECK(RecordedRun(kCounted, {"timeline.1.timeout=0"}).waits.empty());
    CHECK(RecordedRun(R"({"pool": {"kind": "single"}, "timeline": [{"do": "close"},
        {"do": "awaitTermination", "timeout": 5}]})")
              .waits.empty());
}

TEST_CASE("remove does not find a task that a scheduled pool wrapped") {
    constexpr std::string_view kRemoved = R"({"pool": {"kind": "scheduled", "corePoolSize": 1},
        "timeline": [{"id": "a", "duration": 5}, {"id": "b"}, {"do": "remove", "task": "b"}]})";
    CHECK(RecordedRun(kRemoved).fates == "a completed 5; b completed 5; ");
    CHECK(RecordedRun(kRemoved, {"timeline.b.do=submit"}).fates == "b removed 0; a completed 5; ");
}

TEST_CASE("invokeAny leaves a queued task to run if submitting it threw") {
    const RecordedRun run(R"({"pools": {"p": {"corePoolSize": 0}, "other": {"kind": "single"}},
        "machine": {"maxThreads": 1}, "timeline": [
        {"pool": "other", "id": "hog", "duration": 5}, {"do": "invokeAny", "tasks": [{"id": "a"}]},
        {"at": 6, "do": "shutdown", "pool": "other"}, {"at": 7, "id": "b"}]})");
    CHECK(run.returns == "invokeAny 0 OutOfMemoryError; shutdown 6; ");
    CHECK(run.fates == "hog completed 5; a completed 7; b completed 7; ");
}

TEST_CASE("close waits for the queue to be worked off") {
    const RecordedRun run(kCounted, {R"(timeline.1={"do": "close"})"});
    CHECK(run.returns == "close 30; ");
    CHECK(run.waits == "termination 0-30 done; ");
}

}  // namespace
}  // namespace poolscope::test
