// Random services with no known answer: the advice must agree with itself, and last.
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

#include "sim/workload/random.hpp"
#include "tests/diagnose/diagnosed.hpp"

namespace poolscope::test {
namespace {

using namespace sim;

/// Each limit has from 0.7 to 3 times what Little's law asks for.
std::string randomService(std::uint64_t seed) {
    Random dice = Random(seed).branch("consistency");
    const auto pick = [&](const std::vector<std::string>& all) {
        return all[static_cast<std::size_t>(dice.unit() * static_cast<double>(all.size()))];
    };
    const double rate = 15 + 15 * dice.unit();
    const auto size = [&](double millis) {
        return static_cast<int>(std::ceil(rate * millis / 1000 * (0.7 + 2.3 * dice.unit())));
    };
    const auto pool = [&](double millis) {
        const int threads = size(millis);
        return pick(
            {fmt::format(R"({{"corePoolSize": {}}})", threads),
             fmt::format(R"({{"kind": "tomcat", "corePoolSize": 1, "maximumPoolSize": {}}})",
                         threads),
             fmt::format(
                 R"({{"corePoolSize": {}, "queue": {{"capacity": 20}}, "rejection": "discard"}})",
                 threads),
             fmt::format(R"({{"kind": "virtual", "concurrencyLimit": {}}})", threads)});
    };
    const std::string call = R"({"do": "call", "dependency": "api"})";
    const std::string use =
        R"({"do": "use", "resource": "db", "steps": [{"do": "sleep", "duration": 60})";
    const std::string front = pool(330);
    const std::string back = pool(100);
    const int permits = size(120);
    const std::string hold = pick({use + "]}, " + call, use + ", " + call + "]}"});
    const std::string child = pick(
        {R"({"do": "execute", "pool": "back", "duration": 100})",
         R"({"do": "invokeAll", "pool": "back", "timeout": "1s", "tasks": [{"count": 2, "duration": 50}]})"});
    const std::string clients = pick({"", R"(, "timeout": "4s", "retry": {"attempts": 2})"});
    const std::string expect = pick(
        {"",
         R"(, "expect": {"requests.latency.p99": "<= 1500ms", "requests.successRate": ">= 99%"})"});
    return fmt::format(
        R"({{"seed": {}, "until": "20s", "pools": {{"front": {}, "back": {}}}, "resources": {{"db": {}}},
        "dependencies": {{"api": {{"latency": {{"dist": "exponential", "mean": 120}}}}}},
        "sources": [{{"rate": {:.1f}, "steps": [{}, {}]{}}}]{}}})",
        seed, front, back, permits, rate, hold, child, clients, expect);
}

/// On seeds that diagnose has not used, and in a long run.
void checkThatItLasts(Scenario scenario) {
    for (scenario.seed = 900; scenario.seed < 903; ++scenario.seed)
        CHECK(simulate(scenario).passed());
    CHECK(simulate(lengthened(scenario, 10).value()).isHealthy());
}

TEST_CASE("on random services, the verdict agrees with run, and cures and headroom last") {
    const char* const asked = std::getenv("POOLSCOPE_SERVICES");
    const std::uint64_t services = asked != nullptr ? std::stoull(asked) : 8;
    std::uint64_t cured = 0;
    for (std::uint64_t seed = 1; seed <= services; ++seed) {
        const Diagnosed found(randomService(seed));
        INFO(randomService(seed), "\n", found.text());
        CHECK((!found.healthy || simulate(found.file.build()).isHealthy()));
        CHECK(found.healthy == found.causes.empty());
        CHECK((found.meetsGoal() || found.headroom->percent < 0));
        if (found.headroom->percent > -80)
            checkThatItLasts(
                underOtherLoad(found.scenario, (100 + found.headroom->percent) * 3 / 4 - 100));
        if (found.meetsGoal()) continue;
        REQUIRE(found.cure() != nullptr);
        checkThatItLasts(found.changedBy(*found.cure()));
        ++cured;
    }
    CHECK(cured > 0);
}

}  // namespace
}  // namespace poolscope::test
