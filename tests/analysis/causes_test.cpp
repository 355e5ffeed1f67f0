// Services under load: the first finding is the root cause, and following its hint makes it go.
// Each size comes from Little's law: a rate times a time is the number in use.

#include <doctest/doctest.h>

#include <cmath>

#include "sim/support/text.hpp"
#include "tests/analysis/finding_case.hpp"

namespace poolscope::test {
namespace {

TEST_CASE("resource-saturated: more threads change nothing") {
    const Case service{
        R"({"pool": {"corePoolSize": 20}, "resources": {"db": 1}, "sources": [{"rate": 20, "to": "60s",
        "steps": [{"do": "acquire", "resource": "db"}, {"do": "sleep", "duration": "100ms"}]}]})"};
    service.blames("resource-saturated", "db");
    service.blames("resource-saturated", "db", {"pool.corePoolSize=200"});
    service.blames("resource-saturated", "db", {"pool.corePoolSize=2"});
    service.neverAdvises("corePoolSize");
    service.isHealthyWith({"resources.db=5"});
    service.blames("overload", "pool", {"resources.db=5", "pool.corePoolSize=1"});
}

TEST_CASE("resource-saturated: a permit is held across a call, or two are needed") {
    const Case held{
        R"({"until": "30s", "pool": {"kind": "tomcat"}, "resources": {"db": {"permits": 10, "timeout": "2s"}},
        "dependencies": {"pay": {"latency": 120}}, "sources": [{"name": "web", "rate": 100, "steps": [
          {"do": "use", "resource": "db", "steps": [{"do": "sleep", "duration": 5},
                                                    {"do": "call", "dependency": "pay"}]}]}]})"};
    held.blames("resource-saturated", "db");
    held.advises("resource-saturated", "while they call pay");
    held.isHealthyWith(
        {R"(sources.web.steps=[{"do": "use", "resource": "db", "duration": 5}, {"do": "call", "dependency": "pay"}])"});

    const Case two{
        R"({"until": "30s", "pool": {"kind": "tomcat"}, "resources": {"db": {"permits": 10, "timeout": "2s"}},
        "sources": [{"name": "web", "rate": 200, "steps": [{"do": "use", "resource": "db", "steps": [
          {"do": "sleep", "duration": 20}, {"do": "use", "resource": "db", "duration": 10}]}]}]})"};
    two.advises("resource-saturated", "second connection");
    two.isHealthyWith({R"(sources.web.steps=[{"do": "use", "resource": "db", "duration": 30}])"});
}

TEST_CASE("a hint never asks for what cannot work, and a wait has one mean") {
    const Case host{
        R"({"until": "30s", "pool": {"kind": "cached"}, "machine": {"maxThreads": 300}, "resources": {"route": 2},
        "dependencies": {"api": {"latency": 100}}, "sources": [{"rate": 50, "steps": [
          {"do": "use", "resource": "route", "steps": [{"do": "call", "dependency": "api"}]}]}]})"};
    host.blames("resource-saturated", "route");
    host.neverAdvises("corePoolSize");
    host.neverAdvises("Release it first");
    const double mean = play(host.json).value("resources.route.wait.mean").value();
    host.finds("resource-saturated",
               {sim::timeText(std::llround(mean * kMillisecond)) + " to get"});
    host.isHealthyWith({"resources.route=12"});
}

TEST_CASE("calls that are not slow take no blame for the rejections behind them") {
    const Case mail{
        R"({"until": "30s", "pools": {"http": {"corePoolSize": 20}, "mail": {"corePoolSize": 1, "queue": {"capacity": 10}}},
        "dependencies": {"api": {"latency": {"dist": "exponential", "mean": 150}}},
        "sources": [{"rate": 20, "retry": {"attempts": 3}, "steps": [{"do": "call", "dependency": "api"},
                     {"do": "execute", "pool": "mail", "duration": 100}]}],
        "expect": {"requests.latency.p99": "<= 900ms"}})"};
    mail.blames("overload", "mail");
    mail.hasNoProblemWith({"pools.mail.corePoolSize=5"});
}

TEST_CASE("lock-contended, permit-leak, dependency-saturated and outlasts-timeout") {
    const Case service{
        R"({"until": "20s", "pool": {"kind": "tomcat"}, "resources": {"r": 20}, "dependencies": {"sql": {"latency": 40}},
        "sources": [{"name": "s", "rate": 40, "steps": [
          {"do": "use", "resource": "r", "steps": [{"do": "call", "dependency": "sql"}]}]}]})"};
    service.isHealthyWith({});
    service.blames("lock-contended", "r", {R"(resources.r={"lock": true})"});
    service.blames("dependency-saturated", "sql", {"dependencies.sql.capacity=1"});
    service.blames("outlasts-timeout", "s", {"sources.s.timeout=30"});
    service.blames("permit-leak", "r", {"sources.s.steps.0.leakRate=10%"});
    service.isFreeOf("deadlock", {"sources.s.steps.0.leakRate=10%"});
}

TEST_CASE("the inner of two resources is blamed, though more threads wait for the outer") {
    const Case nested{
        R"({"until": "20s", "pool": {"kind": "tomcat"}, "resources": {"outer": 10, "inner": 1},
        "sources": [{"rate": 100, "steps": [{"do": "use", "resource": "outer", "steps": [{"do": "use", "resource": "inner", "duration": 15}]}]}]})"};
    nested.blames("resource-saturated", "inner");
    nested.isHealthyWith({"resources.inner=4"});
}

TEST_CASE("cpu-saturated, and the thread-explosion that follows") {
    const Case service{R"({"until": "15s", "pool": {"kind": "cached"}, "machine": {"cpus": 4},
        "sources": [{"rate": 250, "steps": [{"do": "compute", "duration": "20ms"}]}]})"};
    service.blames("cpu-saturated", "machine");
    service.finds("thread-explosion", {"still growing"});
    service.isHealthyWith({"machine.cpus=8"});
    // With a thread for each CPU none is held back, but the CPUs are the limit all the same.
    const Case::Settings bounded{R"(pool={"corePoolSize": 4})"};
    service.isFreeOf("thread-explosion", bounded);
    service.blames("cpu-saturated", "machine", bounded);
}

TEST_CASE("held-by-long-tasks") {
    const Case one{
        R"({"until": "1m", "pool": {"corePoolSize": 1}, "timeline": [{"id": "export", "duration": "1d"}],
        "sources": [{"rate": 10, "duration": "10ms"}]})"};
    one.blames("held-by-long-tasks", "pool");
    one.finds("held-by-long-tasks", {"export"});
    one.isHealthyWith({"pool.corePoolSize=2"});

    // Three in a thousand take 30 s, and so 9 of the 12 threads that the load needs.
    const Case rare{R"({"until": "150s", "pool": {"corePoolSize": 10}, "sources": [{"rate": 100,
        "duration": {"dist": "choice", "values": ["30ms", "30s"], "weights": [997, 3]}}]})"};
    rare.blames("held-by-long-tasks", "pool");
    rare.isHealthyWith({"pool.corePoolSize=30"});
}

TEST_CASE("starved-by-own-pool") {
    const Case nested{R"({"pools": {"main": {"corePoolSize": 1}, "other": {"corePoolSize": 1}},
        "timeline": [{"steps": [{"do": "submit", "id": "c"}, {"do": "get", "task": "c", "timeout": "5m"}]}]})"};
    nested.blames("starved-by-own-pool", "main");
    nested.isHealthyWith({"timeline.0.steps.0.pool=other"});
}

TEST_CASE("retry-storm is the root only if the load alone would be borne") {
    const Case storm{
        R"({"until": "60s", "pool": {"corePoolSize": 10}, "timeline": [{"at": "5s", "count": 10, "duration": "3s"}],
        "sources": [{"name": "web", "rate": 70, "arrivals": "uniform", "duration": 100, "timeout": "1s", "retry": {"attempts": 3}}], "warmUp": "20s"})"};
    storm.blames("retry-storm", "web");
    storm.finds("retry-storm", {"keep 7 of the 10 threads"});
    storm.neverAdvises("corePoolSize");
    storm.hasNoProblemWith({"sources.web.retry.attempts=1"});
    storm.blames("overload", "pool", {"sources.web.rate=120"});
}

TEST_CASE("scheduled-late names the job, or the task's own runs") {
    const Case timer{
        R"({"until": "2m", "pool": {"kind": "scheduled", "corePoolSize": 1}, "timeline": [
        {"do": "scheduleAtFixedRate", "id": "heartbeat", "period": "2s", "duration": 1},
        {"do": "schedule", "id": "export", "delay": "11s", "duration": "1m"}]})"};
    timer.blames("scheduled-late", "pool");
    timer.finds("scheduled-late", {"heartbeat was up to 59 s late", "export"});
    timer.finds("scheduled-late", {"heartbeat was up to 18 s late", "export"}, {"until=30s"});
    timer.isHealthyWith({"pool.corePoolSize=2"});

    const Case overrun{R"({"until": "1m", "pool": {"kind": "scheduled", "corePoolSize": 4},
        "timeline": [{"do": "scheduleAtFixedRate", "period": "2s", "duration": "3s"}]})"};
    overrun.advises("scheduled-late", "scheduleWithFixedDelay");
    overrun.isHealthyWith({"timeline.0.do=scheduleWithFixedDelay"});
}

TEST_CASE("queue-overflow is for bursts, and a lasting excess is an overload") {
    const Case bursts{
        R"({"until": "20s", "pool": {"corePoolSize": 10, "queue": {"type": "array", "capacity": 5}},
        "timeline": [{"at": "5s", "count": 30, "duration": 20}], "sources": [{"name": "web", "rate": 50, "duration": 20}]})"};
    bursts.blames("queue-overflow", "pool");
    bursts.advises("queue-overflow", "queue.capacity");
    bursts.isHealthyWith({"pool.queue.capacity=40"});
    bursts.blames("overload", "pool", {"sources.web.rate=700"});
}

TEST_CASE("slow-dependency comes before the pool and the resource that it fills") {
    const Case outage{R"({"until": "40s", "pool": {"corePoolSize": 50}, "resources": {"db": 20},
        "dependencies": {"pay": {"latency": 20, "outages": [{"from": "10s", "to": "20s", "latency": "5s"}]}},
        "sources": [{"name": "web", "rate": 100, "steps": [{"do": "use", "resource": "db", "steps": [{"do": "call", "dependency": "pay"}]}]}]})"};
    outage.blames("slow-dependency", "pay");
    outage.advises("slow-dependency", "Give the calls a timeout");
    outage.neverAdvises("permits");
    outage.hasNoProblemWith(
        {"sources.web.steps.0.steps.0.timeout=50ms", "sources.web.steps.0.steps.0.catch=true"});
    outage.blames("slow-dependency", "pay", {"sources.web.steps.0.steps.0.timeout=50ms"});
}

TEST_CASE("a chain of waits is followed to the pool at its end") {
    const Case fanOut{
        R"({"until": "30s", "pools": {"http": {"corePoolSize": 30}, "async": {"corePoolSize": 8}},
        "sources": [{"rate": 100, "steps": [{"do": "invokeAll", "pool": "async", "tasks": [{"id": "part", "count": 4, "duration": 25}]}]}]})"};
    fanOut.blames("overload", "async");
    fanOut.isHealthyWith({"pools.async.corePoolSize=24"});
    fanOut.blames("overload", "http", {"pools.async.corePoolSize=24", "pools.http.corePoolSize=2"});
}

TEST_CASE("connection-limit is the root only if threads were to spare") {
    const Case connector{
        R"({"until": "20s", "pool": {"kind": "tomcat", "maxConnections": 20, "acceptCount": 100},
        "sources": [{"rate": 300, "duration": 100}]})"};
    connector.blames("connection-limit", "pool");
    connector.neverAdvises("maximumPoolSize");
    connector.isHealthyWith({"pool.maxConnections=100"});
    connector.blames("overload", "pool", {"pool.maxConnections=100", "pool.maximumPoolSize=20"});
}

TEST_CASE("pinned, and what else virtual threads can lack") {
    const Case pinned{
        R"({"until": "10s", "pool": {"kind": "virtual"}, "machine": {"cpus": 4}, "resources": {"db": 2},
        "sources": [{"name": "web", "rate": 100, "steps": [{"do": "sleep", "duration": 50, "pinned": true}]}]})"};
    pinned.blames("pinned", "pool");
    pinned.isHealthyWith({"sources.web.steps.0.pinned=false"});
    pinned.hasNoProblemWith({"sources.web.rate=10"});
    pinned.blames("cpu-saturated", "machine",
                  {R"(sources.web.steps=[{"do": "compute", "duration": 50}])"});
    pinned.blames("resource-saturated", "db",
                  {R"(sources.web.steps=[{"do": "use", "resource": "db", "duration": 50}])"});
}

TEST_CASE("blocking in a ForkJoinPool is an overload") {
    const Case blocking{
        R"({"until": "10s", "pool": {"kind": "forkJoin", "parallelism": 3}, "sources": [{"rate": 100, "duration": 50}]})"};
    blocking.blames("overload", "pool");
    blocking.advises("overload", "Raise parallelism");
    blocking.isHealthyWith({"pool.parallelism=10"});
    blocking.advises("overload", "managed");
    blocking.hasNoProblemWith({"sources.source.managed=true"});
    blocking.blames("thread-explosion", "pool",
                    {"sources.source.managed=true", "pool.maximumSpares=2"});
}

TEST_CASE(
    "pinned waiters that keep a lock's holder from a carrier are the cause, and not the lock") {
    const Case stuck{
        R"({"until": "5s", "pool": {"kind": "virtual", "parallelism": 2}, "resources": {"lock": 1},
        "sources": [{"rate": 200, "steps": [{"do": "acquire", "resource": "lock", "pinned": true}, {"do": "sleep", "duration": 2}]}]})"};
    stuck.blames("deadlock", "pool");
    stuck.finds("pinned", {"every carrier stayed pinned"});
    stuck.neverAdvises("more permits");
    stuck.isHealthyWith({"sources.source.steps.0.pinned=false"});
}

TEST_CASE("a stable queue is a problem if it misses the scenario's bound") {
    // M/M/4 at 90%: a task waits twice as long as it runs, and 1% take over 1.2 s in all.
    const Case near{
        R"({"until": "5m", "pool": {"corePoolSize": 4}, "expect": {"latency.p99": "<= 600ms"},
        "sources": [{"rate": 36, "duration": {"dist": "exponential", "mean": 100}}]})"};
    near.blames("overload", "pool");
    near.isHealthyWith({"pool.corePoolSize=7"});
    near.isHealthyWith({R"(expect={"latency.p99": "<= 5s"})"});
}

TEST_CASE("a closed loop cannot fall behind, but its clients can queue") {
    const Case closed{R"({"until": "30s", "pool": {"corePoolSize": 10}, "resources": {"db": 40},
        "sources": [{"clients": 200, "thinkTime": {"dist": "exponential", "mean": "1s"}, "steps": [{"do": "use", "resource": "db", "duration": 100}]}]})"};
    closed.blames("overload", "pool");
    closed.blames("resource-saturated", "db", {"resources.db=5"});
    closed.isHealthyWith({"pool.corePoolSize=40"});
}

TEST_CASE("a spike that stays within the bound is no problem") {
    const Case spike{
        R"({"until": "30s", "pool": {"corePoolSize": 20}, "expect": {"latency.p99": "<= 1s"},
        "sources": [{"rate": [["10s", 100], ["10s", 300], ["11s", 300], ["11s", 100]], "arrivals": "uniform", "duration": 100}]})"};
    spike.hasNoProblemWith({});
    spike.blames("overload", "pool", {R"(expect={"latency.p99": "<= 200ms"})"});
}

}  // namespace
}  // namespace poolscope::test
