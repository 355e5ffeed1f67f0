#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/import/logs/access_pattern.hpp"
#include "sim/import/logs/date.hpp"
#include "sim/import/logs/header.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::string_view kTomcatStart = R"(%h %l %u %t "%r" %s %b)";
constexpr std::string_view kNginxStart =
    R"($remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent)";

/// What commonly follows those starts.
/// A whole number at the end is Tomcat's %D, and one with a fraction is nginx's $request_time.
constexpr auto kTomcatEndings = std::to_array<std::string_view>(
    {" %D", R"( "%{Referer}i" "%{User-Agent}i" %D)", R"( %D "%{Referer}i" "%{User-Agent}i")",
     " (%D ms)", "", R"( "%{Referer}i" "%{User-Agent}i")"});
constexpr auto kNginxEndings = std::to_array<std::string_view>(
    {"", R"( "$http_referer" "$http_user_agent")",
     R"( "$http_referer" "$http_user_agent" "$http_x_forwarded_for")"});
constexpr auto kNginxTimes = std::to_array<std::string_view>(
    {" $request_time", R"( "$request_time")", " rt=$request_time", " $request_time $more",
     " rt=$request_time $more", " $request_length $request_time [$proxy_upstream_name] $more", ""});

std::vector<std::string> commonPatterns() {
    std::vector<std::string> patterns;
    patterns.reserve(kTomcatEndings.size() + kNginxEndings.size() * kNginxTimes.size());
    for (const std::string_view ending : kTomcatEndings)
        patterns.push_back(fmt::format("{}{}", kTomcatStart, ending));
    for (const std::string_view ending : kNginxEndings)
        for (const std::string_view time : kNginxTimes)
            patterns.push_back(fmt::format("{}{}{}", kNginxStart, ending, time));
    return patterns;
}

/// A field that ends the line takes all the rest, so its text too must be of the right sort.
bool fitsField(std::string_view text, const PatternField& field) {
    const std::string& name = field.column.name;
    if (field.role == PatternField::Role::Time) return parseDate(text).has_value();
    if (field.role == PatternField::Role::Duration && field.alias.empty())
        return parseDecimal(text).has_value();
    if (name == "%b" || name == "$body_bytes_sent")
        take(text, "-");
    else if (field.role != PatternField::Role::Duration && name != "$request_length")
        return true;
    takeWhile(text, isDigit);
    if (name == "$request_time" && !(take(text, ".") && takeWhile(text, isDigit).size() == 3))
        return false;
    return text.empty();
}

std::size_t linesThatFit(const AccessPattern& pattern, std::string_view text) {
    constexpr int kLinesTried = 20;
    std::size_t fitting = 0;
    Record record;
    for (int line = 0; line < kLinesTried && !text.empty(); ++line, skipSpaces(text)) {
        pattern.split({trimmed(takeWhile(text, [](char c) { return c != '\n'; }))}, record);
        fitting += record.fault.empty() &&
                   std::all_of(pattern.fields().begin(), pattern.fields().end(),
                               [&](const PatternField& field) {
                                   return fitsField(record.cells[field.column.index].text, field);
                               });
    }
    return fitting;
}

std::string recognisedPattern(std::string_view text) {
    std::string best;
    std::size_t most = 0;
    for (const std::string& pattern : commonPatterns()) {
        const std::size_t fitting = linesThatFit(AccessPattern(pattern), text);
        if (fitting > most) best = pattern;
        most = std::max(most, fitting);
    }
    return best;
}

const ProxyLog* recognisedProxy(std::string_view text) {
    const ProxyLog* best = nullptr;
    std::size_t most = 0;
    for (const ProxyLog& proxy : textProxyLogs()) {
        const std::size_t fitting = linesThatFit(AccessPattern(proxy), text);
        if (fitting > most) best = &proxy;
        most = std::max(most, fitting);
    }
    return best;
}

/// A CSV file may hold an access log's lines in one of its columns.
bool hasHeader(std::string_view text, const LogFormat& format) {
    const std::string_view at =
        format.at.name.empty() ? std::string_view("timeStamp") : format.at.name;
    return findHeader(text, Words(&at, 1)).found > 0;
}

class AccessTable : public Table {
public:
    AccessTable(TextStream& stream, const std::string& pattern)
        : AccessTable(stream, AccessPattern(pattern), "access log") {
        inMilliseconds_ = pattern.find("%D ms") != std::string::npos;
    }

    AccessTable(TextStream& stream, const ProxyLog& proxy)
        : AccessTable(stream, AccessPattern(proxy), proxy.title) {
        conventions_.isProxys = true;
        proxyDuration_ = finest(PatternField::Role::Duration);
    }

    AccessTable(TextStream& stream, AccessPattern pattern, std::string_view title)
        : stream_(&stream), pattern_(std::move(pattern)) {
        const PatternField* time = finest(PatternField::Role::Time);
        const PatternField* duration = finest(PatternField::Role::Duration);
        if (time == nullptr)
            stream.fail(
                "the pattern has no time; expected %t, $time_local, $time_iso8601 or $msec in it");
        const bool isTomcats = pattern_.isTomcats() && !pattern_.isHttpds();
        const bool hasRequest = finest(PatternField::Role::Request) != nullptr;
        conventions_ = {
            .title = std::string(title),
            .at = time->column.name,
            .duration = duration != nullptr ? duration->column.name : "",
            .method = hasRequest || has("method") ? "method" : "",
            .target = hasRequest || has("path") ? "path"
                      : has("target")           ? "target"
                                                : "",
            .cureForNoDuration =
                R"(add %D to Tomcat's pattern or $request_time to nginx's, and give that "pattern" if it is not a common one)",
            .spread = true,
            .escape = 0,
            .hasHttp2 = isTomcats && stream.text().find(" HTTP/2.0") != std::string_view::npos,
            .queueing = isTomcats ? Queueing::NotInDuration : Queueing::InDuration};
    }

    Column column(const std::string& name) override {
        std::vector<std::string_view> known;
        const std::string& meant = name == "time"       ? conventions_.at
                                   : name == "duration" ? conventions_.duration
                                                        : name;
        for (const PatternField& field : pattern_.fields()) {
            const std::string& own = field.column.name;
            known.emplace_back(field.alias.empty() ? own : field.alias);
            if (own != meant && own != "$" + meant && !sameWord(field.alias, meant)) continue;
            Column column = field.column;
            if (own == "%D" && inMilliseconds_) {
                column.unit = kMillisecond;
                column.doubt = {};
            }
            return column;
        }
        request_ = finest(PatternField::Role::Request);
        if (request_ != nullptr) known.insert(known.begin(), {"method", "path"});
        if (request_ == nullptr || (name != "method" && name != "path"))
            stream_->fail(fmt::format("the pattern has no field {}{}", inQuotes(name),
                                      suggestion(name, known)));
        return {.index = pattern_.fields().size() + (name == "path" ? 1 : 0), .name = name};
    }

    bool next(Record& record) override {
        Cell line;
        if (!stream_->nextLine(line)) return false;
        pattern_.split(line, record);
        if (!record.fault.empty()) return true;
        // ALB writes -1 where the service gave no answer.
        if (proxyDuration_ != nullptr && record.cells[proxyDuration_->column.index].text == "-1")
            record.kind = Record::Kind::Unserved;
        if (request_ != nullptr) splitRequest(record);
        return true;
    }

private:
    /// Fills the cells of the method and the path.
    void splitRequest(Record& record) const {
        const auto [text, offset] = record.cells[request_->column.index];
        const char* const end = text.data() + text.size();
        const char* at = text.data();
        Cell* const spare = &record.cells[pattern_.fields().size()];
        while (at != end && *at != ' ') ++at;
        spare[0] = {std::string_view(text.data(), at - text.data()), offset};
        if (at != end) ++at;
        std::string_view path(at, end - at);
        if (proxyDuration_ != nullptr && (take(path, "http://") || take(path, "https://")))
            takeWhile(path, [](char c) { return c != '/' && c != ' '; });
        for (const char stop : {' ', '?'})
            path = std::string_view(path.data(), std::min(path.find(stop), path.size()));
        spare[1] = {path, offset};
    }

    [[nodiscard]] bool has(std::string_view alias) const {
        return std::any_of(pattern_.fields().begin(), pattern_.fields().end(),
                           [&](const PatternField& field) { return field.alias == alias; });
    }

    [[nodiscard]] const PatternField* finest(PatternField::Role role) const {
        // $upstream_response_time is "-" or a list at times, and %T is in whole seconds.
        const auto rank = [](const Column& column) {
            return column.name.starts_with("$upstream") ? kForever : column.coarsest;
        };
        const PatternField* best = nullptr;
        for (const PatternField& field : pattern_.fields())
            if (field.role == role && (best == nullptr || rank(field.column) < rank(best->column)))
                best = &field;
        return best;
    }

    TextStream* stream_;
    AccessPattern pattern_;
    const PatternField* request_ = nullptr;  ///< Set if its method or path is asked for.
    const PatternField* proxyDuration_ = nullptr;
    bool inMilliseconds_ = false;
};

}  // namespace

std::unique_ptr<Table> openAccessLog(TextStream& stream, const LogFormat& format) {
    if (!format.pattern.empty()) return std::make_unique<AccessTable>(stream, format.pattern);
    const std::string_view text = stream.text();
    const bool hasDate = linesThatFit(AccessPattern("$host [$time_local]$more"), text) > 0;
    const std::string pattern = hasDate || !format.kind.empty() ? recognisedPattern(text) : "";
    const ProxyLog* proxy = pattern.empty() ? recognisedProxy(text) : nullptr;
    if (format.kind.empty() && ((!hasDate && proxy == nullptr) || hasHeader(text, format)))
        return nullptr;
    if (proxy != nullptr) return std::make_unique<AccessTable>(stream, *proxy);
    if (!pattern.empty()) return std::make_unique<AccessTable>(stream, pattern);
    stream.failAt(
        0,
        R"(this access log has no common pattern; give the server's own, as in "pattern": "%h %t \"%r\" %s %D" (init takes --pattern))");
}

}  // namespace poolscope::sim::input
