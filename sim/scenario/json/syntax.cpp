#include "sim/scenario/json/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/support/unicode.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::string_view kSpaces = " \t\r\n";
constexpr std::string_view kTokenEnds = " \t\r\n,:[]{}\"";

/// The bytes of the comment or space at the start of `text`, or 0.
std::size_t blankAtStart(std::string_view text) {
    if (text.starts_with("//") || text.starts_with('#'))
        return std::min(text.find('\n'), text.size());
    if (!text.starts_with("/*")) return spaceAtStart(text);
    const std::size_t end = text.find("*/", 2);
    return end == kNone ? 0 : end + 2;
}

std::size_t endOfString(std::string_view json, std::size_t start) {
    std::size_t end = start + 1;
    while (end < json.size() && json[end] != '"' && json[end] != '\n')
        end += json[end] == '\\' ? 2 : 1;
    return std::min(end + 1, json.size());
}

std::size_t nextToken(std::string_view json, std::size_t offset) {
    return std::min(json.find_first_not_of(kSpaces, offset), json.size());
}

std::string stringFault(std::string_view string) {
    if (string.size() < 2 || !string.ends_with('"'))
        return "this string is not closed on its line; end it with \", or write a line break as "
               "\\n";
    while (!string.empty()) {
        const Character character = takeCharacter(string);
        if (!character.valid)
            return "this string is not UTF-8; save the file as UTF-8 and not in a legacy encoding";
        if (character.code < ' ')
            return "this string holds a control character; remove it, or write a tab as \\t";
    }
    return "this string has a bad escape; write a backslash as \\\\, or use / in a path";
}

/// For a token where a key or a value should be.
std::string tokenFault(std::string_view token, std::string_view expected) {
    if (token.starts_with('"')) return stringFault(token);
    for (const std::string_view quote : {"'", "\u201C", "\u201D", "\u2018", "\u201E"})
        if (token.starts_with(quote)) return "JSON needs straight double quotes: \"";
    std::string found = fmt::format("expected {}, found {}", expected, inQuotes(token));
    if (!isLetter(token[0]) && !isDigit(token[0]) && !parseDecimal(token)) return found;
    return found + "; put it in double quotes";
}

/// For a token that follows a whole value, with no comma between them.
SyntaxFault faultAfterValue(std::string_view json, const ParserState& state, std::size_t next) {
    const std::string found = inQuotes(json.substr(next, endOfToken(json, next) - next));
    if (state.closer == 0) return {next, "expected the end of the file, found " + found};
    if (isDigit(json[state.offset - 1]) && (isLetter(json[next]) || json[next] == '%'))
        return {next, "a number with a unit needs double quotes, as in \"100ms\""};
    if (json[next] == '"' || json[next] == '{')
        return {state.offset, "expected a comma after this value"};
    return {next, fmt::format("expected a comma or {}, found {}", state.closer, found)};
}

}  // namespace

std::string strictJson(std::string_view text) {
    std::string json(text);
    std::size_t trailingComma = kNone;
    bool afterValue = false;
    for (std::size_t i = 0; i < text.size();) {
        if (const std::size_t blank = blankAtStart(text.substr(i))) {
            std::fill_n(json.data() + i, blank, ' ');
            i += blank;
            continue;
        }
        if (text.substr(i).starts_with("/*")) break;
        const char c = text[i];
        if ((c == '}' || c == ']') && trailingComma != kNone) json[trailingComma] = ' ';
        trailingComma = c == ',' && afterValue ? i : kNone;
        afterValue = c != ',' && c != ':' && c != '[' && c != '{';
        i = c == '"' ? endOfString(text, i) : i + 1;
    }
    return json;
}

std::size_t endOfToken(std::string_view json, std::size_t start) {
    if (json[start] == '"') return endOfString(json, start);
    return std::max(start + 1, std::min(json.find_first_of(kTokenEnds, start), json.size()));
}

SyntaxFault diagnose(std::string_view json, const ParserState& state) {
    std::size_t next = nextToken(json, state.offset);
    const char separator = state.afterKey ? ':' : ',';
    const bool needsSeparator = state.afterKey || state.afterValue;
    const bool separated =
        needsSeparator && state.closer != 0 && next < json.size() && json[next] == separator;
    if (separated) next = nextToken(json, next + 1);

    if (json.substr(next).starts_with("/*")) return {next, "this comment is not closed with */"};
    if (next == json.size() && state.closer == 0)
        return {0, R"(the file is empty; expected a scenario such as {"pool": {...}})"};
    if (next == json.size())
        return {state.offset, fmt::format("the file ends too early; expected {}", state.closer)};
    if (state.afterKey && !separated) return {state.offset, "expected a colon after this key"};
    if (state.afterValue && !separated) return faultAfterValue(json, state, next);

    const std::string_view token = json.substr(next, endOfToken(json, next) - next);
    const bool wantsKey = state.closer == '}' && !state.afterKey;
    if (wantsKey && separated && isDigit(json[state.offset - 1]) && isDigit(token[0]))
        return {next, "a number cannot hold a comma; write 1500 or 1.5"};
    return {next, tokenFault(token, wantsKey ? "a key" : "a value")};
}

}  // namespace poolscope::sim::input
