#include "sim/import/spring/document.hpp"

#include <fmt/format.h>

#include <utility>

#include "sim/support/errors.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

template <class Test>
bool hasLine(std::string_view text, Test test) {
    for (; !text.empty(); take(text, "\n"))
        if (test(takeWhile(text, [](char c) { return c != '\n'; }))) return true;
    return false;
}

/// Whether it is a key with nothing after its colon, as "server:" is.
bool opensYamlMap(std::string_view line) {
    const std::string_view key = takeWhile(line, [](char c) { return isLetter(c) || c == '.'; });
    if (!key.starts_with("server") && !key.starts_with("spring")) return false;
    if (!take(line, ":")) return false;
    skipSpaces(line);
    return line.empty() || line.starts_with('#') || line.starts_with('{');
}

bool isSourceCode(std::string_view line) {
    return ((line.starts_with("package ") || line.starts_with("import ")) &&
            line.find_first_of("=:") == std::string_view::npos) ||
           trimmed(line).starts_with("@Bean") || line.starts_with("public class ");
}

/// A key with a colon but no value is lawful in a .properties file too, but no indented key
/// follows it there.
bool looksLikeYaml(std::string_view text) {
    bool opened = false;
    return hasLine(text, [&](std::string_view line) {
        if (trimmed(line).empty() || trimmed(line).starts_with('#')) return false;
        const bool nested = opened && line.starts_with(' ') && line.find('=') > line.find(':');
        opened = opensYamlMap(line);
        return nested || (opened && line.find(": {") != std::string_view::npos);
    });
}

}  // namespace

void Document::add(Property property) {
    const auto [place, isNew] = exact_.emplace(property.key, properties_.size());
    if (!isNew) {
        properties_[place->second] = std::move(property);
        return;
    }
    relaxed_.emplace(folded(property.key), properties_.size());
    properties_.push_back(std::move(property));
}

const Property* Document::findExact(std::string_view key) const {
    const auto found = exact_.find(key);
    return found == exact_.end() ? nullptr : &properties_[found->second];
}

const Property* Document::find(std::string_view key) const {
    if (const Property* exact = findExact(key)) return exact;
    const auto found = relaxed_.find(folded(key));
    return found == relaxed_.end() ? nullptr : &properties_[found->second];
}

std::string placeText(const std::string& file, LineAndColumn at) {
    return fmt::format("{}:{}:{}", file, at.line, at.column);
}

std::vector<Document> parseSpringFile(const TextFile& file) {
    const std::string name = folded(file.name);
    const auto isNamed = [&](auto... endings) { return (name.ends_with(endings) || ...); };
    const auto refusal = [&](std::string_view what, std::string_view cure) {
        return InputError(fmt::format("{}: this is {}; {}", file.name, what, cure));
    };
    constexpr std::string_view kCureForCode =
        "Spring's settings are read from YAML or .properties. For a pool that is set up in code, "
        "use init --metrics, or give its sizes as --core, --max and --queue";
    const std::string_view text = trimmed(file.text);
    if (isNamed(".xml") || text.starts_with('<')) throw refusal("XML", kCureForCode);
    if (text.find('\0') != std::string_view::npos || text.starts_with("\x1F\x8B"))
        throw refusal("not text", "give an application.yml or application.properties");
    if (isNamed(".yml", ".yaml", ".json")) return parseYaml(file);
    if (isNamed(".properties")) {
        if (looksLikeYaml(text))
            throw refusal("YAML, which Spring would read as properties", "rename it to .yml");
        return parseProperties(file);
    }
    if (isNamed(".java", ".kt", ".groovy", ".scala") || hasLine(text, isSourceCode))
        throw refusal("source code", kCureForCode);
    const bool isYaml = text.starts_with('{') || looksLikeYaml(text) ||
                        hasLine(text, [](std::string_view line) { return line == "---"; });
    return isYaml ? parseYaml(file) : parseProperties(file);
}

}  // namespace poolscope::sim::input
