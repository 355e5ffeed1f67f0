/// Threads that share a stack must behave as those that have their own.

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>
#include <string>

#include "sim/engine/scheduler.hpp"
#include "sim/output/trace/trace_writer.hpp"
#include "sim/support/read_file.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

std::string eventsOf(const sim::Scenario& scenario) {
    sim::StringSink sink;
    sim::TraceWriter writer(scenario, sink);
    sim::simulate(scenario, {.listeners = {&writer}});
    return sink.text();
}

TEST_CASE("a crowd of idle threads changes no event of any shipped scenario") {
    const sim::TimelineEntry idler =
        scenarioOf(R"({"pool": {"corePoolSize": 1}, "timeline": [{"at": "2h", "do": "stats"}]})")
            .timeline.front();
    std::size_t files = 0;
    for (const auto& file :
         std::filesystem::recursive_directory_iterator(sourcePath("scenarios"))) {
        if (file.path().extension() != ".json") continue;
        INFO(file.path().string());
        sim::Scenario scenario = scenarioOf(sim::readFile(file.path().string(), 1 << 20));
        scenario.until = std::min(scenario.until.value_or(kForever), 6 * kSecond);
        scenario.warmUp = 0;
        scenario.windows.clear();
        scenario.expect.clear();
        const std::string alone = eventsOf(scenario);

        // Some of the scenario's own threads still get a stack, so that both sorts meet.
        const std::size_t idlers = sim::Scheduler::kOwnStacks - files++ % 4;
        scenario.timeline.insert(scenario.timeline.begin(), idlers, idler);
        for (std::size_t at = 0; at < idlers; ++at)
            scenario.timeline[at].caller = "idler-" + std::to_string(at);
        CHECK((eventsOf(scenario) == alone));
    }
    CHECK(files > 50);
}

}  // namespace
}  // namespace poolscope::test
