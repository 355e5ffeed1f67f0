// Replaying CSV logs.

#include <atomic>
#include <thread>

#include "sim/text/duration.hpp"
#include "tests/import/importing.hpp"
#include "tests/support/temp_folder.hpp"

namespace poolscope::test {
namespace {

using sim::input::kDay;

constexpr const char* kColumns = R"("at": {"column": "at"}, "duration": {"column": "took"})";

std::string sourceWith(const std::string& keys) {
    return withPool(R"("sources": [{"file": "log.csv", )" + keys + "}]");
}

std::string rowsOf(const std::string& csv, const std::string& keys = kColumns) {
    return rowsIn(csv, keys);
}
std::string faultsOf(const std::string& csv, const std::string& keys = kColumns) {
    return logRefusal(csv, keys);
}

/// How long after the first cell the second one is.
Nanos gapBetween(const std::string& first, const std::string& second,
                 const std::string& keys = R"("at": "at")") {
    const std::string rows = rowsOf("at\n" + first + "\n" + second + "\n", keys);
    const std::size_t start = rows.find(' ') + 1;
    return sim::input::parseTime(rows.substr(start, rows.rfind('+') - start)).value;
}

TEST_CASE("a log means the same however it was saved") {
    const std::string expected = rowsOf("at,took\n0,12.5\n1500,7\n");
    REQUIRE(expected == "0ms+12.5ms 1.5s+7ms");
    const std::vector<std::string> logs{
        "at,took\r\n0,12.5\r\n1500,7",
        "at,took\r0,12.5\r1500,7\r\x1A",
        "\xEF\xBB\xBF\"at\",took\n0,12.5\n1500,7\n",
        bytesOf(std::u16string(u"\uFEFFat\ttook\r\n0\t12.5\r\n1500\t7\r\n"), false),
        bytesOf(std::u16string(u"at,took\n0,12.5\n1500,7\n"), true),
        "at;took\n0;12,5\n1500;7\n",
        "at\ttook\n0\t12,5\n1500\t7\n",
        "at|took\n0|12.5\n1500|7\n",
        "at,took\n0,\"12,5\"\n1500,7\n",
        "at;took\n0;12,5\n1.500,0;7\n",
        "at;took\n0;12,5\n1\u00A0500;7\n",
        "at,took\n0,1.25e1\n\"1,500.00\",+7\n",
        "\"note\",\"at\",\"took\"\n\"a, \"\"b\"\"\n9,9\",\"0\",\"12.5\"\n5\" disk, \"1500\" ,7\n",
        "Requests; \"all, of them\nsep=,\n\nat,took\n0,12.5\n1500,7\n",
        "at\nat,took\n0,12.5\n1500,7\n",
        "\nat,took\n\n0,12.5\n , \n,,\n1500,7\n\n",
        " AT , Took\u00A0\n 0 , 12.5\n1500,7\n",
        "at,took,,\n0,12.5\n1500,7,,,\n",
        "at,took,caf\xE9\n0,12.5,\xB6\xA9\xB5\xA5\n1500,7,\xFF\n",
        "at,took\n0,12.5\nat,took\n1500,7\n",
        "body,at,took\n{\"a\": 1},0,12.5\n{},1500,7\n",
        "took,at\n7,500\n12.5,-1000\n",
        "at,took\n0s,12500us\n1.5 s,0:00:00.007\n"};
    for (const std::string& log : logs) CHECK_MESSAGE(rowsOf(log) == expected, log);
}

TEST_CASE("rows are sorted by time, and equal times keep the file's order") {
    CHECK(rowsOf("at,took\n9,1\n5,4\n9,2\n5,3\n") == "0ms+4ms 0ms+3ms 4ms+1ms 4ms+2ms");
}

TEST_CASE("a JMeter result file needs no keys") {
    const std::string jmeter =
        "timeStamp,elapsed,label,responseCode,responseMessage,success\n"
        "1700000000250,31,\"GET "
        "/a,b\",500,\"Server\nError\",false\n1700000000000,120,Home,200,OK,true\n";
    CHECK(rowsOf(jmeter, R"("name": "web")") == "0ms+120ms 250ms+31ms");
    CHECK(rowsOf(jmeter, R"("speed": 2)") == "0ms+120ms 125ms+31ms");
    CHECK(rowsOf(jmeter, R"("duration": "1s")") == "0ms+0ms 250ms+0ms");
    CHECK(rowsOf(jmeter, R"("duration": {"column": "elapsed", "unit": "25ms"})") ==
          "0ms+3s 250ms+775ms");
}

TEST_CASE("epoch numbers keep their nanoseconds") {
    CHECK(gapBetween("1700000000.000000001", "1700000001.5",
                     R"("at": {"column": "at", "unit": "s"})") == 1'499'999'999);
    CHECK(gapBetween("1700000000000000001", "1700000000000000003",
                     R"("at": {"column": "at", "unit": "1ns"})") == 2);
}

TEST_CASE("dates are read with or without a zone") {
    CHECK(gapBetween("2023-11-16 18:17:03.9799600", "2023-11-16T18:17:04.031960001") == 52'000'001);
    CHECK(gapBetween("2024-02-28", "2024-03-01T00:00") == 2 * kDay);
    CHECK(gapBetween("2100-02-28", "2100/03/01 00:00:00") == kDay);
    CHECK(gapBetween("1969-12-31T23:59:59Z", "1970-01-01T05:30:00,5+05:30") == 1'500'000'000);
    CHECK(gapBetween("2024-10-27T02:59:00+02:00[Europe/Paris]", "2024-10-27 02:00:00 +0100 CET") ==
          60 * kSecond);
    CHECK(gapBetween("20240304T100000Z", "[04/Mar/2024:02:00:01 -0800]") == kSecond);
    CHECK(gapBetween("2024-03-04 10:00:00 UTC", "2024-03-04t11:00:02+01") == 2 * kSecond);
    CHECK(gapBetween("Mar 4, 2024 @ 12:00:00 AM", "4 March 2024 12:00:00 pm") == kDay / 2);
    CHECK(gapBetween("2016-12-31T23:59:60Z", "2017-01-01T00:00:01Z") == kSecond);
}

TEST_CASE("dates that differ only in their last digits are each read exactly") {
    CHECK(gapBetween("2024-03-04T10:00:00.250+01:00", "2024-03-04T10:00:00.255+01:00") ==
          5 * kMillisecond);
    CHECK(gapBetween("2024-03-04T10:00:00.250+01:00", "2024-03-04T10:00:00.250+00:00") ==
          3600 * kSecond);
    CHECK(gapBetween("25.03.2024 10:00:00,5 AM", "25.03.2024 10:00:00,7 AM") == 200 * kMillisecond);
    CHECK(gapBetween("25.03.2024 10:00", "25.04.2024 10:00") == 31 * kDay);
    checkContains(faultsOf("at,took\n2024-03-04T10:00:00.25,1\n2024-03-04T10:00:00.2x,1\n"),
                  "log.csv:3:1");
}

TEST_CASE("day-first and month-first dates are read only if the log or the source settles it") {
    CHECK(gapBetween("12/04/2024 10:00", "13.04.2024 10:00") == kDay);
    CHECK(gapBetween("4/12/2024 10:00", "4/13/2024 10:00") == kDay);
    CHECK(gapBetween("03/04/2024", "04/04/2024", R"("at": "at", "dateOrder": "dayFirst")") == kDay);
    CHECK(gapBetween("03/04/2024", "04/04/2024", R"("at": "at", "dateOrder": "monthFirst")") ==
          31 * kDay);
    checkContains(faultsOf("at,took\n03/04/2024 10:00,1\n05/04/2024 10:00,1\n"),
                  "could be day-first or month-first");
    checkContains(faultsOf("at,took\n13/04/2024,1\n04/13/2024,1\n"), "log.csv:3:1");
}

TEST_CASE("a mark before three digits is read only if the log or the source settles it") {
    CHECK(rowsOf("at,took\n0,1.250\n") == "0ms+1.25ms");
    CHECK(rowsOf("at;took\n0;1,250\n1;0,5\n") == "0ms+1.25ms 1ms+500us");
    CHECK(rowsOf("at,took\n0,7\n1,1.250\n2,1.000.000\n") == "0ms+7ms 1ms+1.25s 2ms+1000s");
    CHECK(rowsOf("at;took\n0,5;1,250\n") == "0ms+1.25ms");
    CHECK(rowsOf("at;took\n0;1.250\n1;1.000,5\n") == "0ms+1.25s 1ms+1000500us");
    CHECK(rowsOf("at;took\n0;1,250\n", kColumns + std::string(R"(, "decimalMark": ".")")) ==
          "0ms+1.25s");
    CHECK(rowsOf("at;took\n0;1,250\n", kColumns + std::string(R"(, "decimalMark": ",")")) ==
          "0ms+1.25ms");
    for (const char* log : {"at;took\n0;1,250\n", "at;took\n0;1.250\n",
                            "at,took\n0,\"1,250\"\n1,2.5\n", "at\ttook\n0\t1.250\n1\t2,5\n"})
        checkContains(faultsOf(log), "could hold a thousands separator");
}

TEST_CASE("milliseconds are not assumed where the log suggests another unit") {
    checkContains(faultsOf("at,took\n1700000000,1\n"), R"("unit": "1s")");
    checkContains(faultsOf("at,took\n1700000000000000,1\n"), R"("unit": "1us")");
    checkContains(faultsOf("at,took\n45354.41667,1\n45355.5,1\n"), R"("unit": "86400s")");
    CHECK(gapBetween("45354.25", "45355.5", R"("at": {"column": "at", "unit": "d"})") ==
          kDay * 5 / 4);
    CHECK(gapBetween("45354", "46354") == kSecond);
    for (const char* name : {"took_s", "tookSeconds", "Took (µs)", "TOOK_NANOS"})
        checkContains(
            faultsOf(std::string("at,") + name + "\n0,1\n",
                     std::string(R"("at": "at", "duration": {"column": ")") + name + "\"}"),
            "with no unit");
    CHECK(rowsOf("at_ms,tokens\n0,1\n", R"("at": "at_ms", "duration": {"column": "tokens"})") ==
          "0ms+1ms");
}

TEST_CASE("every bad row is named by file, line and column") {
    CHECK(faultsOf("Title\nnote,at,took\n\"a\nb\",0,fast\nc,1,2\n\nd,,3\n") ==
          R"(log.csv:4:6: column "took": expected a number, found "fast"
    4 | b",0,fast
      |      ^
log.csv:7:3: column "at": the cell is empty; fill it in or remove the row
    7 | d,,3
      |   ^)");
}

TEST_CASE("no row is dropped or misread in silence") {
    const std::vector<Refusal> rows{{"1", "ends before column \"took\""},
                                    {"1,2,5", "goes on after the last column"},
                                    {"1,-2", "cannot be negative"},
                                    {"1,NaN", "expected a number"},
                                    {"1,1e30", "too large"},
                                    {"9e12,1", "more than 100 years"},
                                    {"Total,7", "expected a number or a date"},
                                    {"# note,", "expected a number or a date"},
                                    {"2024-03-04,1", "write all rows alike"},
                                    {"10:00:00,1", "has no date"},
                                    {"1.7E+12,1", "a spreadsheet has rounded"},
                                    {"1,\"2\n3,4", "3:3: this quote is not closed"},
                                    {"1,\"2\n3,\"4", "3:3: this quote is not closed"},
                                    {"1,2" + repeated(",", 20'000), "limit of 20,000 columns"}};
    for (const Refusal& row : rows)
        checkContains(faultsOf("at,took\n0,1\n" + row.input + "\n"), row.message);
    checkContains(faultsOf("at,took\n2023-02-29,1\n"), "not a date of the calendar");
    checkContains(faultsOf("at,took\n2024-03-04T10:00Z,1\n2024-03-04T10:00,1\n"),
                  "a date with no zone");
    CHECK(faultsOf("at,took\n" + repeated("x,1\n", 1000)).ends_with("Stopped after 50 errors."));
}

TEST_CASE("a log with no usable header says why") {
    const std::vector<Refusal> logs{{" \n", "the log is empty"},
                                    {"at,took\n", "no rows"},
                                    {"at,tok\n0,1\n", "no column \"took\"; did you mean \"tok\""},
                                    {"0,1\n2,3\n", "names the columns"},
                                    {"at,took,at\n0,1,2\n", "two columns are named \"at\""},
                                    {"\xB6\xA9,took\n0,1\n", "save the log as UTF-8"},
                                    {"\x1F\x8B\x08", "cut off"},
                                    {"PK\x03\x04", "save it as CSV"}};
    for (const Refusal& log : logs) checkContains(faultsOf(log.input), log.message);
    checkContains(faultsOf("when,took\n0,1\n", R"("name": "web")"), R"("at": {"column": "when"})");
}

TEST_CASE("a log's faults come with the scenario's") {
    const std::string faults = faultsOf("at,took\nx,1\n", kColumns + std::string(R"(, "sped": 2)"));
    checkContains(faults, "did you mean \"speed\"");
    checkContains(faults, "log.csv:2:1");
}

TEST_CASE("a log that two sources share has its faults listed once") {
    const std::string twice = kColumns + std::string(R"(}, {"file": "log.csv", )") + kColumns;
    CHECK(faultsOf("at,took\nx,1\n", twice) == faultsOf("at,took\nx,1\n"));
}

TEST_CASE("a log lies beside its scenario, and the written scenario finds it from anywhere") {
    const TempFolder folder;
    folder.write("load/log.csv", "at,took\n0,1\n");
    const sim::Scenario scenario =
        sim::ScenarioFile::open(folder.write("load/a.json", sourceWith(kColumns))).build();
    CHECK(std::get<sim::LogReplay>(scenario.sources[0].form).file == folder.path("load/log.csv"));
    CHECK(sim::ScenarioFile::open(folder.write("b.json", sim::writeScenario(scenario)))
              .build()
              .sources.size() == 1);
}

TEST_CASE("builds on several threads read a log once") {
    std::atomic<int> reads = 0;
    const auto file =
        sim::ScenarioFile::fromText(sourceWith(kColumns), "scenario.json", [&](const std::string&) {
            ++reads;
            return "at,took\n0,1\n8,1\n";
        });
    std::vector<sim::Scenario> built(4);
    std::vector<std::thread> threads;
    threads.reserve(built.size());
    for (std::size_t i = 0; i < built.size(); ++i)
        threads.emplace_back([&, i] {
            built[i] = file.build(
                std::vector<sim::Setting>{{"sources.source.speed", std::to_string(1 << i)}});
        });
    for (std::thread& thread : threads) thread.join();
    CHECK(reads == 1);
    for (std::size_t i = 0; i < built.size(); ++i)
        CHECK(logIn(built[i]).offsetOf(logIn(built[i]).rows->back()) == (8 >> i) * kMillisecond);
}

TEST_CASE("what would be misread by a large factor is refused") {
    checkContains(faultsOf("at,took,error\n0,12,5,\n"), "put quotes around a cell");
    checkContains(faultsOf("at,Duration (min)\n0,2\n",
                           R"*("at": "at", "duration": {"column": "Duration (min)"})*"),
                  "say which");
    checkContains(
        faultsOf("at;took\n0;1,234,567\n", kColumns + std::string(R"(, "decimalMark": ",")")),
        "decimalMark");
}

}  // namespace
}  // namespace poolscope::test
