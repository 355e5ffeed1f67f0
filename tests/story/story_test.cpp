#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "sim/output/story/phrases.hpp"
#include "sim/output/story/storyteller.hpp"
#include "tests/story/told.hpp"

namespace poolscope::test {
namespace {

constexpr const char* kSevenTasks = R"({
  "pool": {"corePoolSize": 2, "maximumPoolSize": 4, "keepAliveTime": "1s",
           "queue": {"type": "array", "capacity": 2}},
  "timeline": [{"id": "job", "count": 7, "duration": "100ms"}, {"at": "5s", "do": "shutdown"}]})";

TEST_CASE("each execute is one path, with the values that it tested") {
    const Told story = tell(kSevenTasks);
    story.has("0 ms main execute(job#1): 0 workers, core 2: below core. Start pool-1.");
    story.has("execute(job#3): 2 workers, core 2: not below core. Queue 0 of 2: queue it. 0 ms");
    story.has(
        "execute(job#5): 2 workers, core 2: not below core. Queue 2 of 2: full. "
        "2 workers, max 4: start pool-3.");
    story.has(
        "4 workers, max 4: at the maximum. Reject it, with policy abort. "
        "Throw RejectedExecutionException.");
    story.has("The run ends at 5 s with 7 tasks: 6 completed and 1 rejected.");
}

TEST_CASE("a worker's wait is told only if it has to wait") {
    const Told story = tell(kSevenTasks);
    story.has(
        "Finish job#1 after 100 ms. Take job#3 from the queue (1 left). Run job#3, 100 ms late.");
    story.has("Finish job#5 after 100 ms. 4 workers, core 2: wait up to 1 s for a task.");
}

TEST_CASE("keep-alive exits and shutdown are told") {
    const Told story = tell(kSevenTasks);
    story.has(
        "1.1 s pool-3 The keep-alive time passed with no task. 4 workers, core 2: above core: "
        "exit.");
    story.has("with no task. 2 workers, core 2: wait for a task, with no time limit.");
    story.has("5 s main shutdown(): RUNNING becomes SHUTDOWN. Interrupt pool-1, which is idle.");
    story.has("Shut down, and the queue is empty: exit.");
    story.has("TIDYING becomes TERMINATED.");
}

TEST_CASE("a worker that throws is replaced") {
    tell(
        R"({"pool": {"corePoolSize": 1}, "timeline": [{"id": "bad", "duration": 5, "throws": true}]})")
        .has(
            "Task bad throws after 5 ms. The exception ends this worker. "
            "0 workers, max 1: start pool-2 as a replacement.");
}

TEST_CASE("a call that blocks is left open and taken up again") {
    const Told story = tell(R"({"pools": {"api": {"corePoolSize": 1}, "db": {"corePoolSize": 1}},
      "timeline": [{"do": "submit", "pool": "db", "id": "q", "duration": 30},
                   {"do": "get", "task": "q"}]})");
    story.has("db.submit(q):");
    story.has("0 ms main get(q) ... 30 ms");
    story.has("30 ms main ... get(q): Return.");
}

TEST_CASE("sentences follow the setters") {
    const Told story = tell(R"({"pool": {"corePoolSize": 1, "queue": {"type": "synchronous"}},
      "timeline": [{"do": "setRejection", "value": "discard"}, {"do": "setKeepAliveTime", "value": "2s"},
                   {"do": "setCorePoolSize", "value": 5}, {"id": "a", "count": 2, "duration": 5}]})");
    story.has("setKeepAliveTime(2 s): Now core 1, max 1, keep-alive 2 s.");
    story.has("setCorePoolSize(5): Throw IllegalArgumentException.");
    story.has("Reject it, with policy discard. Drop a#2 without an error.");
    story.has("silent-discard");
}

TEST_CASE("a periodic task is told run by run, until it dies") {
    const Told story = tell(R"({"pool": {"kind": "scheduled", "corePoolSize": 1}, "timeline": [
      {"do": "scheduleAtFixedRate", "id": "tick", "delay": 20, "period": 100, "duration": 10,
       "throwsOnRun": 2}]})");
    story.has("Queue tick for 20 ms. 0 workers, core 1: start pool-1 with no first task.");
    story.has("Finish tick after 10 ms. Queue tick for 120 ms.");
    story.has("Task tick will never run again.");
}

TEST_CASE("permits, timeouts and retries are told") {
    const Told story = tell(R"({"pool": {"corePoolSize": 2}, "resources": {"db": 1},
      "sources": [{"name": "web", "clients": 2, "count": 2, "timeout": 150, "retry": {"attempts": 2},
                   "steps": [{"do": "acquire", "resource": "db"}, {"do": "sleep", "duration": 100}]}]})");
    story.has("Task web#2 waits for db: 1 of 1 connection taken.");
    story.has("The client of web#2 times out, and will try again.");
    story.has("execute(web#2~2)");
}

TEST_CASE("a time range includes both its ends") {
    const Told story = tell(kSevenTasks, {.from = 100 * kMillisecond, .to = 200 * kMillisecond});
    story.has("100 ms pool-1 Finish job#1");
    story.has("200 ms pool-1 Finish job#3");
    story.lacks("execute(");
    story.lacks("shutdown");
    tell(kSevenTasks, {.from = 2 * kSecond, .to = 3 * kSecond}).has("Nothing happens");
}

TEST_CASE("a long story is cut short, and says how to go on") {
    const std::string load = R"({"pool": {"corePoolSize": 1},
      "timeline": [{"id": "a", "count": 2000, "every": "1s", "duration": 1}]})";
    // Three steps for each task: the call, the start and the end. The 1,001st is in a#334.
    const Told cut = tell(load);
    cut.has("execute(a#334)");
    cut.lacks("Run a#334");
    cut.has("Read on with --from 333s");
    cut.has("2,000 completed");
    const Told whole = tell(load, {.limit = 0});
    whole.has("Finish a#2000");
    whole.lacks("cut short");
}

TEST_CASE("control characters in names do not reach the terminal") {
    const std::string scenario = R"({"name": "\u001b[1m", "pools": {"p\u001b": {"corePoolSize": 1}},
      "timeline": [{"id": "a\u001b[2J", "caller": "c\u001b", "count": 2, "duration": 1}]})";
    tell(scenario).lacks("\x1b");
    why(scenario, "a\x1b[2J#2").lacks("\x1b");
}

TEST_CASE("a thread that cuts into an execute splits its path") {
    const sim::Scenario scenario = scenarioOf(R"({"pool": {"corePoolSize": 1},
      "timeline": [{"id": "a", "duration": 1}, {"do": "shutdown"}]})");
    const sim::Call& execute = scenario.timeline[0].call;
    const sim::Call& shutdown = scenario.timeline[1].call;
    sim::TaskRecord task;
    task.call = &execute;
    sim::StringSink sink;
    sim::TextStory writer(scenario, sink);
    sim::Storyteller teller({}, std::nullopt, writer);
    sim::RunView view(scenario);
    teller.watch(view);
    const auto report = [&](const sim::Stamp& stamp, const sim::Event& event) {
        view.followActivities(stamp, event);
        teller.on(stamp, event);
    };
    const sim::Stamp main{0, "main", 0};
    const sim::Stamp other{0, "other", 0};

    report(main, event::CallBegin{&execute, &task});
    report(main, event::CoreTest{&task, 1, 1});
    report(other, event::CallBegin{&shutdown, nullptr});
    report(main, event::Enqueue{&task, 1});
    report(other, event::StateChange{RunState::Running, RunState::Shutdown});
    report(other, event::Return{&shutdown, nullptr, {}, ""});
    report(main, event::Recheck{&task, event::RecheckResult::TakenBack, RunState::Shutdown, 1});
    report(main, event::Return{&execute, &task, {}, "RejectedExecutionException"});
    teller.finish(0);
    writer.finish({play(scenario), std::nullopt, std::nullopt});

    checkContains(
        sink.text(),
        "0 ms  main   execute(a): 1 worker, core 1: not below core. ...\n"
        "0 ms  other  shutdown() ...\n"
        "0 ms  main   ... execute(a): Queue 0, unbounded: queue it. ...\n"
        "0 ms  other  ... shutdown(): RUNNING becomes SHUTDOWN.\n"
        "0 ms  main   ... execute(a): Recheck: SHUTDOWN, 1 worker: too late to accept it. "
        "Throw RejectedExecutionException.\n");
}

TEST_CASE("the clock keeps its microseconds late in a run") {
    CHECK(sim::clockText(0) == "0 ms");
    CHECK(sim::clockText(100 * kMillisecond) == "100 ms");
    CHECK(sim::clockText(1'500) == "0.001 ms");
    CHECK(sim::clockText(10 * kSecond) == "10 s");
    CHECK(sim::clockText(3'600 * kSecond + 417 * kMicrosecond) == "3600.000417 s");
}

}  // namespace
}  // namespace poolscope::test
