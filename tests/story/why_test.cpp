#include <doctest/doctest.h>

#include <string>

#include "sim/support/errors.hpp"
#include "tests/story/told.hpp"

namespace poolscope::test {
namespace {

/// Four tasks of 100 ms meet one worker and a queue of one.
std::string fourTasks(const std::string& policy, const std::string& laterCalls = "") {
    return R"({"pool": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 1}, "rejection": ")" +
           policy +
           R"("}, "timeline": [{"do": "submit", "id": "job", "count": 4, "duration": 100})" +
           laterCalls + "]}";
}

std::string errorFor(const std::string& json, const std::string& id) {
    try {
        why(json, id);
    } catch (const sim::InputError& error) {
        return error.what();
    }
    return "no error";
}

TEST_CASE("a task that was on time has nobody to blame") {
    const Told answer = why(fourTasks("abort"), "job#1");
    answer.has("job#1 completed at 100 ms. It started on time and ran for 100 ms on pool-1.");
    answer.lacks("What held");
    answer.lacks("job#2");
}

TEST_CASE("a late task is told what held the workers, and who overtook it") {
    const Told answer = why(R"({
      "pool": {"corePoolSize": 1, "maximumPoolSize": 2, "queue": {"type": "array", "capacity": 2}},
      "timeline": [{"id": "slow", "duration": 500}, {"at": 10, "id": "ahead", "duration": 70},
                   {"at": 10, "id": "me", "duration": 1}, {"at": 20, "id": "extra", "duration": 30}]})",
                            "me");
    answer.has("It started 110 ms late and ran for 1 ms on pool-2.");
    answer.has(
        "It waited 110 ms in the queue, which already held 1 task. 1 later task overtook it.");
    answer.has(
        "What held the workers from 10 ms to 120 ms: pool-1 slow since 0 ms "
        "pool-2 2 tasks; the longest: ahead from 50 ms to 120 ms");
}

TEST_CASE("a rejected task is told each refusal, and the pool at that moment") {
    const Told answer = why(fourTasks("abort"), "job#3");
    answer.has("job#3 was rejected with RejectedExecutionException at 0 ms. It never ran.");
    answer.has("refused it at 0 ms. Queue 1 of 1: full. 1 worker, max 1: at the maximum.");
    answer.has("What held the workers at that moment: pool-1 job#1 since 0 ms");
}

TEST_CASE("a lost task is told who lost it") {
    why(fourTasks("discardOldest"), "job#2")
        .has("At 0 ms, main dropped it without an error, in submit(job#3).");
    const Told drained = why(fourTasks("abort", R"(, {"at": 5, "do": "shutdownNow"})"), "job#2");
    drained.has("job#2 was drained by shutdownNow at 5 ms. It never ran.");
    drained.has("At 5 ms, main took it out of the queue, in shutdownNow().");
    const std::string cancel =
        R"(, {"at": 5, "caller": "boss", "do": "cancel", "task": "job#1", "interrupt": true})";
    why(fourTasks("abort", cancel), "job#1")
        .has("At 5 ms, boss interrupted its thread, in cancel(job#1, interrupt).");
}

TEST_CASE("the time behind a caller is told apart from the time in the queue") {
    why(fourTasks("callerRuns"), "job#4")
        .has(
            "It waited 100 ms for its caller to be free to submit it. "
            "What held main from 0 ms to 100 ms: main running job#3 from 0 ms to 100 ms");
    const Told blocked = why(fourTasks("block"), "job#4");
    blocked.has("It started 300 ms late");
    blocked.has("main submit(job#3) from 0 ms to 100 ms");
    blocked.has("It waited 100 ms with its blocked caller for room in the pool.");
    blocked.has(
        "It waited 100 ms in the queue. What held the workers from 200 ms to 300 ms: pool-1 job#3");
}

TEST_CASE("a task that a worker takes from its blocked caller has waited only for room") {
    const Told answer =
        why(R"({"pool": {"corePoolSize": 1, "queue": {"type": "synchronous"}, "rejection": "block"},
      "timeline": [{"id": "a", "count": 2, "duration": 100}]})",
            "a#2");
    answer.has("It waited 100 ms with its blocked caller");
    answer.lacks("wake up");
}

TEST_CASE("a slow machine is named") {
    const std::string scenario = R"({"pool": {"corePoolSize": 1, "queue": {"type": "synchronous"}},
      "machine": {"threadStartTime": 7, "wakeUpTime": 3},
      "timeline": [{"id": "a", "count": 2, "every": 100, "duration": 1}]})";
    why(scenario, "a#1").has("It waited 7 ms for its worker's thread to start or wake up.");
    why(scenario, "a#2").has("It waited 3 ms for its worker's thread to start or wake up.");
}

TEST_CASE("a deadlock shows what the workers wait for") {
    const std::string scenario = R"({"pool": {"corePoolSize": 1}, "until": "1s", "timeline": [
      {"id": "parent", "steps": [{"do": "submit", "id": "child", "duration": 1},
                                 {"do": "get", "task": "child"}]}]})";
    const Told child = why(scenario, "parent/child");
    child.has("was unfinished when the run ended at 1 s. It never ran.");
    child.has("It waited 1 s in the queue, and was still waiting at the end.");
    child.has("pool-1 parent (in get(parent/child)) since 0 ms");
    why(scenario, "parent")
        .has("It waited 1 s in its own call of get(parent/child), and was still");
}

TEST_CASE("a stranded task is told that there was no worker") {
    why(R"({"pool": {"corePoolSize": 1},
            "timeline": [{"do": "failThreadCreation", "value": 2}, {"id": "a", "duration": 1}]})",
        "a")
        .has("The pool had no worker.");
}

TEST_CASE("a wait for a permit names those that had one") {
    const std::string scenario = R"({"pool": {"corePoolSize": 2}, "resources": {"db": 1},
      "timeline": [{"id": "q", "count": 3, "steps": [{"do": "acquire", "resource": "db"},
                                                     {"do": "sleep", "duration": 40}]}]})";
    why(scenario, "q#2")
        .has(
            "It waited 40 ms for a connection of db. What held db from 0 ms to 40 ms: "
            "q#1 on pool-1 from 0 ms to 40 ms");
    why(scenario, "q#3").has("What held db from 40 ms to 80 ms: q#2 on pool-2 from 40 ms to 80 ms");
}

TEST_CASE("a scheduled task is late only from when it is due") {
    const std::string scenario = R"({"pool": {"kind": "scheduled", "corePoolSize": 1}, "until": 440,
      "timeline": [{"do": "scheduleAtFixedRate", "id": "tick", "period": 100, "duration": 150},
                   {"do": "schedule", "id": "once", "delay": 50, "duration": 0},
                   {"do": "schedule", "id": "far", "delay": "1h", "duration": 0}]})";
    why(scenario, "once").has("It waited 100 ms in the queue");
    const Told tick = why(scenario, "tick");
    tick.has("It started 3 times, at worst 100 ms late.");
    tick.has("It waited 150 ms for its own previous run to end, over 2 waits.");
    const Told far = why(scenario, "far");
    far.has("It never ran, and was not due until 3600 s.");
    far.lacks("It waited");
}

TEST_CASE("of many workers, those that were held longest are named") {
    const Told answer = why(R"({"pool": {"corePoolSize": 30}, "timeline": [
      {"id": "blip", "count": 29, "duration": 1}, {"id": "hog", "duration": 900},
      {"at": 50, "id": "job", "count": 30, "duration": 100}]})",
                            "job#30");
    answer.has("from 50 ms to 150 ms: pool-30 hog since 0 ms pool-1 ");
    answer.has("and 20 more");
}

TEST_CASE("an unknown id gets a suggestion") {
    const std::string scenario = fourTasks("abort", R"(, {"id": "report", "duration": 1})");
    checkContains(errorFor(scenario, "jbo#3"), R"(no task "jbo#3". Did you mean "job#3"?)");
    checkContains(errorFor(scenario, "job2"), R"(Did you mean "job#2"?)");
    checkContains(errorFor(scenario, "job"), R"(Did you mean "job#1"?)");
    checkContains(errorFor(scenario, "job#99999999999999999999999"), R"(Did you mean "job#4"?)");
    checkContains(errorFor(scenario, "Reprot"), R"(Did you mean "report"?)");
    checkContains(errorFor(scenario, "zzzzzz"), R"("zzzzzz". It has job#1 to job#4 and report.)");
}

TEST_CASE("a task that is still behind its caller at the end names what holds the caller") {
    why(R"({"until": 500, "pool": {"kind": "single"}, "timeline": [
        {"id": "a", "do": "submit", "duration": "1s"}, {"do": "get", "task": "a"}, {"id": "b", "at": 10}]})",
        "b")
        .has("main get(a) since 0 ms");
    why(R"({"until": 500, "pool": {"corePoolSize": 1, "queue": "synchronous", "rejection": "callerRuns"},
        "sources": [{"name": "w", "rate": 100, "arrivals": "uniform", "callers": 1, "duration": "1s"}]})",
        "w#5")
        .has("w.caller1 running w#2 since 10 ms");
}

TEST_CASE("a task that computes is told of the CPUs that it shares") {
    why(R"({"pool": {"corePoolSize": 2}, "machine": {"cpus": 1},
        "timeline": [{"id": "j", "count": 2, "steps": [{"do": "compute", "duration": 100}]}]})",
        "j#1")
        .has("Sharing the machine's 1 CPU cost it 100 ms: 100 ms of computing took 200 ms.");
}

}  // namespace
}  // namespace poolscope::test
