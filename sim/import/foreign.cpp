#include "sim/import/foreign.hpp"

#include <algorithm>
#include <initializer_list>

namespace poolscope::sim::input {
namespace {

using namespace std::string_view_literals;

bool hasAnyOf(std::string_view text, std::initializer_list<std::string_view> marks) {
    constexpr std::size_t kBytesSearched = 8192;
    return std::any_of(marks.begin(), marks.end(), [&](std::string_view mark) {
        return text.substr(0, kBytesSearched).find(mark) != std::string_view::npos;
    });
}

bool hasLineStart(std::string_view text, std::initializer_list<std::string_view> starts) {
    return std::any_of(starts.begin(), starts.end(), [&](std::string_view start) {
        return text.starts_with(start.substr(1)) || hasAnyOf(text, {start});
    });
}

}  // namespace

std::string_view foreignFileText(std::string_view text) {
    if (isRecording(text)) return "this is a recording; give it to init as --recording";
    if (hasLineStart(text, {"\nFull thread dump", "\n   java.lang.Thread.State: "}) ||
        hasAnyOf(text, {R"("threadDump":)", R"({"threads":[{"threadName")"}))
        return "this is a thread dump, which shows one moment and no load; use the server's access "
               "log (init --log), a scrape (--metrics) or a recording (--recording)";
    if (text.starts_with("FLR\0"sv) || text.starts_with("JAVA PROFILE 1."))
        return "this is a flight recording or a heap dump, which is not read; record the service "
               "with poolscope-agent.jar, and use init --recording";
    return {};
}

std::string_view spansText(std::string_view text) {
    const bool isJaegers =
        hasAnyOf(text, {R"("spanID")"}) && hasAnyOf(text, {R"("operationName")"});
    const bool isZipkins =
        hasAnyOf(text, {R"("traceId")"}) && hasAnyOf(text, {R"("localEndpoint")"});
    if (!isJaegers && !isZipkins &&
        !hasAnyOf(text, {R"("resourceSpans")", R"("resource_spans")", R"("startTimeUnixNano")"}))
        return {};
    return "these are tracing spans, which are not read: a request has several, and most requests "
           "may have none; use the server's access log (init --log) or a recording (--recording)";
}

std::string_view applicationLogText(std::string_view text) {
    if (!hasAnyOf(text, {" INFO ", " WARN ", " ERROR ", " DEBUG ", "[INFO", "[info]",
                         "\nINFO: ", R"("logger_name")", R"("loggerName")", R"("log.level")"}))
        return {};
    return "this is an application's log, with no line for each request; use the server's access "
           "log, which server.tomcat.accesslog.enabled=true turns on, with %D in its pattern";
}

bool isRecording(std::string_view text) {
    return text.starts_with(R"({"poolscope":"recording")") ||
           text.starts_with(R"({"poolscope": "recording")");
}

std::string_view misplacedFileText(std::string_view text) {
    for (const auto textOf : {foreignFileText, spansText, applicationLogText})
        if (const std::string_view found = textOf(text); !found.empty()) return found;
    if (hasAnyOf(text, {" HTTP/1.1\"", " HTTP/1.0\"", " HTTP/2.0\"", "timeStamp,elapsed,"}))
        return "this is a log of requests; give it to init as --log";
    if (hasLineStart(text, {"\n# TYPE ", "\nprocess_uptime_seconds", "\nhttp_server_requests_"}))
        return "this is Prometheus text; give it to init as --metrics";
    if (hasLineStart(text, {"\nspring.", "\nspring:", "\nserver.", "\nserver:"}))
        return "these are Spring's settings; give them to init as --spring";
    return {};
}

}  // namespace poolscope::sim::input
