#include <doctest/doctest.h>

#include "tests/support/json.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

constexpr int kIntMax = 2147483647;

Outcome init(const std::string& flags, const std::string& properties = "") {
    return runShell("poolscope init " + flags, {.input = properties});
}

/// It must run, too.
Json starter(const std::string& flags, const std::string& properties = "") {
    const Outcome outcome = init(flags, properties);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
    const Outcome run = runProgram({"run", "-", "--set", "until=1s"}, {.input = outcome.out});
    CHECK_MESSAGE(run.status == 0, run.err);
    return Json::parse(outcome.out);
}

Json springPool(const std::string& properties) {
    const bool isTasks = contains(properties, "spring.task");
    return starter(isTasks ? "--spring - --pool task" : "--spring -", properties)["pool"];
}

void checkRefused(const Outcome& outcome, const std::string& message) {
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    checkContains(outcome.err, message);
}

TEST_CASE("init writes what its flags say") {
    const Json scenario =
        starter("--rate 200 --p50 '0.02 s' --p99 300ms --core 4 --max 16 --queue 50");
    CHECK(scenario["pool"] ==
          Json::parse(R"({"corePoolSize": 4, "maximumPoolSize": 16, "keepAliveTime": "60s",
        "queue": {"type": "linked", "capacity": 50}, "rejection": "abort"})"));
    CHECK(scenario["sources"] == Json::parse(R"([{"name": "requests", "rate": 200, "to": "60s",
        "duration": {"dist": "lognormal", "p50": "20ms", "p99": "300ms"}}])"));
    CHECK_FALSE(scenario.has("assumes"));
}

TEST_CASE("init fills in what is left out, and says that it guessed") {
    checkContains(starter("")["assumes"].dump(), "guess");
    CHECK(starter("--max 4").at("pool.corePoolSize").integer() == 4);
    CHECK(starter("--core 32").at("pool.maximumPoolSize").integer() == 32);
    CHECK(starter("--queue 0").at("pool.queue.type").text() == "synchronous");
    CHECK(starter("--p99 10ms")["sources"][0].at("duration.p50").text() == "1ms");
    CHECK(starter("--rate 6/min")["sources"][0]["to"].text() == "10000s");
}

TEST_CASE("init refuses flags that cannot be, and never replaces a file") {
    checkRefused(init("--core 8 --max 4"), "--max");
    checkRefused(init("--p50 2s --p99 1s"), "--p99");
    checkRefused(init("--rate 0"), "--rate");
    checkRefused(init("--rate fast"), "--rate");
    checkRefused(init("--queue=-1"), "--queue");
    const TempFolder folder;
    CHECK(init("--core 3 --output " + folder.path("a.json")).status == 0);
    checkRefused(init("--core 5 --output " + folder.path("a.json")), "exists already");
    CHECK(Json::parse(folder.read("a.json")).at("pool.corePoolSize").integer() == 3);
}

TEST_CASE("init knows Spring Boot's defaults") {
    const Json task = starter("--pool task")["pool"];
    CHECK(task.at("corePoolSize").integer() == 8);
    CHECK(task.at("maximumPoolSize").integer() == kIntMax);
    CHECK(task.at("keepAliveTime").text() == "60s");
    CHECK(task.at("allowCoreThreadTimeOut").boolean());
    CHECK(task["queue"] == Json::parse(R"({"type": "linked"})"));
    const Json tomcat = starter("--pool tomcat")["pool"];
    CHECK(tomcat.at("kind").text() == "tomcat");
    CHECK(tomcat.at("corePoolSize").integer() == 10);
    CHECK(tomcat.at("maximumPoolSize").integer() == 200);
}

TEST_CASE("a capacity of 0 is no queue for Spring's executor, and no limit for Tomcat") {
    CHECK(springPool("spring.task.execution.pool.queue-capacity=0").at("queue.type").text() ==
          "synchronous");
    CHECK_FALSE(springPool("server.tomcat.threads.max-queue-capacity=0").has("queue"));
    CHECK(springPool("server.tomcat.threads.max-queue-capacity=7").at("queue.capacity").integer() ==
          7);
    checkContains(init("--spring -", "server.tomcat.threads.max-queue-capacity=0").err,
                  "Spring ignores it");
}

TEST_CASE("init reads properties as Spring does") {
    CHECK(springPool(
              "\xEF\xBB\xBF# caf\xE9 \\\r\n"
              "spring.task.execution.pool.coreSize=1\r\n"
              "  spring.task.execution.pool.coreSize : ${CORE:${threads}}\r\n"
              "spring.task.execution.pool.max_size 1\\\r\n   6\r\n"
              "!spring.task.execution.pool.max-size=99\r\n"
              "spring.task.execution.pool.queue-capacity=${QUEUE\\:25} \r\n"
              "spring.task.execution.pool.keep-alive=2500\r\n"
              "spring.task.execution.pool.allow-core-thread-timeout=off\r\n"
              "threads=4\r\n#---\r\nspring.config.activate.on-profile=big\r\nthreads=12\r\n") ==
          Json::parse(R"({"corePoolSize": 4, "maximumPoolSize": 16, "keepAliveTime": "2s",
              "queue": {"type": "linked", "capacity": 25}, "rejection": "abort"})"));
    CHECK(springPool("server.tomcat.threads.max=4").at("corePoolSize").integer() == 4);
}

TEST_CASE("init takes both of Spring's pools, or the one that is asked for") {
    const std::string both =
        "server.tomcat.threads.max=50\nspring.task.execution.pool.core-size=2\n";
    CHECK(starter("--spring -", both)["pools"].keys() ==
          std::vector<std::string>{"tomcat", "task"});
    CHECK(starter("--spring - --pool tomcat --core 20", both).at("pool.corePoolSize").integer() ==
          20);
    checkRefused(init("--spring - --core 20", both), "--pool");
    checkRefused(init("--spring -", "server.port=80"), "--pool");
}

TEST_CASE(
    "init names the line of a property that Spring would refuse, and notes one that it ignores") {
    checkRefused(init("--spring -", "\nspring.task.execution.pool.max-size=4"),
                 "<stdin>:2:1: spring.task.execution.pool.max-size");
    checkRefused(init("--spring -", "spring.task.execution.pool.keep-alive=60"), "at least 1s");
    checkRefused(init("--spring -", "server.tomcat.threads.max=many"), "expected a whole number");
    checkRefused(init("--spring -", "server.tomcat.threads.max=${THREADS}"),
                 "does not say what this stands for");
    checkRefused(init("--spring -", "a=${a}\nserver.tomcat.threads.max=${a}"),
                 "does not say what this stands for");
    checkContains(init("--spring -", "server.tomcat.threads.min-spar=4").err,
                  "did you mean \"min-spare\"");
}

TEST_CASE("Spring's sizes are not judged where flags replace them") {
    const std::string small = "spring.task.execution.pool.max-size=4";
    CHECK(starter("--spring - --core 2", small).at("pool.corePoolSize").integer() == 2);
    CHECK(init("--spring - --pool task --core 2 --queue 100 --rate 1 --p50 1ms --p99 1ms", small)
              .err.empty());
    checkRefused(init("--spring - --queue 100", small), "at least the core size");
    checkRefused(init("--spring -", "server.tomcat.max-threads=50"), "is an old name");
}

Outcome inFolder(const TempFolder& folder, const std::string& script) {
    return runShell(script, {.folder = folder.path()});
}

TEST_CASE("init refers to a Spring file from where the scenario is, and loads one pool") {
    const TempFolder folder;
    folder.write("src/application.yml",
                 "spring:\n  datasource.password: hunter2\n  task.execution.pool.core-size: 2\n");
    folder.write("src/application-prod.yml", "server.tomcat.threads.max: ${THREADS}\n");
    const Outcome outcome = inFolder(
        folder,
        "mkdir ci && poolscope init --spring src/application.yml --profile prod --env THREADS=7 "
        "--expect 'threads.peak<=7' --output ci/a.json && poolscope check ci/a.json");
    CHECK_MESSAGE(outcome.status == 0, outcome.out, outcome.err);
    const Json scenario = Json::parse(folder.read("ci/a.json"));
    CHECK(
        scenario["spring"] ==
        Json::parse(
            R"({"file": "../src/application.yml", "profiles": ["prod"], "env": {"THREADS": "7"}})"));
    CHECK(scenario["sources"].items().size() == 1);
    CHECK_FALSE(scenario.has("pools"));
    CHECK_FALSE(contains(outcome.out + outcome.err + folder.read("ci/a.json"), "hunter2"));
    const Outcome web = inFolder(folder, "poolscope init --spring src/application.yml");
    CHECK_FALSE(Json::parse(web.out)["sources"][0].has("pool"));
    checkContains(web.err,
                  "goes to tomcat, as web requests; for the executor of @Async, add --pool");
    const Outcome worker = inFolder(
        folder,
        "poolscope init --spring src/application.yml --env SPRING_MAIN_WEB_APPLICATION_TYPE=none");
    CHECK(Json::parse(worker.out)["sources"][0]["pool"].text() == "task");
}

TEST_CASE("init never gives Spring's defaults for a file that it cannot read") {
    checkRefused(init("--spring - --pool task", "<beans><bean id='task'/></beans>"), "this is XML");
    checkRefused(init("--spring - --pool task", "package a;\nclass B {}\n"), "this is source code");
    CHECK(starter("--spring - --pool task", "spring:\n  task.execution.pool.core-size: 3\n")
              .at("pool.corePoolSize")
              .integer() == 3);
}

TEST_CASE("init spells out how a log is read, so that its scenario runs with no warning") {
    const TempFolder folder;
    folder.write("a.jsonl",
                 R"({"time":"[04/Mar/2024:10:00:00 +0000]","statusCode":"200","elapsedTime":"40000"}
{"time":"[04/Mar/2024:10:00:01 +0000]","statusCode":"404","elapsedTime":"900000"})");
    const Outcome outcome = inFolder(folder, "poolscope init --log a.jsonl --where statusCode=200");
    CHECK(Json::parse(outcome.out)["sources"] ==
          Json::parse(R"([{"name": "requests", "file": "a.jsonl", "at": {"column": "time"},
        "duration": {"column": "elapsedTime", "unit": "1us"}, "stamp": "end", "spread": true, "where": {"statusCode": ["200"]}}])"));
    CHECK(Json::parse(outcome.out)["expect"]["requests.latency.p99"].text() == "<= 80ms");
    checkContains(outcome.err, "1 row kept and 1 dropped");
    checkContains(outcome.err, "for Tomcat 9, add --unit ms");
    folder.write("common.log", "::1 - - [04/Mar/2024:10:00:00 +0000] \"GET / HTTP/1.1\" 200 5\n");
    checkContains(inFolder(folder, "poolscope init --log common.log").err,
                  "The durations are a guess");
    checkRefused(init("--log -"), "must be a file");
    checkRefused(init("--unit ms"), "need --log");
}

/// At `minutes`, each of which had 6,000 requests: half within 10 ms, and the rest within 110 ms.
std::string scrapeAt(int minutes) {
    const auto times = [minutes](int count) { return std::to_string(count * minutes) + "\n"; };
    return "# TYPE process_uptime_seconds gauge\nprocess_uptime_seconds " + times(60) +
           "http_server_requests_seconds_count{uri=\"/a\",} " + times(6000) +
           "http_server_requests_seconds_sum{uri=\"/a\",} " + times(200) +
           "http_server_requests_seconds_bucket{uri=\"/a\",le=\"0.01\",} " + times(3000) +
           "http_server_requests_seconds_bucket{uri=\"/a\",le=\"0.11\",} " + times(6000) +
           "http_server_requests_seconds_bucket{uri=\"/a\",le=\"+Inf\",} " + times(6000) +
           "http_server_requests_seconds_count{uri=\"/actuator/health\",} " + times(600) +
           "hikaricp_connections_usage_seconds_sum{pool=\"HikariPool-1\"} " + times(50) +
           "executor_completed_tasks_total{name=\"mail\"} " + times(120) +
           R"(tomcat_threads_config_max_threads{name="http-nio-8080",} 50.0
hikaricp_connections_max{pool="HikariPool-1"} 12.0
executor_pool_core_threads{name="mail"} 2.0
executor_pool_max_threads{name="mail"} 2.147483647E9
executor_queue_remaining_tasks{name="mail"} 97.0
executor_queued_tasks{name="mail"} 3.0
jvm_gc_pause_seconds_max NaN
)";
}

TEST_CASE("init takes sizes, rates and durations from scrapes, and says what it guessed") {
    const TempFolder folder;
    folder.write("a.txt", scrapeAt(2));
    folder.write("b.txt", scrapeAt(3));
    const Json scenario = starter("--metrics " + folder.path("a.txt") + " " + folder.path("b.txt"));
    CHECK(scenario.at("pools.tomcat.maximumPoolSize").integer() == 50);
    CHECK(scenario.at("pools.mail.maximumPoolSize").integer() == kIntMax);
    CHECK(scenario.at("pools.mail.queue.capacity").integer() == 100);
    CHECK(scenario.at("resources.db.permits").integer() == 12);
    CHECK(scenario["sources"][0]["rate"].integer() == 100);
    CHECK(scenario["sources"][1]["rate"].integer() == 2);
    // A quarter of the mean, 200 s over 6,000, is in db.
    CHECK(scenario["sources"][0]["steps"][0].at("duration.mean").text() == "8.33ms");
    CHECK(scenario["sources"][0]["steps"][1].at("duration.mean").text() == "25ms");
    // The third quartile is in the middle of the second bucket.
    std::string unused = scrapeAt(1);
    unused.replace(unused.find("usage"), 1, "_");
    CHECK(starter("--metrics -", unused)["sources"][0].at("duration.p75").text() == "60ms");
    const std::string said = scenario["description"].text();
    CHECK(said.find("requests at 100 a second") < said.find("Guessed"));
    checkContains(said.substr(said.find("Guessed")), "the durations of mail");
    CHECK(starter("--metrics " + folder.path("b.txt") + " " + folder.path("a.txt")) == scenario);
    CHECK(starter("--metrics -", scrapeAt(5))["sources"] == scenario["sources"]);
}

TEST_CASE("init refuses scrapes that cannot be compared, and what is no scrape") {
    const TempFolder folder;
    folder.write("a.txt", scrapeAt(2) + "process_start_time_seconds 1.7E9\n");
    folder.write("b.txt", scrapeAt(3) + "process_start_time_seconds 1.8E9\n");
    checkRefused(inFolder(folder, "poolscope init --metrics a.txt b.txt"), "not from one run");
    checkRefused(inFolder(folder, "poolscope init --metrics a.txt a.txt"), "at one moment");
    checkRefused(init("--metrics -", "{\"names\": []}"),
                 "<stdin>:1:1: this is not Prometheus text");
    checkRefused(init("--metrics -", "up 1"), "there are no metrics http_server_requests_seconds");
}

}  // namespace
}  // namespace poolscope::test
