#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

/// Small steps for reading text, whatever the locale. A `take` removes what it reads.
namespace poolscope::sim::input {

constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool isLetter(char c) { return lower(c) >= 'a' && lower(c) <= 'z'; }
constexpr bool startsWithDigit(std::string_view text) { return !text.empty() && isDigit(text[0]); }

/// No-break, thin, narrow, ideographic and zero-width spaces, which come with pasted text.
inline constexpr std::array<std::string_view, 6> kWideSpaces{"\u00A0", "\u2009", "\u202F",
                                                             "\u3000", "\u200B", "\uFEFF"};

/// The bytes of the space at the start of `text`, or 0.
constexpr std::size_t spaceAtStart(std::string_view text) {
    if (text.empty()) return 0;
    if (static_cast<unsigned char>(text[0]) < 0x80)
        return text[0] == ' ' || text[0] == '\t' || text[0] == '\n' || text[0] == '\r';
    for (const std::string_view space : kWideSpaces)
        if (text.starts_with(space)) return space.size();
    return 0;
}

constexpr std::size_t spaceAtEnd(std::string_view text) {
    for (std::size_t size = 1; size <= std::min<std::size_t>(text.size(), 3); ++size)
        if (spaceAtStart(text.substr(text.size() - size)) == size) return size;
    return 0;
}

constexpr void skipSpaces(std::string_view& text) {
    while (const std::size_t size = spaceAtStart(text)) text.remove_prefix(size);
}

constexpr std::string_view trimmed(std::string_view text) {
    skipSpaces(text);
    while (const std::size_t size = spaceAtEnd(text)) text.remove_suffix(size);
    return text;
}

/// Takes `prefix`, in any case, if `text` starts with it.
constexpr bool take(std::string_view& text, std::string_view prefix) {
    if (text.size() < prefix.size()) return false;
    for (std::size_t i = 0; i < prefix.size(); ++i)
        if (lower(text[i]) != lower(prefix[i])) return false;
    text.remove_prefix(prefix.size());
    return true;
}

template <class Predicate>
constexpr std::string_view takeWhile(std::string_view& text, Predicate accepts) {
    std::size_t size = 0;
    while (size < text.size() && accepts(text[size])) ++size;
    const std::string_view taken = text.substr(0, size);
    text.remove_prefix(size);
    return taken;
}

}  // namespace poolscope::sim::input
