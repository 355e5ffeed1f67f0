#include "sim/import/route.hpp"

#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kDigitsOfAnId = 3;  ///< Words have fewer: "v1", "oauth2", "i18n".
constexpr std::size_t kShortestToken = 16;
constexpr std::size_t kLongestWord = 40;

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

void appendRoute(std::string& out, std::string_view target) {
    if (!target.starts_with('/') && (take(target, "http://") || take(target, "https://")))
        takeWhile(target, [](char c) { return c != '/' && c != '?' && c != '#'; });
    const std::size_t start = out.size();
    for (std::size_t at = 0;; ++at) {
        const std::size_t first = at;
        const auto inSegment = [&] {
            return at < target.size() && target[at] != '/' && target[at] != '?' &&
                   target[at] != '#';
        };
        while (inSegment() && target[at] != ';') ++at;
        const std::string_view segment = target.substr(first, at - first);
        if (!segment.empty()) (out += '/') += isId(segment) ? "{id}" : segment;
        while (inSegment()) ++at;
        if (at == target.size() || target[at] != '/') break;
    }
    if (out.size() == start) out += '/';
}

std::string routeOf(std::string_view target) {
    std::string route;
    appendRoute(route, target);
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
