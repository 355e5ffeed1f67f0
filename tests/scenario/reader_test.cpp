// What each key becomes.

#include "sim/scenario/fingerprint.hpp"
#include "sim/scenario/scenario_file.hpp"
#include "tests/scenario/reading.hpp"
#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"

namespace poolscope::test {
namespace {

using namespace sim;

constexpr Nanos kMs = kMillisecond;

Scenario sample(const std::vector<Setting>& settings = {}) {
    return ScenarioFile::open(sourcePath("tests/scenario/samples/version-1.json")).build(settings);
}

PoolSpec poolOf(const std::string& members) {
    return scenarioOf(R"({"pool": {)" + members + "}}").pools[0];
}

void checkSizes(const PoolSpec& pool, int core, int maximum, Nanos keepAlive) {
    CHECK(pool.corePoolSize == core);
    CHECK(pool.maximumPoolSize == maximum);
    CHECK(pool.keepAliveTime == keepAlive);
}

TEST_CASE("each kind of pool has the defaults of its Java factory, and keys override them") {
    checkSizes(poolOf(R"("corePoolSize": 3)"), 3, 3, 60 * kSecond);
    checkSizes(poolOf(R"("corePoolSize": 0)"), 0, 1, 60 * kSecond);
    checkSizes(poolOf(R"("kind": "fixed", "corePoolSize": 3)"), 3, 3, 0);
    checkSizes(poolOf(R"("kind": "single")"), 1, 1, 0);
    checkSizes(poolOf(R"("kind": "cached")"), 0, kUnlimited, 60 * kSecond);
    checkSizes(poolOf(R"("kind": "scheduled", "corePoolSize": 2)"), 2, kUnlimited, 10 * kMs);
    checkSizes(poolOf(R"("kind": "tomcat")"), 10, 200, 60 * kSecond);
    checkSizes(poolOf(R"("kind": "cached", "maximumPoolSize": 9, "keepAliveTime": 5)"), 0, 9,
               5 * kMs);
    CHECK(poolOf(R"("kind": "cached")").queue.type == QueueType::Synchronous);
    CHECK(poolOf(R"("kind": "single")").queue.type == QueueType::Linked);
    CHECK(poolOf(R"("kind": "single", "queue": "priority")").queue.type == QueueType::Priority);
}

TEST_CASE("a scenario is named after its file unless it has a name") {
    CHECK(
        ScenarioFile::fromText(R"({"pool": {"kind": "single"}})", "a/b/spike.json").build().name ==
        "spike");
}

TEST_CASE("the version 1 sample keeps its pools and its frame") {
    const Scenario scenario = sample();
    CHECK(scenario.seed == 7);
    REQUIRE(scenario.pools.size() == 4);
    checkSizes(scenario.pools[0], 2, 4, 1500 * kMs);
    CHECK(scenario.pools[0].name == "api");
    CHECK(scenario.pools[0].allowCoreThreadTimeOut);
    CHECK(scenario.pools[0].queue.capacity == 3);
    CHECK(scenario.pools[0].rejection == Rejection::CallerRuns);
    CHECK(scenario.pools[1].queue.fair);
    CHECK(scenario.pools[2].removeOnCancel);
    CHECK(scenario.pools[2].continuePeriodicAfterShutdown);
    CHECK_FALSE(scenario.pools[2].executeDelayedAfterShutdown);
    CHECK(scenario.pools[3].queue.capacity == 5);
    CHECK(scenario.machine.threadStartTime == 100'000);
    CHECK(scenario.machine.wakeUpTime == 50'000);
    CHECK(scenario.machine.cpus == 2);
    CHECK(scenario.machine.maxThreads == 500);
    CHECK(scenario.resources.at(0).permits == 2);
    CHECK(scenario.windows.at(0).from == 100 * kMs);
    CHECK(scenario.windows.at(0).to == 500 * kMs);
    CHECK(scenario.warmUp == 5 * kMs);
    CHECK(scenario.until == 2 * kSecond);
}

TEST_CASE("the version 1 sample keeps its calls") {
    const std::vector<TimelineEntry> timeline = sample().timeline;
    REQUIRE(timeline.size() == 10);
    CHECK(timeline[0].every == 5 * kMs);
    CHECK(timeline[0].call.count == 3);
    CHECK(timeline[0].call.priority == -1);
    CHECK(timeline[0].call.throws == Throws::AfterHook);
    CHECK_FALSE(timeline[0].call.interruptible);
    CHECK(timeline[1].caller == "other");
    const std::vector<Call>& steps = timeline[1].call.steps;
    REQUIRE(steps.size() == 6);
    CHECK(std::get<Uniform>(steps[1].duration).max == 2 * kMs);
    CHECK(steps[3].pool == 1);
    CHECK(std::get<Exponential>(steps[3].duration).mean == 3 * kMs);
    CHECK(steps[4].task == "child#1");
    CHECK(steps[4].timeout == kMs);
    CHECK(steps[4].catches);
    CHECK(std::get<Choice>(steps[5].duration).weights == std::vector<double>{9, 1});
    CHECK(timeline[2].call.delay == 2 * kMs);
    CHECK(timeline[2].call.period == 10 * kMs);
    CHECK(timeline[2].call.throwsOnRun == 50);
    CHECK(timeline[3].call.interrupt);
    CHECK(timeline[4].call.value == 3);
    CHECK(timeline[5].call.value == 2 * kSecond);
    CHECK(timeline[6].call.value == 0);
    CHECK(timeline[7].call.rejection == Rejection::DiscardOldest);
}

TEST_CASE("the version 1 sample keeps its sources") {
    const std::vector<Source> sources = sample().sources;
    const Source& open = sources.at(0);
    CHECK(std::get<OpenLoop>(open.form).rate.at(1).at == kSecond);
    CHECK(std::get<OpenLoop>(open.form).rate.at(1).perSecond == 50.5);
    CHECK(std::get<OpenLoop>(open.form).arrivals == Arrivals::Uniform);
    CHECK(std::get<LognormalByPercentiles>(open.call.duration).p99 == 50 * kMs);
    CHECK(open.call.id == "open");
    CHECK(open.callers == 2);
    CHECK(open.from == 10 * kMs);
    CHECK(open.to == kSecond);
    CHECK(open.count == 40);
    CHECK(open.failureRate == 0.05);
    CHECK(open.timeout == 40 * kMs);
    CHECK(open.retry.attempts == 3);
    CHECK(open.retry.backoff == 10 * kMs);
    CHECK(open.retry.factor == 2);
    CHECK(open.retry.jitter == 0.5);
    CHECK(std::get<LognormalByMoments>(std::get<ClosedLoop>(sources.at(1).form).thinkTime).stddev ==
          10 * kMs);
    const auto& log = std::get<LogReplay>(sources.at(2).form);
    const std::vector<LogRow>& rows = *log.rows;
    CHECK(log.offsetOf(rows.at(1)) == 5 * kMs);
    CHECK(rows.at(1).duration == 10 * kMs);
}

TEST_CASE("default ids count every entry and step, and a step takes its task's pool") {
    const Scenario scenario =
        scenarioOf(R"({"pools": {"a": {"kind": "single"}, "b": {"kind": "single"}},
        "timeline": [{"do": "stats"}, {"pool": "b", "steps": [{"do": "purge"}, {}]}],
        "sources": [{"clients": 1, "count": 1}, {"clients": 1, "count": 1}]})");
    const Call& task = scenario.timeline[1].call;
    CHECK(task.id == "t2");
    CHECK(task.steps[0].pool == 1);
    CHECK(task.steps[1].id == "t2");
    CHECK(task.steps[1].pool == 1);
    CHECK(scenario.sources[0].name == "source");
    CHECK(scenario.sources[1].name == "source2");
}

TEST_CASE("what Java refuses only at run time is good input") {
    const auto timeline =
        scenarioOf(R"({"pool": {"kind": "scheduled", "corePoolSize": 1}, "timeline": [
        {"do": "setCorePoolSize", "value": -1}, {"do": "setKeepAliveTime", "value": "-1s"},
        {"do": "scheduleAtFixedRate", "period": 0}, {"do": "get", "task": "nobody"},
        {"do": "allowCoreThreadTimeOut"}, {"do": "failThreadCreation"}]})")
            .timeline;
    CHECK(timeline[0].call.value == -1);
    CHECK(timeline[1].call.value == -kSecond);
    CHECK(timeline[4].call.value == 1);
    CHECK(timeline[5].call.value == 1);
}

TEST_CASE("ids clash only if the full ids are equal") {
    CHECK_NOTHROW(scenarioOf(withPool(
        R"("timeline": [{"id": "a"}, {"id": "a", "count": 2}, {"id": "a#3"}, {"id": "a#02"}])")));
    for (const char* entries :
         {R"({"id": "a"}, {"id": "a"})", R"({"id": "t2"}, {})",
          R"({"id": "a", "count": 2}, {"id": "a#2"})", R"({"id": "a#2"}, {"id": "a", "count": 2})",
          R"({"steps": [{"id": "a", "count": 1}, {"id": "a", "count": 5}]})"})
        checkContains(faultsIn(withPool(std::string(R"("timeline": [)") + entries + "]")),
                      "another task here has the id");
}

TEST_CASE("percentiles are sorted by rank, and p999 is p99.9") {
    const Scenario scenario = scenarioOf(withPool(
        R"("timeline": [{"duration": {"dist": "percentiles", "max": 9, "p999": 8, "p5": 2, "p99.5": 7, "p99": 6, "min": 1}}])"));
    std::vector<double> ranks;
    for (const auto& point : std::get<Percentiles>(scenario.timeline[0].call.duration).points)
        ranks.push_back(point.rank);
    CHECK(ranks == std::vector<double>{0, 0.05, 0.99, 0.995, 0.999, 1});
}

TEST_CASE("a bound is the double nearest to its decimal value, in the metric's unit") {
    const auto check = [](const std::string& setting, Relation relation, double bound) {
        const Expectation expectation =
            scenarioOf(R"({"pool": {"kind": "single"}})", {"expect." + setting}).expect.at(0);
        INFO(setting);
        CHECK(expectation.relation == relation);
        CHECK(expectation.bound == bound);
    };
    check("wait.mean=<= 3.696ms", Relation::AtMost, 3.696);
    check("wait.mean=>1.1s", Relation::Greater, 1100);
    check("wait.max=100ms", Relation::Equal, 100);
    check("wait.max=== 0.07", Relation::Equal, 0.07);
    check("tasks.lossRate=< 0.07%", Relation::Less, 0.0007);
    check("pools.pool.threads.utilization=>=57%", Relation::AtLeast, 0.57);
    check("throughput=!= 120/min", Relation::NotEqual, 2);
    CHECK(sample().expect.size() == 5);
}

TEST_CASE("cancelOnTimeout makes a source submit, and any seed is kept whole") {
    CHECK(scenarioOf(
              withPool(
                  R"("sources": [{"rate": 1, "count": 1, "timeout": 1, "cancelOnTimeout": true}])"))
              .sources[0]
              .call.verb == Verb::Submit);
    CHECK(scenarioOf(withPool(R"("seed": 18446744073709551615)")).seed == UINT64_MAX);
}

TEST_CASE("a scenario is written as strict JSON with no defaults, one entry to a line") {
    CHECK(
        meaningOf(
            R"({"name": "n", "seed": 1, "pool": {"kind": "custom", "corePoolSize": 2, "maximumPoolSize": 2, "queue": "linked"},
        "timeline": [{"id": "t1", "at": 0, "do": "execute", "duration": 1500}, {"at": "PT5S", "do": "Shutdown"},],})") ==
        R"({
  "name": "n",
  "pool": {"corePoolSize": 2},
  "timeline": [
    {"duration": "1.5s"},
    {"at": "5s", "do": "shutdown"}
  ]
}
)");
    CHECK(Json::parse(writeScenario(sample())).size() == 12);
}

TEST_CASE("the fingerprint follows what decides a run, and nothing else") {
    const std::uint64_t plain = fingerprint(sample());
    for (const char* setting : {"name=x", "description=x", "warmUp=0", "windows.early.to=1s",
                                "expect.wait.max=1", "pools.api.keepAliveTime=PT1.5S",
                                "sources.logged.file=./log.csv", "sources.logged.decimalMark=null"})
        CHECK_MESSAGE(fingerprint(sample({parseSetting(setting)})) == plain, std::string(setting));
    for (const char* setting :
         {"seed=8", "until=3s", "pools.api.queue.capacity=4", "machine.cpus=3", "resources.db=3",
          "timeline.job.priority=0", "timeline.parent.steps.4.catch=false",
          "sources.open.retry.jitter=0.4", "sources.closed.name=other", "sources.logged.speed=3",
          "sources.logged.duration.unit=1ms"})
        CHECK_MESSAGE(fingerprint(sample({parseSetting(setting)})) != plain, std::string(setting));
}

TEST_CASE("the fingerprint of a version 1 scenario never changes, since users store it") {
    CHECK(fingerprint(sample()) == 10870250709873839635U);
}

}  // namespace
}  // namespace poolscope::test
