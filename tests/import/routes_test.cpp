// Routes: how paths are grouped, and how the sources of one log share its rows.

#include <fmt/format.h>

#include <cmath>

#include "sim/import/route.hpp"
#include "sim/scenario/starter/rare_sources.hpp"
#include "sim/support/read_file.hpp"
#include "tests/import/importing.hpp"
#include "tests/support/paths.hpp"

namespace poolscope::test {
namespace {

TEST_CASE("a path has the route that the shared table gives") {
    int examples = 0;
    for (const std::string& line :
         linesOf(sim::readFile(sourcePath("tests/import/routes.tsv"), 1 << 20))) {
        if (line.starts_with('#')) continue;
        const std::size_t tab = line.find('\t');
        CHECK(sim::input::routeOf(line.substr(0, tab)) == line.substr(tab + 1));
        ++examples;
    }
    CHECK(examples > 30);
}

/// Each row starts a second after the one before, and the nth takes n ms.
std::string shopLog() {
    std::string log = "time,elapsed_ms,method,path\n";
    int row = 0;
    for (const char* request : {"GET,/health", "GET,/api/products/7?full=1", "POST,/api/products/8",
                                "GET,/api/products/9/reviews", "GET,/api/products"}) {
        ++row;
        log += fmt::format("{}s,{},{}\n", row, row, request);
    }
    return log;
}

TEST_CASE("where takes patterns") {
    const auto kept = [](const std::string& path) {
        return rowsIn(shopLog(), R"("where": {"path": ")" + path + "\"}");
    };
    CHECK(kept("/api/products/*") == "0ms+2ms 1s+3ms 2s+4ms");
    CHECK(kept("/api/products/{id}") == "0ms+2ms 1s+3ms");
    CHECK(kept("/*/products/*/reviews") == "0ms+4ms");
    CHECK_FALSE(sim::input::matchesPattern("ab*ba", "aba"));
}

sim::Scenario routed(const std::string& sources, const std::vector<std::string>& sets = {}) {
    return scenarioWithFiles(R"({"pool": {"corePoolSize": 8}, "sources": [)" + sources + "]}",
                             {{"a.csv", shopLog()}}, sets);
}

std::string rowsOfEach(const sim::Scenario& scenario) {
    std::string text;
    for (const sim::Source& source : scenario.sources) {
        const auto& log = std::get<sim::LogReplay>(source.form);
        for (const sim::LogRow& row : *log.rows)
            text += sim::exactTimeText(log.offsetOf(row)) + " ";
        text += "|";
    }
    return text;
}

TEST_CASE("each row goes to the first route that matches, and all keep the log's clock") {
    const std::string sources = R"({"file": "a.csv", "route": "GET /api/products/{id}"},
        {"file": "a.csv", "route": "/api/products/*"}, {"file": "a.csv", "route": "*"})";
    CHECK(rowsOfEach(routed(sources)) == "1s |2s 3s |0ms 4s |");
    CHECK(*play(routed(sources)).value("tasks.completed") == 5);
    CHECK(rowsOfEach(routed(sources, {"sources.0.speed=2"})) == "500ms |1s 1.5s |0ms 2s |");
    CHECK(rowsOfEach(routed(sources, {"sources.0.speed=2", "load=2"})) ==
          "250ms |500ms 750ms |0ms 1s |");
    CHECK(rowsOfEach(routed(sources, {"sources.0.where.method=GET"})) == "1s |3s |0ms 4s |");
}

TEST_CASE("rows that no route takes, and a route that takes none, are noted") {
    const sim::Scenario scenario =
        routed(R"({"file": "a.csv", "route": "/health"}, {"file": "a.csv", "route": "/gone"})");
    CHECK(*play(scenario).value("tasks.completed") == 1);
    checkContains(notesOf(scenario), "no source has the route of 4 rows");
    checkContains(notesOf(scenario), "no row is left for the route \"/gone\"");
    checkContains(refusalOf([] { routed(R"({"file": "a.csv", "route": "/gone"})"); }),
                  "no row has the \"route\" of any source");
    checkContains(refusalOf([] {
                      routed(R"({"file": "a.csv", "route": "*"}, {"file": "a.csv", "route": "*"})");
                  }),
                  "an earlier source has this route");
    checkContains(logRefusal("time,elapsed_ms\n0,1\n", R"("route": "*")"), "no column of paths");
}

TEST_CASE("the routes of a log are read in one pass") {
    int reads = 0;
    const auto file = sim::ScenarioFile::fromText(
        R"({"pool": {"corePoolSize": 8}, "sources": [{"file": "a.csv", "route": "/health", "at": "time"},
            {"file": "a.csv", "route": "*"}]})",
        "scenario.json", [&](const std::string& /*path*/) {
            ++reads;
            return shopLog();
        });
    CHECK(rowsOfEach(file.build()) == "0ms |1s 2s 3s 4s |");
    CHECK(reads == 1);
}

TEST_CASE("rare sources become one that asks as much of everything") {
    using sim::input::DraftStep;
    using sim::input::DraftTime;
    const auto sleep = [](double time) { return DraftStep{.time = DraftTime{time}}; };
    const auto use = [](const char* resource, double time) {
        return DraftStep{sim::Verb::Use, resource, DraftTime{time}};
    };
    const auto sources = sim::input::withRareSourcesMerged(
        {{.name = "a", .rate = 1, .steps = {sleep(8)}},
         {.name = "locks", .rate = 1, .steps = {use("lock", 1)}},
         {.name = "common", .rate = 1000, .steps = {use("db", 10), sleep(10)}},
         {.name = "b", .rate = 3, .steps = {use("db", 4), sleep(4)}}});
    REQUIRE(sources.size() == 3);
    CHECK(sources[0].name == "common");
    CHECK(sources[1].name == "locks");
    const sim::input::DraftSource& other = sources[2];
    CHECK(other.rate == 4);
    REQUIRE(other.steps.size() == 2);
    CHECK(other.steps[0].steps[0].time->mean == 3);
    // A quarter take 8, and the rest 4.
    CHECK(other.steps[1].time->mean == 5);
    CHECK(other.steps[1].time->stddev == doctest::Approx(std::sqrt(3.0)));
}

}  // namespace
}  // namespace poolscope::test
