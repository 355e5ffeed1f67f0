// One model from settings, a log and scrapes. The expected figures are those put into the files.

#include <fmt/format.h>

#include <cmath>

#include "tests/import/importing.hpp"
#include "tests/support/json.hpp"
#include "tests/support/program.hpp"

namespace poolscope::test {
namespace {

class Evidence {
public:
    explicit Evidence(const Files& files) {
        for (const auto& [name, text] : files) folder_.write(name, text);
    }

    [[nodiscard]] Outcome shell(const std::string& script) const {
        return runShell(script, {.folder = folder_.path()});
    }

    /// Writes s.json.
    [[nodiscard]] Json init(const std::string& flags) const {
        const Outcome outcome = shell("rm -f s.json; poolscope init --output s.json " + flags);
        REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
        return Json::parse(folder_.read("s.json"));
    }

    [[nodiscard]] Json report(const std::string& command) const {
        return Json::parse(shell("poolscope " + command + " s.json --format json").out);
    }

private:
    TempFolder folder_;
};

void checkWithinATenth(const Json& value, double expected) {
    CHECK(value.number() > 0.9 * expected);
    CHECK(value.number() < 1.1 * expected);
}

/// 40 s of 60 requests a second: three in four take 20 ms on average, and the others 140 ms.
std::string busyLog() {
    Dice dice(3);
    std::string log;
    for (int row = 0; row < 2400; ++row) {
        const bool isSlow = row % 4 == 0;
        log += fmt::format("::1 - - [04/Mar/2024:10:00:{:02} +0000] \"{} HTTP/1.1\" 200 5 {:.0f}\n",
                           row / 60,
                           isSlow ? "POST /orders"
                                  : fmt::format("GET /products/{}?token=hunter2", dice.below(999)),
                           (0.5 + dice.unit()) * (isSlow ? 140'000 : 20'000));
    }
    return log;
}

/// A service with 10 connections and 2 CPUs, whose requests take 50 ms on average.
std::string scrapeOf(double seconds, double rate, double connections, double cpus) {
    return fmt::format(R"(process_uptime_seconds {0}
tomcat_threads_config_max_threads 200
http_server_requests_seconds_count{{method="GET",uri="/products/{{id}}"}} {1}
http_server_requests_seconds_sum{{method="GET",uri="/products/{{id}}"}} {2}
http_server_requests_seconds_count{{method="POST",uri="/orders"}} {3}
http_server_requests_seconds_sum{{method="POST",uri="/orders"}} {4}
hikaricp_connections_max{{pool="p"}} 10
hikaricp_connections_usage_seconds_sum{{pool="p"}} {5}
system_cpu_count 2
process_cpu_time_ns_total {6}
)",
                       seconds, seconds * rate * 0.75, seconds * rate * 0.75 * 0.02,
                       seconds * rate * 0.25, seconds * rate * 0.25 * 0.14, seconds * connections,
                       seconds * cpus * 1e9);
}

Files serviceFiles(double rate, double connections, double cpus) {
    return {{"access.log", busyLog()},
            {"application.yml", "spring.datasource.hikari.maximum-pool-size: 10\n"},
            {"a.txt", scrapeOf(100, rate, connections, cpus)},
            {"b.txt", scrapeOf(140, rate, connections, cpus)}};
}

TEST_CASE("a log and two scrapes give the scrapes' use, and the limit that comes first") {
    struct Case {
        double connections;
        double cpus;
        std::string limit;
    };
    // In the second, requests must compute while they hold a connection.
    for (const Case& each : {Case{2.4, 0.1, "resource"}, Case{2.4, 1, "cpu"}}) {
        INFO(each.limit);
        const Evidence files(serviceFiles(60, each.connections, each.cpus));
        const Json scenario =
            files.init("--spring application.yml --log access.log --metrics a.txt b.txt");
        CHECK(scenario["sources"][0]["route"].text() == "GET /products/{id}");
        CHECK(scenario["sources"][1]["route"].text() == "POST /orders");
        CHECK_FALSE(contains(scenario.dump(), "hunter2"));
        CHECK_FALSE(contains(scenario.dump(), "durations vary"));
        const Json metrics = files.report("run")["metrics"];
        checkWithinATenth(metrics.at("resources.db.utilization"), each.connections / 10);
        checkWithinATenth(metrics.at("cpu.utilization"), each.cpus / 2);
        checkWithinATenth(metrics.at("requests.latency.mean"), 50);
        CHECK(files.report("diagnose").at("headroom.limit.id").text() == each.limit);
    }
}

TEST_CASE("a quieter log is sped up to the scrapes' rate, and scrapes alone give the routes") {
    const Evidence files(serviceFiles(120, 3, 0.5));
    for (const char* log : {"--log access.log", ""}) {
        const Json scenario = files.init(std::string("--metrics a.txt b.txt ") + log);
        CHECK(scenario["sources"][1]["name"].text() == "POST /orders");
        const Json metrics = files.report("run")["metrics"];
        checkWithinATenth(metrics.at("resources.db.utilization"), 0.3);
        checkWithinATenth(metrics.at("cpu.utilization"), 0.25);
    }
}

TEST_CASE("a log alone keeps every row's own time, and says what it cannot show") {
    const Evidence files(serviceFiles(60, 1, 1));
    const Json scenario = files.init("--spring application.yml --log access.log");
    CHECK(
        scenario["sources"][1] ==
        Json::parse(R"({"name": "POST /orders", "file": "access.log", "route": "POST /orders"})"));
    checkContains(scenario["assumes"].dump(), "a log does not show them");
    checkWithinATenth(files.report("run --set sources.0.speed=3").at("metrics.requests.goodput"),
                      180);
}

std::string requestsOf(double seconds, double count, double sum) {
    return fmt::format(
        "process_uptime_seconds {}\nhttp_server_requests_seconds_count{{uri=\"/a\"}} {}\n"
        "http_server_requests_seconds_sum{{uri=\"/a\"}} {}\n",
        seconds, count, sum);
}

TEST_CASE("buckets that disagree with the sum give way to it, and to the maximum") {
    const Evidence files({{"a.txt", requestsOf(50, 5000, 50) + R"(
http_server_requests_seconds_bucket{uri="/a",le="0.5"} 5000
http_server_requests_seconds_bucket{uri="/a",le="+Inf"} 5000
http_server_requests_seconds_max{uri="/a"} 0.045)"}});
    CHECK(files.init("--metrics a.txt")["sources"][0].at("duration.max").text() == "45ms");
    checkWithinATenth(files.report("run").at("metrics.service.mean"), 10);
}

TEST_CASE("the wait for a connection is no work, and not all use of one is a request's") {
    const std::string hikari =
        "hikaricp_connections_max 10\nhikaricp_connections_usage_seconds_sum ";
    const Evidence files(
        {{"waits.txt", requestsOf(100, 1000, 300) + hikari +
                           "50\nhikaricp_connections_acquire_seconds_sum 250\n"},
         {"jobs.txt", requestsOf(100, 1000, 5) + hikari +
                          "900\nhikaricp_connections_usage_seconds_count 3000\n"}});
    const Json steps = files.init("--metrics waits.txt")["sources"][0]["steps"];
    CHECK(steps.size() == 1);
    CHECK(steps[0].at("duration.mean").text() == "50ms");
    CHECK(files.init("--metrics jobs.txt")["sources"][1]["rate"].integer() == 20);
    checkWithinATenth(files.report("run").at("metrics.resources.db.utilization"), 0.9);
}

TEST_CASE("a scrape's server is known by its metrics, old or new") {
    const std::string load = requestsOf(100, 1000, 1000);
    const Evidence files(
        {{"old.txt",
          load + "tomcat_threads_config_max 7\nsystem_cpu_count 4\nprocess_cpu_usage 0.25\n"},
         {"jetty.txt", load + "jetty_threads_config_max 8\n"},
         {"netty.txt", load + "reactor_netty_http_server_connections 3\n"},
         {"idle.txt", "http_server_requests_seconds_count{uri=\"/actuator/health\"} 3\n"},
         {"application.yml", "server.port: 80\n"},
         {"sized.yml", "server.tomcat.threads.max: 50\n"}});
    const Json old = files.init("--metrics old.txt");
    CHECK(old.at("pools.tomcat.maximumPoolSize").integer() == 7);
    CHECK(old["sources"][0]["steps"][0].at("duration.mean").text() == "100ms");
    checkContains(old["assumes"].dump(), "10 were in progress on 7 threads");
    checkContains(files.init("--spring sized.yml --metrics old.txt")["assumes"].dump(),
                  "is 50, as the settings say, and not the scrape's 7");
    const Json jetty = files.init("--metrics jetty.txt");
    CHECK(jetty.at("pools.jetty.maximumPoolSize").integer() == 8);
    checkContains(jetty["assumes"].dump(), "approximated");
    CHECK(files.init("--spring application.yml --metrics jetty.txt").at("spring.server").text() ==
          "jetty");
    checkContains(files.shell("poolscope tune s.json --vary pool.maximumPoolSize=40").out,
                  "server.jetty.threads.max=40");
    checkContains(files.shell("poolscope init --metrics netty.txt").err, "WebFlux");
    checkContains(files.shell("poolscope init --metrics idle.txt").err, "only the actuator");
}

TEST_CASE("init says what a misplaced file is, and which folder is missing") {
    const Evidence files(
        {{"dump.txt", "2024-03-04 10:00:00\nFull thread dump OpenJDK:\n\n\"main\" #1\n"},
         {"app.log", "2024-03-04 10:00:00 INFO sizes 1, 2, 3\n2024-03-04 10:00:01 WARN late\n"},
         {"app.jsonl", R"({"@timestamp":"2024-03-04T10:00:00Z","logger_name":"a","message":"up"})"},
         {"spans.json", R"({"resourceSpans":[{"scopeSpans":[]}]})"},
         {"shop.recording", R"({"poolscope":"recording","version":1})"},
         {"notes.txt", "Things to try\nmore threads, perhaps\n"},
         {"a.txt", requestsOf(1, 1, 1)},
         {"application.yml", "server:\n  port: 80\n"}});
    for (const Refusal& each : std::vector<Refusal>{
             {"--log dump.txt", "a thread dump"},
             {"--spring dump.txt", "a thread dump"},
             {"--metrics dump.txt", "a thread dump"},
             {"--log app.log", "an application's log"},
             {"--log app.jsonl", "an application's log"},
             {"--log spans.json", "tracing spans"},
             {"--log shop.recording", "as --recording"},
             {"--spring shop.recording", "as --recording"},
             {"--spring notes.txt", "not settings"},
             {"--spring a.txt", "as --metrics"},
             {"--metrics application.yml", "as --spring"},
             {"--spring application.yml --output gone/s.json", "there is no folder gone/"}}) {
        const Outcome outcome = files.shell("poolscope init " + each.input);
        CHECK(outcome.status == 2);
        checkContains(outcome.err, each.message);
    }
}

}  // namespace
}  // namespace poolscope::test
