#include <doctest/doctest.h>

#include "tests/cli/study_scenarios.hpp"
#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/text.hpp"

using namespace poolscope::test;

namespace {

const std::string kPassing = fourTasks(R"({"wait.max": "<= 100ms", "tasks.completed": 4})");
const std::string kFailing = fourTasks(R"({"wait.max": "< 80ms", "tasks.completed": 4})");

constexpr const char* kDeadlock = R"({"pool": {"corePoolSize": 1}, "timeline": [
    {"steps": [{"do": "submit", "id": "child"}, {"do": "get", "task": "child"}]}]})";

constexpr const char* kLostTask = R"({
    "pool": {"corePoolSize": 1, "queue": {"type": "synchronous"}, "rejection": "discard"},
    "timeline": [{"duration": "1s"}, {"do": "submit", "id": "lost"}, {"do": "get", "task": "lost"}]})";

/// Evaluates a Python expression over `root`, as a real XML parser reads report.xml.
std::string inJunit(const Workspace& here, const std::string& expression) {
    here.write("query.py",
               "import xml.etree.ElementTree as tree\nroot = tree.parse('report.xml').getroot()\n"
               "print(" +
                   expression + ", end='')\n");
    const Outcome outcome = here.shell("python3 query.py");
    return outcome.out + outcome.err;
}

}  // namespace

TEST_CASE("check passes every shipped scenario but the sick services, and each expects something") {
    const Outcome outcome = runProgram({"check", sourcePath("scenarios"), "--format", "json"});
    for (const Json& scenario : Json::parse(outcome.out)["scenarios"].items()) {
        const std::string file = scenario["file"].text();
        INFO(file);
        // A sick service's `expect` is the goal that its cure meets.
        const bool isSick = contains(file, "scenarios/services/") && !contains(file, "healthy");
        CHECK(scenario["status"].text() == (isSick ? "failed" : "passed"));
        CHECK(scenario["expectations"].size() > 0);
    }
}

TEST_CASE("check walks folders in order, and a failure shows the bound and the actual value") {
    const Workspace here;
    here.write("s/b.json", kFailing);
    here.write("s/a/deep.json", kPassing);
    here.write("s/c.json", kPassing);
    here.write("s/notes.txt", "no scenario");
    here.write("s/.hidden/x.json", "no scenario");
    const Outcome outcome = here.shell("ln -s .. s/a/up && poolscope check s s/c.json > out");
    CHECK(outcome.status == 1);
    CHECK(here.shell("grep -v '^ *problem ' out").out ==
          "ok       s/a/deep.json  four\n"
          "FAILED   s/b.json  four\n"
          "         wait.max: expected < 80ms, got 100 ms\n"
          "ok       s/c.json  four\n"
          "\n3 scenarios: 2 passed, 1 failed.\n");
    CHECK(here.run("check s --set pool.corePoolSize=4 --set pool.maximumPoolSize=4").status == 0);
}

TEST_CASE("one bad file does not hide the others") {
    const Workspace here;
    here.write("a.json", R"({"pool": {"corePoolSze": 2}})");
    here.write("b.json", kFailing);
    here.write("c.json", R"({"pool": {"kind": "scheduled", "corePoolSize": 1},
                             "timeline": [{"do": "scheduleAtFixedRate", "period": "1s"}]})");
    here.write("d.json", kPassing);
    const Outcome outcome = here.run("check . absent.json --junit report.xml");
    CHECK(outcome.status == 2);
    checkContains(outcome.out, "did you mean");
    checkContains(outcome.out, "5 scenarios: 1 passed, 1 failed, 3 errors.");
    checkContains(outcome.err, "absent.json");
    CHECK(inJunit(here, "[root.get(k) for k in ('tests', 'failures', 'errors')]") ==
          "['7', '1', '3']");
}

TEST_CASE("finding no scenario is an error") {
    const Workspace here;
    here.write("empty/readme.txt", "");
    here.write("a.json", kPassing);
    CHECK(here.run("check empty").status == 2);
    CHECK(here.run("check a.json empty").status == 2);
    checkContains(here.run("check empty").err, "no scenario");
}

TEST_CASE("a deadlock or a wait on a lost task fails unless it is expected") {
    const Workspace here;
    for (const auto& [json, id] :
         {std::pair(kDeadlock, "deadlock"), std::pair(kLostTask, "waits-on-lost-task")}) {
        here.write("a.json", json);
        const Outcome outcome = here.run("check a.json");
        CHECK(outcome.status == 1);
        checkContains(outcome.out, std::string("findings.") + id + ": expected = 0, got 1");
        CHECK(here.run(std::string("check a.json --set 'expect={\"findings.") + id + "\": 1}'")
                  .status == 0);
    }
}

TEST_CASE("JUnit has a case for each expectation, and names stay text") {
    const Workspace here;
    here.write("a.json", fourTasks(R"({"wait.max": [">= 1ms", "< 80ms"], "tasks.completed": 4})",
                                   R"(a<b & \"c\" ]]>)"));
    CHECK(here.run("check a.json --junit report.xml").status == 1);
    CHECK(inJunit(here, "root[0].get('name')") == R"(a<b & "c" ]]>)");
    CHECK(inJunit(here, "[(c.get('name'), len(c)) for c in root.iter('testcase')]") ==
          "[('wait.max >= 1ms', 0), ('wait.max < 80ms', 1), ('tasks.completed = 4', 0)]");
    CHECK(inJunit(here, "root.find('.//failure').get('message')") ==
          "wait.max: expected < 80ms, got 100 ms");
    CHECK(inJunit(here, "root.find('.//testcase').get('classname')") == "a");
    here.write("pools/v1.2/b.json", kPassing);
    checkContains(here.run("check ./pools --junit -").out, R"(classname="pools.v1_2.b")");
    CHECK(here.run("check a.json --junit -").out == here.read("report.xml"));
}

TEST_CASE("check --runs judges each seed, and gives the mean") {
    const Workspace here;
    here.write("a.json", kRandomLoad);
    const Json scenario =
        Json::parse(here.run("check a.json --runs 4 --seed 7 --format json").out)["scenarios"][0];
    double worst = 0;
    for (const std::string seed : {"7", "8", "9", "10"}) {
        const Json run = Json::parse(here.run("run a.json --format json --seed " + seed).out);
        worst = std::max(worst, run.at("metrics.tasks.lossRate").number());
    }
    CHECK(scenario["expectations"][0]["actual"].number() == worst);
    CHECK(scenario.at("metrics.tasks.lossRate").number() < worst);
    CHECK(scenario.at("ci95.tasks.lossRate").number() > 0);
    checkContains(here.run("check a.json --runs 4").out, " ± ");
}

TEST_CASE("a baseline lists what moved, beyond a tolerance") {
    const Workspace here;
    here.write("s/a.json", fourTasks(R"({"tasks.completed": 4})"));
    CHECK(here.run("check s --baseline s/base.json").status == 2);
    CHECK(here.run("check s --baseline s/base.json --update").status == 0);
    CHECK(here.run("check s --baseline s/base.json").status == 0);
    CHECK(here.run("check s").status == 0);
    CHECK(here.shell("cd s && poolscope check \"$PWD\"/*.json --baseline ../s/base.json").status ==
          0);

    const std::string slower = "check s --baseline s/base.json --set timeline.0.duration=104ms";
    const Outcome moved = here.run(slower);
    CHECK(moved.status == 1);
    checkContains(moved.out, "latency.p99: 200 ms -> 208 ms (+4%)");
    CHECK_FALSE(contains(moved.out, "tasks.completed"));
    CHECK(here.run(slower + " --tolerance 3%").status == 1);
    CHECK(here.run(slower + " --tolerance 6%").status == 0);
    CHECK(here.run(slower + " --tolerance 0.06").status == 0);
    CHECK(here.run(slower + " --tolerance 6").status == 2);
    CHECK(here.run("check s --update").status == 2);
}

TEST_CASE("a new baseline holds even if two pools' metrics share a name") {
    const Workspace here;
    here.write("a.json", R"({"pools": {"a": {"kind": "single"}, "a.requests": {"kind": "single"}},
        "sources": [{"name": "x", "pool": "a", "rate": 1, "count": 3, "duration": 10},
                    {"name": "y", "pool": "a.requests", "rate": 1, "count": 3, "duration": 50}],
        "expect": {"tasks.completed": 6}})");
    CHECK(here.run("check a.json --baseline base.json --update").status == 0);
    CHECK(here.run("check a.json --baseline base.json").status == 0);
}

TEST_CASE("a finding that comes or goes is a move, whatever the tolerance") {
    const Workspace here;
    here.write("a.json", kPassing);
    const std::string plain = "check a.json --baseline base.json --tolerance 500%";
    const std::string withFinding = plain + " --set pool.maximumPoolSize=9";
    CHECK(here.run(plain + " --update").status == 0);
    checkContains(here.run(withFinding).out, "findings.max-unreachable: 0 -> 1");
    CHECK(here.run(withFinding + " --update").status == 0);
    checkContains(here.run(plain).out, "findings.max-unreachable: 1 -> 0");
}

TEST_CASE(
    "new and missing scenarios are reported, and an update keeps those that it did not check") {
    const Workspace here;
    for (const char* name : {"s/kept.json", "s/gone.json", "other/apart.json"})
        here.write(name, kPassing);
    CHECK(here.run("check s other --baseline base.json --update").status == 0);
    const Outcome part = here.run("check s --baseline base.json");
    CHECK(part.status == 0);
    checkContains(part.out, "other/apart.json");

    const Outcome renamed =
        here.shell("mv s/gone.json s/new.json && poolscope check s --baseline base.json");
    CHECK(renamed.status == 1);
    checkContains(renamed.out, "NEW      s/new.json");
    checkContains(renamed.out, "MISSING  s/gone.json");
    CHECK(here.run("check s/kept.json --baseline base.json").status == 1);

    CHECK(here.run("check s --baseline base.json --update").status == 0);
    CHECK(Json::parse(here.read("base.json"))["scenarios"].keys() ==
          std::vector<std::string>{"other/apart.json", "s/kept.json", "s/new.json"});
}

TEST_CASE("an update writes nothing when a file is bad, and never over another file") {
    const Workspace here;
    here.write("s/a.json", kPassing);
    here.write("notes.json", "{}");
    CHECK(here.run("check s --baseline base.json --update").status == 0);
    const std::string stored = here.read("base.json");
    here.write("s/b.json", "{");
    CHECK(here.run("check s --baseline base.json --update --set timeline.0.duration=1").status ==
          2);
    CHECK(here.run("check s/a.json --baseline base.json --junit base.json").status == 2);
    CHECK(here.read("base.json") == stored);

    CHECK(here.run("check s/a.json --baseline notes.json --update").status == 2);
    CHECK(here.run("check s/a.json --baseline s/a.json --update").status == 2);
    CHECK(here.run("check s/a.json --junit s/a.json").status == 2);
    CHECK(here.read("notes.json") == "{}");
    CHECK(here.read("s/a.json") == kPassing);
}

TEST_CASE("a version 1 baseline stays readable, and a later or damaged one is refused") {
    const Workspace here;
    here.write("a.json", kPassing);
    const auto check = [&](const std::string& version, const std::string& wait) {
        here.write("base.json", R"({"format": "poolscope-baseline", "version": )" + version + R"(,
            "scenarios": {"a.json": {"seed": 1, "runs": 1, "metrics": {"tasks.completed": 4,
            "tasks.oldestUnfinished": null, "wait.mean": )" +
                                    wait + "}}}}");
        return here.run("check a.json --baseline base.json");
    };
    CHECK(check("1", "50").status == 0);
    checkContains(check("1", "50.0000001").out, "wait.mean: 50.0000001 ms -> 50 ms");
    checkContains(check("2", "50").err, "upgrade poolscope");
    checkContains(check("1", "true").err, "base.json:3:");
}

TEST_CASE("a failure against the baseline leads with the change, in few lines") {
    const Workspace here;
    here.write("a.json", R"({"pool": {"kind": "tomcat"}, "until": "30s",
        "sources": [{"name": "web", "rate": 200, "duration": {"dist": "exponential", "mean": "50ms"}}]})");
    const std::string check = "check a.json --baseline base.json --tolerance 20% ";
    REQUIRE(here.run(check + "--update").status == 0);

    // Ten threads are busy on average, so no metric can tell 130 from 200.
    const Outcome unseen = here.run(check + "--set pool.maximumPoolSize=130");
    CHECK(unseen.status == 1);
    CHECK(linesOf(unseen.out).at(1) == "         changed pool.maximumPoolSize: 200 -> 130");
    const Outcome slight = here.run(check + "--set pool.maximumPoolSize=190");
    CHECK(slight.status == 0);
    checkContains(slight.out, "200 -> 190");

    const Outcome starved =
        here.run(check + "--set pool.corePoolSize=7 --set pool.maximumPoolSize=7");
    const std::vector<std::string> lines = linesOf(starved.out);
    checkContains(lines.at(1), "changed pool.corePoolSize: 10 -> 7");
    checkContains(starved.out, "findings.overload: 0 -> 1");
    CHECK(lines.size() <= 12);
}

TEST_CASE("under a tolerance, a wait of nothing may become one of next to nothing") {
    const Workspace here;
    here.write("a.json", R"({"pool": {"corePoolSize": 1},
        "timeline": [{"count": 10, "every": "100ms", "duration": "100ms"}]})");
    const std::string check = "check a.json --baseline base.json ";
    REQUIRE(here.run(check + "--update").status == 0);
    CHECK(here.run(check + "--set timeline.0.every=99.98ms").status == 1);
    CHECK(here.run(check + "--set timeline.0.every=99.98ms --tolerance 20%").status == 0);
    CHECK(here.run(check + "--set timeline.0.every=80ms --tolerance 20%").status == 1);
}

TEST_CASE("findings that a baseline of older rules has or lacks are noted, and fail nothing") {
    const Workspace here;
    here.write("a.json", kPassing);
    here.write("base.json",
               R"({"format": "poolscope-baseline", "version": 1, "scenarios": {"a.json":
        {"seed": 1, "runs": 1, "metrics": {"tasks.completed": 4, "findings.overload": 1}}}})");
    const Outcome outcome = here.run("check a.json --baseline base.json");
    CHECK(outcome.status == 0);
    checkContains(outcome.out, "note: findings.overload: 1 -> 0");
    CHECK(here.run("check a.json --baseline base.json --set timeline.0.count=5").status == 1);
}

TEST_CASE("a baseline of older rules still fails on a finding that a changed setting brings") {
    const Workspace here;
    here.write("a.json", kPassing);
    const std::string check = "check a.json --baseline base.json --tolerance 500%";
    REQUIRE(here.run(check + " --update").status == 0);
    REQUIRE(here.shell(R"(sed -i 's/"rules": [0-9]*/"rules": 2/' base.json)").status == 0);
    CHECK(here.run(check).status == 0);
    CHECK(here.run(check + " --set pool.maximumPoolSize=9").status == 1);
}

TEST_CASE("check shows a problem even where it passes") {
    const Workspace here;
    here.write("a.json", R"({"pool": {"corePoolSize": 1}, "expect": {"tasks.rejected": 0},
        "sources": [{"rate": 100, "to": "10s", "duration": "100ms"}]})");
    const Outcome outcome = here.run("check a.json");
    CHECK(outcome.status == 0);
    checkContains(outcome.out, "problem overload: ");
}

TEST_CASE("check passes over the schema, and keeps a lesson in a baseline") {
    const Workspace here;
    here.write("pools/a.json", kPassing);
    REQUIRE(here.run("schema > pools/poolscope.schema.json").status == 0);
    CHECK(here.run("check pools lesson:4 --baseline base.json --update").status == 0);
    CHECK(here.run("check pools --baseline base.json").status == 0);
}
