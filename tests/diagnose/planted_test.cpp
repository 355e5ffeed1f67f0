// Random services, each sized by Little's law and then given one known fault or none.
#include <doctest/doctest.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "sim/workload/random.hpp"
#include "tests/diagnose/diagnosed.hpp"

using namespace poolscope::sim;

namespace {

/// A request computes in `front`, and waits for a task in `back`, which uses `db` and calls
/// `remote`. A flat one does all that in `front`.
struct Shop {
    Shop(Random dice, bool flat)
        : isFlat(flat),
          rate(80 + 40 * dice.unit()),
          compute(10 + 15 * dice.unit()),
          query(30 + 30 * dice.unit()),
          call(20 + 30 * dice.unit()),
          lack(0.55 + 0.3 * dice.unit()) {}

    [[nodiscard]] double millis() const { return compute + query + call; }
    [[nodiscard]] int plenty(double time) const {
        return static_cast<int>(1.6 * rate * time / 1000) + 8;
    }
    [[nodiscard]] int tooFew(double time) const {
        return std::max(1, static_cast<int>(lack * rate * time / 1000));
    }

    [[nodiscard]] std::string json() const {
        const auto about = [](double mean) {
            return fmt::format(R"({{"dist": "uniform", "min": {:.3f}, "max": {:.3f}}})", mean / 2,
                               mean * 1.5);
        };
        const std::string work = R"({"do": "use", "resource": "db", "duration": )" + about(query) +
                                 R"(}, {"do": "call", "dependency": "remote"})";
        const std::string handedOver =
            R"({"do": "submit", "pool": "back", "id": "part", "steps": [)" + work +
            R"(]}, {"do": "get", "task": "part"})";
        return fmt::format(R"({{
            "pools": {{"front": {{"kind": "tomcat", "corePoolSize": 1, "maximumPoolSize": {}}},
                       "back": {{"corePoolSize": {}}}}},
            "machine": {{"cpus": {}}}, "resources": {{"db": {}}},
            "dependencies": {{"remote": {{"latency": {}}}}},
            "sources": [{{"name": "web", "rate": {:.1f}, "to": "20s", "steps": [
                {{"do": "compute", "duration": {}}}, {}]}}],
            "until": "20s",
            "expect": {{"sources.web.latency.p99": "<= {:.0f}ms", "requests.successRate": ">= 99.9%",
                        "tasks.lossRate": "< 0.1%"}}}})",
                           plenty(millis()), plenty(query + call), plenty(compute), plenty(query),
                           about(call), rate, about(compute), isFlat ? work : handedOver,
                           4 * millis());
    }

    bool isFlat;
    double rate;
    double compute;
    double query;
    double call;
    double lack;
};

struct Planted {
    std::string causes;  ///< "id subject", the root cause first.
    std::vector<std::string> settings;
    std::string otherOrder{};  ///< Two faults that are equally grave have no root.
};

std::vector<Planted> faultsOf(const Shop& shop) {
    const auto set = [](const char* key, auto value) { return fmt::format("{}={}", key, value); };
    const int back = shop.plenty(shop.query + shop.call);
    const std::string fewPermits = set("resources.db", shop.tooFew(shop.query));
    const std::string fewInBack =
        set("pools.back.corePoolSize", shop.tooFew(shop.query + shop.call));
    const std::string query = shop.isFlat ? "sources.web.steps.1" : "sources.web.steps.1.steps.0";
    const std::string call = shop.isFlat ? "sources.web.steps.2" : "sources.web.steps.1.steps.1";
    const auto database = [&](int capacity, double contention) {
        return std::vector<std::string>{
            fmt::format(
                R"(dependencies.sql={{"latency": {:.1f}, "capacity": {}, "contention": {}}})",
                shop.query, capacity, contention),
            query +
                R"(={"do": "use", "resource": "db", "steps": [{"do": "call", "dependency": "sql"}]})"};
    };
    std::vector<Planted> faults{
        {"", {}},
        {"threads front", {set("pools.front.maximumPoolSize", shop.tooFew(shop.millis()))}},
        {"lock rates",
         {R"(resources.rates={"lock": true})",
          call +
              R"(={"do": "use", "resource": "rates", "steps": [{"do": "call", "dependency": "remote"}]})"}},
        {"leak db", {query + ".leakRate=2%"}},
        {"capacity sql", database(shop.tooFew(shop.query), 0)},
        {"capacity sql", database(static_cast<int>(1.4 * shop.rate * shop.query / 1000) + 1, 0.5)},
    };
    if (shop.isFlat) return faults;
    const std::vector<Planted> ofTwoPools{
        {"threads back", {fewInBack}},
        {"core-size back", {fewInBack, "pools.back.maximumPoolSize=500"}},
        {"resource db", {fewPermits}},
        {"resource db, threads back", {fewPermits, fewInBack}, "threads back, resource db"},
        {"cpu machine", {set("machine.cpus", shop.tooFew(shop.compute))}},
        {"connections front", {set("pools.front.maxConnections", shop.tooFew(shop.millis()))}},
        {"own-pool front",
         {"sources.web.steps.1.pool=front",
          set("pools.front.maximumPoolSize", shop.tooFew(shop.millis()) + 2)}},
        {"long-tasks back",
         {fmt::format(
             R"(timeline=[{{"at": "10s", "pool": "back", "count": {}, "duration": "1h"}}])",
             back)}},
        {"queue back",
         {"pools.back.queue.capacity=4",
          fmt::format(
              R"(timeline=[{{"at": "10s", "pool": "back", "count": {}, "duration": "5ms"}}])",
              4 * back)}},
    };
    faults.insert(faults.end(), ofTwoPools.begin(), ofTwoPools.end());
    return faults;
}

void judgeDiagnosis(const Shop& shop, const Planted& planted) {
    const poolscope::test::Diagnosed diagnosis(shop.json(), planted.settings);
    const bool isSick = !planted.causes.empty();
    CHECK(diagnosis.asItIs.result.passed() != isSick);
    CHECK(diagnosis.asItIs.result.hasProblem() == isSick);
    CHECK(diagnosis.healthy != isSick);
    if (planted.otherOrder.empty() || diagnosis.causeNames() != planted.otherOrder)
        CHECK(diagnosis.causeNames() == planted.causes);
    if (!isSick) return;
    REQUIRE(diagnosis.cure() != nullptr);
    for (const Setting& each : diagnosis.cure()->settings) {
        CHECK_FALSE(each.key.ends_with("rate"));
        CHECK_FALSE(each.key.ends_with("duration"));
    }
    Scenario cured = diagnosis.changedBy(*diagnosis.cure());
    for (cured.seed = 500; cured.seed < 502; ++cured.seed) CHECK(simulate(cured).isHealthy());
}

}  // namespace

TEST_CASE("a planted fault fails the verdict, is a problem, is named, and is cured on new seeds") {
    const char* const asked = std::getenv("POOLSCOPE_SERVICES");
    const std::uint64_t services = asked != nullptr ? std::stoull(asked) : 2;
    for (std::uint64_t seed = 0; seed < services; ++seed) {
        const Shop shop(Random(seed).branch("shop"), seed % 2 == 1);
        for (const Planted& planted : faultsOf(shop)) {
            INFO("service ", seed, " with ", planted.causes, ":\n", shop.json());
            judgeDiagnosis(shop, planted);
        }
    }
}
