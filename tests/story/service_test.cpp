#include <doctest/doctest.h>

#include <string>

#include "tests/story/told.hpp"

namespace poolscope::test {
namespace {

TEST_CASE("a wait for a permit that times out is told, with who held the permit") {
    const std::string scenario = R"({"pool": {"corePoolSize": 2},
      "resources": {"db": {"permits": 1, "timeout": 30}},
      "timeline": [{"id": "q", "count": 2, "steps": [{"do": "use", "resource": "db", "duration": 100}]}]})";
    tell(scenario).has("30 ms pool-2 The wait for db by q#2 times out after 30 ms.");
    const Told answer = why(scenario, "q#2");
    answer.has("q#2 failed at 30 ms.");
    answer.has(
        "It waited 30 ms for a connection of db. What held db from 0 ms to 30 ms: q#1 on pool-1 "
        "since "
        "0 ms");
}

TEST_CASE("a slow dependency is named by its caller, and by the task queued behind that") {
    const std::string scenario = R"({"pool": {"corePoolSize": 1},
      "dependencies": {"pay": {"latency": "5s"}}, "until": 1500,
      "timeline": [{"id": "a", "count": 3, "steps": [{"do": "call", "dependency": "pay", "timeout": "1s"}]}]})";
    tell(scenario).has("Task a#1 calls pay, for at most 1 s.");
    const Told first = why(scenario, "a#1");
    first.has("It waited 1 s for the answer of pay.");
    first.has("At 1 s: The call to pay by a#1 times out after 1 s.");
    why(scenario, "a#2")
        .has("It waited 500 ms for the answer of pay, and was still waiting at the end.");
    why(scenario, "a#3").has("a#2 (waiting for pay) since 1 s");
}

TEST_CASE("a lock is called one, and a leak is named by the task that waits behind it") {
    const std::string scenario =
        R"({"pool": {"corePoolSize": 2}, "until": 50, "resources": {"rates": {"lock": true}},
      "timeline": [{"id": "q", "count": 2, "every": 20,
                    "steps": [{"do": "use", "resource": "rates", "leakRate": 1, "duration": 10}]}]})";
    tell(scenario).has("Task q#2 waits for the lock rates.");
    why(scenario, "q#1").has("At 10 ms: Task q#1 leaks the lock rates, which never comes back.");
    why(scenario, "q#2").has("It waited 30 ms for the lock rates");
    why(scenario, "q#2").has("q#1 leaked, and so taken since 0 ms");
}

TEST_CASE("a call tells what a dependency's capacity cost it, and one that was given up goes on") {
    const std::string scenario =
        R"({"pool": {"corePoolSize": 2}, "dependencies": {"db": {"latency": 10, "capacity": 1}},
      "timeline": [{"id": "a", "steps": [{"do": "call", "dependency": "db"}]},
                   {"id": "b", "steps": [{"do": "call", "dependency": "db", "timeout": 5}]}]})";
    tell(scenario).has("Task a has the answer of db after 20 ms; alone it would have taken 10 ms.");
    tell(scenario).has("Finish a call after 20 ms, though its caller has given up.");
    why(scenario, "a").has("which cost it 10 ms: 10 ms of work took 20 ms.");
}

TEST_CASE("invokeAll tells of its timeout, and of the tasks that it cancels") {
    const std::string scenario =
        R"({"pools": {"web": {"corePoolSize": 1}, "async": {"corePoolSize": 1}},
      "timeline": [{"id": "page", "steps": [{"do": "invokeAll", "pool": "async", "timeout": 150,
                    "tasks": [{"id": "part", "count": 3, "duration": 100}]}]}]})";
    const Told page = why(scenario, "page");
    page.has("It waited 150 ms in its own call of async.invokeAll(3 tasks, 150 ms).");
    page.has("At 150 ms: The wait for page/part#2 by page times out after 50 ms.");
    why(scenario, "page/part#3")
        .has("At 150 ms, web-1 cancelled it, in async.invokeAll(3 tasks, 150 ms).");
}

TEST_CASE("a request waits outside a connector, or is refused by it") {
    const std::string scenario =
        R"({"pool": {"kind": "tomcat", "maxConnections": 1, "acceptCount": 1},
      "sources": [{"name": "web", "rate": 100, "arrivals": "uniform", "count": 3, "duration": 100}]})";
    why(scenario, "web#2").has("It waited 90 ms for a connection to pool.");
    const Told refused = why(scenario, "web#3");
    refused.has("web#3 was rejected");
    refused.has("The pool refused it at 20 ms.");
}

TEST_CASE("a virtual thread that has no carrier is told who pinned it") {
    const Told answer = why(R"({"pool": {"kind": "virtual", "parallelism": 1},
      "timeline": [{"id": "v", "count": 2, "steps": [{"do": "sleep", "duration": 100, "pinned": true}]}]})",
                            "v#2");
    answer.has(
        "It waited 100 ms for a carrier. What held the carriers from 0 ms to 100 ms: v#1 pinned "
        "from 0 ms to 100 ms");
    answer.lacks("core");
}

TEST_CASE("a task that joins in a ForkJoinPool runs its child within that call") {
    const Told answer = why(R"({"pool": {"kind": "forkJoin", "parallelism": 1}, "timeline": [
      {"id": "parent", "steps": [{"do": "submit", "id": "child", "duration": 10}, {"do": "get", "task": "child"}]}]})",
                            "parent");
    answer.has("parent completed at 10 ms.");
    answer.has("It waited 10 ms in its own call of get(parent/child).");
    answer.lacks("core");
}

TEST_CASE("a managed wait that finds no spare is named as the cause of the failure") {
    why(R"({"pool": {"kind": "forkJoin", "parallelism": 1, "maximumSpares": 0}, "timeline": [
      {"id": "read", "count": 2, "do": "submit", "steps": [{"do": "sleep", "duration": 10, "managed": true}]}]})",
        "read#1")
        .has("on pool-1. At 0 ms: ");
}

}  // namespace
}  // namespace poolscope::test
