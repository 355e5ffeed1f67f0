// The formats of log, and what is said about a log that could mislead.

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <queue>

#include "sim/workload/log_playback.hpp"
#include "tests/import/importing.hpp"

namespace poolscope::test {
namespace {

std::string accessLine(std::int64_t second, const std::string& rest,
                       const std::string& request = "GET /a") {
    return fmt::format("10.0.0.1 - - [04/Mar/2024:10:{:02}:{:02} +0000] \"{} HTTP/1.1\" {}\n",
                       second / 60, second % 60, request, rest);
}

std::string patternKey(const std::string& pattern) {
    std::string key = R"("pattern": ")";
    for (const char c : pattern) key += c == '"' ? "\\\"" : std::string(1, c);
    return key + '"';
}

constexpr const char* kJMeterHeader = "timeStamp,elapsed,label,responseCode,responseMessage\n";
constexpr const char* kTransaction =
    ",200,\"Number of samples in transaction : 1, number of failing samples : 0\"\n";

TEST_CASE("a JMeter transaction is no request, unless there is nothing else") {
    const std::string request = "1700000000010,90,home,200,OK\n";
    const std::string transaction = std::string("1700000000000,100,visit") + kTransaction;
    for (const std::string& rows : {request + transaction, transaction + request}) {
        CHECK(rowsIn(kJMeterHeader + rows) == "0ms+90ms");
        checkContains(logIn(replaying(kJMeterHeader + rows)).summary,
                      "1 row kept and 1 dropped (1 transaction)");
        CHECK(rowsIn(kJMeterHeader + rows, R"("where": {"label": "visit"})") == "0ms+100ms");
    }
    CHECK(rowsIn(kJMeterHeader + transaction + transaction) == "0ms+100ms 0ms+100ms");
    CHECK(rowsIn(transaction + request) == "0ms+90ms");
}

TEST_CASE("a JMeter sample with parts counts as its parts, and not as both") {
    const std::string log =
        std::string(kJMeterHeader) +
        "0,300,Login,200,OK\n0,100,Login-0,302,Found\n100,200,Login-1,200,OK\n"
        "100,150,Login-1-0,200,OK\n250,50,Login-1-1,200,OK\n400,5,Step-0,200,OK\n";
    CHECK(rowsIn(log) == "0ms+100ms 100ms+150ms 250ms+50ms 400ms+5ms");
    CHECK(rowsIn(log, R"("where": {"label": "Login"})") == "0ms+300ms");
    CHECK(notesOf(replaying(log, R"("route": "*-0")")).find("route of 1 row;") !=
          std::string::npos);
    std::string many = kJMeterHeader;
    for (int row = 0; row < 1500; ++row)
        many += fmt::format("{0},9,a,200,{1:500}\n{0},9,a-0,200,{1:499}\n", row, "");
    CHECK(logIn(replaying(many)).rows->size() == 1500);
}

TEST_CASE("the default logs of proxies need no keys") {
    // In each, a request of 1.25 s starts at 10:00:00, and one of 250 ms two seconds later.
    const std::vector<std::array<const char*, 3>> logs{
        {R"(10.0.0.1 - - [04/Mar/2024:10:00:0{} +0000] "GET /a HTTP/1.1" 200 5 "-" "-" 1 "a@file" - {}ms)",
         "0 1250", "2 250"},
        {R"([2024-03-04T10:00:0{}.000Z] "GET /a HTTP/2" 200 - 0 5 {} 9 "-" "curl" "i" "h" "10.0.0.2:80")",
         "0 1250", "2 250"},
        {R"([2024-03-04T10:00:0{}.000Z] "GET /a HTTP/1.1" 200 - via_upstream - "-" 0 5 {} 9 "-" "curl")",
         "0 1250", "2 250"},
        {R"(Mar  4 10:00:09 lb haproxy[7]: 10.0.0.1:5 [04/Mar/2024:10:00:0{}.000] in web/a 0/0/1/9/{} 200 5 - - ---- 1/1/1/1/0 0/0 {{h}} "GET /a?b HTTP/1.1")",
         "0 1250", "2 250"},
        {R"(h2 2024-03-04T10:00:0{}Z app/lb/1 10.0.0.1:5 10.0.0.2:80 0.000 {} 0.000 200 200 3 5 "GET https://h:443/a HTTP/2.0" "curl" - -)",
         "1.250000 1.250", "2.250000 0.250"},
        {R"({{"ts":170954640{},"logger":"http.log.access.log0","request":{{"uri":"/a"}},"duration":{}}})",
         "1.25 1.25", "2.25 0.25"},
        {R"({{"StartUTC":"2024-03-04T10:00:0{}Z","Duration":{},"RequestPath":"/a","time":"2024-03-04T10:00:09Z"}})",
         "0 1250000000", "2 250000000"}};
    for (const auto& [form, first, second] : logs) {
        std::string log;
        for (const std::string_view row : {first, second})
            log += fmt::format(fmt::runtime(form), row.substr(0, row.find(' ')),
                               row.substr(row.find(' ') + 1)) +
                   "\n";
        CHECK_MESSAGE(rowsIn(log) == "0ms+1.25s 2s+250ms", log);
        CHECK_MESSAGE(rowsIn(log, R"("route": "/a")") == "0ms+1.25s 2s+250ms", log);
    }
    const std::string alb = fmt::format(fmt::runtime(logs[4][0]), "1.0", "0.5") + "\n" +
                            fmt::format(fmt::runtime(logs[4][0]), "2.0", "-1");
    checkContains(logIn(replaying(alb)).summary, "1 row kept and 1 dropped (1 not served)");
}

TEST_CASE("the order of the rows shows whether %t is Tomcat's end or Apache httpd's start") {
    // A request starts each second. Every fifth takes 6 s, and the others 100 ms.
    std::string tomcat;
    std::string httpd;
    for (int second = 0; second < 60; ++second) {
        for (const int length : {6, 0}) {
            const int start = second - length;
            if (start < 0 || (start % 5 == 0) != (length > 0)) continue;
            const char* rest = length > 0 ? "200 5 6000000" : "200 5 100000";
            tomcat += accessLine(second, rest);
            httpd += accessLine(start, rest);
        }
    }
    CHECK(rowsIn(httpd).starts_with("0ms+6s 1s+100ms 2s+100ms"));
    checkContains(notesOf(replaying(httpd)), "Apache httpd");
    CHECK(rowsIn(tomcat).starts_with("0ms+6s 900ms+100ms 1.9s+100ms"));
    CHECK(rowsIn(httpd, R"("stamp": "end")").starts_with("0ms+6s 5s+6s"));
    std::string together;
    for (int start = 0; start < 30; ++start)
        together += accessLine(start, fmt::format("200 5 {}000000", 30 - start));
    CHECK(rowsIn(together).starts_with("0ms+30s 1s+29s"));
    CHECK(rowsIn(accessLine(0, "200 5 9000000") + accessLine(1, "200 5 1000"),
                 patternKey(R"(%h %l %u %t "%r" %>s %b %D)")) == "0ms+9s 1s+1ms");
}

TEST_CASE("more requests at once than threads, and HTTP/2, are noted") {
    std::string log;
    for (int row = 0; row < 30; ++row) log += accessLine(5, "200 5 2000000");
    // Even if they ended all over that second, 60 s of them lie within 3 s.
    checkContains(notesOf(replaying(log)), "at least 20 requests in progress at once");
    CHECK_FALSE(contains(notesOf(replaying(log.substr(0, log.size() / 30 * 8))), "at once"));
    checkContains(
        notesOf(replaying("::1 - - [04/Mar/2024:10:00:00 +0000] \"GET / HTTP/2.0\" 200 5 9\n")),
        "include the wait for a thread");
}

TEST_CASE("naming the times alone keeps JMeter's durations, and is a warning elsewhere") {
    const std::string jmeter = "timeStamp,elapsed\n1700000000000,120\n";
    CHECK(rowsIn(jmeter, R"("at": "timeStamp")") == "0ms+120ms");
    CHECK(notesOf(replaying(jmeter, R"("at": "timeStamp")")).empty());
    CHECK(rowsIn("at,took\n0,120\n", R"("at": "at")") == "0ms+0ms");
    checkContains(notesOf(replaying("at,took\n0,120\n", R"("at": "at")")), "every task takes 0 ms");
    const std::string written = sim::writeScenario(replaying(jmeter, R"("duration": 0)"));
    CHECK_FALSE(logIn(sim::ScenarioFile::fromText(written, "b.json",
                                                  [&](auto) { return std::string(jmeter); })
                          .build())
                    .hasDurations);
}

TEST_CASE("a JMeter file with no header is read by position") {
    CHECK(rowsIn("1700000000000,100,a\n1700000000050,7,b\n") == "0ms+100ms 50ms+7ms");
    CHECK(rowsIn("1700000000000,100,a,200,OK,T 1-1,text,true,,9\n1700000000050,7,b,500,No,T "
                 "1-1,text,false,,9\n",
                 R"("where": {"success": true})") == "0ms+100ms");
    checkContains(logRefusal("17,GET,100\n"), "add a first line that names the columns");
}

TEST_CASE("coarse times are spread if the source says so, and are a warning if not") {
    std::string log = "at,took_ms\n";
    for (int row = 0; row < 200 * 20; ++row)
        log += fmt::format("2024-03-04T10:00:{:02}Z,20\n", row / 200);
    const std::string columns = R"("at": "at", "duration": {"column": "took_ms"})";
    const sim::Scenario bursts = replaying(log, columns);
    // Of each 200, 8 get a thread and 100 a place in the queue.
    CHECK(*play(bursts).value("tasks.rejected") == 92 * 20);
    checkContains(notesOf(bursts), R"(add "spread": true)");
    const sim::Scenario spread = replaying(log, columns + R"(, "spread": true)");
    CHECK(*play(spread).value("tasks.rejected") == 0);
    CHECK(notesOf(spread).empty());
}

TEST_CASE("a spread row keeps its own duration, and ends within its own second") {
    std::string log;
    for (int row = 0; row < 600; ++row)
        log += accessLine(row / 100, fmt::format("200 5 {}", (row * 7919 % 600) * 3000 + row));
    const sim::Scenario scenario = replaying(log);
    std::vector<Nanos> firsts;
    for (const std::uint64_t seed : {1, 2, 1}) {
        sim::LogPlayback playback(logIn(scenario), sim::Random(seed));
        const Nanos firstEnd = logIn(scenario).rows->front().duration;
        const Nanos firstSecond = firstEnd / kMicrosecond % 1000 / 100;
        Nanos previous = 0;
        for (std::uint32_t request = 1; request <= 600; ++request) {
            const Nanos start = playback.next();
            const Nanos duration = playback.durationOf(request);
            REQUIRE(start >= previous);
            REQUIRE((start + duration - firstEnd + firstSecond * kSecond) / kSecond ==
                    duration / kMicrosecond % 1000 / 100);
            previous = start;
        }
        CHECK(playback.next() == kForever);
        firsts.push_back(previous);
    }
    CHECK(firsts[0] != firsts[1]);
    CHECK(firsts[0] == firsts[2]);
}

TEST_CASE("a unit that nothing shows is milliseconds, with a warning") {
    const auto notes = [](const std::string& name, const std::string& value,
                          const std::string& unit = "") {
        return notesOf(
            replaying("at," + name + "\n0," + value + "\n",
                      R"("at": "at", "duration": {"column": ")" + name + '"' + unit + "}"));
    };
    checkContains(notes("request_time", "0.250"), R"("unit": "s")");
    checkContains(notes("response-time", "0.2500"), R"("unit": "s")");
    checkContains(notes("D", "501196"), R"("unit": "us")");
    checkContains(notes("latency", "25000000"), R"("unit": "ns")");
    checkContains(notes("end", "1700000000000"), "epoch times");
    CHECK(notes("request_time", "0.250", R"(, "unit": "s")").empty());
    CHECK(notes("took_ms", "250").empty());
    CHECK(rowsIn("at,request_time\n0,0.250\n",
                 R"("at": "at", "duration": {"column": "request_time"})") == "0ms+250us");
}

TEST_CASE("k6's CSV gives its requests, which end at their times") {
    const std::string log =
        "metric_name,timestamp,metric_value,check,status\nhttp_reqs,1700000001,1.000000,,200\n"
        "http_req_duration,1700000001,250.500,,200\nhttp_req_waiting,1700000001,249.1,,200\nvus,"
        "1700000001,5,,\n"
        "http_req_duration,1700000002,1.250,,500\n";
    CHECK(rowsIn(log) == "0ms+250.5ms 1249250us+1.25ms");
    CHECK(logIn(replaying(log)).spread == kSecond);
    CHECK(rowsIn(log, R"("where": {"status": 200})") == "0ms+250.5ms");
    CHECK(rowsIn(log, R"("where": {"metric_name": "http_req_waiting"})") == "0ms+249.1ms");
}

TEST_CASE("common access logs need no keys") {
    const std::string agent = R"( "-" "curl \"8\" x")";
    const std::vector<std::pair<std::string, std::string>> logs{
        {"200 - 1250000", "200 5 250000"},
        {"200 5" + agent + " 1250000", "200 5" + agent + " 250000"},
        {"200 5 (1250 ms)", "200 5 (250 ms)"},
        {"200 5 1.250", "200 5 0.250"},
        {"200 5" + agent + " 1.250", "200 5" + agent + " 0.250"},
        {"200 5" + agent + R"( "1.1.1.1, 2.2.2.2" rt=1.250 uct="0.001")",
         "200 5" + agent + R"( "-" rt=0.250 uct="-")"},
        {"200 5" + agent + " 88 1.250 [web-80] [] 10.0.0.9:80 5 1.249 200 ab",
         "200 5" + agent + " 88 0.250 [web-80] [] - - - - cd"}};
    for (const auto& ends : logs)
        CHECK_MESSAGE(
            rowsIn(accessLine(1, ends.first) + accessLine(2, ends.second)) == "0ms+1.25s 2s+250ms",
            ends.first);
    const std::string tomcat = accessLine(1, "200 - 501196");
    checkContains(notesOf(replaying(tomcat)), "Tomcat 9 writes milliseconds");
    CHECK(rowsIn(tomcat, R"("duration": {"unit": "ms"})") == "0ms+501.196s");
    CHECK(notesOf(replaying(tomcat, R"("duration": {"unit": "us"})")).empty());
    checkContains(logRefusal(accessLine(1, "200 5")), "add %D");
    CHECK(rowsIn(accessLine(1, "200 5") + accessLine(3, "200 5"), R"("duration": "5ms")") ==
          "0ms+0ms 2s+0ms");
    checkContains(logRefusal(accessLine(1, "200 5 a b c")), "no common pattern");
}

TEST_CASE("an access log is read by the server's own pattern") {
    struct Sample {
        std::string pattern;
        std::string log;
    };
    const std::vector<Sample> samples{
        {"%{begin:msec}t %m %U%q %s %{ms}T",
         "1700000000000 GET /a?b 200 300\n1700000000150 GET / 200 50\n"},
        {"%{msec}t|%D|%T", "1700000000300|300000|0\n1700000000200|50000|0\n"},
        {"%{X-Forwarded-For}i %{yyyy-MM-dd HH:mm:ss}t.%{msec_frac}t %r %{fracsec}T",
         "1.1.1.1, 2.2.2.2 2024-03-04 10:00:00.300 GET / HTTP/1.1 0.300\n- 2024-03-04 10:00:00.200 "
         "GET / HTTP/1.1 0.050\n"},
        {"[%{dd/MM/yyyy HH:mm:ss.SSS}t] &quot;%r&quot; %D",
         "[03/04/2024 23:59:59.950] \"x\" 50000\n[04/04/2024 00:00:00.050] \"x\" 300000\n"},
        {"$msec $upstream_response_time $request_time",
         "1700000000.300 0.1, 0.1 : 0.1 0.300\n1700000000.200 - 0.050\n"},
        {"log_format timed '$remote_addr ${msec} ' 'took=$request_time';",
         "::1 1700000000.300 took=0.300\n::1 1700000000.200 took=0.050\n"}};
    for (const Sample& sample : samples) {
        CHECK_MESSAGE(rowsIn(sample.log, patternKey(sample.pattern)) == "0ms+300ms 150ms+50ms",
                      sample.pattern);
        CHECK(logIn(replaying(sample.log, patternKey(sample.pattern))).spread == 0);
    }
    checkContains(logRefusal("a\n", patternKey("%h %D")), "the pattern has no time");
    checkContains(logRefusal("1700000000000 5\n1700000000000\n", patternKey("%{msec}t %D")),
                  "log.csv:2:1: this does not fit the pattern");
}

TEST_CASE("where keeps the rows that have every value asked for") {
    const std::string log =
        accessLine(0, "200 5 0.001", "GET /a?x=1") + accessLine(0, "500 5 0.002", "GET /a") +
        accessLine(0, "200 5 0.003", "POST /a") + accessLine(0, "404 5 0.004", "GET /b");
    CHECK(rowsIn(log, R"("stamp": "start", "where": {"status": [200, "404"], "method": "GET"})") ==
          "0ms+1ms 0ms+4ms");
    CHECK(rowsIn(log, R"("stamp": "start", "where": {"path": "/a", "$status": 200})") ==
          "0ms+1ms 0ms+3ms");
    checkContains(logRefusal(log, R"("where": {"status": 201})"),
                  "none of its 4 rows has status of 201");
    checkContains(logRefusal(log, R"("where": {"staus": 200})"), "did you mean \"status\"");
    CHECK(rowsIn("time,elapsed_ms,name\n0,1,\"a \"\"b\"\"\"\n0,2,c\n",
                 R"("where": {"name": "a \"b\""})") == "0ms+1ms");
}

TEST_CASE("JSON lines are read by dotted paths") {
    const std::string log = R"({"level": "info", "msg": "started"}
{"t": 1700000000.5, "http": {"took_ms": 20.5, "path": "\/caf\u00e9", "tags": ["a", {"t": 1}]}, "level": "access"}
{"level":"access","http.took_ms":"7","http.path":"/b","t":"1700000000"}
)";
    const std::string columns = R"("at": "t", "duration": {"column": "http.took_ms"}, )";
    CHECK(rowsIn(log, columns + R"("where": {"level": "access"})") == "0ms+7ms 500ms+20.5ms");
    CHECK(rowsIn(log, columns + R"("where": {"http.path": "/café"})") == "0ms+20.5ms");
    CHECK(rowsIn(log, columns + R"("skipBadRows": true, "stamp": "end")") ==
          "0ms+7ms 486.5ms+20.5ms");
    checkContains(logRefusal(log, columns + R"("speed": 1)"),
                  "log.csv:1:1: column \"t\": this line has no such field");
    checkContains(logRefusal(log), "these are JSON lines; say which field");
    checkContains(
        logRefusal(log + "{\"t\": 1, \"http\": {\n", columns + R"("where": {"level": "access"})"),
        "log.csv:4:");
    const std::string tomcat = R"({"time":"[04/Mar/2024:10:00:00 +0000]","elapsedTime":"501196"})";
    CHECK(rowsIn(tomcat) == "0ms+501.196ms");
    checkContains(notesOf(replaying(tomcat)), R"("stamp": "end")");
}

TEST_CASE("bad rows are skipped only if the source says so, and are counted") {
    const std::string log = "timeStamp,elapsed\n0,1\n1,n/a\n2,\"3\n3,4,5\n4,5\n";
    checkContains(logRefusal(log), "log.csv:3:3");
    CHECK(rowsIn(log, R"("skipBadRows": true)") == "0ms+1ms 4ms+5ms");
    checkContains(notesOf(replaying(log, R"("skipBadRows": true)")),
                  "skipped 3 rows that could not be read; the first is at log.csv:3:3");
    checkContains(logRefusal("timeStamp,elapsed\nx,1\n", R"("skipBadRows": true)"),
                  "no row could be read");
    checkContains(logRefusal("timeStamp;elapsed\n0;1,250\n1;2\n", R"("skipBadRows": true)"),
                  "thousands separator");
}

TEST_CASE("the summary says what was read") {
    CHECK(
        logIn(replaying("timeStamp,elapsed\n0,10\n500,30\n1000,20\n")).summary ==
        "log.csv: JMeter's CSV, 3 rows kept and 0 dropped, over 1 s at 2 a second; durations from "
        "\"elapsed\" in milliseconds, median 20 ms");
}

TEST_CASE("a format that is not replayed is named") {
    using namespace std::string_literals;
    const std::vector<Refusal> logs{
        {"RUN\tBasic\tbasic\t1700000000000\t \t3.9.5\nREQUEST\t\thome\t1\t2\tOK\t \n", "Gatling"},
        {"\0\0\0\0\0063.13.1\0\0\0\0\0\x05sim"s, "Gatling"},
        {"Timestamp,User Count,Type,Name,Requests/s\n1700000000,1,,Aggregated,0.0\n", "Locust"},
        {"Type,Name,Request Count,Failure Count\nGET,/,5,0\n", "Locust"},
        {"<?xml version=\"1.0\"?>\n<testResults version=\"1.2\">\n", "JMeter's XML"},
        {"# HELP up\n# TYPE up gauge\nup 1\n", "init --metrics"},
        {R"({"type":"Point","metric":"vus","data":{"time":"2024-03-04T10:00:00Z","value":1}})",
         "k6's JSON"},
        {"[{\"time\": 1}]", "one JSON document"}};
    for (const Refusal& log : logs) {
        checkContains(logRefusal(log.input), log.message);
        checkContains(logRefusal(log.input, R"("at": "Timestamp", "duration": "1ms")"),
                      log.message);
    }
}

struct Served {
    double arrival;
    double start;
    double end;
};

/// Two minutes of an M/M/c queue with a mean of 50 ms, in the order in which requests end.
std::vector<Served> served(int threads, double rate, std::uint64_t seed) {
    Dice dice(seed);
    std::priority_queue<double, std::vector<double>, std::greater<>> free(
        {}, std::vector<double>(threads));
    std::vector<Served> all;
    for (double now = 0; (now -= std::log(dice.unit()) / rate) < 120;) {
        const double start = std::max(now, free.top());
        all.push_back({now, start, start - 0.05 * std::log(dice.unit())});
        free.pop();
        free.push(all.back().end);
    }
    std::sort(all.begin(), all.end(), [](auto a, auto b) { return a.end < b.end; });
    return all;
}

TEST_CASE("the log of a saturated server is noted, and that of a healthy one is not") {
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        const int threads = seed % 2 == 0 ? 4 : 20;
        for (const double load : {0.3, 0.6, 1.3}) {
            std::string coarse;
            std::string fine;
            std::string client = "timeStamp,elapsed\n";
            for (const auto& [arrival, start, end] : served(threads, load * threads / 0.05, seed)) {
                const auto micros = std::llround((end - start) * 1e6);
                coarse +=
                    accessLine(static_cast<std::int64_t>(end), fmt::format("200 5 {}", micros));
                fine += fmt::format("{} {}\n", static_cast<std::int64_t>(end * 1000), micros);
                client += fmt::format("{:.0f},{:.0f}\n", arrival * 1000, (end - arrival) * 1000);
            }
            INFO("seed ", seed, ", load ", load);
            CHECK(contains(notesOf(replaying(coarse)), "looks saturated") == (load > 1));
            CHECK(contains(notesOf(replaying(fine, patternKey("%{msec}t %D"))),
                           "looks saturated") == (load > 1));
            CHECK(contains(notesOf(replaying(client)), "looks saturated") == (load > 1));
        }
    }
}

TEST_CASE("requests of one length that fill the pool's own threads are noted") {
    std::string log;
    for (int row = 0; row < 16 * 5; ++row) log += accessLine(row / 16, "200 5 500900");
    checkContains(notesOf(replaying(log)), "if the server had this pool's 8, it was saturated");
}

}  // namespace
}  // namespace poolscope::test
