/// The shipped scenarios of the kinds forkJoin and virtual, and how their keys are read.

#include <doctest/doctest.h>

#include <filesystem>
#include <string>
#include <vector>

#include "sim/support/read_file.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/play.hpp"
#include "tests/support/program.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

sim::Result runFile(const std::string& path, const std::vector<std::string>& settings = {}) {
    return play(sim::readFile(path, 1 << 20), settings);
}

TEST_CASE("each scenario of the two kinds meets its expectations") {
    int files = 0;
    for (const auto& file :
         std::filesystem::directory_iterator(sourcePath("scenarios/executors"))) {
        INFO(file.path().string());
        const sim::Result result = runFile(file.path().string());
        CHECK_FALSE(result.verdicts.empty());
        CHECK(result.passed());
        ++files;
    }
    CHECK(files >= 16);
}

TEST_CASE("each incident shows a problem, which its fix ends") {
    const auto check = [](const std::string& name, const std::string& fix) {
        INFO(name);
        const std::string path = sourcePath("scenarios/incidents/" + name + ".json");
        const sim::Result original = runFile(path);
        CHECK(original.passed());
        CHECK(original.hasProblem());
        const sim::Result fixed = runFile(path, {fix});
        CHECK_FALSE(fixed.hasProblem());
        CHECK(fixed.value("requests.successRate").value() > 0.99);
    };
    check("vaadin-common-pool-starved", "timeline.watcher.pool=watchers");
    check("evita-spares-used-up", "pools.request.maximumSpares=256");
    check("ydb-pinned-deadlock", "sources.message.steps.0.pinned=false");
}

TEST_CASE("the parallelism follows the CPUs") {
    const auto threads = [](const std::string& kind, const std::string& cpus) {
        const sim::Result result = play(
            R"({"pool": {"kind": "cached"}, "timeline": [
                {"count": 12, "steps": [{"do": "sleep", "duration": 100, "pinned": true}]}]})",
            {"pool.kind=" + kind, "machine.cpus=" + cpus});
        return 1200 / result.value("latency.max").value();
    };
    CHECK(threads("forkJoin", "4") == doctest::Approx(3));
    CHECK(threads("forkJoin", "1") == doctest::Approx(1));
    CHECK(threads("virtual", "4") == doctest::Approx(4));
}

TEST_CASE("virtual threads cost the machine no thread and no start time") {
    const sim::Result result = play(R"({"machine": {"maxThreads": 2, "threadStartTime": "50ms"},
        "pool": {"kind": "virtual"}, "timeline": [{"count": 10, "duration": 100}]})");
    CHECK(result.value("tasks.completed") == 10);
    CHECK(result.value("latency.max") == 100);
}

TEST_CASE("a chain of joins that is too long for one stack goes on in spares") {
    constexpr int kLinks = 100;
    std::string steps = R"({"do": "submit", "id": "link0", "duration": 10})";
    for (int link = 1; link < kLinks; ++link) {
        steps += R"(, {"do": "submit", "id": "link)" + std::to_string(link) +
                 R"(", "steps": [{"do": "get", "task": "root/link)" + std::to_string(link - 1) +
                 R"("}]})";
    }
    const sim::Result result = play(
        R"({"pool": {"kind": "forkJoin", "parallelism": 1}, "timeline": [{"id": "root", "steps": [)" +
        steps + "]}]}");
    CHECK(result.value("tasks.completed") == kLinks + 1);
    CHECK(result.value("latency.max") == 10);
}

TEST_CASE("what does not fit the kind is a clear error") {
    const auto refused = [](const std::string& pool, const std::string& call,
                            const std::string& words) {
        const TempFolder folder;
        folder.write("s.json", R"({"pool": )" + pool + R"(, "timeline": [)" + call + "]}");
        const Outcome outcome = runProgram({"run", folder.path() + "/s.json"});
        CHECK(outcome.status == 2);
        checkContains(outcome.err, words);
    };
    const std::string forkJoin = R"({"kind": "forkJoin", "parallelism": 2)";
    refused(R"({"kind": "forkJoin"})", "{}", "parallelism");
    refused(R"({"kind": "forkJoin", "parallelism": 0})", "{}", "at least 1");
    refused(R"({"kind": "forkJoin", "parallelism": 40000})", "{}", "32,767");
    refused(forkJoin + R"(, "keepAliveTime": 0})", "{}", "above 0");
    refused(forkJoin + R"(, "corePoolSize": 2})", "{}", "a forkJoin pool");
    refused(forkJoin + R"(, "maxConnections": 2})", "{}", "a forkJoin pool");
    refused(forkJoin + "}", R"({"do": "setCorePoolSize", "value": 1})", "forkJoin");
    refused(R"({"kind": "virtual", "queue": "linked"})", "{}", "a virtual pool");
    refused(R"({"kind": "virtual", "concurrencyLimit": -1})", "{}", "unlimited");
    refused(R"({"kind": "virtual"})", R"({"do": "schedule", "delay": 1})", "virtual");
    refused(R"({"kind": "fixed", "corePoolSize": 1, "parallelism": 2})", "{}", "a fixed pool");
}

}  // namespace
}  // namespace poolscope::test
