/// Random trees of tasks on the two kinds, under many interleavings.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <random>
#include <string>

#include "sim/study/explore/explore.hpp"
#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

/// A scenario with few distinct times, so that nearly everything is a race. Unless it is
/// `disturbed`, nothing in it can keep a task from completing, and it expects that all do.
class RandomTrees {
public:
    RandomTrees(std::uint32_t seed, bool forkJoin, bool disturbed)
        : dice_(seed), forkJoin_(forkJoin), disturbed_(disturbed) {}

    std::string json() {
        const std::string spec = pool();
        std::string timeline;
        int tasks = 0;
        for (int root = 0, roots = 1 + below(3); root < roots; ++root) {
            timeline += fmt::format(R"({{"at": {}, "caller": "c{}", "do": "submit", "id": "r{}", )",
                                    20 * below(3), below(2), root);
            timeline += body(2, tasks) + "}, ";
        }
        timeline += disturbed_ ? disturbances() : R"({"at": 40, "caller": "c0", "do": "stats"})";
        const std::string expect =
            disturbed_ ? "" : fmt::format(R"("tasks.completed": {}, "threads.final": 0)", tasks);
        return fmt::format(
            R"({{"pool": {}, "resources": {{"db": 1}}, "machine": {{{}}}, "timeline": [{}],
                 "expect": {{{}}}}})",
            spec, disturbed_ && below(5) == 0 ? R"("maxThreads": 2)" : "", timeline, expect);
    }

private:
    int below(std::uint32_t bound) { return static_cast<int>(dice_() % bound); }

    std::string pool() {
        const int parallelism = 1 + below(3);
        const int limit = below(4);
        if (!forkJoin_) {
            return fmt::format(
                R"({{"kind": "virtual", "parallelism": {}, "concurrencyLimit": {}}})", parallelism,
                disturbed_ && limit > 0 ? limit : 1000);
        }
        // A keep-alive this short retires workers between the calls.
        return fmt::format(R"({{"kind": "forkJoin", "parallelism": {}, "maximumSpares": {},
                                "asyncMode": {}, "keepAliveTime": {}}})",
                           parallelism, disturbed_ ? limit : 256, below(2) == 0,
                           disturbed_ ? 20 : 1000);
    }

    /// A pinned wait for something that needs a carrier can deadlock.
    const char* manner(bool needsOthers) {
        if (below(2) == 0) return "";
        if (forkJoin_) return R"(, "managed": true)";
        return disturbed_ || !needsOthers ? R"(, "pinned": true)" : "";
    }

    std::string pause() {
        const int kind = below(3);
        const int length = 20 * below(2);
        if (kind == 0) return fmt::format(R"({{"do": "compute", "duration": {}}})", length);
        if (kind == 1)
            return fmt::format(R"({{"do": "sleep", "duration": {}{}}})", length, manner(false));
        return fmt::format(R"({{"do": "use", "resource": "db", "duration": {}{}}})", length,
                           manner(true));
    }

    std::string body(int depth, int& tasks) {
        ++tasks;
        std::string steps = pause();
        const int children = depth == 0 ? 0 : below(3);
        for (int child = 0; child < children; ++child)
            steps += fmt::format(R"(, {{"do": "submit", "id": "k{}", {}}})", child,
                                 body(depth - 1, tasks));
        if (below(2) == 0) steps += ", " + pause();
        for (int child = 0; child < children; ++child) {
            const char* const timeout = disturbed_ && below(4) == 0 ? R"(, "timeout": 20)" : "";
            if (below(4) > 0)
                steps += fmt::format(R"(, {{"do": "get", "task": "k{}"{}{}}})", child, timeout,
                                     manner(true));
        }
        return fmt::format(R"("steps": [{}]{})", steps,
                           disturbed_ && below(6) == 0 ? R"(, "throws": true)" : "");
    }

    std::string disturbances() {
        constexpr std::array kCalls{R"("shutdown")", R"("shutdownNow")", R"("close")",
                                    R"("cancel", "task": "r0", "interrupt": true)",
                                    R"("execute", "duration": 20)"};
        std::string calls;
        for (const char* caller : {"x", "y"}) {
            const int at = 20 * below(4);
            calls +=
                fmt::format(R"({}{{"at": {}, "caller": "{}", "do": {}}})",
                            calls.empty() ? "" : ", ", at, caller, kCalls[below(kCalls.size())]);
        }
        return calls;
    }

    std::mt19937 dice_;
    bool forkJoin_;
    bool disturbed_;
};

/// POOLSCOPE_RACES sets the number of scenarios, for a longer run.
void exploreTrees(bool forkJoin) {
    const char* const wanted = std::getenv("POOLSCOPE_RACES");  // NOLINT(concurrency-mt-unsafe)
    const auto scenarios = static_cast<std::uint32_t>(wanted == nullptr ? 120 : std::stoul(wanted));
    constexpr int kSchedules = 20;
    std::int64_t schedules = 0;
    for (std::uint32_t seed = 0; seed < scenarios; ++seed) {
        const std::string json = RandomTrees(seed, forkJoin, seed % 3 > 0).json();
        CAPTURE(json);
        const sim::Exploration exploration =
            explore(scenarioOf(json),
                    {.schedules = kSchedules,
                     .strategy = seed % 2 == 0 ? sim::Strategy::Random : sim::Strategy::Priority,
                     .simplify = false});
        schedules += exploration.schedules();
        for (const sim::Failure& failure : exploration.failures) {
            FAIL_CHECK(failure.token, ": ",
                       (failure.expectation ? std::string("an expectation fails")
                                            : failure.result.violations.front()));
        }
    }
    CHECK(schedules == kSchedules * scenarios);
}

TEST_CASE("no interleaving loses or repeats a ForkJoinPool's task") { exploreTrees(true); }
TEST_CASE("no interleaving loses or repeats a virtual thread's task") { exploreTrees(false); }

}  // namespace
}  // namespace poolscope::test
