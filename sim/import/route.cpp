#include "sim/import/route.hpp"

#include <array>
#include <cstring>

#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kDigitsOfAnId = 3;  ///< Words have fewer: "v1", "oauth2", "i18n".
constexpr std::size_t kShortestToken = 16;
constexpr std::size_t kLongestWord = 40;

// The sorts of byte.
constexpr unsigned char kPlain = 0;
constexpr unsigned char kEndsSegment = 1;
constexpr unsigned char kMayBeOfId = 2;

constexpr auto kSortOfByte = [] {
    std::array<unsigned char, 256> sorts{};
    for (std::size_t byte = '~' + 1; byte < sorts.size(); ++byte) sorts[byte] = kMayBeOfId;
    for (const char c : std::string_view("0123456789@%=")) sorts[c] = kMayBeOfId;
    for (const char c : std::string_view("/?#;")) sorts[c] = kEndsSegment;
    return sorts;
}();

bool isId(std::string_view segment) {
    if (segment.size() > kLongestWord || isDigit(segment[0])) return true;
    std::size_t digits = 0;
    bool hexadecimal = true;
    char before = 0;
    for (const char c : segment) {
        if (c == '@' || c == '%' || c == '=' || static_cast<unsigned char>(c) > '~') return true;
        if (isDigit(c) && (before == '-' || before == '_')) return true;
        digits += isDigit(c);
        hexadecimal = hexadecimal && (c == '-' || (lower(c) >= 'a' && lower(c) <= 'f'));
        before = c;
    }
    return digits >= kDigitsOfAnId ||
           (segment.size() >= kShortestToken && (digits > 0 || hexadecimal));
}

}  // namespace

char* writeRoute(char* out, std::string_view target) {
    const auto endsPart = [](char c) { return c == '/' || c == '?' || c == '#'; };
    if (!target.empty() && target[0] != '/' &&
        (take(target, "http://") || take(target, "https://")))
        takeWhile(target, [&](char c) { return !endsPart(c); });
    const unsigned char* const sortOf = kSortOfByte.data();
    const char* const start = out;
    const char* const end = target.data() + target.size();
    for (const char* at = target.data(); at != end && *at != '?' && *at != '#';) {
        if (*at == '/') ++at;
        const char* const first = at;
        unsigned sorts = kPlain;
        for (; at != end; ++at) {
            const unsigned sort = sortOf[static_cast<unsigned char>(*at)];
            if (sort == kEndsSegment) break;
            sorts |= sort;
        }
        std::string_view segment(first, at - first);
        while (at != end && !endsPart(*at)) ++at;
        if (segment.empty()) continue;
        if ((sorts != kPlain || segment.size() >= kShortestToken) && isId(segment))
            segment = "{id}";
        *out++ = '/';
        std::memcpy(out, segment.data(), segment.size());
        out += segment.size();
    }
    if (out == start) *out++ = '/';
    return out;
}

std::string routeOf(std::string_view target) {
    std::string route(roomForRoute(target), 0);
    route.resize(writeRoute(route.data(), target) - route.data());
    return route;
}

bool matchesPattern(std::string_view pattern, std::string_view text) {
    std::size_t star = pattern.find('*');
    if (star == std::string_view::npos) return pattern == text;
    if (!text.starts_with(pattern.substr(0, star))) return false;
    text.remove_prefix(star);
    for (;;) {
        pattern.remove_prefix(star + 1);
        star = pattern.find('*');
        if (star == std::string_view::npos) return text.ends_with(pattern);
        const std::size_t found = text.find(pattern.substr(0, star));
        if (found == std::string_view::npos) return false;
        text.remove_prefix(found + star);
    }
}

}  // namespace poolscope::sim::input
