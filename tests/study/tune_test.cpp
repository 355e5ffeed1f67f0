#include "sim/study/tune/tune.hpp"

#include <doctest/doctest.h>

#include <fmt/format.h>

#include <cmath>
#include <tuple>

#include "sim/scenario/load.hpp"
#include "sim/study/grid/axis.hpp"
#include "sim/study/runs/headroom.hpp"
#include "sim/study/tune/footprint.hpp"
#include "sim/study/tune/trial.hpp"
#include "sim/study/tune/utilization.hpp"
#include "sim/support/errors.hpp"
#include "tests/support/play.hpp"

using namespace poolscope::sim;
using poolscope::test::play;
using poolscope::test::scenarioOf;

namespace {

Variants variantsOf(const std::string& json, const std::vector<std::string>& axes) {
    return {ScenarioFile::fromText(json), {}, parseGrid(axes)};
}

std::string bestOf(const Tuning& tuning) {
    return tuning.best ? tuning.grid.labelOf(tuning.best->setting) : "none";
}

/// The mean wait of an M/M/c queue, in mean service times.
double erlangWait(int servers, double load) {
    double blocking = 1;
    for (int server = 1; server <= servers; ++server)
        blocking = load * blocking / (server + load * blocking);
    return blocking / (1 - load / servers * (1 - blocking)) / (servers - load);
}

/// Tasks of 100 ms, one every 25 ms: four threads are just enough.
std::string evenLoad(const std::string& expect) {
    return R"({"pool": {"kind": "fixed", "corePoolSize": 1}, "expect": )" + expect + R"(, "sources":
        [{"name": "s", "rate": 40, "arrivals": "uniform", "count": 100, "duration": "100ms"}]})";
}

constexpr const char* kElastic = R"({
    "pool": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 1}, "keepAliveTime": "50ms"},
    "sources": [{"name": "s", "rate": 250, "count": 300, "duration": {"dist": "exponential", "mean": "10ms"}}],
    "expect": {"tasks.lossRate": "<= 3%", "wait.mean": "<= 4ms"}})";

struct Played {
    bool passed = true;
    double meanThreads = 0;
};

/// With nothing of the studies' own: plain runs, seed by seed.
Played playSeeds(Scenario scenario, std::uint64_t first, std::uint64_t last) {
    Played played;
    for (scenario.seed = first; scenario.seed <= last; ++scenario.seed) {
        const Result result = play(scenario);
        played.passed &= result.passed();
        played.meanThreads += *result.value("threads.mean");
    }
    return played;
}

}  // namespace

TEST_CASE("tune gives the size that Erlang C predicts") {
    for (const auto& [load, servers] : {std::pair(4, 6), std::pair(8, 10)}) {
        // Half-way between two sizes, which leaves a factor of 1.7 or more for the noise.
        const double bound =
            10 * std::sqrt(erlangWait(servers, load) * erlangWait(servers - 1, load));
        const std::string json = fmt::format(R"({{"pool": {{"kind": "fixed", "corePoolSize": 1}},
            "sources": [{{"name": "s", "rate": {}, "count": 20000,
                          "duration": {{"dist": "exponential", "mean": "10ms"}}}}],
            "expect": {{"wait.mean": "<= {:.3f}ms"}}}})",
                                             load * 100, bound);
        const Tuning tuning =
            tune(variantsOf(json, {"pool.corePoolSize=4..32"}), 2, "threads", {2});
        CHECK(bestOf(tuning) == fmt::format("pool.corePoolSize={}", servers));
    }
}

TEST_CASE("tune agrees with trying every setting") {
    const Variants variants = variantsOf(
        kElastic,
        {"pool.corePoolSize=1..5", "pool.maximumPoolSize=6,5,4,3", "pool.queue.capacity=8,2,4"});
    std::tuple<int, int, int, std::string> fewest{kUnlimited, 0, 0, "none"};
    std::pair<double, std::string> leanest{1e9, "none"};
    for (std::size_t setting = 0; setting < variants.grid.size(); ++setting) {
        const auto values = variants.grid.valuesOf(setting);
        if (values[0].value > values[1].value) continue;
        const Scenario scenario = variants.build(setting);
        const Played search = playSeeds(scenario, 1, 2);
        if (!search.passed || !playSeeds(scenario, 3, 4).passed ||
            !playSeeds(withLoad(scenario, 1.02), 5, 12).passed)
            continue;
        const PoolSpec& pool = scenario.pools[0];
        const std::string label = variants.grid.labelOf(setting);
        fewest =
            std::min(fewest, {pool.maximumPoolSize, pool.corePoolSize, pool.queue.capacity, label});
        leanest = std::min(leanest, {search.meanThreads, label});
    }
    REQUIRE(leanest.second != "none");
    for (const int jobs : {1, 3}) {
        CHECK(bestOf(tune(variants, 2, "threads", {jobs})) == std::get<3>(fewest));
        CHECK(bestOf(tune(variants, 2, "threads.mean", {jobs})) == leanest.second);
    }
}

TEST_CASE("tune finds an answer where more threads do harm") {
    // On 2 CPUs, n threads take 5n ms for each task, and get through all in 1.2 s if n is 2 or
    // more.
    const Variants variants =
        variantsOf(R"({"pool": {"kind": "fixed", "corePoolSize": 1}, "machine": {"cpus": 2},
        "timeline": [{"count": 240, "steps": [{"do": "compute", "duration": "10ms"}]}],
        "expect": {"latency.max": "<= 1.3s", "service.max": "<= 12ms"}})",
                   {"pool.corePoolSize=1..16"});
    const Tuning tuning = tune(variants, 5, "threads", {2});
    CHECK(bestOf(tuning) == "pool.corePoolSize=2");
    CHECK(tuning.tried == 2);
    CHECK_FALSE(tuning.best->confirmation);
    CHECK_FALSE(tuning.best->headroom);
    REQUIRE(tuning.misses.size() == 2);
    CHECK(tuning.misses[0].summary.judgements[0].failures == 1);
    CHECK(tuning.misses[1].summary.judgements[1].failures == 1);
}

TEST_CASE("a setting that fails its confirmation gives way to the next") {
    const std::string json = R"({"pool": {"kind": "fixed", "corePoolSize": 1},
        "sources": [{"name": "s", "rate": 50, "count": 2, "duration": "10ms"}], "expect": {"wait.max": 0}})";
    Variants variants = variantsOf(json, {"pool.corePoolSize=1,2"});
    std::uint64_t lucky = 1;
    const auto passes = [&](std::uint64_t seed) {
        return playSeeds(scenarioOf(json), seed, seed).passed;
    };
    while (!passes(lucky) || passes(lucky + 1)) ++lucky;
    variants.fixed = {{"seed", std::to_string(lucky)}};

    const Tuning tuning = tune(variants, 1, "threads", {1});
    CHECK(bestOf(tuning) == "pool.corePoolSize=2");
    CHECK(tuning.best->confirmation->seeds.first == lucky + 1);
    REQUIRE(tuning.misses.size() == 1);
    CHECK(tuning.misses[0].inConfirmation);

    variants.grid = parseGrid({"pool.corePoolSize=1"});
    CHECK_FALSE(tune(variants, 1, "threads", {1}).best);
}

TEST_CASE(
    "tune's answer for steady load holds on new seeds in long runs, and is not far too large") {
    // The mean of these durations is 91.7 ms, so the load keeps 18.3 threads busy.
    const std::string json =
        R"({"pool": {"kind": "tomcat", "corePoolSize": 1}, "sources": [{"name": "s",
        "rate": 200, "to": "20s", "duration": {"dist": "lognormal", "p50": "40ms", "p99": "800ms"}}]})";
    for (const std::string bound : {"1s", "3s", "1h"}) {
        const std::string expect = "expect.latency.p99=<= " + bound;
        Variants variants = variantsOf(json, {"pool.maximumPoolSize=10..60"});
        variants.fixed = {parseSetting(expect)};
        const int threads =
            tune(variants, 5, "threads", {2}).best->scenario.pools[0].maximumPoolSize;
        const auto passes = [&](int size) {
            Scenario longer = scenarioOf(
                json, {expect, "sources.s.to=200s", fmt::format("pool.maximumPoolSize={}", size)});
            int count = 0;
            for (longer.seed = 1000; longer.seed < 1020; ++longer.seed)
                count += simulate(longer).passed() ? 1 : 0;
            return count;
        };
        INFO(bound, " gives ", threads);
        CHECK(threads >= 19);
        CHECK(passes(threads) >= 19);
        const int smaller = static_cast<int>(std::ceil(threads / 1.15)) - 1;
        CHECK((smaller < 19 || passes(smaller) < 19));
    }
}

TEST_CASE("tune does not pick a pool whose clients give up") {
    const Variants variants = variantsOf(R"({"pool": {"corePoolSize": 8}, "sources": [{"rate": 100,
        "to": "10s", "timeout": "900ms", "cancelOnTimeout": true, "duration": "100ms"}],
        "expect": {"latency.p99": "<= 1s", "tasks.lossRate": "< 0.1%"}})",
                                         {"pool.corePoolSize=1..30"});
    CHECK(tune(variants, 2, "threads", {2}).best->scenario.pools[0].corePoolSize > 10);
}

TEST_CASE("--headroom asks for the pool that more load needs, and the answer shows its use") {
    // 40 a second of 100 ms keep four threads busy, and 60 keep six.
    const Variants variants = variantsOf(evenLoad(R"({"wait.max": 0, "tasks.completed": 100})"),
                                         {"pool.corePoolSize=1..9"});
    CHECK(bestOf(tune(variants, 5, "threads", {2})) == "pool.corePoolSize=4");
    const Tuning roomy = tune(variants, 5, "threads", {2}, 40);
    CHECK(bestOf(roomy) == "pool.corePoolSize=6");
    const Utilization usage = utilizationOf(roomy, *roomy.best).at(0);
    CHECK(usage.limit == 6);
    CHECK(usage.busy == doctest::Approx(4).epsilon(0.03));
}

TEST_CASE("only steady load is lengthened, and a spike keeps its length") {
    const std::string json = R"({"pool": {"corePoolSize": 1}, "until": "60s", "sources": [
        {"name": "base", "rate": 5}, {"name": "spike", "rate": 50, "from": "50s"}],
        "expect": {"tasks.rejected": "<= 3", "tasks.completed": 700, "threads.peak": "<= 1"}})";
    const Scenario longer = lengthened(scenarioOf(json), 10).value();
    CHECK(longer.until == 600 * poolscope::kSecond);
    CHECK(longer.sources[1].to == 60 * poolscope::kSecond);
    REQUIRE(longer.expect.size() == 2);
    CHECK(longer.expect[0].bound == 30);
    CHECK(longer.expect[1].bound == 1);
    CHECK_FALSE(lengthened(scenarioOf(json, {R"(sources.base.rate=[[0, 1], ["9s", 2]])"}), 10));
    CHECK_FALSE(
        lengthened(scenarioOf(json, {R"(timeline=[{"at": "59s", "do": "shutdown"}])"}), 10));
}

TEST_CASE("in a longer run, a window's bound on a count grows only if the window has no end") {
    const Scenario scenario = scenarioOf(R"({"pool": {"corePoolSize": 1},
        "sources": [{"name": "s", "rate": 5, "to": "60s"}],
        "windows": {"closed": {"from": "2s", "to": "8s"}, "open": {"from": "2s"}},
        "expect": {"windows.closed.tasks.rejected": "<= 3", "windows.open.tasks.rejected": "<= 3",
                   "windows.closed.sources.s.tasks.rejected": "<= 3",
                   "windows.open.sources.s.tasks.rejected": "<= 3"}})");
    const Scenario longer = lengthened(scenario, 10).value();
    REQUIRE(longer.expect.size() == 4);
    for (const Expectation& each : longer.expect)
        CHECK(each.bound == (each.metric.starts_with("windows.open.") ? 30 : 3));
}

TEST_CASE("with no answer, the closest miss is the one that misses by least") {
    const Tuning tuning =
        tune(variantsOf(evenLoad(R"({"wait.max": "<= 1ms"})"), {"pool.corePoolSize=1,3,2"}), 5,
             "threads", {2});
    CHECK_FALSE(tuning.best);
    REQUIRE(tuning.misses.size() == 1);
    CHECK(tuning.grid.labelOf(tuning.misses[0].setting) == "pool.corePoolSize=3");
}

TEST_CASE("headroom is the load at which the pool is just enough") {
    // Seven threads serve 70 a second, which is 75% more than 40.
    const Tuning tuning =
        tune(variantsOf(evenLoad(R"({"wait.max": "<= 1ms"})"), {"pool.corePoolSize=7"}), 5,
             "threads", {2});
    CHECK(tuning.best->headroom->percent == 75);
    CHECK_FALSE(tuning.best->headroom->beyond->passed());

    // A bound on goodput grows with the load, and a backlog that grows ends the headroom too.
    for (const char* expect : {R"({"requests.goodput": ">= 38"})", R"({"tasks.rejected": 0})"}) {
        const Tuning other =
            tune(variantsOf(evenLoad(expect), {"pool.corePoolSize=7", "sources.s.count=2000"}), 5,
                 "threads", {2});
        CHECK(other.best->headroom->percent >= 75);
        CHECK(other.best->headroom->percent <= 85);
    }

    const Tuning easy =
        tune(variantsOf(evenLoad(R"({"tasks.rejected": 0})"), {"pool.corePoolSize=7"}), 5,
             "threads", {2});
    CHECK(easy.best->headroom->percent == kMostHeadroomPercent);
    CHECK_FALSE(easy.best->headroom->beyond);
}

TEST_CASE("headroom holds on every seed, and one percent more does not") {
    const Scenario scenario =
        scenarioOf(kElastic, {"pool.corePoolSize=6", "pool.queue.capacity=8"});
    const int percent = headroomOf(scenario, {1, 8})->percent;
    CHECK(percent < headroomOf(scenario, {1, 1})->percent);
    CHECK(playSeeds(underOtherLoad(scenario, percent), 1, 8).passed);
    CHECK_FALSE(playSeeds(underOtherLoad(scenario, percent + 1), 1, 8).passed);
}

TEST_CASE("tune does not pick a pool in which the children are cut short") {
    // Each request needs two threads for 100 ms, and the next comes after that.
    const Variants variants =
        variantsOf(R"({"pools": {"a": {"corePoolSize": 9}, "b": {"corePoolSize": 1}},
        "sources": [{"rate": 5, "arrivals": "uniform", "to": "10s", "steps": [{"do": "invokeAll", "pool": "b",
          "timeout": 150, "tasks": [{"count": 2, "duration": 100}]}]}],
        "expect": {"requests.latency.p99": "<= 1s"}})",
                   {"pools.b.corePoolSize=1..4"});
    CHECK(bestOf(tune(variants, 1, "threads", {1})) == "pools.b.corePoolSize=2");
}

TEST_CASE("more load means more clients, or a faster replay") {
    Scenario scenario;
    scenario.sources.resize(2);
    scenario.sources[0].form = ClosedLoop{10};
    scenario.sources[1].form = LogReplay{.speed = 2};
    const Scenario heavier = withLoad(scenario, 1.25);
    CHECK(std::get<ClosedLoop>(heavier.sources[0].form).clients == 13);
    CHECK(std::get<LogReplay>(heavier.sources[1].form).speed == 2.5);
}

TEST_CASE("tune can minimize a varied key") {
    const Variants variants =
        variantsOf(evenLoad(R"({"wait.max": 0})"),
                   {"sources.s.duration=1s,100ms,20ms", "pool.corePoolSize=4"});
    CHECK(bestOf(tune(variants, 1, "sources.s.duration", {1})) ==
          "sources.s.duration=20ms pool.corePoolSize=4");
    CHECK(bestOf(tune(variants, 1, "threads", {1})) ==
          "sources.s.duration=100ms pool.corePoolSize=4");
    CHECK_THROWS_AS(tune(variants, 1, "thread.mean", {1}), InputError);
}

TEST_CASE("a pool's threads are those that it can grow to") {
    const auto threads = [](const std::string& members) {
        return footprintOf(
                   scenarioOf(
                       R"({"timeline": [{}], "pool": {"corePoolSize": 2, "maximumPoolSize": 9)" +
                       members + "}}"))
            .threads;
    };
    CHECK(threads("") == 2);
    CHECK(threads(R"(, "queue": {"type": "priority"})") == 2);
    CHECK(threads(R"(, "kind": "scheduled")") == 2);
    CHECK(threads(R"(, "queue": {"capacity": 5})") == 9);
    CHECK(threads(R"(, "queue": {"type": "synchronous"})") == 9);
    CHECK(threads(R"(, "kind": "tomcat")") == 9);
}
