// Reading load, assumptions, locks, leaks and capacities; and the walk over steps.

#include "sim/scenario/fingerprint.hpp"
#include "sim/scenario/walk.hpp"
#include "tests/scenario/reading.hpp"

namespace poolscope::test {
namespace {

constexpr std::string_view kLimited = R"({"pool": {"corePoolSize": 4}, "until": "1m",
    "resources": {"db": 10, "l": {"lock": true}},
    "dependencies": {"pg": {"latency": 8, "capacity": 4}},
    "sources": [{"name": "users", "clients": 50, "duration": 1},
                {"name": "web", "rate": [[0, 10], ["1m", 20]], "steps": [
        {"do": "use", "resource": "db", "steps": [
            {"do": "acquire", "resource": "l"}, {"steps": [{"do": "call", "dependency": "pg"}]}]},
        {"do": "release", "resource": "l"},
        {"do": "call", "dependency": "pg"}]}]})";

TEST_CASE("load multiplies rates and clients, once") {
    for (const char* load : {"load=3", "load=3x", "load=300%"}) {
        CHECK(scenarioOf(kLimited, {load}).load == 3);
        CHECK(meaningOf(meaningOf(kLimited, {load})) ==
              meaningOf(kLimited, {"sources.users.clients=150",
                                   R"(sources.web.rate=[[0, 30], ["1m", 60]])"}));
    }
    const auto clientsAt = [](const char* load) {
        return std::get<sim::ClosedLoop>(scenarioOf(kLimited, {load}).sources[0].form).clients;
    };
    CHECK(clientsAt("load=1.1") == 55);
    CHECK(clientsAt("load=1.11") == 56);
    CHECK(clientsAt("load=0.001") == 1);
    checkContains(scenarioOf(withPool(R"("load": 2)")).notes.at(0), "The load changes nothing");
}

TEST_CASE("a fingerprint changes with each key that changes a run, and not with assumptions") {
    const auto printOf = [](const char* setting) {
        return sim::fingerprint(scenarioOf(kLimited, {setting}));
    };
    const std::uint64_t usual = printOf("load=1");
    CHECK(printOf("assumes=A quiet morning.") == usual);
    for (const char* setting : {"load=2", R"(resources.l={"permits": 1})",
                                "dependencies.pg.capacity=5", "dependencies.pg.contention=1%",
                                "sources.web.steps.0.leakRate=1%", "sources.web.steps.2.latency=9"})
        CHECK_MESSAGE(printOf(setting) != usual, setting);
}

TEST_CASE("bad loads, locks, leaks and capacities are refused with their cure") {
    for (const auto& [setting, message] :
         std::vector<Refusal>{{"load=0", "expected a multiple of the load from 0.001"},
                              {"load=-3x", "expected a multiple of the load"},
                              {"load=triple", R"(such as 3 or "3x")"},
                              {"load=5000", "past the limit of 200,000 clients"},
                              {"assumes=[3]", "expected a sentence in quotes"},
                              {"resources.l=2", "a lock has one permit"},
                              {"resources.db.lock=true", "a lock has one permit"},
                              {"resources.l.lock=false", R"(missing key "permits")"},
                              {"dependencies.pg.capacity=0", "at least 1"},
                              {"dependencies.pg.contention=2", "a share from 0 to 1"},
                              {R"(dependencies.pg={"latency": 1, "contention": "2%"})",
                               "contention begins past a capacity"},
                              {"sources.web.steps.0.leakRate=101%", "a share from 0 to 1"},
                              {"sources.web.steps.1.leakRate=1%", "does not apply to release"},
                              {"sources.web.steps.2.latency=-1", "a time of 0 or more"}})
        checkContains(faultsIn(kLimited, {setting}), message);
}

TEST_CASE("the walk gives each call its key, and the permits that its task then holds") {
    const sim::Scenario scenario = scenarioOf(kLimited);
    std::string walked;
    for (const sim::KeyedCall& each : sim::keyedCalls(scenario)) {
        walked += each.key;
        for (const std::size_t held : each.held) walked += " " + scenario.resources[held].name;
        walked += "; ";
    }
    CHECK(walked ==
          "sources.users; sources.web; sources.web.steps.0; sources.web.steps.0.steps.0 db; "
          "sources.web.steps.0.steps.1 db l; sources.web.steps.0.steps.1.steps.0; "
          "sources.web.steps.1 l; sources.web.steps.2; ");
    CHECK(sim::stepDepth(scenario) == 3);
}

}  // namespace
}  // namespace poolscope::test
