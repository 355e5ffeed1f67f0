#include "sim/import/spring/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/import/foreign.hpp"
#include "sim/import/spring/variables.hpp"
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

/// Any text at all is a lawful .properties file, so this asks that most lines start with a key.
bool looksLikeProperties(std::string_view text) {
    int lead = 0;
    bool continued = false;
    hasLine(text, [&](std::string_view line) {
        line = trimmed(line);
        if (line.empty() || line[0] == '#' || line[0] == '!') return false;
        if (std::exchange(continued, line.ends_with('\\'))) return false;
        take(line, "export ");
        const std::string_view key = takeWhile(line, [](char c) {
            return isLetter(c) || isDigit(c) ||
                   std::string_view("._-[]").find(c) != std::string_view::npos;
        });
        skipSpaces(line);
        const bool hasValue =
            take(line, "=") || take(line, ":") || key.find('.') != std::string_view::npos;
        lead += !key.empty() && isLetter(key[0]) && hasValue ? 1 : -1;
        return false;
    });
    return lead >= 0;
}

bool isComposeFile(const std::vector<Document>& documents) {
    if (documents.size() != 1 || documents[0].findUnder("spring") != nullptr ||
        documents[0].findUnder("server") != nullptr)
        return false;
    const std::vector<Property>& all = documents[0].properties();
    return std::any_of(all.begin(), all.end(), [](const Property& property) {
        return property.key.starts_with("services.") &&
               (property.key.ends_with(".image") ||
                property.key.find(".environment") != std::string::npos);
    });
}

std::vector<Document> parseYamlOrManifests(const TextFile& file) {
    std::vector<Document> documents = parseYaml(file);
    if (isComposeFile(documents))
        throw InputError(file.name +
                         ": this is a Compose file; give the service's application.yml, and each "
                         "of its variables as --env NAME=VALUE");
    return settingsInManifests(std::move(documents));
}

}  // namespace

std::string squeezed(std::string_view key) {
    std::string name = folded(key);
    std::erase(name, '.');
    return name;
}

std::string Document::relaxedName(std::string_view key) const {
    return kind_ == Kind::Variables ? squeezed(key) : folded(key);
}

void Document::add(Property property) {
    hasTemplates_ = hasTemplates_ || property.isTemplate;
    const auto [place, isNew] = exact_.emplace(property.key, properties_.size());
    if (!isNew) {
        properties_[place->second] = std::move(property);
        return;
    }
    relaxed_.emplace(relaxedName(property.key), properties_.size());
    properties_.push_back(std::move(property));
}

const Property* Document::findExact(std::string_view key) const {
    const auto found = exact_.find(key);
    return found == exact_.end() ? nullptr : &properties_[found->second];
}

const Property* Document::findRelaxed(std::string_view key) const {
    if (const Property* exact = findExact(key)) return exact;
    const auto found = relaxed_.find(relaxedName(key));
    return found == relaxed_.end() ? nullptr : &properties_[found->second];
}

const Property* Document::find(std::string_view key) const {
    for (std::string_view part = key; hasTemplates_ && !part.empty();) {
        if (const Property* property = findRelaxed(part);
            property != nullptr && property->isTemplate)
            throw InputError(fmt::format(
                "{}: {}: another tool fills in this value; give the file as the service gets it, "
                "as from helm template, or the value in the scenario's \"env\" (init takes --env "
                "NAME=VALUE)",
                placeText(file_, property->at), shortened(property->key)));
        part = part.substr(0, part.rfind('.') == std::string_view::npos ? 0 : part.rfind('.'));
    }
    return findRelaxed(key);
}

const Property* Document::findUnder(std::string_view key) const {
    for (const char* mark : {".", "["}) {
        const std::string start = relaxedName(std::string(key) + mark);
        const auto found = relaxed_.upper_bound(start);
        if (found != relaxed_.end() && found->first.starts_with(start))
            return &properties_[found->second];
    }
    return nullptr;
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
    if (const std::string_view what =
            isRecording(text) ? misplacedFileText(text) : foreignFileText(text);
        !what.empty())
        throw InputError(fmt::format("{}: {}", file.name, what));
    if (isNamed(".yml", ".yaml", ".json")) return parseYamlOrManifests(file);
    if (isNamed(".properties")) {
        if (looksLikeYaml(text))
            throw refusal("YAML, which Spring would read as properties", "rename it to .yml");
        return parseProperties(file);
    }
    if (isNamed(".java", ".kt", ".groovy", ".scala") || hasLine(text, isSourceCode))
        throw refusal("source code", kCureForCode);
    const bool isYaml =
        text.starts_with('{') || looksLikeYaml(text) || hasLine(text, [](std::string_view line) {
            return line == "---" || line.starts_with("apiVersion: ");
        });
    if (isYaml) return parseYamlOrManifests(file);
    const std::string_view what = misplacedFileText(text);
    if (!looksLikeProperties(text) || what.ends_with("--metrics") || what.ends_with("--log")) {
        if (what.empty() || what.ends_with("--spring"))
            throw refusal("not settings", "give an application.yml or application.properties");
        throw InputError(fmt::format("{}: {}", file.name, what));
    }
    if (!isNamed(".env")) return parseProperties(file);
    return settingsInEnvFile(file);
}

}  // namespace poolscope::sim::input
