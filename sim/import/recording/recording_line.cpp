#include "sim/import/recording/recording_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>

#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {

void RecordingCursor::fail(std::string message) const {
    throw BadRecordingLine{place(), std::move(message)};
}

bool RecordingCursor::takes(char mark) {
    skipBlanks();
    if (rest_.empty() || rest_[0] != mark) return false;
    rest_.remove_prefix(1);
    return true;
}

void RecordingCursor::expect(char mark) {
    if (!takes(mark)) fail(fmt::format("expected {}", mark));
}

void RecordingCursor::expectEnd() {
    if (!rest_.empty()) fail("expected the end of the line");
}

std::string_view RecordingCursor::text() {
    constexpr std::size_t kLongest = 200;
    expect('"');
    std::size_t size = 0;
    while (size < rest_.size() && rest_[size] >= ' ' && rest_[size] <= '~' && rest_[size] != '"' &&
           rest_[size] != '\\')
        ++size;
    if (size > kLongest || size == rest_.size() || rest_[size] != '"')
        fail(fmt::format("expected a string of up to {} plain ASCII characters", kLongest));
    const std::string_view inside = rest_.substr(0, size);
    rest_.remove_prefix(size + 1);
    return inside;
}

std::int64_t RecordingCursor::number(std::int64_t least, std::int64_t most) {
    skipBlanks();
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) fail("expected a whole number");
    if (value < least || value > most)
        fail(fmt::format("expected a whole number from {} to {}", least, most));
    rest_.remove_prefix(end - rest_.data());
    return value;
}

std::int64_t RecordingCursor::nextNumber(std::int64_t least, std::int64_t most) {
    expect(',');
    return number(least, most);
}

Nanos RecordingCursor::nextTime() { return nextNumber(0, kLongestRecorded) * kMicrosecond; }

void RecordingCursor::skipValue() {
    if (RecordingCursor(rest_).takes('"'))
        text();
    else
        number(std::numeric_limits<std::int64_t>::min(), std::numeric_limits<std::int64_t>::max());
}

void RecordingLine::open(std::string_view line) {
    constexpr std::size_t kMostMembers = 32;
    members_.clear();
    end_ = RecordingCursor(line);
    end_.expect('{');
    do {
        const std::string_view key = end_.text();
        end_.expect(':');
        members_.push_back({key, end_});
        if (RecordingCursor(end_).takes('[')) return;
        end_.skipValue();
    } while (members_.size() < kMostMembers && end_.takes(','));
}

RecordingCursor* RecordingLine::find(std::string_view key) {
    for (Member& member : members_) {
        if (member.key != key) continue;
        member.used = true;
        return &member.value;
    }
    return nullptr;
}

std::optional<std::int64_t> RecordingLine::number(std::string_view key, std::int64_t least,
                                                  std::int64_t most) {
    const RecordingCursor* value = find(key);
    if (value == nullptr) return std::nullopt;
    return RecordingCursor(*value).number(least, most);
}

std::int64_t RecordingLine::required(std::string_view key, std::int64_t least, std::int64_t most) {
    const auto value = number(key, least, most);
    if (!value) failAt(key, fmt::format("expected the key {}", inQuotes(key)));
    return *value;
}

/// Java may set a timeout to the largest long.
std::optional<Nanos> RecordingLine::time(std::string_view key) {
    const auto micros = number(key, 0, std::numeric_limits<std::int64_t>::max());
    if (!micros) return std::nullopt;
    return std::min(*micros, 1'000 * kLongestRecorded) * kMicrosecond;
}

std::optional<std::string_view> RecordingLine::text(std::string_view key) {
    const RecordingCursor* value = find(key);
    if (value == nullptr) return std::nullopt;
    return RecordingCursor(*value).text();
}

std::string_view RecordingLine::requiredText(std::string_view key) {
    const auto value = text(key);
    if (!value) failAt(key, fmt::format("expected the key {}", inQuotes(key)));
    return *value;
}

RecordingCursor& RecordingLine::list(std::string_view key) {
    if (members_.back().key != key || !end_.takes('['))
        end_.fail(fmt::format("expected the list {}, as the last member", inQuotes(key)));
    members_.back().used = true;
    return end_;
}

void RecordingLine::close() {
    for (const Member& member : members_)
        if (!member.used)
            throw BadRecordingLine{member.key.data(), "unexpected key " + inQuotes(member.key)};
    end_.expect('}');
    end_.expectEnd();
}

void RecordingLine::failAt(std::string_view key, std::string message) const {
    for (const Member& member : members_)
        if (member.key == key) member.value.fail(std::move(message));
    throw BadRecordingLine{kind().data(), std::move(message)};
}

}  // namespace poolscope::sim::input
