
#include <array>

#include "sim/import/foreign.hpp"
#include "sim/import/logs/read_log.hpp"
#include "sim/import/logs/table.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

using namespace std::string_view_literals;

struct LogKind {
    std::string_view name;
    OpenTable* open;
};

/// In the order in which they are tried. The last takes any file.
constexpr auto kLogKinds = std::to_array<LogKind>({
    {"jsonl", openJsonLines},
    {"k6", openK6},
    {"jmeter", openJMeter},
    {"access", openAccessLog},
    {"csv", openCsv},
});

struct ForeignFormat {
    std::string_view start;  ///< Of the file, or after "\n" of any of its first lines.
    std::string_view refusal;
};

constexpr std::string_view kGatling =
    "this is Gatling's simulation.log, which is not replayed; use the server's access log, or give "
    "the rate and percentiles of Gatling's report to init";
constexpr std::string_view kLocust =
    "these are Locust's summaries, with no row for each request; use the server's access log, or "
    "give their rate and percentiles to init";
constexpr std::string_view kJMeterXml =
    "this is JMeter's XML; save the results as CSV, with "
    "-Jjmeter.save.saveservice.output_format=csv";
constexpr std::string_view kScrape =
    "this is Prometheus text, with no row for each request; make a scenario from it with init "
    "--metrics";
constexpr std::string_view kPacked = "the log is compressed, and not with gzip; unpack it first";
constexpr std::string_view kWholeJson =
    "this is one JSON document, and a log has an object on each line; convert it, as with jq -c "
    "'.[]'";

constexpr auto kForeignFormats = std::to_array<ForeignFormat>({
    {"\nRUN\t", kGatling},
    {"\nREQUEST\t", kGatling},
    {"\0\0\0\0\0063."sv, kGatling},
    {"\nTimestamp,User Count,", kLocust},
    {"\nType,Name,Request Count,", kLocust},
    {"\n\"Type\",\"Name\",", kLocust},
    {"\n<testResults", kJMeterXml},
    {"\n<httpSample", kJMeterXml},
    {"\n# TYPE ", kScrape},
    {"\n# HELP ", kScrape},
    {"PK\x03\x04", "the log is a workbook or an archive; save it as CSV"},
    {"\x1F\x8B", "the log is compressed twice; unpack it first"},
    {"\x28\xB5\x2F\xFD", kPacked},
    {"\xFD\x37zXZ", kPacked},
    {"BZh9", kPacked},
    {"[{", kWholeJson},
    {"[\n", kWholeJson},
    {"{\n", kWholeJson},
});

void refuseForeignFormats(const TextStream& stream, const LogFormat& asked) {
    constexpr std::size_t kBytesSearched = 4096;
    const std::string_view text = trimmed(stream.text()).substr(0, kBytesSearched);
    if (text.empty()) stream.fail("the log is empty; expected a line for each request");
    if (isRecording(text)) stream.fail(misplacedFileText(text));
    // A scenario that says how to read such a file knows what it is.
    if (asked.at.name.empty() && asked.pattern.empty())
        for (const std::string_view what : {foreignFileText(text), spansText(stream.text())})
            if (!what.empty()) stream.fail(what);
    const std::string lines = "\n" + std::string(text);
    for (const ForeignFormat& format : kForeignFormats)
        if (format.start.starts_with('\n') ? lines.find(format.start) != std::string::npos
                                           : text.starts_with(format.start))
            stream.fail(format.refusal);
    if (text.starts_with("<?xml"))
        stream.fail(text.find("<testResults") != std::string_view::npos
                        ? kJMeterXml
                        : "the log is XML; save it as CSV");
    if (stream.name().ends_with("simulation.log") && text.find('\0') != std::string_view::npos)
        stream.fail(kGatling);
}

}  // namespace

std::vector<std::string_view> logKindNames() {
    std::vector<std::string_view> names;
    names.reserve(kLogKinds.size());
    for (const LogKind& kind : kLogKinds) names.push_back(kind.name);
    return names;
}

std::unique_ptr<Table> openTable(TextStream& stream, const LogFormat& format) {
    refuseForeignFormats(stream, format);
    const std::string_view named = format.pattern.empty() ? format.kind : "access"sv;
    for (const LogKind& kind : kLogKinds)
        if (named.empty() || named == kind.name)
            if (auto table = kind.open(stream, format)) return table;
    stream.fail("there is no format " + format.kind);
}

}  // namespace poolscope::sim::input
