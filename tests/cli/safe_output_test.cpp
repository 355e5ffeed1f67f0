#include <doctest/doctest.h>

#include <chrono>
#include <csignal>
#include <string>
#include <thread>
#include <vector>

#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

/// A folder with a scenario whose trace overflows any pipe, and an output of an earlier run.
struct OutputFolder {
    OutputFolder() {
        folder.write("load.json", R"({"pool": {"corePoolSize": 2},
            "sources": [{"name": "web", "rate": 100, "count": 2000, "duration": "1ms"}]})");
        folder.write("old", "precious");
    }

    [[nodiscard]] Outcome shell(const std::string& script) const {
        return runShell(script, {.folder = folder.path()});
    }

    void checkUntouched() const {
        CHECK(folder.names() == std::vector<std::string>{"load.json", "old"});
        CHECK(folder.read("old") == "precious");
        CHECK(Json::parse(folder.read("load.json")).has("pool"));
    }

    TempFolder folder;
};

TEST_CASE_FIXTURE(OutputFolder, "a full disk is reported with status 3") {
    for (const std::string arguments :
         {"--help >/dev/full", "run load.json >/dev/full", "run load.json --trace /dev/full",
          "run load.json --html /dev/full", "run load.json --perfetto /dev/full",
          "explain load.json >/dev/full", "expand load.json >/dev/full", "schema >/dev/full"}) {
        CAPTURE(arguments);
        const Outcome outcome = shell("poolscope " + arguments);
        CHECK(outcome.status == 3);
        checkContains(outcome.err, "the disk is full");
    }
}

TEST_CASE_FIXTURE(OutputFolder, "a write that fails midway leaves the old file") {
    const Outcome outcome = shell("ulimit -f 8; poolscope run load.json --trace old");
    CHECK(outcome.status == 3);
    checkContains(outcome.err, "cannot write old");
    checkUntouched();
}

TEST_CASE_FIXTURE(OutputFolder, "a closed pipe is quiet, whether or not its signal is ignored") {
    for (const std::string prelude : {"", "trap '' PIPE; "}) {
        const Outcome outcome =
            shell(prelude + "poolscope run load.json --trace - --perfetto old | head -n 1");
        CHECK(Json::parse(outcome.out).has("event"));
        CHECK(outcome.err.empty());
        checkUntouched();
    }
}

TEST_CASE_FIXTURE(OutputFolder, "an output never overwrites an input or another output") {
    for (const std::string arguments :
         {"run load.json --trace ./load.json", "run load.json --html load.json",
          "run load.json --perfetto load.json", "run - --trace load.json <load.json",
          "run load.json --trace old --html ./old", "check load.json --junit load.json",
          "check . --baseline load.json --update",
          "sweep load.json --vary pool.corePoolSize=1,2 --csv load.json"}) {
        CAPTURE(arguments);
        CHECK(shell("poolscope " + arguments).status == 2);
        checkUntouched();
    }
}

TEST_CASE_FIXTURE(OutputFolder, "an output never overwrites a log that the scenario replays") {
    folder.write("log.csv", "at\n1\n");
    folder.write("replay.json", R"({"pool": {"corePoolSize": 1}, "sources": [
        {"name": "log", "file": "log.csv", "at": {"column": "at", "unit": "1ms"}, "duration": 1}]})");
    const Outcome outcome = shell("poolscope run replay.json --trace log.csv");
    CHECK(outcome.status == 2);
    checkContains(outcome.err, "would overwrite the input");
    CHECK(folder.read("log.csv") == "at\n1\n");
}

TEST_CASE_FIXTURE(OutputFolder, "a name for an open stream adds to that stream") {
    CHECK(shell("poolscope run load.json --trace /dev/fd/3 3>>old").status == 0);
    CHECK(folder.read("old").starts_with("precious{"));
}

TEST_CASE_FIXTURE(OutputFolder, "an interrupted run leaves the old file and no other") {
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        Process process({programPath(), "run", "load.json", "--set", "sources.web.count=10000000",
                         "--trace", "old"},
                        {.folder = folder.path()});
        for (int look = 0; look < 3000 && folder.names().size() == 2; ++look) {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
        REQUIRE(folder.names().size() == 3);
        process.signal(number);
        CHECK(process.wait().status == 128 + number);
        checkUntouched();
    }
}

}  // namespace
}  // namespace poolscope::test
