// What must hold for every kind of pool.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "sim/scenario/pool_defaults.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "tests/support/play.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

/// Twelve tasks of 100 ms at once, on a pool of that kind with nothing else set.
std::string burstOn(std::size_t kind) {
    const bool needsCore = !sim::defaultCoreSize(static_cast<sim::PoolKind>(kind));
    return fmt::format(R"({{"machine": {{"cpus": 3}}, "pool": {{"kind": "{}"{}}},
                           "timeline": [{{"count": 12, "duration": 100}}, {{"do": "stats"}}]}})",
                       sim::kPoolKindNames.at(kind), needsCore ? R"(, "corePoolSize": 2)" : "");
}

TEST_CASE(
    "every kind runs as many tasks at once as its traits say, also after settingsForThreads") {
    for (std::size_t kind = 0; kind < sim::kPoolKindNames.size(); ++kind) {
        for (const int threads : {1, 4}) {
            CAPTURE(burstOn(kind));
            std::vector<std::string> settings;
            for (const auto& [key, value] :
                 sim::settingsForThreads(scenarioOf(burstOn(kind)).pools[0], threads))
                settings.push_back(fmt::format("pool.{}={}", key, value));
            if (settings.empty()) continue;
            const sim::Scenario scenario = scenarioOf(burstOn(kind), settings);
            const sim::PoolTraits traits = sim::traitsOf(scenario.pools[0]);
            CHECK(traits.threadLimit == threads);
            const sim::Result result = play(scenario);
            if (traits.queueSlots == 0 && traits.isThreadPool) {
                CHECK(result.value("tasks.completed") == threads);
            } else {
                CHECK(result.value("latency.max") == 100 * 12 / threads);
            }
        }
    }
}

TEST_CASE("every kind closes once its tasks have run") {
    for (std::size_t kind = 0; kind < sim::kPoolKindNames.size(); ++kind) {
        CAPTURE(burstOn(kind));
        const sim::Result result = play(burstOn(kind), {"timeline.1.do=close"});
        CHECK(result.value("tasks.completed") == 12);
        CHECK(result.value("threads.final") == 0);
    }
}

const char* sampleValueOf(std::string_view key) {
    if (key == "queue") return R"({"capacity": 5})";
    if (key == "rejection") return "put";
    if (key == "executeDelayedAfterShutdown") return "false";
    if (key == "corePoolSize") return "3";
    const bool isFlag = key == "allowCoreThreadTimeOut" || key == "removeOnCancel" ||
                        key == "continuePeriodicAfterShutdown" || key == "asyncMode";
    return isFlag ? "true" : "77";
}

TEST_CASE("a kind takes its own keys, writes them back, and refuses all others") {
    for (std::size_t kind = 0; kind < sim::kPoolKindNames.size(); ++kind) {
        const sim::PoolSpec usual = scenarioOf(burstOn(kind)).pools[0];
        const auto own = sim::formatOf(usual.kind).keys();
        for (const std::string_view key : sim::poolKeys().subspan(1)) {
            CAPTURE(burstOn(kind));
            CAPTURE(key);
            std::vector<std::string> settings{fmt::format("pool.{}={}", key, sampleValueOf(key))};
            if (key == "allowCoreThreadTimeOut") settings.emplace_back("pool.keepAliveTime=1s");
            if (key == "queue" && sim::traitsOf(usual).canSetQueueType)
                settings.emplace_back("pool.queue.type=linked");
            const bool ofConnector = key == "maxConnections" || key == "acceptCount";
            if (ofConnector ? sim::traitsOf(usual).takesConnector
                            : std::find(own.begin(), own.end(), key) != own.end()) {
                const std::string written = sim::writeScenario(scenarioOf(burstOn(kind), settings));
                checkContains(written, std::string(key));
                CHECK(sim::writeScenario(scenarioOf(written)) == written);
            } else {
                CHECK_THROWS_WITH(scenarioOf(burstOn(kind), settings),
                                  doctest::Contains("does not apply"));
            }
        }
    }
}

}  // namespace
}  // namespace poolscope::test
