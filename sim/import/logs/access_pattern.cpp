#include "sim/import/logs/access_pattern.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "sim/text/duration.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

using FieldRole = PatternField::Role;

struct KnownField {
    std::string_view name;
    std::string_view alias;
    FieldRole role = FieldRole::Other;
    Nanos unit = 0;
    int spaces = 0;
};

constexpr auto kKnownFields = std::to_array<KnownField>({
    {"%t", "time", FieldRole::Time, 0, 1},
    {"%{sec}t", "time", FieldRole::Time, kSecond},
    {"%{msec}t", "time", FieldRole::Time, kMillisecond},
    {"%{usec}t", "time", FieldRole::Time, kMicrosecond},
    {"%D", "duration", FieldRole::Duration, kMicrosecond},
    {"%T", "duration", FieldRole::Duration, kSecond},
    {"%{s}T", "duration", FieldRole::Duration, kSecond},
    {"%{fracsec}T", "duration", FieldRole::Duration, kSecond},
    {"%{ms}T", "duration", FieldRole::Duration, kMillisecond},
    {"%{us}T", "duration", FieldRole::Duration, kMicrosecond},
    {"%{ns}T", "duration", FieldRole::Duration, 1},
    {"%F", "", FieldRole::Other, kMillisecond},
    {"%r", "request", FieldRole::Request, 0, 2},
    {"%s", "status"},
    {"%>s", "status"},
    {"%m", "method"},
    {"%U", "path"},
    {"%I", "thread"},
    {"$time_local", "time", FieldRole::Time, 0, 1},
    {"$time_iso8601", "time", FieldRole::Time},
    {"$msec", "time", FieldRole::Time, kSecond},
    {"$request_time", "duration", FieldRole::Duration, kSecond},
    {"$upstream_response_time", "duration", FieldRole::Duration, kSecond},
    {"$request", "request", FieldRole::Request, 0, 2},
    {"$request_method", "method"},
    {"$uri", "path"},
    {"$request_uri", "target"},
    {"$status", "status"},
});

PatternField fieldNamed(const std::string& name) {
    PatternField field{{.name = name, .stamp = LogStamp::End}};
    for (const KnownField& known : kKnownFields) {
        if (known.name != name) continue;
        field.alias = known.alias;
        field.role = known.role;
        field.spaces = known.spaces;
        if (known.unit != 0) field.column.unit = known.unit;
        field.column.coarsest = name == "$msec"   ? kMillisecond
                                : known.unit != 0 ? known.unit
                                                  : kSecond;
    }
    if (name == "%D") field.column.doubt = kTomcatUnitDoubt;
    return field;
}

/// "%{begin:msec}t", or one with a SimpleDateFormat in the braces.
PatternField timeField(std::string_view inside) {
    const bool begins = take(inside, "begin");
    const bool says = begins || take(inside, "end");
    if (says) take(inside, ":");
    PatternField field = fieldNamed(inside.empty() ? "%t" : fmt::format("%{{{}}}t", inside));
    if (field.role != FieldRole::Time && !inside.ends_with("_frac")) {
        field.role = FieldRole::Time;
        field.alias = "time";
        field.spaces = static_cast<int>(std::count(inside.begin(), inside.end(), ' '));
        const bool hasMillis = inside.find("SSS") != std::string_view::npos;
        field.column.coarsest = hasMillis                                     ? kMillisecond
                                : inside.find("ss") != std::string_view::npos ? kSecond
                                                                              : kMinute;
        field.column.dateOrder =
            inside.find('d') < inside.find('M') ? DateOrder::DayFirst : DateOrder::MonthFirst;
    }
    if (begins) field.column.stamp = LogStamp::Start;
    field.column.stampInDoubt = !says;
    return field;
}

PatternField takeTomcatField(std::string_view& pattern) {
    const std::string_view start = pattern;
    take(pattern, "%");
    take(pattern, ">");
    std::string_view inside;
    if (take(pattern, "{")) inside = takeWhile(pattern, [](char c) { return c != '}'; });
    take(pattern, "}");
    pattern.remove_prefix(std::min<std::size_t>(1, pattern.size()));
    const std::string name(start.substr(0, start.size() - pattern.size()));
    PatternField field = name.ends_with('t') ? timeField(inside) : fieldNamed(name);
    field.column.name = name;
    if (field.alias.empty()) field.alias = inside;
    return field;
}

bool isNameCharacter(char c) { return isLetter(c) || isDigit(c) || c == '_'; }

PatternField takeNginxField(std::string_view& pattern) {
    take(pattern, "$");
    const bool braced = take(pattern, "{");
    const std::string name(takeWhile(pattern, isNameCharacter));
    if (braced) take(pattern, "}");
    return fieldNamed("$" + name);
}

/// As a server's configuration has it: nginx's in quoted pieces, and Tomcat's inside XML.
std::string withoutQuoting(std::string_view pattern) {
    pattern = trimmed(pattern);
    if (pattern == "common") return R"(%h %l %u %t "%r" %s %b)";
    if (pattern == "combined") return R"(%h %l %u %t "%r" %s %b "%{Referer}i" "%{User-Agent}i")";
    std::string plain;
    if (pattern.starts_with('\'') || pattern.starts_with("log_format ")) {
        bool inside = false;
        for (const char c : pattern) {
            if (c == '\'')
                inside = !inside;
            else if (inside)
                plain += c;
        }
        return plain;
    }
    while (!pattern.empty()) {
        if (take(pattern, "&quot;") || take(pattern, "\\\""))
            plain += '"';
        else if (take(pattern, "\\t"))
            plain += '\t';
        else
            plain += std::exchange(pattern, pattern.substr(1))[0];
    }
    return plain;
}

/// Where the field ends that starts `rest`. Servers escape a quote inside quotes, and write a list
/// of addresses or times as "a, b" or "a : b".
std::size_t endOfField(std::string_view rest, const PatternField& field) {
    const std::string_view after = field.after;
    std::size_t end = 0;
    for (int spaces = after[0] == ' ' ? field.spaces : 0;; ++end) {
        end = rest.find(spaces > 0 ? " " : after, end);
        if (end == std::string_view::npos || end == 0) return end;
        if (spaces > 0) {
            --spaces;
        } else if (after[0] == '"') {
            if ((end - 1 - rest.find_last_not_of('\\', end - 1)) % 2 == 0) return end;
        } else if (after[0] == ' ' && rest.substr(end).starts_with(" : ")) {
            end += 2;
        } else if (after[0] != ' ' || rest[end - 1] != ',') {
            return end;
        }
    }
}

std::string expectedText(const PatternField& field) {
    return fmt::format("expected {}{}", shortened(field.column.name),
                       field.after.empty() ? "" : " and then " + inQuotes(field.after));
}

void misfit(Record& record, std::size_t offset, std::string_view what) {
    record.fail(
        offset,
        fmt::format(
            R"(this does not fit the pattern: {}; give the server's own "pattern", or add "skipBadRows": true)",
            what));
}

/// A short cut for nearly all fields: where the text after one starts, if the first place that
/// could be is plainly it. Else null.
const char* endOfUsualField(const char* at, const char* lineEnd, const PatternField& field) {
    const char* after = field.after.data();
    const std::size_t size = field.after.size();
    for (int spaces = *after == ' ' ? field.spaces : 0; spaces >= 0; --spaces) {
        if (at == lineEnd || *at == *after) return nullptr;
        at = static_cast<const char*>(std::memchr(at, *after, lineEnd - at));
        if (at == nullptr) return nullptr;
        if (spaces > 0) ++at;
    }
    if (static_cast<std::size_t>(lineEnd - at) <= size || at[-1] == ',' || at[-1] == '\\' ||
        at[1] == ':')
        return nullptr;
    for (std::size_t i = 1; i < size; ++i)
        if (at[i] != after[i]) return nullptr;
    return at;
}

}  // namespace

AccessPattern::AccessPattern(std::string_view pattern) {
    const std::string plain = withoutQuoting(pattern);
    isTomcats_ =
        std::count(plain.begin(), plain.end(), '%') >= std::count(plain.begin(), plain.end(), '$');
    const char sign = isTomcats_ ? '%' : '$';
    for (std::string_view rest = plain; !rest.empty();) {
        std::string& literal = fields_.empty() ? before_ : fields_.back().after;
        if (isTomcats_ && take(rest, "%%"))
            literal += '%';
        else if (rest[0] != sign)
            literal += takeWhile(rest, [sign](char c) { return c != sign; });
        else
            add(isTomcats_ ? takeTomcatField(rest) : takeNginxField(rest));
    }
    // Tomcat has no "%>s".
    isHttpds_ = isTomcats_ && plain.find("%>s") != std::string::npos;
    for (PatternField& field : fields_) {
        if (!isHttpds_) break;
        if (std::exchange(field.column.stampInDoubt, false)) field.column.stamp = LogStamp::Start;
        field.column.doubt = {};
    }
}

AccessPattern::AccessPattern(const ProxyLog& proxy) : AccessPattern(proxy.sign) {
    for (PatternField& field : fields_) {
        if (field.column.name == proxy.at) {
            field.role = FieldRole::Time;
            field.column.stamp = proxy.stamp;
            field.column.coarsest = kSecond;
        } else if (field.column.name == proxy.duration) {
            field.role = FieldRole::Duration;
            field.column.unit = proxy.unit;
        }
    }
}

void AccessPattern::add(PatternField field) {
    PatternField* last = fields_.empty() ? nullptr : &fields_.back();
    if (last != nullptr && last->role == FieldRole::Time && last->after == "." &&
        field.column.name.ends_with("_frac}t")) {
        last->after.clear();
        last->column.coarsest = kMillisecond;
        return;
    }
    // Nothing shows where the one ends, so the first gets the text of both: "%U%q".
    if (last != nullptr && last->after.empty() && field.role == FieldRole::Other &&
        last->role == FieldRole::Other)
        return;
    field.column.index = fields_.size();
    fields_.push_back(std::move(field));
}

void AccessPattern::split(const Cell& line, Record& record) const {
    const char* at = line.text.data();
    const char* const lineEnd = at + line.text.size();
    const auto offset = [&] { return line.offset + (at - line.text.data()); };
    record.reset(fields_.size() + kSpareCells);
    if (std::string_view rest = line.text; !before_.empty() && !take(rest, before_))
        return misfit(record, offset(), "expected " + inQuotes(before_));
    at += before_.size();
    Cell* cell = record.cells.data();
    for (const PatternField& field : fields_) {
        const char* end = field.after.empty() ? lineEnd : endOfUsualField(at, lineEnd, field);
        if (end == nullptr) {
            const std::size_t size = endOfField(std::string_view(at, lineEnd - at), field);
            if (size != std::string_view::npos) end = at + size;
        }
        if (end == nullptr || at == lineEnd) return misfit(record, offset(), expectedText(field));
        *cell++ = {std::string_view(at, end - at), offset()};
        at = end + field.after.size();
    }
    if (at != lineEnd) misfit(record, offset(), "the line goes on");
}

}  // namespace poolscope::sim::input
