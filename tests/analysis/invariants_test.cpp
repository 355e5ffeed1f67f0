// The checker is fed events that no correct pool would report.

#include "sim/analysis/invariants.hpp"

#include <doctest/doctest.h>

#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

using namespace event;
using sim::Fate;

struct Forgery {
    sim::Scenario scenario = scenarioOf(R"({"timeline": [{"id": "job"}],
        "resources": {"l": {"lock": true}}, "dependencies": {"db": {"latency": 1, "capacity": 1}},
        "pool": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 1}}})");
    sim::TaskRecord first{.call = &scenario.timeline[0].call, .serial = 0, .number = 1};
    sim::TaskRecord second{.call = &scenario.timeline[0].call, .serial = 1, .number = 2};
    WorkerAdded added{"pool-1", nullptr, WorkerReason::Core, 0, 1};
    TaskDue due{&first};
    TaskStart start{&first};
    TaskEnd end{&first, Fate::Completed};
    Settle done{&first, Fate::Completed};
    StateChange shutdown{RunState::Running, RunState::Shutdown};

    [[nodiscard]] std::string verdictOn(const std::vector<sim::Event>& events) const {
        sim::InvariantChecker checker(scenario);
        for (const sim::Event& event : events) checker.on({0, "pool-1", 0}, event);
        std::string text;
        for (const std::string& violation : checker.conclude(true)) text += violation + '\n';
        return text;
    }
};

TEST_CASE_FIXTURE(Forgery, "a task's ordinary life breaks no invariant") {
    CHECK(verdictOn({due, added, start, end, done}).empty());
}

TEST_CASE_FIXTURE(Forgery, "each task is accounted for once, and starts at most once") {
    checkContains(verdictOn({due}), "1 task went unaccounted for");
    checkContains(verdictOn({due, start, end, done, done}), "job#1 was accounted for twice");
    checkContains(verdictOn({due, start, end, start}), "job#1 started twice");
    checkContains(verdictOn({due, done}), "counts as completed though it never started");
    checkContains(verdictOn({due, start, end, Settle{&first, Fate::Rejected}}),
                  "counts as rejected though it started");
    checkContains(verdictOn({due, TaskDue{&second}, start, TaskStart{&second}}),
                  "runs two tasks at once");
}

TEST_CASE_FIXTURE(Forgery, "the bounds on workers and queue hold") {
    checkContains(verdictOn({added, added}), "above the maximum of 1");
    checkContains(verdictOn({due, TaskDue{&second}, Enqueue{&first, 1}, Enqueue{&second, 2}}),
                  "above its capacity");
}

TEST_CASE_FIXTURE(Forgery, "permits and the holds of a lock add up") {
    const auto lock = [&](PermitAction action) { return Permit{&first, 0, action}; };
    const Permit take = lock(PermitAction::Acquires);
    const Permit again = lock(PermitAction::Reenters);
    const Permit release = lock(PermitAction::Releases);
    CHECK(verdictOn({due, start, take, again, lock(PermitAction::Exits), release, end, done})
              .empty());
    checkContains(verdictOn({due, take, take}), "l has more than its 1 permit out");
    checkContains(verdictOn({due, again}), "used the lock l, which it does not hold");
    checkContains(verdictOn({due, take, again, release}), "miscounts its holds");
    checkContains(verdictOn({due, release}), "gave up a permit that it did not hold");
    checkContains(verdictOn({due, start, take, end}), "neither released nor leaked");
}

TEST_CASE_FIXTURE(Forgery, "a dependency serves each call once, and no faster than alone") {
    const Wait call{&first, WaitReason::Dependency, nullptr, 0, kForever, 1};
    checkContains(verdictOn({WaitBegin{call}}), "db never finishes a call");
    checkContains(verdictOn({WaitBegin{call}, WaitEnd{call}}), "before it had served it");
    checkContains(verdictOn({WaitBegin{call}, Served{0, 1, 0, false}}),
                  "faster than it would alone");
    checkContains(verdictOn({Served{0, 1, -1, false}}), "a call that nobody made");
}

TEST_CASE_FIXTURE(Forgery, "the run state moves by legal steps") {
    checkContains(verdictOn({StateChange{RunState::Running, RunState::Tidying}}),
                  "from RUNNING to TIDYING");
    checkContains(verdictOn({shutdown, StateChange{RunState::Shutdown, RunState::Running}}),
                  "from SHUTDOWN to RUNNING");
    checkContains(verdictOn({added, shutdown, StateChange{RunState::Shutdown, RunState::Tidying}}),
                  "ended with 1 live worker");
    checkContains(verdictOn({shutdown, due, CallBegin{first.call, &first}, start}),
                  "came after the shutdown");
}

TEST_CASE_FIXTURE(Forgery, "a busy worker is interrupted only by shutdownNow or cancel") {
    checkContains(verdictOn({due, start, Interrupt{"pool-1", InterruptCause::Shutdown}}),
                  "interrupted as idle");
    CHECK(verdictOn({due, start, Interrupt{"pool-1", InterruptCause::Stop}, end, done}).empty());
}

TEST_CASE_FIXTURE(Forgery,
                  "no task is stranded and a pool ends, unless a thread could not be made") {
    const Settle left{&first, Fate::Unfinished};
    const WorkerRefused noThread{nullptr, WorkerReason::Rescue, WorkerRefusal::NoThread, 0, 1};
    checkContains(verdictOn({due, Enqueue{&first, 1}, left}), "is stranded");
    checkContains(verdictOn({added, shutdown}), "never terminates");
    // The failure excuses only what was queued at the time.
    checkContains(verdictOn({due, noThread, Enqueue{&first, 1}, left}), "is stranded");
    checkContains(verdictOn({noThread, added, shutdown}), "never terminates");
    CHECK(verdictOn({due, Enqueue{&first, 1}, noThread, left}).empty());
}

}  // namespace
}  // namespace poolscope::test
