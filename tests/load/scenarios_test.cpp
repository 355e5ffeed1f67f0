/// What the shipped scenarios claim beyond their own `expect`: above all, that each fix works.

#include <doctest/doctest.h>

#include <map>
#include <string>
#include <vector>

#include "sim/scenario/scenario_file.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/play.hpp"

using namespace poolscope;

namespace {

using Settings = std::vector<std::string>;

class Shipped : sim::Listener {
public:
    Shipped(const std::string& name, const Settings& texts) {
        std::vector<sim::Setting> settings;
        for (const std::string& text : texts) settings.push_back(sim::parseSetting(text));
        sim::RunOptions options;
        options.listeners = {this};
        const std::string path = test::sourcePath("scenarios/" + name + ".json");
        result = test::play(sim::ScenarioFile::open(path).build(settings), options);
    }

    double operator[](const std::string& metric) const { return result.value(metric).value(); }

    sim::Result result;
    std::map<std::string, int> errors;     ///< How many calls ended with each exception.
    std::map<sim::Verb, bool> lastAnswer;  ///< Of the calls that give a boolean.

private:
    void on(const sim::Stamp& /*stamp*/, const sim::Event& event) override {
        const auto* call = std::get_if<event::Return>(&event);
        if (call == nullptr) return;
        if (!call->error.empty()) ++errors[std::string(call->error)];
        if (const bool* answer = std::get_if<bool>(&call->result))
            lastAnswer[call->call->verb] = *answer;
    }
};

/// The file as it is, which must meet its expectations.
Shipped original(const std::string& name) {
    Shipped run(name, {});
    CHECK_FALSE(run.result.verdicts.empty());
    CHECK(run.result.passed());
    return run;
}

/// The file with a fix, which must end the trouble that the file expects and leave no finding but
/// those that are `left`.
Shipped fixed(const std::string& name, const Settings& fix,
              const std::vector<sim::FindingId>& left = {}) {
    original(name);
    Shipped run(name, fix);
    CHECK_FALSE(run.result.passed());
    std::vector<sim::FindingId> found;
    for (const sim::Finding& finding : run.result.findings) found.push_back(finding.id);
    CHECK(found == left);
    return run;
}

}  // namespace

TEST_CASE("Spring Boot's pool takes the spike once its queue is bounded") {
    original("load/spring-boot-spike");
    const Shipped run("load/spring-boot-spike", {"pool.queue.capacity=50"});
    CHECK(run["threads.peak"] >= 20);  // 200 a second, for 0.1 s each.
    CHECK(run["wait.max"] < 1000);
    CHECK(run["tasks.rejected"] == 0);
}

TEST_CASE("the retry storm needs its trigger, its retries and its long queue") {
    const std::string after = "windows.after.requests.successRate";
    for (const std::string seed : {"seed=1", "seed=2", "seed=3"}) {
        CHECK(Shipped("load/retry-storm", {seed})[after] < 0.01);
        CHECK(Shipped("load/retry-storm-short-queue", {seed})[after] > 0.99);
    }
    CHECK(fixed("load/retry-storm", {"sources.web.rate=70"})[after] > 0.99);
    CHECK(Shipped("load/retry-storm", {"sources.web.retry.attempts=1"})[after] > 0.7);
    CHECK(Shipped("load/retry-storm", {"pool.queue.capacity=40"})["requests.succeeded"] ==
          original("load/retry-storm-short-queue")["requests.succeeded"]);
}

TEST_CASE("connections, not threads, limit the database-bound pool") {
    const std::string name = "load/database-bottleneck";
    const double throughput = original(name)["throughput"];
    CHECK(Shipped(name, {"pool.maximumPoolSize=20"})["throughput"] ==
          doctest::Approx(throughput).epsilon(0.01));
    CHECK(Shipped(name, {"resources.database=20"})["throughput"] > 1.9 * throughput);
}

TEST_CASE("the CPU-bound pool gains up to its CPUs and no further") {
    original("load/cpu-bound");
    for (const int threads : {1, 2, 4, 8, 64}) {
        const Shipped run("load/cpu-bound", {"pool.corePoolSize=" + std::to_string(threads)});
        CHECK(run["throughput"] == doctest::Approx(50 * std::min(threads, 4)).epsilon(0.03));
    }
}

TEST_CASE("GeoWebCache: a full core that may time out runs every task at once") {
    const Shipped run = fixed("incidents/geowebcache-max-unreachable",
                              {"pool.corePoolSize=32", "pool.allowCoreThreadTimeOut=true"});
    CHECK(run["wait.max"] == 0);
    CHECK(run["threads.final"] == 0);
}

TEST_CASE("Hippo4j: setting the core size first shrinks the pool") {
    const std::string name = "incidents/hippo4j-resize-order";
    CHECK(original(name).errors["IllegalArgumentException"] == 1);
    const Shipped run = fixed(name, {"timeline.1.steps.0.do=setCorePoolSize",
                                     "timeline.1.steps.1.do=setMaximumPoolSize"});
    CHECK(run.errors.empty());
    CHECK(run["threads.final"] == 9);
}

TEST_CASE("Spring: a sixth core thread runs the children") {
    // They still queue for that one thread, while their parents hold the other five.
    Shipped run = fixed("incidents/spring-nested-deadlock", {"pool.corePoolSize=6"},
                        {sim::FindingId::StarvedByOwnPool});
    CHECK(run["tasks.completed"] == 10);
}

TEST_CASE("Guava: abort tells the caller at once") {
    // The endless task still holds the thread, so the other is still turned away.
    Shipped run = fixed("incidents/guava-discarded-future", {"pool.rejection=abort"},
                        {sim::FindingId::HeldByLongTasks, sim::FindingId::QueueOverflow});
    CHECK(run.errors["RejectedExecutionException"] == 1);
    CHECK(run["tasks.discarded"] == 0);
}

TEST_CASE("Resilience4j: a queue that holds a burst rejects nothing") {
    const Shipped run = fixed("incidents/resilience4j-rejected-while-idle",
                              {"pool.queue.capacity=4", "pool.corePoolSize=4"});
    CHECK(run["tasks.completed"] == 20);
    CHECK(run["wait.max"] < 1);
}

TEST_CASE("Suripu: a task that never throws keeps its schedule") {
    CHECK(fixed("incidents/suripu-periodic-died",
                {"timeline.0.throwsOnRun=null"})["service.count"] == 12);
}

TEST_CASE("Sentry: dropping delayed tasks lets the pool terminate") {
    const std::string name = "incidents/sentry-slow-shutdown";
    CHECK_FALSE(original(name).lastAnswer.at(sim::Verb::AwaitTermination));
    CHECK(fixed(name, {"pool.executeDelayedAfterShutdown=false"})
              .lastAnswer.at(sim::Verb::AwaitTermination));
}

TEST_CASE("gRPC: removeOnCancel keeps the queue short") {
    const Shipped run =
        fixed("incidents/grpc-cancelled-timeouts", {"pools.timer.removeOnCancel=true"});
    CHECK(run["pools.timer.queue.peak"] == 1);
    CHECK(run["pools.timer.queue.final"] == 0);
}

TEST_CASE("Tomcat: enough threads, or a bounded queue, leave no backlog") {
    const std::string name = "incidents/tomcat-backlog";
    CHECK(fixed(name, {"pool.maximumPoolSize=400"})["wait.max"] == 0);
    const Shipped shedding(name, {"pool.queue.capacity=40"});
    CHECK(shedding["wait.max"] < 5000);
    CHECK(shedding["tasks.lossRate"] == doctest::Approx(1.0 / 3).epsilon(0.03));
}

TEST_CASE("Hystrix: cancelling abandoned work frees its threads") {
    const Shipped run =
        fixed("incidents/hystrix-abandoned-work", {"sources.command.cancelOnTimeout=true"},
              {sim::FindingId::OutlastsTimeout});
    CHECK(run["tasks.rejected"] == 0);
    CHECK(run["tasks.interrupted"] == 24);
}

TEST_CASE("Glowroot: a maximum size turns OutOfMemoryError into rejections") {
    const std::string name = "incidents/glowroot-out-of-threads";
    CHECK(original(name).errors["OutOfMemoryError"] == 94 * 22 - 2048);
    Shipped run(name, {"pool.maximumPoolSize=200"});
    CHECK(run.errors["OutOfMemoryError"] == 0);
    CHECK(run.errors["RejectedExecutionException"] == 94 * 22 - 200);
}
