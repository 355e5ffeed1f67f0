// Reading and setting resources, dependencies and the verbs that use them.

#include "sim/scenario/scenario_file.hpp"
#include "tests/scenario/reading.hpp"

namespace poolscope::test {
namespace {

constexpr std::string_view kService = R"({"pool": {"corePoolSize": 4},
    "resources": {"db": {"permits": 10, "timeout": "30s"}, "a.b": 2},
    "dependencies": {"pay": {"latency": 20, "failureRate": 0.5,
                             "outages": [{"from": "1s", "to": "2s", "latency": "5s"}]}},
    "sources": [{"name": "web", "rate": 1, "count": 1, "steps": [
        {"do": "use", "resource": "db", "steps": [{"do": "call", "dependency": "pay"}]},
        {"do": "invokeAll", "tasks": [{"id": "part", "count": 2}]}]}]})";

TEST_CASE("a setting reaches a resource's permits and timeout in either form") {
    const auto resources =
        scenarioOf(kService, {"resources.db=12", "resources.a.b.timeout=1s"}).resources;
    CHECK(resources[0].permits == 12);
    CHECK(resources[0].timeout == 30 * kSecond);
    CHECK(resources[1].permits == 2);
    CHECK(resources[1].timeout == kSecond);
    CHECK(!scenarioOf(kService, {"resources.db.timeout=null"}).resources[0].timeout);
    CHECK(scenarioOf(kService, {"resources.a.b.permits=3"}).resources[1].permits == 3);
    checkContains(faultsIn(kService, {"resources.cache.timeout=1s"}), R"(there is no "cache")");
    checkContains(faultsIn(kService, {"dependencies.pai.latency=1s"}), R"(did you mean "pay")");
}

TEST_CASE("a setting reaches nested steps, tasks and outages") {
    const sim::Scenario scenario = scenarioOf(
        kService, {"sources.web.steps.0.steps.0.timeout=1s",
                   "sources.web.steps.1.tasks.part.count=5", "dependencies.pay.outages.0.to=9s"});
    CHECK(scenario.sources[0].call.steps[0].steps[0].timeout == kSecond);
    CHECK(scenario.sources[0].call.steps[1].steps[0].count == 5);
    CHECK(scenario.dependencies[0].outages[0].to == 9 * kSecond);
    CHECK(scenario.dependencies[0].outages[0].failureRate == 0.5);
}

TEST_CASE("settings can move a source to a new pool") {
    const sim::Scenario scenario =
        scenarioOf(kService, {R"(pools.bulk={"corePoolSize": 2})", "sources.web.pool=bulk",
                              "pool.corePoolSize=7", "pools.bulk.corePoolSize=3"});
    REQUIRE(scenario.pools.size() == 2);
    CHECK(scenario.pools[0].corePoolSize == 7);
    CHECK(scenario.pools[1].corePoolSize == 3);
    CHECK(scenario.sources[0].call.pool == 1);
}

TEST_CASE("a service that is written reads back the same") {
    const std::string written = meaningOf(kService);
    CHECK(meaningOf(written) == written);
    CHECK(meaningOf(kService, {"dependencies.pay.outages.0.failureRate=0"}) != written);
}

TEST_CASE("a wrong service is refused with its cause") {
    const std::vector<Refusal> refusals{
        {"sources.web.steps.0.steps.0.dependency=pai", R"(unknown dependency "pai"; did you mean)"},
        {"dependencies=null", R"(declare it in "dependencies")"},
        {"sources.web.steps.1.tasks=[]", "expected at least one task"},
        {"sources.web.steps.1.tasks=null", R"(missing key "tasks")"},
        {R"(sources.web.steps.1.tasks=[{"id": "x"}, {"id": "x"}])", "another task here has the id"},
        {R"(sources.web.steps.0.steps.0.drawn=[{"latency": 1}])", "2 in all"},
        {"sources.web.do=invokeAll", "a call that submits a task"},
        {"sources.web.throwsOnRun=2", "only a periodic task"},
        {"resources.db.permits=null", R"(missing key "permits")"},
        {"dependencies.pay.outages.0.to=1s", "an outage must end after it starts"},
        {"dependencies.pay.outages.0.latency=null", R"(missing key "latency")"},
        {R"(dependencies.pay.outages=[{"from": 5, "latency": 1}, {"to": 6, "latency": 1}])",
         "overlaps the one that begins at 5 ms"},
        {R"(timeline=[{"do": "close", "pinned": true}])", R"("pinned" does not apply to close)"}};
    for (const Refusal& refusal : refusals)
        checkContains(faultsIn(kService, {refusal.input}), refusal.message);
}

TEST_CASE("what only a ThreadPoolExecutor has is refused on another kind") {
    const std::string faults = faultsIn(R"({"pool": {"kind": "virtual"},
        "timeline": [{"do": "purge"}, {"throws": "before"}]})");
    checkContains(faults, "purge needs a ThreadPoolExecutor");
    checkContains(faults, "only a ThreadPoolExecutor has this hook");
}

TEST_CASE("an unknown verb hides no other fault of its call") {
    const std::string faults = faultsIn(withPool(
        R"("timeline": [{"do": "sumbit", "pool": "none", "steps": [{"do": "sleep"}]}],
           "sources": [{"do": "exec", "rate": 1, "count": 1, "duration": "soon"}])"));
    for (const char* part : {"sumbit", "unknown pool", R"(missing key "duration")", "exec", "soon"})
        checkContains(faults, part);
}

TEST_CASE("a pool or resource named kind or type leaves Spring's in place") {
    constexpr std::string_view kBesideSpring = R"({"spring": "a.properties",
        "pools": {"kind": {"corePoolSize": 1}}, "resources": {"type": 2}})";
    const auto load = [](const std::string& /*path*/) { return std::string(); };
    const sim::Scenario scenario =
        sim::ScenarioFile::fromText(kBesideSpring, "a.json", load).build();
    CHECK(scenario.pools.front().name == "tomcat");
    CHECK(scenario.pools.back().name == "kind");
    CHECK(scenario.resources.front().name == "db");
    CHECK(scenario.resources.back().name == "type");
}

TEST_CASE("Java's name for a linked queue keeps the capacity that Spring gives it") {
    constexpr std::string_view kOverSpring = R"({"spring": "a.properties",
        "pools": {"task": {"queue": {"type": "LinkedBlockingQueue"}}}})";
    const auto load = [](const std::string& /*path*/) {
        return std::string("spring.task.execution.pool.queue-capacity: 7");
    };
    const sim::Scenario scenario = sim::ScenarioFile::fromText(kOverSpring, "a.json", load).build();
    CHECK(scenario.pools.at(1).queue.capacity == 7);
}

}  // namespace
}  // namespace poolscope::test
