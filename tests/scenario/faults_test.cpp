// Bad scenarios, and what is said about them.

#include "tests/scenario/reading.hpp"

namespace poolscope::test {
namespace {

/// Each input, put between `before` and `after`, has that one fault and no other.
void checkEach(const std::string& before, const std::string& after,
               const std::vector<Refusal>& cases) {
    for (const Refusal& refusal : cases) {
        const std::string faults =
            faultsIn(std::string(before).append(refusal.input).append(after));
        checkContains(faults, refusal.message);
        CHECK_MESSAGE(linesOf(faults).size() == 3, faults);
    }
}

constexpr const char* kStart = R"({"pool": {"corePoolSize": 1}, )";

TEST_CASE("all faults are told at once, in order, each with its place and its line") {
    CHECK(
        faultsIn("{\"timeline\": [{\"id\": \"任务\", \"at\": \"soon\"}],\r\n\t\"pool\": "
                 "{\"corPoolSize\": 2}}",
                 {"seed=x"}) ==
        R"(scenario.json:1:34: timeline[0].at: expected a time such as "100ms" or "1.5s", found "soon"
    1 | {"timeline": [{"id": "任务", "at": "soon"}],
      |                                    ^
scenario.json:2:11: pool.corPoolSize: unknown key "corPoolSize"; did you mean "corePoolSize"?
    2 |  "pool": {"corPoolSize": 2}}
      |           ^
--set seed=x: expected a whole number from 0 to 2^64 - 1, found "x")");
}

TEST_CASE("a fault of syntax names its cause") {
    checkEach(
        "", "",
        {{"", "1:1: the file is empty"},
         {"{\"a\": 1\n \"b\": 2}", "1:8: expected a comma after this value"},
         {R"({"a" 1})", "1:5: expected a colon"},
         {R"({"a": [1})", "1:9: expected a comma or ], found \"}\""},
         {R"({"a": {"b": 1})", "the file ends too early; expected }"},
         {R"({"a": 100ms})", "needs double quotes"},
         {R"({"a": 1,000})", "a number cannot hold a comma"},
         {R"({"a": Integer.MAX_VALUE})", "found \"Integer.MAX_VALUE\"; put it in double quotes"},
         {R"({pool: 1})", "1:2: expected a key"},
         {R"({'a': 1})", "straight double quotes"},
         {"{“a”: 1}", "straight double quotes"},
         {"{\"a\": \"b}\n", "not closed on its line"},
         {R"({"file": "C:\logs"})", "write a backslash as"},
         {"{\"a\": \"caf\xE9\"}", "not UTF-8"},
         {"{\"a\": \"\t\"}", "control character"},
         {R"({"a": 1 /* b })", "1:9: this comment is not closed"},
         {R"({"a": [,]})", "expected a value"},
         {R"({"a": 1e999})", "this number is too large"},
         {"{} {}", "1:4: expected the end of the file"},
         {std::string("{\"a\": 1}\0x", 10), "expected the end of the file"},
         {"[]", "expected an object"}});
}

TEST_CASE("faults at the top") {
    checkEach("", "",
              {{"{}", "missing key \"pool\""},
               {R"({"pools": {}})", "at least one pool"},
               {R"({"pools": {"a": {"kind": "single"}, "a": {}}})", "duplicate key \"a\""},
               {R"({"version": 2, "future": 1})", "install a newer poolscope"}});
    checkEach(kStart, "}",
              {{R"("pools": {"a": {"kind": "single"}})", "and not both"},
               {R"("seed": 1, "Seed": 2)", "duplicate key \"seed\""},
               {R"("seed": -1)", "seed: expected a whole number"},
               {R"("seed": 18446744073709551616)", "seed: expected a whole number"},
               {R"("until": null)", "found null"},
               {R"("until": "1e9h", "sources": [{"rate": 1}])", "too large"},
               {R"("until": "1s", "warmUp": "1s")", "must end before"},
               {R"("zzz": 1)", "expected $schema, version, name"},
               {R"("timeline": {})", "expected a list"},
               {R"("machine": {"cpus": 0})", "machine.cpus: expected a whole number, at least 1"},
               {R"("resources": {"": 1})", "cannot be empty"},
               {R"("windows": {"w": ["2s", "1s"]})", "must end after it starts"},
               {R"("expect": {"wait.p9": 1})", "did you mean \"wait.p"},
               {R"("expect": {"rejected": 1})", "tasks.rejected"},
               {R"("expect": {"sources.web.wait.max": 1})", "unknown metric"},
               {R"("expect": {"wait": {"max": 1}})", "as in \"wait.max\""},
               {R"("expect": {"wait.max": 1, "Wait.Max": 2})", "duplicate key"},
               {R"("expect": {"wait.max": "< 5%"})", "expected a time"},
               {R"("expect": {"wait.max": "< 1e9h"})", "too large"},
               {R"("expect": {"tasks.rejected": "< 5ms"})", "no unit"},
               {R"("expect": {"tasks.rejected": "< 1,000"})", "thousands separator"},
               {R"("expect": {"tasks.rejected": []})", "at least one comparison"}});
}

TEST_CASE("faults of a pool") {
    checkEach(R"({"pool": {)", "}}",
              {{"", "missing key \"corePoolSize\""},
               {R"("kind": "fixd")", "did you mean \"fixed\""},
               {R"("corePoolSize": 1.5)", "expected a whole number, found 1.5"},
               {R"("corePoolSize": "1,000")", "thousands separator"},
               {R"("corePoolSize": 3000000000)", "at most 2,147,483,647"},
               {R"("corePoolSize": 1, "maxPoolSize": 2)", "did you mean \"maximumPoolSize\""},
               {R"("corePoolSize": 1, "queue": {"type": "array"})", "missing key \"capacity\""},
               {R"("corePoolSize": 1, "queue": "array")", "needs a capacity"},
               {R"("corePoolSize": 1, "queue": {"type": "priority", "capacity": 1})",
                "does not apply to a queue of type priority"},
               {R"("corePoolSize": 1, "removeOnCancel": true)", "does not apply to a custom pool"},
               {R"("corePoolSize": 1, "kind": "scheduled", "queue": "linked")",
                "does not apply to a scheduled pool"},
               {R"("kind": "tomcat", "queue": "priority")", "a queue of its own"}});
}

TEST_CASE("what Java's constructor refuses is an impossible pool, if nothing else is wrong") {
    const auto isImpossible = [](const std::vector<std::string>& settings) {
        try {
            scenarioOf(R"({"pool": {"corePoolSize": 2, "maximumPoolSize": 4}})", settings);
        } catch (const sim::InputError& error) {
            return dynamic_cast<const sim::ImpossiblePool*>(&error) != nullptr;
        }
        return false;
    };
    for (const char* setting : {"corePoolSize=5", "corePoolSize=-1", "maximumPoolSize=0",
                                "keepAliveTime=-1", "queue.capacity=0"})
        CHECK_MESSAGE(isImpossible({std::string("pool.") + setting}), std::string(setting));
    CHECK(isImpossible({"pool.keepAliveTime=0", "pool.allowCoreThreadTimeOut=true"}));
    CHECK(isImpossible({"pool.queue.type=synchronous", "pool.queue.capacity=5"}));
    CHECK_FALSE(isImpossible({"pool.corePoolSize=5", "seed=x"}));
    CHECK_FALSE(isImpossible({"pool.corePoolSize=many"}));
}

TEST_CASE("an impossible pool has a reason that fits in a table") {
    try {
        scenarioOf(R"({"pool": {"corePoolSize": 8, "maximumPoolSize": 4}})");
        FAIL("the pool was accepted");
    } catch (const sim::ImpossiblePool& error) {
        CHECK(error.reason == "corePoolSize 8 is above maximumPoolSize 4");
    }
}

TEST_CASE("faults of a call") {
    checkEach(
        kStart + std::string(R"("timeline": [{)"), "}]}",
        {{R"("do": "sumbit", "duration": 1)", "did you mean \"submit\""},
         {R"("do": "sleep", "duration": 1)", "is a step of a task"},
         {R"("do": "schedule")", "needs a pool with \"kind\": \"scheduled\""},
         {R"("do": "cancel")", "missing key \"task\""},
         {R"("do": "shutdown", "duration": 1)", "does not apply to shutdown"},
         {R"("pool": "pol")", "did you mean \"pool\""},
         {R"("at": -1)", "a time of 0 or more"},
         {R"("every": 1)", "needs a \"count\""},
         {R"("count": 0)", "from 1 to 1,000,000,000"},
         {R"("throws": "maybe")", "\"before\" or \"after\""},
         {R"("duration": 1, "steps": [])", "does not apply to execute with steps"},
         {R"("steps": [{"do": "acquire", "resource": "db"}])",
          "timeline[0].steps[0].resource: unknown resource \"db\""},
         {R"("steps": [{"do": "compute", "duration": 1, "interruptible": true}])",
          "does not apply to compute"},
         {R"("duration": {"mean": 1})", "or a distribution"},
         {R"("duration": {"dist": "normal"})", "unknown distribution"},
         {R"("duration": {"dist": "uniform", "min": 2, "max": 1})", "cannot be below"},
         {R"("duration": {"dist": "lognormal", "p50": 0, "p99": 1})", "above 0"},
         {R"("duration": {"dist": "lognormal", "p50": 1, "p99": 2, "mean": 1})", "does not apply"},
         {R"("duration": {"dist": "percentiles"})", "at least one percentile"},
         {R"("duration": {"dist": "percentiles", "p50": 2, "p90": 1})",
          "p90 (1) cannot be below p50 (2)"},
         {R"("duration": {"dist": "percentiles", "p999": 2, "p99.9": 2})", "duplicate key"},
         {R"("duration": {"dist": "percentiles", "p50": 2, "p150": 3})", "unknown key \"p150\""},
         {R"("duration": {"dist": "choice", "values": []})", "at least one time"},
         {R"("duration": {"dist": "choice", "values": [1, 2], "weights": [1]})",
          "a weight for each"},
         {R"("duration": {"dist": "choice", "values": [1], "weights": [0]})", "must be above 0"}});
}

TEST_CASE("faults of a source") {
    checkEach(
        kStart +
            std::string(R"("until": "9s", "timeline": [{"id": "job", "count": 2}], "sources": [{)"),
        "}]}",
        {{"", "a source needs"},
         {R"("rate": 1, "clients": 1)", "does not apply to a source with a rate"},
         {R"("clients": 1, "callers": 1)", "does not apply to a source with clients"},
         {R"("rate": -1)", "expected a number from 0"},
         {R"("rate": [[2, 1], [1, 1]])", "in order"},
         {R"("rate": [1])", "a time and a rate"},
         {R"("rate": 1, "do": "purge")", "submits a task"},
         {R"("rate": 1, "from": 2, "to": 2)", "must be after"},
         {R"("rate": 1, "failureRate": 5)", "a share from 0 to 1"},
         {R"("rate": 1, "cancelOnTimeout": true)", "needs a timeout"},
         {R"("rate": 1, "cancelOnTimeout": true, "timeout": 1, "do": "execute")", "needs a future"},
         {R"("rate": 1, "name": "job")", "\"job#1\""},
         {R"("rate": 1, "name": "a"}, {"rate": 1, "name": "a")", "another source is named"},
         {R"("file": "no-such-log.csv")", "sources[0].file: "}});
}

TEST_CASE("a scenario that could never end is asked for an end") {
    for (const char* source : {R"("rate": 1)", R"("clients": 1)", R"("rate": [[0, 0], [1, 1]])"})
        checkContains(faultsIn(withPool(std::string(R"("sources": [{)") + source + "}]")),
                      "\"until\"");
    CHECK_NOTHROW(scenarioOf(withPool(R"("sources": [{"rate": [[0, 9], ["1s", 0]]}])")));

    const std::string periodic = R"({"pool": {"kind": "scheduled", "corePoolSize": 1},
        "timeline": [{"do": "scheduleWithFixedDelay", "period": 1}, {"do": "stats"}]})";
    checkContains(faultsIn(periodic), "\"until\"");
    for (const char* end : {"until=1s", "timeline.1.do=shutdown", "timeline.0.throwsOnRun=3",
                            "timeline.0.throws=true", "timeline.0.steps=[{}]"})
        CHECK_NOTHROW(scenarioOf(periodic, {end}));
}

TEST_CASE("limits that the file shows") {
    checkEach(kStart, "}",
              {{R"("name": )" + repeated("[", 100'000), "limit of 64 levels"},
               {R"("timeline": [)" + repeated(R"({"steps": [)", 17) + repeated("]}", 17) + "]",
                "limit of 16 levels"},
               {R"("timeline": [{"count": 1000000001}])", "to 1,000,000,000"},
               {R"("timeline": [{"count": 100000, "steps": [{"count": 100000}]}])",
                "repeats past the limit"},
               {R"("timeline": [{"count": 1000, "every": "1000h"}])", "limit of 100 years"},
               {R"("timeline": [{"id": ")" + repeated("x", 1001) + "\"}]", "limit of 1,000 bytes"},
               {R"("sources": [{"rate": 1000000, "to": "1001s"}])", "arrivals, past the limit"},
               {R"("sources": [{"rate": [[0, 0], ["1001s", 2000000], ["1001s", 0]]}])",
                "arrivals, past the limit"},
               {R"("sources": [{"rate": 1000, "to": "1000s", "steps": [{"count": 2000}]}])",
                "repeats past the limit"},
               {R"("sources": [{"rate": 1, "count": 1, "retry": {"attempts": 1001}}])",
                "from 1 to 1,000"},
               {R"("resources": {)" + repeated(R"("db": 1,)", 10'001) + "}", "limit of 10,000"},
               {R"("sources": [)" + repeated("{},", 1001) + "]", "limit of 1,000"}});
    CHECK_NOTHROW(scenarioOf(withPool(R"("sources": [{"rate": 1000000, "to": "1000s"}])")));
    CHECK_NOTHROW(
        scenarioOf(withPool(R"("sources": [{"rate": 1000000, "to": "9000s", "count": 5}])")));
}

TEST_CASE("a hopeless file gets a short message that is safe on a terminal") {
    const std::string faults =
        faultsIn(withPool(R"("timeline": [)" + repeated(R"({"\u001b[2J": "’"},)", 5000) + "]"));
    CHECK(faults.ends_with("Stopped after 50 errors."));
    CHECK(faults.size() < 50 * 800);
    CHECK_FALSE(contains(faults, "\x1b"));
}

TEST_CASE("a whole number with a point before three zeros could be in thousands") {
    checkContains(faultsIn(withPool(R"("timeline": [{"count": "10.000"}])")),
                  "thousands separator");
    CHECK(scenarioOf(withPool(R"("timeline": [{"count": 10.0}])")).timeline[0].call.count == 10);
}

TEST_CASE("a caller cannot have a worker's name") {
    checkContains(faultsIn(withPool(R"("timeline": [{"caller": "pool-1"}])")), "a pool's worker");
    CHECK(scenarioOf(withPool(R"("timeline": [{"caller": "client-1"}])")).timeline.size() == 1);
}

TEST_CASE("an underscore in a percentile's name is its point") {
    const auto lasting = [](const std::string& key) {
        return meaningOf(
            withPool(R"("timeline": [{"duration": {"dist": "percentiles", "p50": 2, ")" + key +
                     R"(": 1}}])"));
    };
    CHECK(lasting("p2_5") == lasting("p2.5"));
}

}  // namespace
}  // namespace poolscope::test
