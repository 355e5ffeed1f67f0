#include "sim/view/run_view.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <string_view>
#include <utility>

#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

using sim::RunView;

class FinalView final : public sim::ViewListener {
public:
    explicit FinalView(std::function<void(const RunView&)> check) : check_(std::move(check)) {}

    void on(const sim::Stamp& /*stamp*/, const sim::Event& /*event*/) override {}
    void finish(Nanos /*end*/) override { check_(view()); }

private:
    std::function<void(const RunView&)> check_;
};

void checkFinalView(std::string_view json, std::function<void(const RunView&)> check) {
    FinalView listener(std::move(check));
    play(scenarioOf(json), {.listeners = {&listener}});
}

double millisOf(const sim::Gauge& gauge, std::size_t span = 0) {
    return gauge.during(span).area / kMillisecond;
}

TEST_CASE("a resource has its use, its waiters and its time fully used, in the run and a window") {
    // Two hold it from 0 to 40 ms, and the third from then to 80 ms.
    checkFinalView(R"({"pool": {"corePoolSize": 3}, "resources": {"db": 2},
      "windows": {"middle": {"from": 30, "to": 50}},
      "timeline": [{"count": 3, "steps": [{"do": "use", "resource": "db", "duration": 40}]}]})",
                   [](const RunView& view) {
                       const sim::CapacityView& db = view.resource(0);
                       CHECK(view.elapsed(0) == 80 * kMillisecond);
                       CHECK(millisOf(db.used) == 120);
                       CHECK(millisOf(db.waiting) == 40);
                       CHECK(millisOf(db.full) == 40);
                       CHECK(millisOf(db.used, 1) == 30);
                       CHECK(millisOf(db.full, 1) == 10);
                       CHECK(db.used.during(1).last == 1);
                   });
}

TEST_CASE("threads that compute use the CPUs up to their number, and the rest wait") {
    checkFinalView(R"({"pool": {"corePoolSize": 3}, "machine": {"cpus": 2},
      "timeline": [{"count": 3, "steps": [{"do": "compute", "duration": 100}]}]})",
                   [](const RunView& view) {
                       CHECK(millisOf(view.cpus().used) == 300);
                       CHECK(millisOf(view.cpus().waiting) == 150);
                       CHECK(millisOf(view.cpus().full) == 150);
                   });
}

TEST_CASE("a worker that runs a task within a join is busy once") {
    checkFinalView(R"({"pool": {"kind": "forkJoin", "parallelism": 1}, "timeline": [{"steps": [
      {"do": "submit", "id": "child", "duration": 10}, {"do": "get", "task": "child"}]}]})",
                   [](const RunView& view) {
                       CHECK(millisOf(view.pool(0).busy) == 10);
                       CHECK(view.pool(0).busy.during(0).peak == 1);
                       CHECK(view.pool(0).busy.rises() == 2);
                   });
}

TEST_CASE("a short area on day 30,000 is exact") {
    // Of 100 tasks of 1 µs on one worker, the nth waits n - 1 µs.
    checkFinalView(R"({"pool": {"corePoolSize": 1}, "warmUp": "30000d",
      "timeline": [{"at": "30000d", "count": 100, "duration": "1us"}]})",
                   [](const RunView& view) {
                       CHECK(view.elapsed(0) == 100 * kMicrosecond);
                       CHECK(view.pool(0).queue.during(0).area == 4950 * kMicrosecond);
                   });
}

TEST_CASE("an area beyond 64 bits is whole, and ends with the last task while threads idle on") {
    // Task n is due at 0 and starts after n years, so the queue's area is 0 + 1 + ... + 39 years.
    checkFinalView(
        R"({"pool": {"corePoolSize": 1, "keepAliveTime": "10000d",
      "allowCoreThreadTimeOut": true}, "timeline": [{"count": 40, "duration": "365d"}]})",
        [](const RunView& view) {
            constexpr double kYear = 365 * 86'400e3;
            CHECK(millisOf(view.pool(0).queue) == doctest::Approx(780 * kYear).epsilon(1e-14));
            CHECK(millisOf(view.pool(0).threads) == 40 * kYear);
        });
}

TEST_CASE("without until, every pool's areas end with the last task of any pool") {
    checkFinalView(R"({"pools": {"early": {"kind": "cached", "keepAliveTime": 20},
                                 "late": {"kind": "cached", "keepAliveTime": 500},
                                 "last": {"kind": "cached"}},
      "timeline": [{"pool": "early", "duration": 10}, {"pool": "late", "duration": 10},
                   {"pool": "last", "duration": 100}]})",
                   [](const RunView& view) {
                       CHECK(millisOf(view.pool(0).threads) == 30);
                       CHECK(millisOf(view.pool(1).threads) == 100);
                       CHECK(millisOf(view.pool(2).threads) == 100);
                       CHECK(millisOf(view.allThreads()) == 230);
                       CHECK(view.allThreads().during(0).peak == 3);
                   });
}

TEST_CASE("each slice holds the part of a task that falls in it, however often slices merge") {
    checkFinalView(
        R"({"pool": {"corePoolSize": 1}, "until": "100s",
      "timeline": [{"at": "7ms", "count": 9, "every": "11s", "duration": "3001ms"}]})",
        [](const RunView& view) {
            const auto& slices = view.pool(0).busy.slices();
            const Nanos length = view.sliceLength();
            REQUIRE(slices.size() == static_cast<std::size_t>(100 * kSecond / length) + 1);
            CHECK(slices.size() <= 256);
            Nanos from = 0;
            for (const sim::Usage& slice : slices) {
                Nanos busy = 0;
                for (Nanos start = 7 * kMillisecond; start < 99 * kSecond; start += 11 * kSecond) {
                    busy +=
                        std::max<Nanos>(0, std::min(from + length, start + 3001 * kMillisecond) -
                                               std::max(from, start));
                }
                CHECK(slice.area == static_cast<double>(busy));
                CHECK(slice.peak == (busy > 0 ? 1 : 0));
                from += length;
            }
        });
}

TEST_CASE("a wait that times out or is interrupted is over, and the others are open at the end") {
    checkFinalView(
        R"({"pool": {"corePoolSize": 4}, "resources": {"db": 1}, "until": "1s", "timeline": [
      {"id": "holder", "steps": [{"do": "use", "resource": "db", "duration": "1h"}]},
      {"id": "hasty", "steps": [{"do": "acquire", "resource": "db", "timeout": 5}]},
      {"id": "cut", "do": "submit", "steps": [{"do": "acquire", "resource": "db"}]},
      {"id": "patient", "at": 2, "steps": [{"do": "acquire", "resource": "db"}]},
      {"at": 9, "do": "cancel", "task": "cut", "interrupt": true}]})",
        [](const RunView& view) {
            const auto waits = view.waits();
            REQUIRE(waits.size() == 1);
            CHECK(waits[0].thread == "pool-4");
            CHECK(waits[0].since == 2 * kMillisecond);
            CHECK(taskId(*waits[0].inTask) == "patient");
            CHECK(view.resource(0).used.value() == 1);
            CHECK(millisOf(view.resource(0).waiting) == 5 + 9 + 998);
        });
}

}  // namespace
}  // namespace poolscope::test
