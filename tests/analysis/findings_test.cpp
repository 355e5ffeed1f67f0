// Each finding both ways: a run that has the fault, and the same run once it is cured.

#include <doctest/doctest.h>

#include "tests/analysis/finding_case.hpp"

namespace poolscope::test {
namespace {

TEST_CASE("deadlock: a task waits for its own pool") {
    const Case nested{R"({"pool": {"kind": "fixed", "corePoolSize": 1}, "timeline": [
        {"id": "parent", "steps": [{"do": "submit", "id": "child"}, {"do": "get", "task": "child"}]}]})"};
    nested.finds("deadlock", {"pool-1 (running parent) waits for parent/child, queued in"});
    nested.isHealthyWith({"pool.corePoolSize=2"});
    nested.isFreeOf("deadlock", {"timeline.0.steps.1.timeout=1s"});
}

TEST_CASE("deadlock: it is found while other threads go on, and a slow task is none") {
    const Case busy{R"({"until": "1s",
        "pools": {"stuck": {"kind": "single"}, "timer": {"kind": "scheduled", "corePoolSize": 1}},
        "timeline": [
          {"id": "parent", "steps": [{"do": "submit", "id": "child", "duration": "1h"},
                                     {"do": "get", "task": "child"}]},
          {"pool": "timer", "do": "scheduleAtFixedRate", "period": "100ms"}]})"};
    busy.finds("deadlock", {"1 thread can never go on"});
    busy.isHealthyWith({"pools.stuck.kind=cached"});
}

TEST_CASE("deadlock: two resources in opposite orders") {
    const Case crossed{R"({"pool": {"corePoolSize": 2}, "resources": {"a": 1, "b": 1}, "timeline": [
        {"id": "ab", "steps": [{"do": "acquire", "resource": "a"}, {"do": "sleep", "duration": 1},
                               {"do": "acquire", "resource": "b"}]},
        {"id": "ba", "steps": [{"do": "acquire", "resource": "b"}, {"do": "sleep", "duration": 1},
                               {"do": "acquire", "resource": "a"}]}]})"};
    crossed.finds("deadlock", {"a permit of b, held by ba", "a permit of a, held by ab"});
    crossed.isHealthyWith({"resources.a=2"});
}

TEST_CASE("deadlock: callerRuns put a task that waits on the event loop") {
    const Case loop{
        R"({"pools": {"loop": {"kind": "single"}, "work": {"corePoolSize": 1, "queue": "synchronous", "rejection": "callerRuns"}},
        "timeline": [{"pool": "work", "duration": "1s"},
          {"pool": "loop", "steps": [{"do": "execute", "pool": "work", "steps": [{"do": "submit", "pool": "loop", "id": "io"}, {"do": "get", "task": "io"}]}]}]})"};
    loop.advises("deadlock", "callerRuns policy of pool work");
    loop.neverAdvises("pool of their own");
    loop.isFreeOf("deadlock", {"pools.work.rejection=abort"});
    loop.isHealthyWith({"pools.work.queue=linked"});
}

TEST_CASE("rejected-after-shutdown") {
    const Case early{
        R"({"pool": {"corePoolSize": 8}, "timeline": [{"at": "950ms", "do": "shutdown"}],
        "sources": [{"name": "web", "rate": 10, "arrivals": "uniform", "to": "2s", "duration": 20}]})"};
    early.blames("rejected-after-shutdown", "pool");
    early.finds("rejected-after-shutdown", {"shut down at 950 ms", "10 tasks"});
    early.isFreeOf("queue-overflow", {});
    early.isHealthyWith({"timeline.0.at=2s"});
}

TEST_CASE("differs-from-java: a priority queue cannot order futures") {
    const Case futures{R"({"pool": {"corePoolSize": 1, "queue": "priority"},
        "timeline": [{"do": "submit", "count": 2, "duration": "1s"}]})"};
    futures.blames("differs-from-java", "pool");
    futures.finds("differs-from-java", {"ClassCastException"});
    futures.isHealthyWith({"timeline.0.do=execute"});
    futures.isHealthyWith({"timeline.0.count=1"});  // It goes straight to a new worker.
}

TEST_CASE("max-unreachable is only a note in a pool that is mostly idle") {
    const Case spring{
        R"({"pool": {"corePoolSize": 8, "maximumPoolSize": "unlimited", "allowCoreThreadTimeOut": true},
        "sources": [{"rate": 20, "to": "10m", "duration": {"dist": "lognormal", "p50": 40, "p99": 800}}]})"};
    spring.finds("max-unreachable", {"had to queue"});
    spring.hasNoProblemWith({});
    spring.neverAdvises("allowCoreThreadTimeOut");
}

TEST_CASE("waits-on-lost-task") {
    const Case lost{R"({"pool": {"kind": "single"}, "timeline": [
        {"duration": 10}, {"do": "submit", "id": "job"}, {"do": "shutdownNow"},
        {"do": "get", "task": "job"}]})"};
    lost.finds("waits-on-lost-task", {"main waits for ever for job, which shutdownNow drained"});
    lost.isHealthyWith({"timeline.2.do=shutdown"});
}

TEST_CASE("max-unreachable") {
    const Case unbounded{R"({"pool": {"corePoolSize": 2, "maximumPoolSize": 8},
        "timeline": [{"id": "job", "count": 5, "duration": 10}]})"};
    unbounded.finds("max-unreachable", {"3 tasks had to queue", "2 threads", "maximum is 8"});
    unbounded.isHealthyWith({"pool.queue.capacity=1"});
    unbounded.isHealthyWith({"pool.corePoolSize=5"});
    unbounded.isHealthyWith({"pool.maximumPoolSize=2"});
    unbounded.isHealthyWith({"timeline.0.every=10"});
}

TEST_CASE("rejected-while-idle") {
    const Case burst{R"({"machine": {"wakeUpTime": "1ms"},
        "pool": {"corePoolSize": 3, "queue": {"type": "array", "capacity": 1}},
        "timeline": [{"do": "prestartAllCoreThreads"},
                     {"at": 10, "id": "job", "count": 3, "duration": 10}]})"};
    burst.finds("rejected-while-idle", {"2 tasks", "first job#2 at 10 ms", "3 idle workers"});
    burst.isHealthyWith({"pool.queue.capacity=3"});
    burst.isFreeOf("rejected-while-idle", {"machine.wakeUpTime=0", "timeline.1.count=9"});
    burst.advises("rejected-while-idle", "queue.capacity");

    const Case handoff{
        R"({"machine": {"wakeUpTime": "5ms"}, "pool": {"corePoolSize": 2, "queue": "synchronous"},
        "sources": [{"rate": 100, "to": "10s", "duration": 1}]})"};
    handoff.advises("rejected-while-idle", "a queue that holds tasks");
    handoff.neverAdvises("synchronous");
    handoff.hasNoProblemWith({R"(pool.queue={"type": "array", "capacity": 50})"});
}

TEST_CASE("silent-discard") {
    const Case full{R"({"pool": {"corePoolSize": 1, "rejection": "discard",
                                 "queue": {"type": "array", "capacity": 1}},
        "timeline": [{"id": "job", "count": 4, "duration": 10}]})"};
    full.finds("silent-discard", {"dropped 2 tasks (first job#3"});
    full.finds("silent-discard", {"(first job#2"}, {"pool.rejection=discardOldest"});
    full.isFreeOf("silent-discard", {"pool.rejection=abort"});
}

TEST_CASE("periodic-died") {
    const Case timer{R"({"until": "10s", "pool": {"kind": "scheduled", "corePoolSize": 1},
        "timeline": [{"do": "scheduleAtFixedRate", "id": "tick", "period": "1s", "throwsOnRun": 3}]})"};
    timer.finds("periodic-died", {"tick failed at 2 s"});
    timer.isHealthyWith({"timeline.0.throwsOnRun=null"});
}

TEST_CASE("cancelled-in-queue") {
    const Case timeouts{R"({"pool": {"kind": "scheduled", "corePoolSize": 1}, "timeline": [
        {"do": "schedule", "id": "timeout", "delay": "60s"},
        {"at": "1s", "do": "cancel", "task": "timeout"}]})"};
    timeouts.finds("cancelled-in-queue", {"1 cancelled task", "59 s"});
    timeouts.isHealthyWith({"pool.removeOnCancel=true"});
    timeouts.isHealthyWith({"timeline.0.delay=1.1s"});
}

TEST_CASE("stranded") {
    const Case factory{R"({"pool": {"kind": "single"},
        "timeline": [{"do": "failThreadCreation", "value": 2}, {"id": "job"}]})"};
    factory.finds("stranded", {"still holds 1 task", "failed 2 times"});
    factory.isHealthyWith({"timeline.0.value=1"});  // The recheck's second attempt succeeds.
}

TEST_CASE("never-shrinks") {
    // Ten workers, served in turn, each get a task every 0.5 s.
    const Case trickle{R"({"pool": {"kind": "cached", "keepAliveTime": "1s",
                                    "queue": {"type": "synchronous", "fair": true}},
        "timeline": [{"count": 10, "duration": 10}],
        "sources": [{"rate": 20, "arrivals": "uniform", "from": 50, "to": "20s", "duration": 1}]})"};
    trickle.finds("never-shrinks", {"kept 10 threads", "at most 1 busy"});
    trickle.isHealthyWith({"pool.queue.fair=false"});
    trickle.isHealthyWith({trickle.advisedKeepAlive()});
    trickle.hasNoProblemWith({});

    const Case lesson{
        R"({"until": "2s", "pool": {"corePoolSize": 1, "maximumPoolSize": 3, "keepAliveTime": "1s",
                                   "queue": {"type": "synchronous", "fair": true}},
        "timeline": [{"count": 3, "duration": 100}, {"at": 300, "count": 6, "every": 300, "duration": 10}]})"};
    CHECK(play(lesson.json, {lesson.advisedKeepAlive()}).value("threads.final") == 1);

    const Case daily{R"({"until": "60s", "pool": {"kind": "tomcat", "keepAliveTime": "5s"},
        "sources": [{"rate": [["5s", 500], ["10s", 100]], "duration": 100}]})"};
    daily.neverAdvises("queue");
    daily.isHealthyWith({daily.advisedKeepAlive()});
}

TEST_CASE("overload") {
    const Case load{R"({"until": "60s", "pool": {"kind": "fixed", "corePoolSize": 4},
        "sources": [{"name": "web", "rate": 60, "arrivals": "uniform", "duration": 100}]})"};
    load.finds("overload", {"4 threads can finish 40", "had not cleared"});
    load.advises("overload", "Raise corePoolSize");
    load.isHealthyWith({"pool.corePoolSize=6"});
    for (int seed = 1; seed <= 10; ++seed) {  // A queue at 90% swings, but is stable.
        load.isHealthyWith({"sources.web.rate=36", "sources.web.arrivals=poisson",
                            R"(sources.web.duration={"dist": "exponential", "mean": 100})",
                            "seed=" + std::to_string(seed)});
    }
}

TEST_CASE("overload is judged by the stretch in which it happens") {
    const Case spike{R"({"until": "20s", "pool": {"kind": "fixed", "corePoolSize": 4},
        "sources": [{"rate": 100, "arrivals": "uniform", "to": "10s", "duration": 100}]})"};
    const std::vector<std::string> parts{"given 100 tasks a second", "4 threads can finish"};
    spike.finds("overload", parts);
    spike.finds("overload", parts, {"until=3h"});
    spike.finds("overload", parts, {"warmUp=15s"});
    spike.finds(
        "overload", parts,
        {"pool.corePoolSize=16", R"(timeline=[{"at": "2s", "do": "setCorePoolSize", "value": 4},
                                 {"at": "2s", "do": "setMaximumPoolSize", "value": 4}])"});

    const Case slower{R"({"until": "120s", "pool": {"corePoolSize": 4}, "sources": [
        {"rate": 1000, "to": "60s", "duration": 1}, {"rate": 20, "from": "60s", "duration": "1s"}]})"};
    slower.finds("overload", {"4 threads can finish"});

    const Case hog{R"({"until": "60s", "pool": {"corePoolSize": 4}, "resources": {"db": 1},
        "timeline": [{"at": "30s", "steps": [{"do": "acquire", "resource": "db"},
                                             {"do": "sleep", "duration": "1h"}]}],
        "sources": [{"rate": 100, "steps": [{"do": "acquire", "resource": "db"},
                                            {"do": "sleep", "duration": 1}]}]})"};
    hog.finds("overload", {"4 threads could start"});
    hog.blames("resource-saturated", "db");
    hog.isHealthyWith({"timeline=[]"});
}

TEST_CASE("deadlock: a client that will cancel the task ends it, and a later stats call does not") {
    const Case nested{R"({"until": "1s", "pool": {"corePoolSize": 1, "maximumPoolSize": 2,
                                              "queue": {"type": "array", "capacity": 9}},
        "timeline": [{"steps": [{"do": "submit", "id": "child"}, {"do": "get", "task": "child"}]},
                     {"at": "1h", "do": "stats"}]})"};
    nested.finds("deadlock", {"1 thread can never go on"});

    const Case abandoned{R"({"until": "1s", "pool": {"kind": "single"},
        "sources": [{"clients": 1, "timeout": "2s", "cancelOnTimeout": true,
                     "steps": [{"do": "submit", "id": "child"}, {"do": "get", "task": "child"}]}]})"};
    abandoned.isFreeOf("deadlock", {});
    abandoned.finds("deadlock", {"can never go on"}, {"sources.source.cancelOnTimeout=false"});
}

}  // namespace
}  // namespace poolscope::test
