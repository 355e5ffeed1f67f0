#include <doctest/doctest.h>

#include "tests/cli/study_scenarios.hpp"
#include "tests/support/json.hpp"
#include "tests/support/text.hpp"

using namespace poolscope::test;

namespace {

/// 100 requests a second of 95 ms each keep 9.5 threads busy: 10 suffice, and 8 fall behind.
class GuardedShop : public Workspace {
public:
    GuardedShop() {
        setThreads("20");
        write("pools/shop.json", R"({"name": "Shop", "spring": "../application.yml",
            "until": "10s",
            "sources": [{"name": "web", "arrivals": "uniform", "duration": "95ms",
                         "rate": 100}],
            "expect": {"requests.latency.p99": "<= 200ms"}})");
        REQUIRE(check("--update").status == 0);
    }

    void setThreads(const std::string& most, const std::string& moreLines = "") const {
        write("application.yml",
              "server:\n  tomcat:\n    threads:\n      max: " + most + "\n" + moreLines);
    }

    void setRate(const std::string& rate) const {
        REQUIRE(shell("sed -i 's/\"rate\": 100/\"rate\": " + rate + "/' pools/shop.json").status ==
                0);
    }

    [[nodiscard]] Outcome check(const std::string& options = "") const {
        return shell("GITHUB_WORKSPACE= poolscope check pools --baseline pools/base.json " +
                     options);
    }
};

std::size_t linesWith(const std::string& text, const std::string& part) {
    std::size_t count = 0;
    for (const std::string& line : linesOf(text)) count += contains(line, part) ? 1 : 0;
    return count;
}

}  // namespace

TEST_CASE("a failed check tells the change, its line, its effect and the cure, once each") {
    const GuardedShop shop;
    shop.setThreads("8");
    const Outcome outcome = shop.check();
    CHECK(outcome.status == 1);
    checkContains(outcome.out,
                  "changed pools.tomcat.maximumPoolSize: 20 -> 8 (server.tomcat.threads.max, "
                  "application.yml:4)\n");
    // Tomcat's 10 spare threads were capped at 8 too, but nobody changed them.
    CHECK(linesWith(outcome.out, "changed ") == 1);
    checkContains(outcome.out, "against 95 ms in the baseline");
    CHECK(linesWith(outcome.out, "latency") + linesWith(outcome.out, "wait.") == 1);
    checkContains(
        outcome.out,
        ": server.tomcat.threads.max=20 (application.yml:4). With that this check passes.");
    CHECK(linesOf(outcome.out).size() <= 11);

    const Json scenario = Json::parse(shop.check("--format json").out)["scenarios"][0];
    CHECK(scenario["baseline"]["settings"][1]["line"].number() == 4);
    CHECK(scenario["cure"]["edits"][0]["name"].text() == "server.tomcat.threads.max");
    CHECK(scenario["cure"]["edits"][0]["value"].text() == "20");
}

TEST_CASE("where only the baseline differs, the summary says failed and puts the setting back") {
    const GuardedShop shop;
    shop.setThreads("50", "      max-queue-capacity: 500\n");
    const Outcome outcome = shop.check("--format github --markdown summary.md");
    CHECK(outcome.status == 1);
    CHECK(outcome.out.starts_with("::error file=application.yml,line=4,title=Shop::MOVED "));
    const std::string summary = shop.read("summary.md");
    CHECK(summary == shop.check("--format markdown").out);
    CHECK(summary.starts_with("### poolscope check failed\n"));
    CHECK_FALSE(contains(summary, "ealthy"));
    checkContains(summary, "server.tomcat.threads.max=20 (application.yml:4)");
    checkContains(summary, "max-queue-capacity as it was (application.yml:5)");
    checkContains(summary, "With that this check passes.");
}

TEST_CASE("more load is cured by the service, and the cure does what its words say") {
    const GuardedShop shop;
    shop.setRate("300");
    CHECK(linesWith(shop.check().out, "cure:") == 0);
    const std::string report = shop.check("--cure").out;
    checkContains(report, "changed sources.web.rate: 100 -> 300 (pools/shop.json:4)");
    checkContains(report, "cause: ");
    checkContains(report, "but the baseline needs an --update");

    const std::string property = "server.tomcat.threads.max=";
    REQUIRE(contains(report, property));
    const int threads = std::stoi(report.substr(report.find(property) + property.size()));
    CHECK(threads >= 29);  // 300 a second of 95 ms
    shop.setThreads(std::to_string(threads));
    CHECK(shop.check().out.starts_with("MOVED"));
    CHECK(shop.check("--update").status == 0);
}

TEST_CASE("no cure is printed that the check would fail") {
    const GuardedShop shop;
    shop.setThreads("8");
    // No number of threads makes a task of 95 ms take 50.
    const Outcome outcome = shop.check("--cure --set 'expect.requests.latency.p99=<= 50ms'");
    checkContains(outcome.out, "cure: none was found");
    CHECK_FALSE(contains(outcome.out, "With that"));
}

TEST_CASE("a switch to virtual threads is one change") {
    const GuardedShop shop;
    shop.setThreads("20", "spring.threads.virtual.enabled: true\n");
    const std::string report = shop.check().out;
    CHECK(linesWith(report, "changed ") == 1);
    checkContains(report,
                  "spring.threads.virtual.enabled=false (application.yml:5). With that this");
}

TEST_CASE("what the scenario leaves out stands beside a check that passes, in every form") {
    const GuardedShop shop;
    const std::string stated = R"(--set 'assumes=["A quiet <morning>."]' )";
    const Outcome text = shop.check(stated);
    CHECK(text.status == 0);
    CHECK(linesWith(text.out, "changed ") == 0);
    checkContains(text.out, "assumes: No task uses db");
    checkContains(shop.check(stated + "--format markdown").out, "A quiet &lt;morning&gt;.");
    const Json scenario = Json::parse(shop.check("--format json").out)["scenarios"][0];
    CHECK(scenario["assumptions"][0]["id"].text() == "unused-resource");
}

TEST_CASE("a cure that leans on a dependency with no capacity says so") {
    const Workspace here;
    // 2 threads make 2 calls at once, where 100 a second of 100 ms need 10.
    here.write("a.json", R"({"pool": {"corePoolSize": 2}, "until": "5s",
        "dependencies": {"bank": {"latency": "100ms"}},
        "sources": [{"rate": 100, "arrivals": "uniform", "steps": [{"do": "call", "dependency": "bank"}]}],
        "expect": {"requests.latency.p99": "<= 200ms"}})");
    checkContains(here.run("check a.json --cure").out, "assumes: With the cure, bank gets up to 1");
}

TEST_CASE("an annotation lies on the line at fault, named from the repository's root") {
    const GuardedShop shop;
    const auto firstLine = [&](const std::string& options) {
        return linesOf(shop.shell("export GITHUB_WORKSPACE=$PWD; cd pools; poolscope check "
                                  "shop.json --format github " +
                                  options)
                           .out)
            .at(0);
    };
    CHECK(firstLine("") == "1 scenario: 1 passed.");
    CHECK(firstLine("--set sources.web.duration=201ms")
              .starts_with("::error file=pools/shop.json,line=5,"));
    shop.setThreads("8");
    CHECK(firstLine("").starts_with("::error file=application.yml,line=4,"));
    shop.setThreads("many");
    CHECK(firstLine("").starts_with("::error file=application.yml,line=4,"));
}

TEST_CASE("names stay text in Markdown and in workflow commands") {
    const Workspace here;
    here.write("a,b:c.json",
               fourTasks(R"({"tasks.completed": 5})",
                         R"(50%0A, <b>[x](y) @team www.a.example ##[group]\r\n::notice::)"));
    here.write("bad.json", "{\"pool\": \"##[group] ``` <b>\"}");
    const Outcome github = here.run("check . --format github --markdown summary.md");
    CHECK(github.status == 2);
    CHECK(github.err.empty());
    const std::vector<std::string> lines = linesOf(github.out);
    REQUIRE(lines.size() == 3);
    CHECK(lines[0].starts_with("::error file=a%2Cb%3Ac.json,line=2,title=50%250A%2C <b>"));
    checkContains(lines[0], "%3A%3Anotice%3A%3A::FAILED ");
    CHECK(lines[1].starts_with("::error file=bad.json,line=1,"));
    CHECK_FALSE(contains(github.out, "\r"));

    const std::string summary = here.read("summary.md");
    checkContains(summary, R"(&lt;b&gt;\[x\](y) `@team` `www.a.example` \#\#\[group\])");
    for (const std::string& line : linesOf(summary))
        CHECK((!contains(line, "<b>") || line.starts_with("    ")));
    CHECK(here.run("check bad.json --markdown bad.json").status == 2);
    checkContains(here.read("bad.json"), "pool");
}
