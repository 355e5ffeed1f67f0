// Files as people write them mean the same as the clean file.

#include "sim/support/limits.hpp"
#include "sim/text/duration.hpp"
#include "tests/scenario/reading.hpp"

namespace poolscope::test {
namespace {

using sim::input::parseTime;
using sim::input::TimeFault;

TEST_CASE("times are read exactly in every spelling") {
    const std::vector<std::pair<std::string, Nanos>> cases{
        {"100", 100'000'000},
        {"0.1", 100'000},
        {"1e3", kSecond},
        {"7ns", 7},
        {"500us", 500'000},
        {"500µs", 500'000},
        {"500μs", 500'000},
        {"3.696ms", 3'696'000},
        {"1.5 s", 1'500'000'000},
        {"1.5\u00A0s", 1'500'000'000},
        {" .5S ", 500'000'000},
        {"60 seconds", 60 * kSecond},
        {"1 Second", kSecond},
        {"250 MILLISECONDS", 250'000'000},
        {"2 min", 120 * kSecond},
        {"1m30s", 90 * kSecond},
        {"1h 2m 3.5s", 3'723'500'000'000},
        {"2d", 172'800 * kSecond},
        {"PT1.5S", 1'500'000'000},
        {"pt1m30s", 90 * kSecond},
        {"P1DT1H", 90'000 * kSecond},
        {"-5ms", -5'000'000},
        {"10_000ms", 10 * kSecond},
        {"0.30000000000000004", 300'000},
        {"1.5ns", 2},
        {"1e-99999999999999999999s", 0},
        {"3000000000.000000001s", 3'000'000'000'000'000'001},
        {"876000h", sim::limits::kTime}};
    for (const auto& time : cases) {
        INFO(time.first);
        CHECK(parseTime(time.first).ok());
        CHECK(parseTime(time.first).value == time.second);
    }
}

TEST_CASE("a time that is wrong or ambiguous is refused for its cause") {
    const auto check = [](TimeFault fault, const std::vector<std::string>& texts) {
        for (const std::string& text : texts) {
            INFO(text);
            CHECK(parseTime(text).fault == fault);
        }
    };
    check(TimeFault::NotATime, {"", "ms", "soon", "1m30", "30s1m", "1s1s", "1.2.3s", "--1s",
                                "1m-3s", "1:30", "P", "PT", "P1M", "1 500ms", "NaN", "1,s"});
    check(TimeFault::UnknownUnit, {"5 parsecs", "1mss", "2w"});
    check(TimeFault::Comma, {"1,500ms", "1,5 s", "1,000"});
    check(TimeFault::TooLarge, {"876001h", "876000h1ns", "1e300s", "99999999999999999999999",
                                "-1e30", "1e99999999999999999999"});
}

TEST_CASE("a scenario may be in any Unicode encoding, with any line ends") {
    const std::string clean = "{\"name\": \"订单 🧵\",\n\"pool\": {\"corePoolSize\": 2}}\n";
    const std::u16string utf16 =
        u"{\"name\": \"订单 🧵\",\r\n\"pool\": {\"corePoolSize\": 2}}\r\n";
    const std::u32string utf32 =
        U"\uFEFF{\"name\": \"订单 🧵\", // old Mac\r\"pool\": {\"corePoolSize\": 2}}";
    REQUIRE(scenarioOf(clean).name == "订单 🧵");
    CHECK(meaningOf("\xEF\xBB\xBF" + clean) == meaningOf(clean));
    for (const bool bigEndian : {false, true}) {
        CHECK(meaningOf(bytesOf(u"\uFEFF" + utf16, bigEndian)) == meaningOf(clean));
        CHECK(meaningOf(bytesOf(utf16, bigEndian)) == meaningOf(clean));
        CHECK(meaningOf(bytesOf(utf32, bigEndian)) == meaningOf(clean));
    }
}

TEST_CASE("comments and trailing commas are ignored, but not inside strings") {
    const sim::Scenario scenario = scenarioOf(
        "// caf\xE9 \"\n"
        R"({ /* "a": [ */ "name": "a//b /*c*/ #d ,] \" ,}", # note
            "pool": {"corePoolSize": 2, /* last */ },
            "timeline": [{}, {}, // more to come
            ],)"
        "\u00A0}// end");
    CHECK(scenario.name == "a//b /*c*/ #d ,] \" ,}");
    CHECK(scenario.pools[0].corePoolSize == 2);
    CHECK(scenario.timeline.size() == 2);
}

TEST_CASE("keys and names may be in another case, with hyphens or underscores; numbers in quotes") {
    CHECK(
        meaningOf(
            R"({"SEED": "42", "Pools": {"my-api": {"core_pool_size": "2", "Maximum-Pool-Size": 4.0,
                 "allowCoreThreadTimeout": "TRUE", "keep alive time": "500", "REJECTION": "DISCARD_OLDEST"}},
               "timeline": [{"Do": "shutdown-now", "pool": "MY_API"}],
               "sources": [{"rate": "120/min", "count": "1e3", "failure_rate": "5 %", "duration": {"Dist": "Percentiles", "P50": 1}}],
               "expect": {"Tasks.Loss_Rate": "≤0.1%", "findings.maxUnreachable": "0"}})") ==
        meaningOf(R"({"seed": 42, "pools": {"my-api": {"corePoolSize": 2, "maximumPoolSize": 4,
                 "allowCoreThreadTimeOut": true, "keepAliveTime": "500ms", "rejection": "discardOldest"}},
               "timeline": [{"do": "shutdownNow"}],
               "sources": [{"rate": 2, "count": 1000, "failureRate": 0.05, "duration": {"dist": "percentiles", "p50": "1ms"}}],
               "expect": {"tasks.lossRate": "<= 0.1%", "findings.max-unreachable": 0}})"));
}

TEST_CASE("Java's names are understood") {
    const auto pool = [](const std::string& setting) {
        return scenarioOf(R"({"pool": {"corePoolSize": 1, "queue": {"capacity": 5}}})",
                          {"pool." + setting})
            .pools[0];
    };
    CHECK(pool("queue.type=LinkedBlockingQueue").queue.type == sim::QueueType::Linked);
    CHECK(pool("queue.type=java.util.concurrent.ArrayBlockingQueue").queue.type ==
          sim::QueueType::Array);
    CHECK(pool("queue.type=new SynchronousQueue<>()").queue.type == sim::QueueType::Synchronous);
    CHECK(pool("queue.type=PriorityBlockingQueue<Runnable>").queue.type ==
          sim::QueueType::Priority);
    CHECK(pool("rejection=AbortPolicy").rejection == sim::Rejection::Abort);
    CHECK(pool("rejection=new ThreadPoolExecutor.CallerRunsPolicy()").rejection ==
          sim::Rejection::CallerRuns);
    CHECK(pool("rejection=ThreadPoolExecutor$DiscardPolicy").rejection == sim::Rejection::Discard);
    CHECK(pool("rejection=DiscardOldestPolicy").rejection == sim::Rejection::DiscardOldest);
    CHECK(pool("kind=Executors.newFixedThreadPool").kind == sim::PoolKind::Fixed);
    CHECK(pool("kind=ScheduledThreadPoolExecutor").kind == sim::PoolKind::Scheduled);
    CHECK(pool("maximumPoolSize=Integer.MAX_VALUE").maximumPoolSize == 2147483647);
    CHECK(pool("queue.capacity=unlimited").queue.capacity == 2147483647);
}

TEST_CASE("pools whose names differ only in case are told apart, and never guessed between") {
    const std::string json =
        R"({"pools": {"db": {"kind": "single"}, "DB": {"kind": "single"}}, "timeline": [{"pool": "DB"}]})";
    CHECK(scenarioOf(json).timeline[0].call.pool == 1);
    checkContains(faultsIn(json, {"timeline.0.pool=Db"}), "unknown pool \"Db\"");
}

}  // namespace
}  // namespace poolscope::test
