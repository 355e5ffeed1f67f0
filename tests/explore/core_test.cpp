// The core under many interleavings of random scenarios. These schedules must also take every
// branch of the core (every_branch.sh), and tests/mutants shows that they find planted bugs.

#include <doctest/doctest.h>

#include <cstdlib>

#include "sim/output/trace/trace_writer.hpp"
#include "sim/study/explore/explore.hpp"
#include "tests/explore/random_scenario.hpp"
#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

using namespace sim;

std::string traceOf(const Scenario& scenario, Chooser* chooser) {
    StringSink sink;
    TraceWriter writer(scenario, sink);
    simulate(scenario, {.listeners = {&writer}, .chooser = chooser});
    return sink.text();
}

TEST_CASE("a schedule with no detour is the ordinary run, byte for byte") {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        const std::string json = seed < 200 ? randomRace(seed) : randomServiceRace(seed);
        CAPTURE(json);
        const Scenario scenario = scenarioOf(json);
        ScheduleChooser none({});
        CHECK(traceOf(scenario, &none) == traceOf(scenario, nullptr));
    }
}

// An ordinary run makes these calls on a borrowed stack, and an explored one on the caller's.
TEST_CASE("that holds with sources too") {
    for (const char* policy : {"abort", "discardOldest", "callerRuns"}) {
        const Scenario scenario = scenarioOf(R"({"until": "1s",
            "pool": {"corePoolSize": 1, "maximumPoolSize": 3, "keepAliveTime": 10,
                     "queue": {"type": "array", "capacity": 2}},
            "sources": [
              {"rate": 200, "arrivals": "uniform", "duration": 15, "timeout": 20,
               "cancelOnTimeout": true, "retry": {"attempts": 2, "backoff": 5}},
              {"rate": 100, "arrivals": "uniform", "callers": 1, "duration": 5},
              {"clients": 2, "thinkTime": 5, "duration": 10}]})",
                                             {std::string("pool.rejection=") + policy});
        ScheduleChooser none({});
        CHECK(traceOf(scenario, &none) == traceOf(scenario, nullptr));
    }
}

/// POOLSCOPE_RACES sets the number of scenarios, for a longer run.
void exploreRandomScenarios(std::string (*generate)(std::uint64_t), std::uint64_t usualCount) {
    const char* const wanted = std::getenv("POOLSCOPE_RACES");  // NOLINT(concurrency-mt-unsafe)
    const std::uint64_t scenarios = wanted == nullptr ? usualCount : std::stoull(wanted);
    std::int64_t schedules = 0;
    for (std::uint64_t seed = 0; seed < scenarios; ++seed) {
        const std::string json = generate(seed);
        CAPTURE(json);
        const Exploration exploration = explore(
            scenarioOf(json), {.schedules = 25,
                               .strategy = seed % 2 == 0 ? Strategy::Random : Strategy::Priority,
                               .simplify = false});
        schedules += exploration.schedules();
        for (const Failure& failure : exploration.failures)
            FAIL_CHECK(failure.token, ": ", failure.result.violations.front());
    }
    CHECK(schedules == 25 * scenarios);
    if (wanted != nullptr) MESSAGE(schedules, " schedules");
}

TEST_CASE("no interleaving of a random scenario breaks an invariant") {
    exploreRandomScenarios(randomRace, 400);
}

TEST_CASE("no interleaving of a random service breaks an invariant") {
    exploreRandomScenarios(randomServiceRace, 150);
}

TEST_CASE("a caller that blocks at a pool with no worker starts one") {
    const Scenario scenario = scenarioOf(R"({
        "pool": {"corePoolSize": 1, "queue": "synchronous", "rejection": "block"},
        "timeline": [{"do": "failThreadCreation", "value": 2}, {"id": "job"}],
        "expect": {"tasks.completed": 1}})");
    CHECK(explore(scenario, {.schedules = 20}).failures.empty());
}

TEST_CASE("no interleaving loses a task whose caller is blocked") {
    for (const char* queue : {R"("synchronous")", R"({"type": "array", "capacity": 1})"}) {
        const Scenario scenario = scenarioOf(R"({"pool": {"corePoolSize": 1, "rejection": "block"},
            "timeline": [{"count": 3, "duration": 10},
                         {"do": "submit", "id": "parent", "steps": [{"count": 2}]},
                         {"at": 50, "do": "cancel", "task": "parent", "interrupt": true},
                         {"at": 50, "do": "shutdown", "caller": "closer"}]})",
                                             {std::string("pool.queue=") + queue});
        CHECK(explore(scenario, {.schedules = 100, .simplify = false}).violations == 0);
    }
}

}  // namespace
}  // namespace poolscope::test
