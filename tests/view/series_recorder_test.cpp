#include "sim/view/series_recorder.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "sim/support/errors.hpp"
#include "tests/support/play.hpp"

using namespace poolscope;

namespace {

struct Series {
    Series(const std::string& json, std::optional<Nanos> interval,
           const std::vector<std::string>& settings = {}) {
        const sim::Scenario scenario = test::scenarioOf(json, settings);
        sim::SeriesRecorder recorder(scenario, interval,
                                     [this](const sim::SeriesRow& row) { rows.push_back(row); });
        sim::RunOptions options;
        options.listeners = {&recorder};
        result = test::play(scenario, options);
    }

    std::vector<sim::SeriesRow> rows;
    sim::Result result;
};

constexpr const char* kThreeTasks = R"({
    "pool": {"corePoolSize": 1, "queue": {"type": "array", "capacity": 1}},
    "timeline": [{"count": 3, "duration": "150ms"}]})";

constexpr const char* kElastic = R"({
    "pool": {"corePoolSize": 1, "maximumPoolSize": 6, "keepAliveTime": "20ms", "queue": {"type": "array", "capacity": 3}},
    "sources": [{"name": "web", "rate": 300, "to": "7s", "duration": {"dist": "exponential", "mean": 12}}]})";

}  // namespace

TEST_CASE("a series gives each interval's levels, counts and latency") {
    const std::vector<sim::SeriesRow> rows = Series(kThreeTasks, 200 * kMillisecond).rows;
    REQUIRE(rows.size() == 2);
    CHECK(rows[0].arrivals == 3);
    CHECK(rows[0].losses == 1);
    CHECK(rows[0].queue.mean == 0.75);
    CHECK(rows[0].queue.peak == 1);
    CHECK(rows[0].latency.max == 150 * kMillisecond);
    CHECK(rows[1].to == 300 * kMillisecond);
    CHECK(rows[1].threads.mean == 1);
    CHECK(rows[1].active.mean == 1);
    CHECK(rows[1].latency.p50 == 300 * kMillisecond);
}

TEST_CASE("an instant on a boundary opens the next interval, unless it ends the run") {
    const std::vector<sim::SeriesRow> rows = Series(kThreeTasks, 150 * kMillisecond).rows;
    REQUIRE(rows.size() == 2);
    CHECK(rows[0].latency.count == 0);
    CHECK(rows[1].latency.count == 2);
    CHECK(rows[1].queue.peak == 0);
}

TEST_CASE("a series has a row for each pool, and a task on its caller is not active") {
    const Series series(R"({
        "pools": {"idle": {"kind": "single"},
                  "busy": {"corePoolSize": 1, "queue": {"type": "synchronous"}, "rejection": "callerRuns"}},
        "timeline": [{"pool": "busy", "count": 2, "duration": "1s"}]})",
                        kSecond);
    REQUIRE(series.rows.size() == 2);
    CHECK(series.rows[0].arrivals == 0);
    CHECK(series.rows[1].pool == 1);
    CHECK(series.rows[1].active.peak == 1);
    CHECK(series.rows[1].latency.count == 2);
}

TEST_CASE("a run that takes no time has one row") {
    const Series series(kThreeTasks, std::nullopt, {"timeline.0.duration=0"});
    REQUIRE(series.rows.size() == 1);
    CHECK(series.rows[0].arrivals == 3);
}

TEST_CASE("an automatic series is the series of the round interval that it chose") {
    const std::vector<sim::SeriesRow> given = Series(kElastic, 50 * kMillisecond).rows;
    const std::vector<sim::SeriesRow> merged = Series(kElastic, std::nullopt).rows;
    CHECK(std::equal(given.begin(), given.end(), merged.begin(), merged.end(),
                     [](const auto& a, const auto& b) {
                         return a.to == b.to && a.threads.mean == b.threads.mean &&
                                a.active.peak == b.active.peak && a.queue.mean == b.queue.mean &&
                                a.losses == b.losses && a.latency.p99 == b.latency.p99;
                     }));
    CHECK(Series(kElastic, std::nullopt, {"until=5s"}).rows.size() == 500);
}

TEST_CASE("a series adds up to the run's metrics") {
    const Series series(kElastic, kSecond, {"until=5s"});
    double arrivals = 0;
    double losses = 0;
    double threads = 0;
    double queue = 0;
    for (const sim::SeriesRow& row : series.rows) {
        arrivals += static_cast<double>(row.arrivals);
        losses += static_cast<double>(row.losses);
        threads += row.threads.mean / 5;
        queue += row.queue.mean / 5;
    }
    CHECK(arrivals == series.result.value("tasks.submitted").value());
    CHECK(losses == series.result.value("tasks.rejected").value());
    CHECK(threads == doctest::Approx(series.result.value("threads.mean").value()));
    CHECK(queue == doctest::Approx(series.result.value("queue.mean").value()));
}

TEST_CASE("an interval that would give too many rows is refused") {
    CHECK_THROWS_AS(Series(kThreeTasks, 1), sim::LimitError);
    const sim::Scenario known = test::scenarioOf(kElastic, {"until=11s"});
    CHECK_THROWS_AS(sim::SeriesRecorder(known, kMicrosecond, {}), sim::LimitError);
}
