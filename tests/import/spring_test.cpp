// A scenario's "spring" key. What is expected is what Spring Boot's documents and source say.

#include "sim/scenario/spring/spring_change.hpp"
#include "tests/import/importing.hpp"

namespace poolscope::test {
namespace {

constexpr const char* kMax = "server.tomcat.threads.max";

/// `keys` go into the "spring" object, and `members` beside it. The first file is the one named.
sim::Scenario service(const std::vector<std::pair<const std::string, std::string>>& files,
                      const std::string& keys = "", const std::string& members = "",
                      const std::vector<std::string>& sets = {}) {
    return scenarioWithFiles(
        R"({"spring": {"file": ")" + files[0].first + "\", " + keys + "}, " + members + "}",
        {files.begin(), files.end()}, sets);
}

sim::Scenario fromYaml(const std::string& text, const std::string& keys = "") {
    return service({{"application.yml", text}}, keys);
}
sim::Scenario fromProperties(const std::string& text, const std::string& keys = "") {
    return service({{"application.properties", text}}, keys);
}

int threadsOf(const sim::Scenario& scenario) { return scenario.pools[0].maximumPoolSize; }
std::string maxIs(int threads) { return kMax + (": " + std::to_string(threads)) + "\n"; }
std::string onProfile(const std::string& expression) {
    return "---\nspring.config.activate.on-profile: '" + expression + "'\n";
}

TEST_CASE("an empty file gives Spring Boot's defaults") {
    CHECK(sim::writeScenario(fromYaml("# nothing\n")) == meaningOf(R"({
        "pools": {"tomcat": {"kind": "tomcat", "maxConnections": 8192, "acceptCount": 100},
                  "task": {"corePoolSize": 8, "maximumPoolSize": "unlimited", "allowCoreThreadTimeOut": true},
                  "scheduling": {"kind": "scheduled", "corePoolSize": 1}},
        "resources": {"db": {"permits": 10, "timeout": "30s"}}})"));
}

TEST_CASE("every key of a pool is used") {
    const sim::Scenario scenario = fromYaml(R"(
defaults: &sizes {coreSize: 3, max_size: 99}
server:
  tomcat:
    threads: {max: 50, MIN-SPARE: "5", max-queue-capacity: 1_000}
    max-connections: 0x100
    accept-count: 010
spring:
  task.scheduling.pool.size: 4
  task:
    execution:
      pool:
        <<: *sizes
        max_size: 9
        queue-capacity: 20
        keep-alive: PT1M30S
        allow-core-thread-timeout: no
  datasource:
    password: hunter2
    hikari: {maximumPoolSize: 7, connection-timeout: 2500}
)");
    CHECK(sim::writeScenario(scenario) == meaningOf(R"({
        "pools": {"tomcat": {"kind": "tomcat", "corePoolSize": 5, "maximumPoolSize": 50, "queue": {"capacity": 1000},
                             "maxConnections": 256, "acceptCount": 8},
                  "task": {"corePoolSize": 3, "maximumPoolSize": 9, "queue": {"capacity": 20}, "keepAliveTime": "90s"},
                  "scheduling": {"kind": "scheduled", "corePoolSize": 4}},
        "resources": {"db": {"permits": 7, "timeout": "2.5s"}}})"));
    CHECK(notesOf(scenario).empty());
}

TEST_CASE("the file's own active profile chooses its section") {
    const std::string properties =
        "spring.profiles.active=prod\nserver.tomcat.threads.max=10\n#---\n"
        "spring.config.activate.on-profile=prod\nserver.tomcat.threads.max=20\n";
    CHECK(threadsOf(fromProperties(properties)) == 20);
    CHECK(threadsOf(fromProperties(properties, R"("profiles": ["dev"])")) == 10);
    CHECK(threadsOf(fromProperties(properties, R"("env": {"SPRING_PROFILES_ACTIVE": "dev"})")) ==
          10);
    checkContains(notesOf(fromProperties(properties, R"("profiles": ["dev"])")),
                  "no document or file is for the profile \"dev\"");
    CHECK(threadsOf(fromYaml(maxIs(1) + onProfile("default") + maxIs(2))) == 2);
    CHECK(threadsOf(fromYaml("spring.profiles.default: x\n" + maxIs(1) + onProfile("default") +
                             maxIs(2))) == 1);
    checkContains(
        notesOf(fromYaml("spring.profiles.active: PROD\n" + onProfile("prod") + maxIs(2))),
        "check its spelling and case");
    CHECK(notesOf(fromProperties(properties)).empty());
    const std::string maven = "spring.profiles.active: @profile@\n" + onProfile("a") + maxIs(2);
    CHECK(threadsOf(fromYaml(maven, R"("profiles": "a")")) == 2);
    checkContains(refusalOf([&] { fromYaml(maven); }), "the build fills this in");
}

TEST_CASE("a profile expression is judged as Spring judges it") {
    const auto holds = [](const std::string& expression) {
        return threadsOf(fromYaml(onProfile(expression) + maxIs(2), R"("profiles": ["a", "b"])")) ==
               2;
    };
    for (const char* expression :
         {"a", "a & b", "c | b", "!c", "c, a", "a & !(c | d)", "(a & c) | b"})
        CHECK_MESSAGE(holds(expression), expression);
    for (const char* expression : {"c", "a & c", "!a", "!a & b", "!(a | c)", "A"})
        CHECK_FALSE_MESSAGE(holds(expression), expression);
    for (const char* expression : {"a & b | c", "(a", "a &"})
        checkContains(refusalOf([&] { holds(expression); }), "application.yml:2");
}

TEST_CASE("each source of settings wins over those before it") {
    std::vector<std::pair<const std::string, std::string>> files{
        {"application.yml",
         "spring:\n  config.import: optional:classpath:more.yml\n  profiles:\n    include: "
         "[first]\n"
         "    group.b: [member]\n" +
             maxIs(2) + "---\n"},
        {"application.yaml", maxIs(1)}};
    const std::string profiles = R"("profiles": ["a", "b"])";
    int expected = 2;
    CHECK(threadsOf(service(files, profiles)) == expected);
    for (const char* name :
         {"more.yml", "more-a.yml", "application.properties", "config/application.yml",
          "application-first.yml", "application-a.yml", "application-a.properties",
          "application-b.yaml", "application-member.yml"}) {
        files.emplace_back(name, maxIs(++expected));
        CHECK_MESSAGE(threadsOf(service(files, profiles)) == expected, name);
    }
    const std::string variable = profiles + R"(, "env": {"SERVER_TOMCAT_THREADS_MAX": 50})";
    const std::string own = R"("pools": {"tomcat": {"maximumPoolSize": 60}})";
    CHECK(threadsOf(service(files, variable)) == 50);
    CHECK(threadsOf(service(files, variable, own)) == 60);
    CHECK(threadsOf(service(files, variable, own, {"pools.tomcat.maximumPoolSize=70"})) == 70);
    // Between documents of one file it is their order that counts, and not that of the profiles.
    CHECK(threadsOf(fromYaml(onProfile("b") + maxIs(1) + onProfile("a") + maxIs(2), profiles)) ==
          2);
    CHECK(threadsOf(fromYaml(onProfile("b") + maxIs(1) + "---\n" + maxIs(2), profiles)) == 2);
}

TEST_CASE("numbers and durations have Spring's syntax") {
    const auto threads = [](const std::string& value) {
        return threadsOf(fromProperties("n=5\n" + (kMax + ("=" + value))));
    };
    CHECK(threads("0x100") == 256);
    CHECK(threads("#10") == 16);
    CHECK(threads("010") == 10);
    CHECK(threads("${n}0") == 50);
    for (const char* value : {"10_000", "1e3", "8.0", "unlimited", "", "3000000000"})
        checkContains(
            refusalOf([&] { threads(value); }),
            "application.properties:2:1: server.tomcat.threads.max: expected a whole number");
    const auto keepAlive = [](const std::string& value) {
        return fromProperties("spring.task.execution.pool.keep-alive=" + value)
            .pools[1]
            .keepAliveTime;
    };
    CHECK(keepAlive("2M") == 120 * kSecond);
    CHECK(keepAlive("2999") == 2 * kSecond);
    CHECK(keepAlive("pt1.5s") == kSecond);
    for (const char* value : {"1.5s", "1m30s", "10min", "10 s"})
        checkContains(refusalOf([&] { keepAlive(value); }), "Spring would not start");
    checkContains(refusalOf([] { fromYaml("spring.datasource.hikari.connection-timeout: 30s"); }),
                  "with no unit");
}

TEST_CASE("placeholders see the files and the scenario's env, and never the real environment") {
    const std::string yaml = "threads: 3\napp.maxThreads: 4\n" + std::string(kMax) + ": ";
    CHECK(threadsOf(fromYaml(yaml + "${THREADS:${app.max-threads}}")) == 4);
    CHECK(threadsOf(fromYaml(yaml + "${THREADS:9}", R"("env": {"THREADS": "50"})")) == 50);
    CHECK(threadsOf(fromYaml(yaml + "${app.max-threads}", R"("env": {"APP_MAXTHREADS": "6"})")) ==
          6);
    CHECK(threadsOf(fromYaml(yaml + "${PATH:7}")) == 7);
    CHECK(threadsOf(service({{"application.yml", yaml + "${T:9}"}}, "", "", {"spring.env.T=12"})) ==
          12);
    checkContains(refusalOf([&] { fromYaml(yaml + "${THREADS}"); }), "THREADS is not defined");
    checkContains(refusalOf([&] { fromYaml("a: ${a}${a}\n" + yaml + "${a}"); }), "in a circle");
}

TEST_CASE("a key that bears on a pool and is not used gets a note") {
    for (const char* key : {"spring.config.import", "spring.datasource.hikari.minimum-idle",
                            "server.tomcat.max-threads", "server.tomcat.threads.maximum",
                            "server.jetty.threads.selectors", "app.orders.hikari.maximum-pool-size",
                            "spring.tomcat.threads.max", "server.tomcat.max-conections",
                            "spring.task.execution.pool.max-size"})
        checkContains(notesOf(fromProperties(key + std::string("=20"))),
                      std::string("application.properties:1:1: ") + key);
    const sim::Scenario twice =
        fromProperties("server.tomcat.accept-count=1\nserver.tomcat.acceptCount=2");
    CHECK(twice.pools[0].acceptCount == 1);
    checkContains(notesOf(twice), "the other spelling, on line 1");
    CHECK(notesOf(fromYaml("server.port: 80\nspring.datasource.url: "
                           "x\nspring.task.execution.thread-name-prefix: a"))
              .empty());
}

TEST_CASE("a key of the application's own, or a slip, gets a note too") {
    for (const char* key : {"shop.mail-executor-core-pool-size", "shop.jobs[0].pool-queue-capacity",
                            "spring.kafka.listener.concurrency", "SERVER_TOMCAT_THREADS_MAX"})
        checkContains(notesOf(fromProperties(key + std::string("=20"))), key);
    for (const char* yaml :
         {"server.jetty.threads:\n  max:5", "spring.datasource.hikari:\n  maximum-pool-size:5"})
        checkContains(notesOf(fromYaml(yaml)), "a colon needs a plain space");
    checkContains(notesOf(fromProperties("spring.datasource.hikari.max-pool-size=5")),
                  "did you mean maximum-pool-size");
    checkContains(notesOf(fromYaml(maxIs(5), R"("env": {"SERVER_TOMCAT_MAX_THREADS": 9})")),
                  "is an old name");
    CHECK(
        notesOf(fromYaml(kMax + std::string(": ${THREADS}"), R"("env": {"THREADS": 9})")).empty());
}

TEST_CASE("settings inside variables win as they do in Spring") {
    std::string env = R"("env": {"SPRING_CONFIG_IMPORT": "classpath:more.yml")";
    const auto threads = [&] {
        return threadsOf(
            service({{"application.yml", maxIs(1)}, {"more.yml", maxIs(2)}}, env + "}"));
    };
    CHECK(threads() == 2);
    env += R"(, "SERVER_TOMCAT_THREADS_MAX": 3)";
    CHECK(threads() == 3);
    env += R"(, "JAVA_TOOL_OPTIONS": "-Xmx1g -Da='b c' -Dserver.tomcat.threads.max=4")";
    CHECK(threads() == 4);
    env += R"(, "SPRING_APPLICATION_JSON": "{\"server\":{\"tomcat.threads.max\":5}}")";
    CHECK(threads() == 5);
    checkContains(
        notesOf(fromYaml(maxIs(1), R"("env": {"SPRING_CONFIG_IMPORT": "configserver:"})")),
        "the variable SPRING_CONFIG_IMPORT");
}

TEST_CASE("a comment before the next key cancels a separator") {
    const auto threads = [](const std::string& separator) {
        return threadsOf(fromProperties("server.tomcat.threads.max=400\n" + separator +
                                        "spring.config.activate.on-profile=dev\n"));
    };
    CHECK(threads("#---\n") == 400);
    CHECK(threads("# dev\n\n#---\n") == 400);
    for (const char* separator : {"#---\n# dev\n", "#---\n\n! dev\n", "# dev\n#---\n"})
        CHECK_MESSAGE(threads(separator) == 200, separator);
}

TEST_CASE("a value that another tool fills in is refused, if it matters") {
    for (const char* yaml :
         {"server.tomcat.threads.max: {{ .Values.n }}", "server.tomcat: {{ all }}",
          "server.tomcat.threads.max: { N }", "server.tomcat.threads.max: [5]",
          "spring.profiles.active: {{ .Values.profile }}"})
        checkContains(refusalOf([&] { fromYaml(yaml); }), "application.yml:1:");
    CHECK(threadsOf(fromYaml("server.port: {{ port }}\n" + maxIs(5))) == 5);
    CHECK(threadsOf(fromYaml(kMax + std::string(": {{ n }}"),
                             R"("env": {"SERVER_TOMCAT_THREADS_MAX": 6})")) == 6);
}

TEST_CASE("a ConfigMap gives its files and its variables") {
    const std::string start = "apiVersion: v1\nkind: ConfigMap\ndata:\n";
    const std::string files =
        "  application-prod.properties: |\n    server.tomcat.threads.max=9\n"
        "  application.yml: |\n    server:\n      tomcat.threads.max: ${N:7}\n";
    CHECK(threadsOf(fromYaml(start + files)) == 7);
    CHECK(sim::springChange(fromYaml(start + files), {"pool.maximumPoolSize", "9"})->line == 8);
    CHECK(threadsOf(fromYaml(start + files + "  N: '8'\n")) == 8);
    CHECK(threadsOf(fromYaml(start + files + "  SPRING_PROFILES_ACTIVE: prod\n")) == 9);
    CHECK(threadsOf(fromYaml(start + "  SERVER_TOMCAT_THREADS_MAX: '6'\n" + files)) == 6);
    CHECK(threadsOf(fromYaml("apiVersion: apps/v1\nkind: Deployment\nspec.containers:\n- env:\n"
                             "  - {name: JAVA_OPTS, value: -Dserver.tomcat.threads.max=4}\n")) ==
          4);
    CHECK(threadsOf(service({{"shop.env", "export SERVER_TOMCAT_THREADS_MAX=\"3\"\n"}})) == 3);
    checkContains(refusalOf([] { fromYaml("apiVersion: v1\nkind: Service\n"); }), "no settings");
    checkContains(refusalOf([] { fromYaml("services.shop.image: shop\n"); }), "Compose");
}

TEST_CASE("another server's own properties are read and prescribed") {
    for (const char* key : {"server.jetty.threads.max", "server.undertow.threads.worker"}) {
        const sim::Scenario scenario = fromProperties(key + std::string("=20"));
        CHECK(threadsOf(scenario) == 20);
        CHECK(sim::springChange(scenario, {"pool.maximumPoolSize", "9"})->property == key);
        checkContains(sim::join(scenario.assumes), "approximated");
    }
    const sim::Scenario reactive = fromYaml("spring.webflux.base-path: /api");
    checkContains(sim::join(reactive.assumes), "no thread for each request");
    CHECK_FALSE(sim::springChange(reactive, {"pool.maximumPoolSize", "9"}));
    checkContains(
        notesOf(fromProperties("server.tomcat.accept-count=5\nserver.jetty.threads.max=9")),
        "server.jetty.threads.max is not used");
}

TEST_CASE("a profile that nothing is for is an assumption") {
    checkContains(sim::join(fromYaml(maxIs(5), R"("profiles": "prod")").assumes), "\"prod\"");
    checkContains(sim::join(fromYaml("spring.profiles.active: live").assumes), "\"live\"");
    CHECK(fromYaml(onProfile("prod") + maxIs(5), R"("profiles": "prod")").assumes.empty());
}

TEST_CASE("every setting is a property, or is said to be none") {
    const std::vector<sim::Setting> settings{
        {"pools.task", R"({"corePoolSize": 4, "queue": {"type": "linked", "capacity": 9}})"},
        {"pools.task.rejection", "callerRuns"},
        {"pools.tomcat.rejection", "abort"},
        {"pools.tomcat.kind", "virtual"},
        {"resources.db", "20"}};
    const sim::SpringChanges changes =
        sim::springChanges(service({{"a.yml", ""}}, "", R"("resources": {"db": 5})"), settings);
    REQUIRE(changes.properties.size() == 3);
    CHECK(changes.properties[1].assignment() == "spring.task.execution.pool.queue-capacity=9");
    CHECK(changes.properties[2].assignment() == "spring.threads.virtual.enabled=true");
    CHECK(changes.hidden.size() == 1);
    REQUIRE(changes.elsewhere.size() == 1);
    CHECK(changes.elsewhere[0].key == "pools.task.rejection");
    CHECK(
        service({{"a.yml", maxIs(8)}}, "", "", {"pool.maximumPoolSize=20"}).pools[0].corePoolSize ==
        10);
}

TEST_CASE("virtual threads are used only from Java 21 on") {
    const std::string yaml =
        "spring.threads.virtual.enabled: true\nserver.tomcat.max-connections: 500\n"
        "spring.task.execution.simple.concurrency-limit: 30\n" +
        maxIs(20);
    const sim::Scenario assumed = fromYaml(yaml);
    CHECK(assumed.pools[0].kind == sim::PoolKind::Virtual);
    CHECK(assumed.pools[0].maxConnections == 500);
    CHECK(assumed.pools[1].concurrencyLimit == 30);
    checkContains(notesOf(assumed), "only on Java 21 and later");
    checkContains(notesOf(assumed), "threads.max has no effect with virtual threads");
    CHECK(threadsOf(fromYaml(yaml, R"("java": 17)")) == 20);
    CHECK(service({{"application.yml", ""}}, "", R"("pools": {"tomcat": {"kind": "virtual"}})")
              .pools[0]
              .acceptCount == 100);
}

TEST_CASE("no other value of the file is ever shown") {
    const std::vector<std::string> files{
        "password: \"hunter2\nx: 1",
        "password: \"hunter2\\q\"",
        "password: *hunter2",
        "a: 1\n\tpassword: hunter2: x",
        "hunter2",
        "password: hunter2\npassword: hunter2",
        "password: hunter2\nserver.tomcat.threads.max: ${password}",
        "password: a${hunter2}\nserver.tomcat.threads.max: ${password}",
        "server.tomcat.threads: {max: [1, password: hunter2}",
        "spring.config.import: configserver:http://me:hunter2@config",
        "%YAML hunter2\n---\na: 1",
        "spring.datasource: {password: hunter2, type: hunter2}"};
    for (const std::string& file : files) {
        std::string shown;
        try {
            const sim::Scenario scenario = fromYaml(file);
            shown = notesOf(scenario) + sim::writeScenario(scenario);
        } catch (const sim::InputError& error) {
            shown = error.what();
        }
        checkContains(shown, "application.yml:");
        CHECK_FALSE_MESSAGE(contains(shown, "hunter"), shown);
    }
}

TEST_CASE("a file that is neither YAML nor properties is refused") {
    const std::vector<std::pair<const std::string, std::string>> files{
        {"beans.xml", "<beans/>"},
        {"Config.java", "class A {}"},
        {"config", "package a;\nimport b;\n"},
        {"application.properties", "server:\n  tomcat:\n    threads.max: 5\n"},
        {"application.yml", "server.tomcat.threads.max=5\n"},
        {"a.yml", "a: " + repeated("[", 60) + repeated("]", 60)},
        {"b.yml", "a: &a {b: *a}"},
        {"c.yml", ","}};
    for (const auto& file : files)
        checkContains(refusalOf([&] { service({file}); }), file.first + ":");
    CHECK(threadsOf(service({{"config", "server:\n  tomcat:\n    threads.max: 5\n"}})) == 5);
    checkContains(refusalOf([] { scenarioWithFiles(R"({"spring": "gone.yml"})", {}); }),
                  "gone.yml: no such file");
}

TEST_CASE("the scenario's own pools and resources lie on top of Spring's") {
    const sim::Scenario scenario = service(
        {{"application.yml", maxIs(50) + "spring.task.execution.pool.queue-capacity: 5"}}, "",
        R"("resources": {"cache": 2, "db": 20}, "pools": {"own": {"corePoolSize": 2}, "task": {"queue": {"type": "synchronous"}}})",
        {"pool.maximumPoolSize=4"});
    CHECK(scenario.pools[0].name == "tomcat");
    CHECK(scenario.pools[0].corePoolSize == 4);
    CHECK(scenario.pools[1].queue.type == sim::QueueType::Synchronous);
    CHECK(scenario.pools[3].name == "own");
    CHECK(scenario.resources[0].permits == 20);
    CHECK(scenario.resources[0].timeout == 30 * kSecond);
}

TEST_CASE("a setting's Spring property does what the setting does") {
    const std::string file = "server.port=80\nserver.tomcat.threads.max=50\n";
    for (const char* text : {"pools.tomcat.maximumPoolSize=96", "pool.maximumPoolSize=4",
                             "pools.tomcat.corePoolSize=20", "pools.tomcat.queue.capacity=7",
                             "pools.tomcat.maxConnections=unlimited", "pools.tomcat.acceptCount=5",
                             "pools.task.corePoolSize=0", "pools.task.queue=synchronous",
                             "pools.task.keepAliveTime=2m", "pools.scheduling.corePoolSize=3",
                             "resources.db=20", "resources.db.timeout=\"1.5s\""}) {
        INFO(std::string(text));
        const auto change = sim::springChange(fromProperties(file), sim::parseSetting(text));
        REQUIRE(change);
        CHECK(change->place() == (change->property == kMax ? "application.properties:2"
                                                           : "add it to application.properties"));
        CHECK(sim::writeScenario(fromProperties(file + change->assignment())) ==
              sim::writeScenario(service({{"application.properties", file}}, "", "", {text})));
    }
    for (const char* text : {"pools.task.rejection=callerRuns", "pools.tomcat.acceptCount=0",
                             "resources.db.timeout=100ms"})
        CHECK_FALSE(sim::springChange(fromProperties(file), sim::parseSetting(text)));
    CHECK_FALSE(sim::springChange(service({{"a.yml", ""}}, "", R"("resources": {"db": 5})"),
                                  {"resources.db", "9"}));
    CHECK(sim::springChange(fromYaml(kMax + std::string(": ${T:5}"), R"("env": {"T": 6})"),
                            {"pool.maximumPoolSize", "9"})
              ->place() == "the variable T");
}

TEST_CASE("a study reads each Spring file once") {
    std::map<std::string, int> reads;
    const auto file = sim::ScenarioFile::fromText(
        R"({"spring": "a.yml"})", "scenario.json", [&](const std::string& path) {
            ++reads[path];
            return path == "a.yml" ? kMax + std::string(": ${T}") : "";
        });
    for (const int threads : {5, 6, 5})
        CHECK(threadsOf(file.build(std::vector<sim::Setting>{
                  {"spring.env.T", std::to_string(threads)}})) == threads);
    for (const auto& read : reads) CHECK_MESSAGE(read.second == 1, read.first);
}

}  // namespace
}  // namespace poolscope::test
