#include "sim/engine/scheduler.hpp"

#include <doctest/doctest.h>

#include <map>
#include <stdexcept>
#include <string>

#include "sim/support/errors.hpp"
#include "sim/workload/random.hpp"

namespace poolscope::sim {
namespace {

/// A scheduler, and a log of who ran when.
struct Logged {
    explicit Logged(const SchedulerSettings& settings = {}) : scheduler(settings) {}

    void note() { log += scheduler.self().name() + '@' + std::to_string(scheduler.now()) + ' '; }

    SimThread& thread(const std::string& name, const std::function<void()>& wait) {
        return scheduler.spawn(name, [this, wait] {
            wait();
            note();
        });
    }

    SimThread& sleeper(const std::string& name, Nanos until) {
        return thread(name, [this, until] { scheduler.wait(Waiting::Asleep, until); });
    }

    Scheduler scheduler;
    std::string log;
};

TEST_CASE("timers go by time, and then in the order in which they were set") {
    Logged run;
    run.sleeper("c", 20);
    run.sleeper("a", 10);
    run.sleeper("d", 20);
    run.sleeper("b", 10);
    run.scheduler.run();
    CHECK(run.log == "a@10 b@10 c@20 d@20 ");
    CHECK(run.scheduler.isQuiet());
}

TEST_CASE("a woken thread runs before the next timer, and a turn after all else") {
    Logged run;
    run.thread("second turn", [&] { run.scheduler.awaitTurn(10, 2); });
    run.thread("first turn", [&] { run.scheduler.awaitTurn(10, 1); });
    SimThread& parked = run.thread("parked", [&] { run.scheduler.parkUntil(kForever); });
    run.thread("waker", [&] {
        run.scheduler.wait(Waiting::Asleep, 10);
        run.scheduler.unpark(parked);
    });
    run.sleeper("timer", 10);
    run.scheduler.run();
    CHECK(run.log == "waker@10 parked@10 timer@10 first turn@10 second turn@10 ");
}

TEST_CASE("an interrupt ends a sleep after the wake-up time, and no uninterruptible wait") {
    Logged run({.wakeUpTime = 3});
    SimThread& asleep = run.sleeper("asleep", 100);
    SimThread& deaf =
        run.thread("deaf", [&] { run.scheduler.wait(Waiting::Uninterruptible, 100); });
    run.thread("interrupter", [&] {
        run.scheduler.interrupt(asleep);
        run.scheduler.interrupt(deaf);
    });
    run.scheduler.run();
    CHECK(run.log == "interrupter@0 asleep@3 deaf@100 ");
}

TEST_CASE("a run takes in the events at `until`, and no later ones") {
    Logged run;
    run.sleeper("at", 10);
    run.sleeper("after", 11);
    run.scheduler.run(10);
    CHECK(run.log == "at@10 ");
    CHECK_FALSE(run.scheduler.isQuiet());
}

TEST_CASE("what a thread throws ends the run") {
    Logged run;
    run.sleeper("never", 10);
    run.thread("thrower", [] { throw std::logic_error("stop"); });
    CHECK_THROWS_AS(run.scheduler.run(), std::logic_error);
    CHECK(run.log.empty());
}

TEST_CASE("the clock and the events at one instant have limits") {
    Logged late;
    late.sleeper("late", limits::kTime + 1);
    CHECK_THROWS_AS(late.scheduler.run(), LimitError);

    Logged stuck;
    stuck.thread("spinner", [&] {
        for (std::int64_t event = 0; event <= limits::kEventsAtOneInstant; ++event)
            stuck.scheduler.countEvent();
    });
    CHECK_THROWS_AS(stuck.scheduler.run(), LimitError);
}

TEST_CASE("the timer tree agrees with a sorted map") {
    constexpr std::uint32_t kSlots = 50;
    TimerTree timers;
    std::uint32_t slots = 0;
    std::multimap<Nanos, std::uint32_t> expected;
    Random random(1);
    for (std::uint32_t step = 0; step < 20'000; ++step) {
        for (; slots <= step / 100 && slots < kSlots; ++slots) timers.addSlot();
        const auto slot = static_cast<std::uint32_t>(random.next() % slots);
        timers.cancel(slot);
        std::erase_if(expected, [slot](const auto& timer) { return timer.second == slot; });
        if (random.next() % 4 != 0) {
            const Nanos at =
                expected.emplace(static_cast<Nanos>(random.next() % 300 << step / 400), slot)
                    ->first;
            if (slot % 8 == 3) {
                timers.setMovable(slot, at);
            } else {
                timers.set(slot, at);
            }
        }
        REQUIRE(timers.first().time == (expected.empty() ? kForever : expected.begin()->first));
        if (!expected.empty()) REQUIRE_FALSE(timers.areAllAfter(expected.begin()->first));
        if (expected.empty() || random.next() % 4 != 0) continue;
        const TimerTree::Slot first = timers.first().slot;
        REQUIRE(first == expected.extract(expected.begin()).mapped());
        timers.removeFirst(first);
    }
}

}  // namespace
}  // namespace poolscope::sim
