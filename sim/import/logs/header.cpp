#include "sim/import/logs/header.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/import/logs/csv.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kLinesSearched = 100;
constexpr std::size_t kHeaderBytesSearched = std::size_t{1} << 20;

constexpr auto kTimeNames =
    std::to_array<std::string_view>({"timeStamp", "@timestamp", "msec", "time", "ts", "start_time",
                                     "time_iso8601", "time_local", "datetime", "offset"});
constexpr auto kDurationNames = std::to_array<std::string_view>(
    {"elapsed", "elapsedTime", "request_time", "duration_ms", "duration_us", "duration_s",
     "duration", "elapsed_ms", "latency_ms", "latency", "response_time_ms", "response_time",
     "elapsedTimeS"});
constexpr auto kMethodNames = std::to_array<std::string_view>(
    {"method", "request_method", "request.method", "http.method", "http.request.method"});
constexpr auto kTargetNames = std::to_array<std::string_view>(
    {"route", "path", "uri", "request_uri", "request_path", "request.uri", "http.path", "url.path",
     "url", "endpoint", "request"});

Header splitLine(std::string_view text, std::size_t start, char delimiter, Words wanted) {
    CsvReader reader(text, start, delimiter);
    Record line;
    reader.next(line);
    Header header{.width = line.cells.size(),
                  .delimiter = line.cells.size() == 1 ? '\n' : delimiter,
                  .end = reader.offset()};
    while (line.cells.size() > 1 && line.cells.back().text.empty()) line.cells.pop_back();
    for (const Cell& cell : line.cells) {
        header.names.emplace_back(cell.text);
        header.offsets.push_back(cell.offset);
    }
    for (const std::string_view name : wanted) header.found += !header.columnsNamed(name).empty();
    return header;
}

}  // namespace

std::vector<std::size_t> Header::columnsNamed(std::string_view name) const {
    std::string asInCsv;
    for (const char c : trimmed(name)) asInCsv.append(c == '"' ? 2 : 1, c);
    std::vector<std::size_t> exact;
    std::vector<std::size_t> near;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i] == asInCsv || names[i] == name) exact.push_back(i);
        if (!names[i].empty() && sameWord(names[i], asInCsv)) near.push_back(i);
    }
    return exact.empty() ? near : exact;
}

Header findHeader(std::string_view text, Words wanted) {
    const auto merit = [](const Header& header) {
        return std::pair(header.found, header.names.size());
    };
    text = text.substr(0, kHeaderBytesSearched);
    Header best;
    std::size_t start = 0;
    for (std::size_t line = 0; line < kLinesSearched && start < text.size(); ++line) {
        for (const char delimiter : {',', ';', '\t', '|'}) {
            Header candidate = splitLine(text, start, delimiter, wanted);
            if (merit(candidate) > merit(best)) best = std::move(candidate);
        }
        // A line of one cell may be a title that happens to be the column's name.
        if (best.found == wanted.size() && best.names.size() > 1) break;
        start = std::min(text.find('\n', start), text.size()) + 1;
    }
    return best;
}

Words usualTimeNames() { return kTimeNames; }
Words usualDurationNames() { return kDurationNames; }
Words usualMethodNames() { return kMethodNames; }
Words usualTargetNames() { return kTargetNames; }

}  // namespace poolscope::sim::input
