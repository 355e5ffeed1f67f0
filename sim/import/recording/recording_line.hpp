#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/runtime/time.hpp"

namespace poolscope::sim::input {

/// What is wrong with a line, and where in it.
struct BadRecordingLine {
    const char* place = nullptr;
    std::string message;
};

/// Reads the little of JSON that a recording has: whole numbers, lists, and strings with no
/// escapes. Everything here throws BadRecordingLine.
class RecordingCursor {
public:
    explicit RecordingCursor(std::string_view text = {}) : rest_(text) {}

    [[nodiscard]] const char* place() const { return rest_.data(); }
    [[noreturn]] void fail(std::string message) const;

    bool takes(char mark);
    void expect(char mark);
    void expectEnd();
    std::string_view text();
    std::int64_t number(std::int64_t least, std::int64_t most);

    /// The same after a comma, as within a list. Times are written in microseconds.
    std::int64_t nextNumber(std::int64_t least, std::int64_t most);
    Nanos nextTime();

    /// Passes over a string or a number.
    void skipValue();

private:
    void skipBlanks() {
        while (!rest_.empty() && rest_[0] == ' ') rest_.remove_prefix(1);
    }

    std::string_view rest_;
};

/// The members of a line's object. Only the last may be a list, and the cursor is left at that.
class RecordingLine {
public:
    void open(std::string_view line);

    /// The first key, which says what kind of line it is.
    [[nodiscard]] std::string_view kind() const { return members_[0].key; }

    std::optional<std::int64_t> number(std::string_view key, std::int64_t least, std::int64_t most);
    std::int64_t required(std::string_view key, std::int64_t least, std::int64_t most);
    std::optional<Nanos> time(std::string_view key);
    std::optional<std::string_view> text(std::string_view key);
    std::string_view requiredText(std::string_view key);
    RecordingCursor& list(std::string_view key);

    /// Fails if a member has not been asked for, or something follows the object.
    void close();
    [[noreturn]] void failAt(std::string_view key, std::string message) const;

private:
    struct Member {
        std::string_view key;
        RecordingCursor value;
        bool used = false;
    };

    RecordingCursor* find(std::string_view key);

    std::vector<Member> members_;
    RecordingCursor end_;
};

/// A day and some: the longest recording, in microseconds.
inline constexpr std::int64_t kLongestRecorded = 200'000'000'000;

}  // namespace poolscope::sim::input
