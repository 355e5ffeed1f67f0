// The block and put policies, which the JDK does not have.

#include <doctest/doctest.h>

#include "tests/support/play.hpp"

namespace poolscope::test {
namespace {

constexpr std::string_view kBlocking = R"({
    "pool": {"corePoolSize": 1, "rejection": "block", "queue": {"type": "array", "capacity": 1}},
    "timeline": [{"count": 4, "duration": 100},
                 {"at": "1h", "caller": "closer", "do": "shutdown"}]})";

TEST_CASE("block loses nothing, whatever the queue") {
    for (const char* type : {"array", "linked", "synchronous"}) {
        CAPTURE(type);
        const sim::Result result = play(kBlocking, {std::string("pool.queue.type=") + type});
        CHECK(result.value("tasks.completed") == 4);
        CHECK(result.value("wait.max") == 300);
    }
}

TEST_CASE("a shutdown wakes a blocked caller and rejects its task") {
    const sim::Result result = play(kBlocking, {"timeline.1.at=50"});
    CHECK(result.value("tasks.completed") == 2);
    CHECK(result.value("tasks.rejected") == 2);
    REQUIRE(result.callErrors.size() == 1);
    CHECK(result.callErrors[0].first == 50 * kMillisecond);
}

TEST_CASE("put takes no notice of a shutdown") {
    // The third task gets in at 100 ms and the fourth at 200 ms, while the worker is still there.
    const sim::Result result = play(kBlocking, {"pool.rejection=put", "timeline.1.at=50"});
    CHECK(result.value("tasks.completed") == 4);
    CHECK(result.callErrors.empty());
}

TEST_CASE("put strands the task for which shutdownNow makes room") {
    const sim::Result result = play(kBlocking, {"pool.rejection=put", "timeline.0.count=3",
                                                "timeline.1.at=50", "timeline.1.do=shutdownNow"});
    CHECK(result.value("tasks.drained") == 1);
    CHECK(result.value("tasks.unfinished") == 1);
    CHECK(result.value("findings.stranded") == 1);
}

TEST_CASE("shutdownNow drains a synchronous queue of the task that waits in put") {
    const sim::Result result =
        play(kBlocking, {"pool.rejection=put", "pool.queue=synchronous", "timeline.0.count=2",
                         "timeline.1.at=50", "timeline.1.do=shutdownNow"});
    CHECK(result.value("tasks.drained") == 1);
    CHECK(result.callErrors.empty());
}

TEST_CASE("the tasks behind a caller that is blocked at the end are unfinished") {
    const sim::Result result = play(kBlocking, {"until=50"});
    CHECK(result.value("tasks.submitted") == 4);
    CHECK(result.value("tasks.unfinished") == 4);
}

}  // namespace
}  // namespace poolscope::test
