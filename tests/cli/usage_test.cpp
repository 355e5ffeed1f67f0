#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

std::string sevenTasks() { return sourcePath("scenarios/seven-tasks.json"); }

void checkUsageRefused(const std::vector<std::string>& arguments, const std::string& message) {
    const Outcome outcome = runProgram(arguments);
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    checkContains(outcome.err, message);
}

TEST_CASE("--version names the program and its version") {
    CHECK(runShell("poolscope --version | grep -Ex 'poolscope [0-9]+(\\.[0-9]+){2}'").status == 0);
}

TEST_CASE("--help lists each command, and each command's help has an example") {
    const Outcome overview = runProgram({"--help"});
    CHECK(overview.status == 0);
    for (const std::string command : {"run", "explain", "lessons", "check", "compare", "sweep",
                                      "merge", "tune", "explore", "expand", "init", "schema"}) {
        checkContains(overview.out, "\n  " + command + " ");
        const Outcome help = runProgram({command, "--help"});
        CHECK(help.status == 0);
        checkContains(help.out, "Example:\n  poolscope " + command);
    }
}

TEST_CASE("bad usage gives status 2 and says what is wrong") {
    checkUsageRefused({}, "name a command");
    checkUsageRefused({"rnu"}, "unknown command \"rnu\"; the commands are run, ");
    checkUsageRefused({"run"}, "FILE is required\nRun 'poolscope run --help' for usage.");
    checkUsageRefused({"run", sevenTasks(), "--tarce"}, "unknown option --tarce");
    checkUsageRefused({"run", sevenTasks(), "more"}, "unexpected argument \"more\"");
    checkUsageRefused({"run", sevenTasks(), "--seed", "-1"}, "--seed: expected a whole number");
    checkUsageRefused({"run", sevenTasks(), "--seed"}, "--seed");
    checkUsageRefused({"run", sevenTasks(), "--format", "xml"}, "--format: expected text|json");
    checkUsageRefused({"run", sevenTasks(), "--trace", ""}, "--trace: expected a value");
    checkUsageRefused({"run", "absent\x1b[2J"}, "absent\\x1b[2J: no such file");
}

TEST_CASE("a repeated option takes several values but never the file") {
    const TempFolder folder;
    folder.write("core=1.json", R"({"pool": {"corePoolSize": 1}})");
    for (const std::string arguments :
         {"--set name=a,b --set seed=5 core=1.json", "--set name=a,b seed=5 core=1.json",
          "--set=name=a,b seed=5 core=1.json", "core=1.json --set name=a,b seed=5",
          "--seed 5 --set name=a,b seed=9 - <core=1.json"}) {
        CAPTURE(arguments);
        const Outcome outcome =
            runShell("poolscope run --format json " + arguments, {.folder = folder.path()});
        const Json result = Json::parse(outcome.out);
        CHECK(result["name"].text() == "a,b");
        CHECK(result["seed"].integer() == 5);
    }
}

TEST_CASE("colour needs a capable terminal and no NO_COLOR") {
    const auto coloured = [](const std::string& script, const std::string& variable) {
        const Outcome outcome = runShell(
            script, {.environment = {"TERM=xterm", "NO_COLOR=", "SHELL=/bin/sh", variable}});
        checkContains(outcome.out, "submitted");
        return contains(outcome.out, "\x1b[");
    };
    const std::string onTerminal = "script -qc 'poolscope run lesson:1' /dev/null";
    CHECK(coloured(onTerminal, "NO_COLOR="));
    CHECK_FALSE(coloured(onTerminal, "NO_COLOR=1"));
    CHECK_FALSE(coloured(onTerminal, "TERM=dumb"));
    CHECK_FALSE(coloured("poolscope run lesson:1", "NO_COLOR="));
}

}  // namespace
}  // namespace poolscope::test
