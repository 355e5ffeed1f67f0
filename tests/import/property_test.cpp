// Seeded random inputs. tools/fuzz holds the readers to the same promises for much longer.

#include <fmt/format.h>

#include <ctime>
#include <filesystem>

#include "sim/support/read_file.hpp"
#include "tests/import/importing.hpp"
#include "tests/support/paths.hpp"
#include "tools/fuzz/properties.hpp"

namespace poolscope::test {
namespace {

std::string mutated(std::string text, Dice& dice) {
    for (auto changes = 1 + dice.below(2); changes > 0; --changes) {
        const auto at = dice.below(text.size());
        const auto kind = dice.below(5);
        if (kind == 0) text[at] = static_cast<char>(dice.below(256));
        if (kind == 1 && text.size() > 8) text.erase(at, dice.below(4));
        if (kind == 2) text.insert(at, text.substr(dice.below(text.size()), 12));
        if (kind == 3)
            text.insert(at, dice.oneOf({"\"", ",", ".", "-", "\n", "{", "]", "e99", "999999999999",
                                        "\x1b", "/*"}));
        const std::size_t digit = text.find_first_of("0123456789", at);
        if (kind == 4 && digit != std::string::npos)
            text[digit] = static_cast<char>('0' + dice.below(10));
    }
    return text;
}

/// Both verdicts must occur, or the mutations test little.
void checkMutationsOf(const std::string& folder, bool (*check)(std::string_view), int rounds) {
    int accepted = 0;
    int refused = 0;
    for (const auto& entry : std::filesystem::directory_iterator(sourcePath(folder))) {
        const std::string seed = sim::readFile(entry.path().string(), 1 << 20);
        Dice dice(seed.size());
        for (int round = 0; round < rounds; ++round) {
            const std::string input = mutated(seed, dice);
            INFO(input);
            ++(check(input) ? accepted : refused);
        }
    }
    CHECK(accepted > rounds / 20);
    CHECK(refused > rounds / 20);
}

TEST_CASE("damaged input is read or refused, and keeps the readers' promises") {
    checkMutationsOf("tests/scenario/samples", fuzz::checkScenario, 400);
    checkMutationsOf("tools/fuzz/seeds/scenario", fuzz::checkScenario, 1000);
    checkMutationsOf("tools/fuzz/seeds/time", fuzz::checkTime, 2000);
    checkMutationsOf("tools/fuzz/seeds/log", fuzz::checkLog, 400);
    checkMutationsOf("tools/fuzz/seeds/yaml", fuzz::checkYaml, 400);
    checkMutationsOf("tools/fuzz/seeds/properties", fuzz::checkProperties, 400);
    checkMutationsOf("tools/fuzz/seeds/metrics", fuzz::checkMetrics, 400);
}

TEST_CASE("any time is read exactly, whichever way it is spelt") {
    Dice dice(1);
    for (int round = 0; round < 2000; ++round) {
        const Nanos time = dice.below(sim::limits::kTime) >> dice.below(60);
        const Nanos seconds = time / kSecond;
        for (const std::string& text :
             {fmt::format("{} ns", time),
              fmt::format("{}.{:06}", time / kMillisecond, time % kMillisecond),
              fmt::format("{}e-9s", time),
              fmt::format("PT{}H{}M{}.{:09}S", seconds / 3600, seconds / 60 % 60, seconds % 60,
                          time % kSecond)})
            REQUIRE_MESSAGE(sim::input::parseTime(text).value == time, text);
    }
}

/// The C library is the independent calendar.
std::string isoDate(Nanos time, std::int64_t zoneMinutes) {
    const std::time_t local = time / kSecond + zoneMinutes * 60;
    std::tm parts{};
    gmtime_r(&local, &parts);
    return fmt::format("{}-{:02}-{:02}T{:02}:{:02}:{:02}.{:09}{}{:02}:{:02}", parts.tm_year + 1900,
                       parts.tm_mon + 1, parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec,
                       time % kSecond, zoneMinutes < 0 ? '-' : '+', std::abs(zoneMinutes) / 60,
                       std::abs(zoneMinutes) % 60);
}

TEST_CASE("any log gives back its rows, whatever its dialect and zones") {
    Dice dice(2);
    for (int round = 0; round < 200; ++round) {
        const std::string delimiter = dice.oneOf({",", ";", "\t"});
        const std::string lineEnd = dice.oneOf({"\n", "\r\n", "\n\n"});
        const std::string mark = dice.oneOf({".", ","});
        const std::string quote = mark == delimiter ? "\"" : dice.oneOf({"", "\""});
        std::string csv = dice.oneOf({"", "\xEF\xBB\xBF", "A title\n"}) +
                          fmt::format("took{0}note{0}At{1}", delimiter, lineEnd);
        std::vector<sim::LogRow> expected(1 + dice.below(20));
        for (sim::LogRow& row : expected) {
            row = {dice.below(sim::limits::kTime), dice.below(60 * kSecond)};
            const std::string note = dice.oneOf({"", "caf\xE9", "\",;\t\n\"\"\""});
            csv +=
                fmt::format("{0}{1}{2}{3:06}{0}{4}{5}{4}{6}{7}", quote, row.duration / kMillisecond,
                            mark, row.duration % kMillisecond, delimiter, note,
                            isoDate(row.offset, 15 * (dice.below(105) - 48)), lineEnd);
        }
        std::sort(expected.begin(), expected.end(),
                  [](auto a, auto b) { return a.offset < b.offset; });

        INFO(csv);
        const auto rows =
            sim::input::readLog("log.csv", sim::input::logOf(csv), {{"at"}, sim::LogColumn{"took"}})
                .rows;
        REQUIRE(rows.size() == expected.size());
        for (std::size_t i = 0; i < rows.size(); ++i) {
            REQUIRE(rows[i].offset == expected[i].offset - expected[0].offset);
            REQUIRE(rows[i].duration == expected[i].duration);
        }
    }
}

TEST_CASE("any requests read the same from an access log and from JSON lines") {
    Dice dice(4);
    for (int round = 0; round < 100; ++round) {
        std::string plain = "at,took\n";
        std::string access;
        std::string json;
        for (auto rows = 1 + dice.below(20); rows > 0; --rows) {
            const Nanos start = (1'700'000'000'000 + dice.below(100'000)) * kMillisecond;
            const auto took = dice.below(20'000);
            const Nanos end = start + took * kMillisecond;
            const std::string text =
                dice.oneOf({"-", R"(a \" b)", R"(c\\)", R"(} \"at\": 1, [)", "caf\xE9"});
            const std::string seconds = fmt::format("{}.{:03}", took / 1000, took % 1000);
            plain += fmt::format("{},{}\n", start / kMillisecond, took);
            access +=
                fmt::format("\"{}\" {}.{:03} {}{}", text, end / kSecond, end / kMillisecond % 1000,
                            seconds, dice.oneOf({"\n", "\r\n", " \n\n"}));
            json += fmt::format(
                R"({{"x": ["{0}", {{"at": 1}}],{1}"took"{1}:{1}{2}{3}{2}, "at": "{4}"}})"
                "\n",
                text, dice.oneOf({"", " "}), dice.oneOf({"", "\""}), seconds,
                isoDate(start, 60 * dice.below(12)));
        }
        INFO(access, json);
        const std::string expected = rowsIn(plain, R"("at": "at", "duration": {"column": "took"})");
        REQUIRE(rowsIn(access, R"("pattern": "\"$agent\" $msec $request_time")") == expected);
        REQUIRE(rowsIn(json, R"("at": "at", "duration": {"column": "took", "unit": "s"})") ==
                expected);
    }
}

TEST_CASE("any setting reads the same from YAML and from properties, however it is spelt") {
    Dice dice(5);
    for (int round = 0; round < 200; ++round) {
        const auto size = 1 + dice.below(5000);
        const std::string value = dice.oneOf(
            {fmt::format("{}", size), fmt::format("0x{:x}", size),
             fmt::format("${{SIZE:{}}}", size),
             fmt::format("{}${{last}}", size / 10 > 0 ? std::to_string(size / 10) : "")});
        const std::string name = dice.oneOf(
            {"maximum-pool-size", "maximumPoolSize", "maximum_pool_size", "MAXIMUM-POOL-SIZE"});
        std::string yaml = fmt::format("last: {}\n", size % 10);
        std::string indent;
        for (const char* part : {"spring", "datasource", "hikari"})
            yaml += dice.below(2) == 0 ? fmt::format("{}.", part)
                                       : fmt::format("{}: # a: 1\n{}", part, indent += "  ");
        yaml += fmt::format("{0}: {1}{2}{1}\n", name, dice.oneOf({"", "'", "\""}), value);
        const std::string properties =
            fmt::format("last={}\n{}spring.data{}source.hikari.{}{}{}", size % 10,
                        dice.oneOf({"", "  ", "# a\\\n"}), dice.oneOf({"", "\\\n  "}), name,
                        dice.oneOf({"=", " : ", " ", "\t= \\\n "}), value);
        INFO(yaml, properties);
        REQUIRE(
            scenarioWithFiles(R"({"spring": "a.yml"})", {{"a.yml", yaml}}).resources[0].permits ==
            size);
        REQUIRE(scenarioWithFiles(R"({"spring": "a.properties"})", {{"a.properties", properties}})
                    .resources[0]
                    .permits == size);
    }
}

}  // namespace
}  // namespace poolscope::test
