// Logs that are larger than the reader's window, and gzip.

#include <fmt/format.h>

#include "sim/import/logs/row_store.hpp"
#include "tests/import/importing.hpp"
#include "tests/support/program.hpp"

namespace poolscope::test {
namespace {

std::string gzipped(const std::string& text) { return runShell("gzip -9", {.input = text}).out; }

TEST_CASE("a gzipped log is the same log, also when files were joined") {
    const std::string log = "timeStamp,elapsed\n0,1\n5,2\n";
    CHECK(rowsIn(gzipped(log)) == "0ms+1ms 5ms+2ms");
    CHECK(rowsIn(gzipped(log) + gzipped("timeStamp,elapsed\n9,3\n") + std::string(9, '\0')) ==
          "0ms+1ms 5ms+2ms 9ms+3ms");
}

TEST_CASE("a gzip that is cut off anywhere or damaged is an error, and not a short log") {
    const std::string packed = gzipped("timeStamp,elapsed\n0,1\n5,2\n7,3\n");
    for (std::size_t size = 2; size < packed.size(); ++size)
        checkContains(logRefusal(packed.substr(0, size), R"("skipBadRows": true)"), "is cut off");
    std::string damaged = packed;
    damaged[damaged.size() - 5] ^= 1;
    checkContains(logRefusal(damaged), "is damaged");
    checkContains(logRefusal(packed + "more"), "is damaged");
}

TEST_CASE("endless input is refused at a limit") {
    const std::string header = "timeStamp,elapsed,label\n";
    checkContains(
        logRefusal(gzipped(header) +
                   repeated(gzipped(repeated("1,1," + std::string(995, 'a') + "\n", 1000)), 2) +
                   repeated(gzipped(std::string(4 << 20, ' ') + "\n"), 200)),
        "expands past the limit of 500 times");
    checkContains(logRefusal(header + "1,1,a\n" + std::string(18 << 20, 'a')),
                  "log.csv:3: this line is past the limit of 16 MiB");
}

TEST_CASE("no row and no line number is lost where the window moves on") {
    constexpr int kRows = 30'000;
    std::u16string wide = u"\uFEFF";
    std::string log = "timeStamp,label,elapsed\r\n";
    for (int row = 0; row < kRows; ++row)
        log += fmt::format("{},\"a\r\n{}\",{}\r\n", row, std::string(row % 71, 'b'), row % 9);
    for (const char c : log)
        wide += c == 'a' && wide.size() > 30 ? u"\U0001F600" : std::u16string(1, c);
    for (const std::string& bytes : {log, bytesOf(wide, false), gzipped(log)}) {
        const sim::Scenario scenario = replaying(bytes);
        const std::vector<sim::LogRow>& rows = *logIn(scenario).rows;
        REQUIRE(rows.size() == kRows);
        int row = 0;
        CHECK(std::all_of(rows.begin(), rows.end(), [&](sim::LogRow each) {
            return each.offset == row * kMillisecond && each.duration == row++ % 9 * kMillisecond;
        }));
    }
    checkContains(logRefusal(log + "1,a,x\r\n"), fmt::format("log.csv:{}:5", 2 * kRows + 2));
    CHECK(logIn(replaying("timeStamp;elapsed\n0;1,250\n" + repeated("1;2\n", 300'000) + "2;0,5\n"))
              .rows->front()
              .duration == 1250 * kMicrosecond);
}

TEST_CASE("rows in any order are sorted as std::stable_sort does") {
    Dice dice(3);
    for (const Nanos disorder : {100, 1'000'000}) {
        sim::input::RowStore store;
        std::vector<sim::LogRow> expected;
        for (Nanos row = 0; row < 300'000; ++row) {
            expected.push_back({(row + dice.below(disorder)) / 7, row});
            store.add(expected.back());
        }
        std::stable_sort(expected.begin(), expected.end(),
                         [](auto a, auto b) { return a.offset < b.offset; });
        const std::vector<sim::LogRow> rows = store.takeSorted();
        CHECK(std::equal(rows.begin(), rows.end(), expected.begin(), expected.end(),
                         [](auto a, auto b) { return a.duration == b.duration; }));
    }
}

}  // namespace
}  // namespace poolscope::test
