// Tomcat's executor, and the connector in front of it.

#include <doctest/doctest.h>

#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

TEST_CASE("a discarded task stays in Tomcat's count, so the pool grows for every later task") {
    constexpr std::string_view kBurstThenTrickle = R"({"until": "3400ms",
        "pool": {"kind": "tomcat", "corePoolSize": 2, "maximumPoolSize": 8,
                 "keepAliveTime": "500ms", "queue": {"capacity": 2}},
        "timeline": [{"count": 30, "duration": 50},
                     {"at": "3s", "count": 10, "every": 30, "duration": 1}]})";
    // The burst takes the pool to 8 threads, and 6 of them time out.
    CHECK(play(kBurstThenTrickle).value("threads.created") == 8);
    CHECK(play(kBurstThenTrickle, {"pool.rejection=discard"}).value("threads.created") == 8 + 6);
}

constexpr std::string_view kSevenRequests = R"({
    "pool": {"kind": "tomcat", "maxConnections": 2, "acceptCount": 3},
    "timeline": [{"id": "request", "do": "submit", "count": 7, "duration": 100}]})";

TEST_CASE("requests past maxConnections wait, and those past acceptCount are refused") {
    for (const char* kind : {"tomcat", "virtual"}) {
        CAPTURE(kind);
        const sim::Result result = play(kSevenRequests, {std::string("pool.kind=") + kind});
        CHECK(result.value("tasks.completed") == 5);
        CHECK(result.value("tasks.rejected") == 2);
        // Two at a time: they wait 0, 0, 100, 100 and 200 ms.
        CHECK(result.value("wait.mean") == 80);
        CHECK(result.value("queue.peak") <= 2);
    }
    CHECK(play(kSevenRequests, {"pool.acceptCount=0"}).value("tasks.completed") == 2);
    CHECK(play(kSevenRequests, {"pool.acceptCount=unlimited"}).value("tasks.completed") == 7);
}

TEST_CASE("a request that the pool rejects gives its connection back") {
    const sim::Result result = play(R"({
        "pool": {"kind": "tomcat", "corePoolSize": 1, "maximumPoolSize": 1,
                 "queue": {"capacity": 1}, "maxConnections": 3},
        "timeline": [{"count": 9, "every": 1, "duration": 100}, {"at": 500, "duration": 1}]})");
    CHECK(result.value("tasks.rejected") == 7);
    CHECK(result.value("tasks.completed") == 3);
}

TEST_CASE("whoever waits for a request that is rejected after its wait outside gets an error") {
    const sim::Result result = play(R"({"pool": {"kind": "tomcat", "maxConnections": 1},
        "timeline": [{"duration": 100}, {"id": "late", "do": "submit"}, {"do": "shutdown"},
                     {"do": "get", "task": "late"}]})");
    CHECK(result.value("tasks.rejected") == 1);
    REQUIRE(result.callErrors.size() == 1);
    CHECK(result.callErrors[0].first == 100 * kMillisecond);
}

TEST_CASE("a request that is cancelled outside leaves its place to another") {
    const sim::Result result =
        play(R"({"pool": {"kind": "tomcat", "maxConnections": 1, "acceptCount": 1},
        "timeline": [{"duration": 100}, {"id": "gone", "do": "submit"},
                     {"at": 10, "do": "cancel", "task": "gone"}, {"at": 20}]})");
    CHECK(result.value("tasks.cancelled") == 1);
    CHECK(result.value("tasks.completed") == 2);
}

TEST_CASE("a connector loses what an M/M/c/K queue does") {
    // With c = 2, K = 5 and an offered load of 2, the states 0 to 5 weigh 1, 2, 2, 2, 2 and 2.
    const sim::Result result = play(R"({
        "pool": {"kind": "tomcat", "maxConnections": 2, "acceptCount": 3},
        "sources": [{"rate": 200, "count": 40000,
                     "duration": {"dist": "exponential", "mean": "10ms"}}]})");
    CHECK(result.value("tasks.lossRate") == doctest::Approx(2.0 / 11).scale(0).epsilon(0.06));
}

}  // namespace
}  // namespace poolscope::test
