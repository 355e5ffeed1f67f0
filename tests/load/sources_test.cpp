#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "tests/support/play.hpp"

using namespace poolscope;

namespace {

using Settings = std::vector<std::string>;

constexpr const char* kOneThread = R"("pool": {"kind": "single"})";
constexpr const char* kNoLimit = R"("pool": {"kind": "cached"})";
constexpr const char* kNoQueue = R"("pool": {"corePoolSize": 1, "queue": {"type": "synchronous"}})";

/// A run of one source, named "web", with the times of each task in milliseconds.
class Run : sim::Listener {
public:
    struct Task {
        double due;
        double start;
        double end;
        sim::Fate fate;
    };

    Run(const std::string& rest, const std::string& source, const Settings& settings = {}) {
        sim::RunOptions options;
        options.listeners = {this};
        const std::string json =
            fmt::format(R"({{{}, "sources": [{{"name": "web", {}}}]}})", rest, source);
        result_ = test::play(test::scenarioOf(json, settings), options);
    }

    double operator[](const std::string& metric) const { return result_.value(metric).value(); }
    [[nodiscard]] const Task& task(const std::string& id) const { return tasks_.at(id); }
    [[nodiscard]] const Task& web(int number, int attempt = 1) const {
        return task(attempt == 1 ? fmt::format("web#{}", number)
                                 : fmt::format("web#{}~{}", number, attempt));
    }

private:
    void on(const sim::Stamp& /*stamp*/, const sim::Event& event) override {
        const auto* settle = std::get_if<event::Settle>(&event);
        if (settle == nullptr) return;
        const auto millis = [](Nanos time) { return static_cast<double>(time) / kMillisecond; };
        const sim::TaskRecord& task = *settle->task;
        tasks_[taskId(task)] = {millis(task.due), millis(task.started), millis(task.ended),
                                settle->fate};
    }

    std::map<std::string, Task> tasks_;
    sim::Result result_;
};

/// `count` requests, 100 ms apart from time 0, with these further keys.
std::string steady(int count, const std::string& keys) {
    return fmt::format(R"("rate": 10, "arrivals": "uniform", "count": {}, {})", count, keys);
}

/// Within four standard deviations of a binomial count.
void checkShare(double count, double trials, double share) {
    CHECK(std::abs(count - trials * share) < 4 * std::sqrt(trials * share * (1 - share)));
}

}  // namespace

TEST_CASE("windows split a ramp by when tasks are due") {
    const Run run(
        std::string(kNoLimit) + R"(, "windows": {"first": {"from": 0, "to": "5s"},
                                                           "second": {"from": "5s", "to": "10s"}})",
        R"("rate": [[0, 0], ["10s", 200]], "to": "10s", "arrivals": "uniform", "duration": 1)");
    CHECK(run["tasks.submitted"] == 1000);
    CHECK(run["windows.first.tasks.submitted"] == 250);
    CHECK(run["windows.second.tasks.submitted"] == 750);
    CHECK(run["windows.second.throughput"] == 150);
    CHECK(run["sources.web.tasks.completed"] == 1000);
}

TEST_CASE("a window's means over time cover just the window") {
    const Run run(std::string(kOneThread) + R"(, "windows": {"late": {"from": "1s", "to": "2s"}})",
                  steady(4, R"("duration": "500ms")"));
    CHECK(run["windows.late.queue.mean"] == 0.5);  // The fourth task waits until 1.5 s.
    CHECK(run["windows.late.queue.peak"] <= 2);
    CHECK(run["windows.late.threads.utilization"] == 1);
    CHECK(run["windows.late.tasks.submitted"] == 0);
}

TEST_CASE("callerRuns pushes back on limited callers only, and the delay counts as waiting") {
    const std::string source = steady(4, R"("duration": "1s")");
    const Run unlimited(kNoQueue, source, {"pool.rejection=callerRuns"});
    CHECK(unlimited["tasks.callerRan"] == 3);
    CHECK(unlimited["wait.max"] == 0);

    const Run one(kNoQueue, source, {"pool.rejection=callerRuns", "sources.web.callers=1"});
    CHECK(one["tasks.callerRan"] == 2);
    CHECK(one.web(2).start == 100);
    CHECK(one.web(3).start == 1100);
    CHECK(one["wait.max"] == 900);
}

TEST_CASE("block keeps a backlog at the callers, out of the queue") {
    const Run run(
        R"("pool": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 1}, "rejection": "block"})",
        steady(10, R"("duration": "1s", "callers": 2)"));
    CHECK(run["tasks.completed"] == 10);
    CHECK(run["queue.peak"] == 1);
    CHECK(run["wait.max"] == 9000 - 900);
}

TEST_CASE("requests that wait for a caller at the end are unfinished") {
    const Run run(kNoQueue, steady(10, R"("duration": "1h", "callers": 1)"),
                  {"pool.rejection=block", "until=2s"});
    CHECK(run["tasks.unfinished"] == 10);
    CHECK(run["tasks.oldestUnfinished"] == 2000);
    CHECK(run["requests.unanswered"] == 10);
}

TEST_CASE("a closed loop's client waits for its task, thinks and repeats") {
    const Run run(kOneThread,
                  R"("clients": 1, "thinkTime": 70, "duration": 30, "count": 5, "from": "1s")");
    CHECK(run["tasks.completed"] == 5);
    CHECK(run.web(1).due == 1000);
    CHECK(run.web(5).due == 1400);
}

TEST_CASE("a closed loop never has more tasks than clients") {
    const Run run(kOneThread, R"("clients": 5, "duration": 10, "to": "1s")");
    CHECK(run["wait.max"] == 40);
    CHECK(run["throughput"] == 100);
    CHECK(run["tasks.submitted"] == 5 + 99);  // One follows each end before 1 s.
}

TEST_CASE("failureRate fails that share of the tasks") {
    const Run run(kNoLimit, steady(5000, R"("duration": 1, "failureRate": 0.2)"));
    checkShare(run["tasks.failed"], 5000, 0.2);
    CHECK(run["requests.failed"] == run["tasks.failed"]);
    CHECK(run["requests.succeeded"] == 5000 - run["tasks.failed"]);
}

TEST_CASE("each attempt fails on its own") {
    const Run run(kNoLimit,
                  steady(4000, R"("duration": 1, "failureRate": 0.5, "retry": {"attempts": 3})"));
    CHECK(run["requests.total"] == 4000);
    checkShare(run["requests.failed"], 4000, 0.125);
    CHECK(run["tasks.submitted"] == 4000 + run["requests.retries"]);
}

TEST_CASE("abandoned work goes on") {
    const Run run(kOneThread, steady(3, R"("duration": 300, "timeout": 350)"));
    CHECK(run["tasks.completed"] == 3);
    CHECK(run["requests.succeeded"] == 1);
    CHECK(run["requests.timedOut"] == 2);
    CHECK(run["requests.goodput"] == doctest::Approx(1 / 0.9));
    CHECK(run.web(3).end == 900);
}

TEST_CASE("cancelOnTimeout interrupts a running task, and keeps a queued one from starting") {
    const std::string source =
        steady(2, R"("do": "submit", "duration": "1s", "timeout": 250, "cancelOnTimeout": true)");
    const Run run(kOneThread, source);
    CHECK(run["requests.timedOut"] == 2);
    CHECK(run["tasks.interrupted"] == 2);
    CHECK(run.web(1).end == 250);
    CHECK(run.web(2).end == 350);

    const Run stubborn(kOneThread, source, {"sources.web.interruptible=false"});
    CHECK(stubborn.web(1).end == 1000);
    CHECK(stubborn.web(2).fate == sim::Fate::Cancelled);
}

TEST_CASE("a rejected request backs off by the factor") {
    const std::string source =
        steady(2, R"("duration": 700, "retry": {"attempts": 4, "backoff": 100, "factor": 2})");
    const Run run(kNoQueue, source);
    CHECK(run.web(2, 2).due == 200);
    CHECK(run.web(2, 3).due == 400);
    CHECK(run.web(2, 4).due == 800);
    CHECK(run["tasks.rejected"] == 3);
    CHECK(run["requests.retries"] == 3);
    CHECK(run["requests.succeeded"] == 2);

    const Run impatient(kNoQueue, source, {"sources.web.retry.attempts=3"});
    CHECK(impatient["requests.rejected"] == 1);
    CHECK(impatient["requests.successRate"] == 0.5);
}

TEST_CASE("a timeout is retried while the first attempt still runs") {
    const Run run(
        kNoLimit,
        steady(1, R"("duration": "1s", "timeout": 200, "retry": {"attempts": 2, "backoff": 50})"));
    CHECK(run.web(1, 2).start == 250);
    CHECK(run["tasks.completed"] == 2);
    CHECK(run["requests.total"] == 1);
    CHECK(run["requests.timedOut"] == 1);
}

TEST_CASE("a timeout that no client reaches does not prolong the run") {
    constexpr std::string_view kPatient = R"({"pool": {"kind": "single"},
        "sources": [{"rate": 10, "arrivals": "uniform", "count": 5, "duration": 10, "timeout": "1h"}]})";
    CHECK(poolscope::test::play(kPatient).end == 410'000'000);
    CHECK(poolscope::test::play(kPatient, {"sources.source.clients=1"}).end == 50'000'000);
}

TEST_CASE("jitter takes up to its share off a backoff, evenly") {
    constexpr int kRequests = 1000;
    const Run run(kNoLimit, steady(kRequests, R"("duration": 1, "failureRate": 1,
                                                 "retry": {"attempts": 2, "backoff": 100, "jitter": 0.4})"));
    std::vector<double> pauses;
    for (int n = 1; n <= kRequests; ++n) pauses.push_back(run.web(n, 2).due - run.web(n).end);
    std::sort(pauses.begin(), pauses.end());
    CHECK(pauses.front() >= 60);
    CHECK(pauses.back() <= 100);
    checkShare(
        static_cast<double>(std::lower_bound(pauses.begin(), pauses.end(), 70) - pauses.begin()),
        kRequests, 0.25);
}

TEST_CASE("a source's tasks depend on the seed and its name alone") {
    const std::string source =
        R"("rate": 100, "count": 200, "failureRate": 0.3, "retry": {"attempts": 2}, "steps": [
        {"do": "sleep", "duration": {"dist": "exponential", "mean": 10}},
        {"do": "compute", "duration": {"dist": "lognormal", "p50": 5, "p99": 50}}])";
    const Run original(kNoLimit, source);
    const auto tasksAlike = [&](const Run& other) {
        int alike = 0;
        for (int n = 1; n <= 200; ++n) {
            const Run::Task& mine = original.web(n);
            const Run::Task& theirs = other.web(n);
            alike += static_cast<int>(
                mine.due == theirs.due && mine.fate == theirs.fate &&
                std::abs((mine.end - mine.start) - (theirs.end - theirs.start)) < 1e-7);
        }
        return alike;
    };
    CHECK(tasksAlike(Run(kOneThread, source)) == 200);
    CHECK(tasksAlike(Run(kNoLimit, source, {"seed=2"})) == 0);

    // The same source again, and this one in second place.
    const std::string both = source + R"(}, {"name": "second", )" + source;
    const Run joined(kOneThread, both, {"sources.web.name=other", "sources.second.name=web"});
    CHECK(tasksAlike(joined) == 200);
    CHECK(joined.task("other#1").due != joined.web(1).due);
}

TEST_CASE("tasks that compute share the CPUs equally, and those that sleep take none") {
    const std::string source = steady(2, R"("steps": [{"do": "compute", "duration": 300}])");
    const Run one(kNoLimit, source, {"machine.cpus=1"});
    CHECK(one.web(1).end == 500);
    CHECK(one.web(2).end == 600);
    CHECK(Run(kNoLimit, source, {"machine.cpus=8"})["service.mean"] == 300);
    CHECK(Run(kNoLimit, steady(2, R"("duration": 300)"), {"machine.cpus=1"})["service.max"] == 300);
}

TEST_CASE("permits go in order of arrival, and come back when a task throws") {
    const Run run(std::string(kNoLimit) + R"(, "resources": {"database": 2})",
                  steady(5, R"("throws": true, "steps": [{"do": "acquire", "resource": "database"},
                                                         {"do": "sleep", "duration": "1s"}])"));
    CHECK(run.web(3).end == 2000);
    CHECK(run.web(4).end == 2100);
    CHECK(run.web(5).end == 3000);
}

TEST_CASE("tasks that each hold one permit and want a second deadlock") {
    const std::string source = steady(2, R"("steps": [{"do": "acquire", "resource": "database"},
        {"do": "sleep", "duration": "1s"}, {"do": "acquire", "resource": "database"}])");
    const Run run(kNoLimit, source, {"resources.database=2"});
    CHECK(run["findings.deadlock"] == 1);
    CHECK(run["tasks.unfinished"] == 2);
    CHECK(Run(kNoLimit, source, {"resources.database=3"})["tasks.completed"] == 2);
}
