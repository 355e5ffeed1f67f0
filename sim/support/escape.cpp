#include "sim/support/escape.hpp"

#include <algorithm>

#include "sim/support/text.hpp"
#include "sim/support/unicode.hpp"

namespace poolscope::sim {
namespace {

bool isOneOf(char byte, std::string_view set) { return set.find(byte) != std::string_view::npos; }

/// Removes up to `most` leading bytes that are in the set, and says whether there were any.
bool skipLeading(std::string_view& text, std::string_view set,
                 std::size_t most = std::string_view::npos) {
    const std::size_t count = std::min({text.find_first_not_of(set), text.size(), most});
    text.remove_prefix(count);
    return count > 0;
}

bool isNegativeNumber(std::string_view text) {
    constexpr std::string_view kDigits = "0123456789";
    if (!skipLeading(text, "-", 1) || !skipLeading(text, kDigits)) return false;
    if (skipLeading(text, ".", 1)) skipLeading(text, kDigits);
    if (!skipLeading(text, "eE", 1)) return text.empty();
    skipLeading(text, "+-", 1);
    return skipLeading(text, kDigits) && text.empty();
}

bool looksLikeFormula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    return first != std::string_view::npos && isOneOf(text[first], "=+-@") &&
           !isNegativeNumber(text);
}

/// What stands for the character in XML, or nothing if it needs no entity.
std::string_view xmlEntity(char32_t code) {
    switch (code) {
        case '&':
            return "&amp;";
        case '<':
            return "&lt;";
        case '>':
            return "&gt;";
        case '"':
            return "&quot;";
        case '\'':
            return "&#39;";
        case '\t':
            return "&#9;";
        case '\n':
            return "&#10;";
        case 0xFFFE:  // XML forbids these two, even as entities.
        case 0xFFFF:
            return "&#xFFFD;";
        default:
            return {};
    }
}

/// The longest start of the text that could be an address or a user's name on GitHub.
std::string_view leadingAddress(std::string_view text) {
    constexpr std::string_view kInAddress =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789@:/._-+";
    return text.substr(0, text.find_first_not_of(kInAddress));
}

/// GitHub would make a link of it, or notify someone. Only a code span prevents both.
bool becomesLink(std::string_view word) {
    const auto has = [word](std::string_view part) {
        return word.find(part) != std::string_view::npos;
    };
    return has("@") || has("://") || has("www.");
}

std::string markdownCharacters(std::string_view text) {
    std::string escaped;
    for (const char byte : text) {
        if (isOneOf(byte, "<>&")) {
            escaped += xmlEntity(byte);
            continue;
        }
        if (isOneOf(byte, "\\`*_[]|~#$")) escaped += '\\';
        escaped += byte;
    }
    return escaped;
}

}  // namespace

std::string csvField(std::string_view text) {
    std::string field = (looksLikeFormula(text) ? "'" : "") + printable(text);
    // A spreadsheet in some locales splits at semicolons, which could start a formula.
    if (field.find_first_of(",;\"") == std::string::npos) return field;

    std::string quoted = "\"";
    for (const char byte : field) quoted.append(byte == '"' ? 2 : 1, byte);
    return quoted + '"';
}

std::string csvRow(std::span<const std::string> fields) {
    std::string row;
    for (const std::string& field : fields) {
        if (&field != fields.data()) row += ',';
        row += csvField(field);
    }
    return row + '\n';
}

std::string xmlText(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const Character character = takeCharacter(text);
        const std::string_view entity = xmlEntity(character.code);
        escaped += entity.empty() ? printable(character.bytes) : std::string(entity);
    }
    return escaped;
}

std::string markdownText(std::string_view text) {
    const std::string shown = printable(text);
    std::string escaped;
    for (std::string_view rest = shown; !rest.empty();) {
        const std::string_view word =
            rest.substr(0, std::max<std::size_t>(leadingAddress(rest).size(), 1));
        escaped += becomesLink(word) ? '`' + std::string(word) + '`' : markdownCharacters(word);
        rest.remove_prefix(word.size());
    }
    return escaped;
}

std::string shellWord(std::string_view text) {
    constexpr std::string_view kPlain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./";
    if (!text.empty() && text.find_first_not_of(kPlain) == std::string_view::npos) {
        return std::string(text);
    }
    std::string quoted = "'";
    for (const char byte : text) quoted += byte == '\'' ? "'\\''" : std::string(1, byte);
    return quoted + "'";
}

}  // namespace poolscope::sim
