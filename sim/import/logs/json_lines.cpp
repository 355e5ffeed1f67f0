#include <fmt/format.h>

#include <charconv>
#include <set>

#include "sim/import/foreign.hpp"
#include "sim/import/logs/header.hpp"
#include "sim/import/logs/proxies.hpp"
#include "sim/import/logs/table.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/utf8.hpp"

namespace poolscope::sim::input {
namespace {

/// Finds the single values in a line's object, with no tree built: a log has millions of lines.
class JsonLineScanner {
public:
    /// Calls `visit` with each one's dotted path and text. Gives where the line stops being JSON,
    /// or null.
    template <class Visit>
    const char* scan(std::string_view line, Visit visit) {
        rest_ = line;
        path_.clear();
        const bool whole = rest_.starts_with('{') && takeMark('{') && takeChildren('}', 1, visit);
        takeMark(',');
        return whole && rest_.empty() ? nullptr : rest_.data();
    }

private:
    bool takeMark(char mark) {
        if (rest_.empty()) return false;
        if (static_cast<signed char>(rest_[0]) <= ' ') skipSpaces(rest_);
        if (rest_.empty() || rest_[0] != mark) return false;
        rest_.remove_prefix(1);
        return true;
    }

    /// Its escapes stay.
    bool takeString(std::string_view& text) {
        if (!takeMark('"')) return false;
        const char* const start = rest_.data();
        const std::size_t size = rest_.size();
        for (std::size_t i = 0; i < size; ++i) {
            if (start[i] == '\\') {
                ++i;
            } else if (start[i] == '"') {
                text = {start, i};
                rest_.remove_prefix(i + 1);
                return true;
            }
        }
        return false;
    }

    bool takeSingle(std::string_view& text) {
        if (!rest_.empty() && rest_[0] == '"') return takeString(text);
        text = takeWhile(rest_, [](char c) {
            return isDigit(c) || isLetter(c) || c == '.' || c == '-' || c == '+';
        });
        return !text.empty();
    }

    template <class Visit>
    bool takeChildren(char closing, int depth, Visit& visit) {
        if (depth > limits::kJsonDepth) return false;
        std::string number;
        for (std::size_t index = 0;; ++index) {
            if (index > 0 && !takeMark(',')) return takeMark(closing);
            if (takeMark(closing)) return true;
            std::string_view key;
            if (closing == ']')
                key = number = std::to_string(index);
            else if (!takeString(key) || !takeMark(':'))
                return false;
            if (!takeValue(key, depth, visit)) return false;
        }
    }

    template <class Visit>
    bool takeValue(std::string_view key, int depth, Visit& visit) {
        const char closing = takeMark('{') ? '}' : takeMark('[') ? ']' : '\0';
        std::string_view text;
        if (closing == 0 && !takeSingle(text)) return false;
        // Most values are at the top, where a key is its own path.
        if (closing == 0 && depth == 1) {
            visit(key, text);
            return true;
        }
        const std::size_t parent = path_.size();
        (depth > 1 ? path_ += '.' : path_) += key;
        if (closing == 0) visit(path_, text);
        const bool whole = closing == 0 || takeChildren(closing, depth + 1, visit);
        path_.resize(parent);
        return whole;
    }

    std::string_view rest_;
    std::string path_;
};

class JsonLinesTable : public Table {
public:
    JsonLinesTable(TextStream& stream, const LogFormat& format) : stream_(&stream) {
        surveyFields();
        conventions_ = {
            .title = "JSON lines",
            .at = firstField(usualTimeNames()),
            .duration = firstField(usualDurationNames()),
            .method = firstField(usualMethodNames()),
            .target = firstField(usualTargetNames()),
            .cureForNoDuration =
                R"(name their field, as in "duration": {"column": "http.took", "unit": "ms"})"};
        conventions_.escapesTimes = true;
        conventions_.escape = '\\';
        const bool isTomcats = conventions_.duration.starts_with("elapsedTime") && knows("time");
        conventions_.likelyEndStamps = isTomcats || conventions_.duration == "request_time";
        if (isTomcats) conventions_.queueing = Queueing::NotInDuration;
        conventions_.hasHttp2 = isTomcats && stream.text().find("HTTP/2.0") != std::string::npos;
        findProxy();
        if (const std::string_view what = applicationLogText(stream.text());
            !what.empty() && conventions_.duration.empty() && conventions_.target.empty() &&
            !format.duration && format.at.name.empty() && format.where.empty())
            stream.fail(what);
        if (knows("metric") && knows("type") && format.where.empty() &&
            (knows("data.time") || knows("data.contains")))
            stream.fail(
                "this is k6's JSON, with lines for every metric; have k6 write CSV, with --out "
                "csv=FILE");
        if (conventions_.at.empty() && format.at.name.empty())
            stream.fail(fmt::format(
                R"(these are JSON lines; say which field holds the time, as in "at": "request.start"; they have {})",
                listOf(fields())));
    }

    Column column(const std::string& name) override {
        const std::string field = firstField(std::vector<std::string_view>{name});
        // One that is not in the first lines may come later.
        if (field.empty() && (surveyedAll_ || misspeltWord(name, fields())))
            stream_->fail(
                fmt::format("there is no field {}{}", inQuotes(name), suggestion(name, fields())));
        Column column{.index = paths_.size(), .name = field.empty() ? name : field};
        paths_.push_back(column.name);
        if (field == "elapsedTime" && conventions_.queueing == Queueing::NotInDuration) {
            column.unit = kMicrosecond;
            column.doubt = kTomcatUnitDoubt;
        }
        if (field == "request_time" || field == "upstream_response_time" ||
            field == "elapsedTimeS" || field == "msec")
            column.unit = kSecond;
        if (proxy_ != nullptr && field == proxy_->duration) column.unit = proxy_->unit;
        if (proxy_ != nullptr && field == proxy_->at) column.stamp = proxy_->stamp;
        if (proxy_ != nullptr && field == "time") column.stamp = LogStamp::End;
        return column;
    }

    bool next(Record& record) override {
        Cell line;
        if (!stream_->nextLine(line)) return false;
        record.reset(paths_.size());
        for (Cell& cell : record.cells) cell = {{}, line.offset};
        const auto offsetOf = [&](const char* place) {
            return line.offset + (place - line.text.data());
        };
        const char* stop =
            scanner_.scan(line.text, [&](std::string_view path, std::string_view text) {
                for (std::size_t i = 0; i < paths_.size(); ++i) {
                    if (paths_[i].size() != path.size() || paths_[i] != path) continue;
                    const std::string_view value = withoutSpaces(text);
                    if (record.cells[i].text.data() != nullptr && record.cells[i].text != value)
                        record.fail(
                            offsetOf(text.data()),
                            fmt::format("the field {} has two values; keep one", inQuotes(path)));
                    record.cells[i] = {value, offsetOf(text.data())};
                }
            });
        if (stop != nullptr)
            record.fail(offsetOf(stop),
                        R"(this line is not one JSON object; mend it, or add "skipBadRows": true)");
        return true;
    }

    [[nodiscard]] std::string unescaped(std::string_view text) const override {
        constexpr std::string_view kLetters = "btnfr";
        constexpr std::string_view kControls = "\b\t\n\f\r";
        std::string plain;
        while (!text.empty()) {
            if (const auto code = takeEscapedCode(text)) {
                const auto low = *code >> 10 == 0xD800 >> 10 ? takeEscapedCode(text) : std::nullopt;
                appendUtf8(plain, low ? 0x10000 + ((*code & 0x3FF) << 10) + (*low & 0x3FF) : *code);
                continue;
            }
            const std::size_t letter = text.size() > 1 && take(text, "\\") ? kLetters.find(text[0])
                                                                           : std::string_view::npos;
            plain += letter == std::string_view::npos ? text[0] : kControls[letter];
            text.remove_prefix(1);
        }
        return plain;
    }

private:
    static std::optional<char32_t> takeEscapedCode(std::string_view& text) {
        unsigned code = 0;
        if (text.size() < 6 || !text.starts_with("\\u") ||
            std::from_chars(text.data() + 2, text.data() + 6, code, 16).ptr != text.data() + 6)
            return std::nullopt;
        text.remove_prefix(6);
        return code;
    }

    void findProxy() {
        for (const ProxyLog& proxy : jsonProxyLogs()) {
            if (!knows(std::string(proxy.at)) || !knows(std::string(proxy.duration)) ||
                stream_->text().find(proxy.sign) == std::string_view::npos)
                continue;
            proxy_ = &proxy;
            conventions_.isProxys = true;
            conventions_.title = proxy.title;
            conventions_.at = proxy.at;
            conventions_.duration = proxy.duration;
            conventions_.queueing = Queueing::InDuration;
            // Caddy's other loggers may write to the same file.
            if (proxy.at == "ts" && knows("logger"))
                conventions_.where = {{"logger", {"http.log.access*"}}};
            return;
        }
    }

    void surveyFields() {
        constexpr std::size_t kMostFields = 1'000;
        constexpr std::size_t kWholeFile = std::size_t{512} << 10;
        surveyedAll_ = stream_->text().size() < kWholeFile;
        for (std::string_view rest = stream_->text(); !rest.empty(); take(rest, "\n"))
            scanner_.scan(trimmed(takeWhile(rest, [](char c) { return c != '\n'; })),
                          [&](std::string_view path, std::string_view /*text*/) {
                              if (fields_.size() < kMostFields && path.size() <= limits::kNameBytes)
                                  fields_.emplace(path);
                              else
                                  surveyedAll_ = false;
                          });
    }

    [[nodiscard]] bool knows(const std::string& field) const { return fields_.contains(field); }
    [[nodiscard]] std::vector<std::string_view> fields() const {
        return {fields_.begin(), fields_.end()};
    }

    [[nodiscard]] std::string firstField(Words names) const {
        const std::vector<std::string_view> known = fields();
        for (const std::string_view name : names) {
            if (knows(std::string(name))) return std::string(name);
            if (const auto index = indexOfWord(name, known)) return std::string(known[*index]);
        }
        return "";
    }

    TextStream* stream_;
    const ProxyLog* proxy_ = nullptr;
    JsonLineScanner scanner_;
    std::set<std::string> fields_;  ///< Those of the first lines.
    bool surveyedAll_ = false;
    std::vector<std::string> paths_;
};

}  // namespace

std::unique_ptr<Table> openJsonLines(TextStream& stream, const LogFormat& format) {
    // The first line may be the end of one that was cut.
    std::string_view text = trimmed(stream.text());
    bool looksRight = false;
    for (int line = 0; line < 2; ++line, take(text, "\n")) {
        std::string_view start = trimmed(takeWhile(text, [](char c) { return c != '\n'; }));
        looksRight = looksRight || (take(start, "{") && trimmed(start).starts_with('"') &&
                                    (line == 0 || start.ends_with('}')));
    }
    if (format.kind.empty() && !looksRight) return nullptr;
    return std::make_unique<JsonLinesTable>(stream, format);
}

}  // namespace poolscope::sim::input
