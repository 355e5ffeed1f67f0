#include "sim/import/spring/environment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

Definition definitionIn(const Document& document, const Property& property, std::string_view key) {
    if (document.kind() == Document::Kind::InVariable)
        return {.key = std::string(key), .value = property.value, .variable = document.file()};
    return {std::string(key), property.value, document.file(), property.at};
}

/// "server_tomcat_threads_minspare" for the `hyphen` "", or "..._min_spare" for "_".
std::string asVariable(std::string_view key, std::string_view hyphen) {
    std::string name;
    for (const char c : key) {
        if (c == '-')
            name += hyphen;
        else
            name += c == '.' ? '_' : lower(c);
    }
    return name;
}

/// The first `wanted` that is in no inner pair of braces.
std::size_t findOutsideBraces(std::string_view text, char wanted) {
    std::size_t open = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (open == 0 && text[i] == wanted) return i;
        if (text[i] == '{') ++open;
        if (text[i] == '}' && open > 0) --open;
    }
    return std::string_view::npos;
}

}  // namespace

struct Environment::Resolution {
    Definition* definition;
    std::size_t placeholders = 0;

    [[noreturn]] void fail(std::string_view what) const {
        throw InputError(fmt::format(
            R"({}: the file does not say what this stands for: {}; give a default as in ${{NAME:8}}, or a value in the scenario's "env" (init takes --env NAME=VALUE))",
            definition->label(), what));
    }
};

std::string Definition::origin() const {
    return file.empty() ? squeezed(key) : placeText(file, at);
}

std::string Definition::label() const {
    return file.empty() ? "the variable " + shortened(variable)
                        : fmt::format("{}: {}", placeText(file, at), shortened(key));
}

Environment Environment::with(std::vector<const Document*> documents) const {
    Environment other = *this;
    other.documents_ = std::move(documents);
    return other;
}

bool Environment::hasKeysUnder(std::string_view group) const {
    const std::string start = asVariable(group, "") + "_";
    for (const auto& [name, value] : *variables_)
        if (asVariable(name, "").starts_with(start)) return true;
    for (const Document& document : *inVariables_)
        if (document.findUnder(group) != nullptr) return true;
    return std::any_of(documents_.begin(), documents_.end(), [&](const Document* document) {
        return document->findUnder(group) != nullptr;
    });
}

std::optional<Definition> Environment::findMisshapen(std::string_view key) const {
    if (findVariable(key)) return std::nullopt;
    for (auto each = documents_.rbegin(); each != documents_.rend(); ++each) {
        const Document& document = **each;
        if (document.find(key) != nullptr) break;
        if (document.kind() == Document::Kind::Variables) continue;
        if (const Property* inner = document.findUnder(key))
            return definitionIn(document, *inner, key);
    }
    return std::nullopt;
}

std::optional<Definition> Environment::findVariable(std::string_view key) const {
    for (auto document = inVariables_->rbegin(); document != inVariables_->rend(); ++document)
        if (const Property* property = document->find(key))
            return definitionIn(*document, *property, key);
    auto found = variables_->find(std::string(key));
    for (const std::string_view hyphen : {"", "_"})
        if (found == variables_->end())
            found = std::find_if(variables_->begin(), variables_->end(), [&](const auto& variable) {
                return asVariable(variable.first, hyphen) == asVariable(key, hyphen);
            });
    if (found == variables_->end()) return std::nullopt;
    return Definition{.key = std::string(key), .value = found->second, .variable = found->first};
}

std::optional<Definition> Environment::findSpelt(std::string_view key, bool exactly) const {
    if (auto variable = findVariable(key)) return variable;
    for (auto document = documents_.rbegin(); document != documents_.rend(); ++document)
        if (const Property* property = (*document)->find(key);
            property != nullptr && (!exactly || property->key == key))
            return definitionIn(**document, *property, key);
    return std::nullopt;
}

std::optional<Definition> Environment::find(std::string_view key) const {
    return findSpelt(key, false);
}

Definition Environment::resolved(Definition definition) const {
    Resolution resolution{&definition};
    definition.value = expand(definition.value, resolution, true);
    return definition;
}

std::string Environment::expand(std::string_view text, Resolution& resolution,
                                bool isOwnText) const {
    std::string result;
    for (std::size_t start = 0; (start = text.find("${")) != std::string_view::npos;) {
        const std::size_t size = findOutsideBraces(text.substr(start + 2), '}');
        if (size == std::string_view::npos) break;
        result += text.substr(0, start);
        result += fillIn(text.substr(start + 2, size), resolution, isOwnText);
        text.remove_prefix(start + size + 3);
    }
    return result.append(text);
}

std::string Environment::fillIn(std::string_view inside, Resolution& resolution,
                                bool isOwnText) const {
    if (++resolution.placeholders > limits::kYamlDepth)
        resolution.fail(fmt::format("its placeholders go in a circle, or are more than {}",
                                    limits::kYamlDepth));
    const std::size_t colon = findOutsideBraces(inside, ':');
    const std::string_view name = inside.substr(0, colon);
    const std::string key = expand(name, resolution, isOwnText);
    // Only a name in the standard spelling finds the others: ${THREADS} does not find "threads".
    const bool exactly =
        std::any_of(key.begin(), key.end(), [](char c) { return c != lower(c) || c == '_'; });
    if (const auto found = findSpelt(key, exactly)) {
        if (!found->variable.empty()) resolution.definition->variable = found->variable;
        resolution.definition->drawsOn.push_back(found->origin());
        return expand(found->value, resolution, false);
    }
    if (colon != std::string_view::npos)
        return expand(inside.substr(colon + 1), resolution, isOwnText);
    // A name that comes from another key's value could be part of a password.
    resolution.fail((isOwnText ? shortened(name) : "a name that it leads to") + " is not defined");
}

std::vector<Definition> listIn(const Document& document, std::string_view key) {
    if (const Property* whole = document.find(key)) return {definitionIn(document, *whole, key)};
    std::vector<Definition> items;
    while (const Property* item = document.find(fmt::format("{}[{}]", key, items.size())))
        items.push_back(definitionIn(document, *item, key));
    return items;
}

std::vector<Definition> Environment::findList(std::string_view key) const {
    for (auto document = inVariables_->rbegin(); document != inVariables_->rend(); ++document)
        if (auto items = listIn(*document, key); !items.empty()) return items;
    if (auto variable = findVariable(key)) return {*variable};
    for (auto document = documents_.rbegin(); document != documents_.rend(); ++document)
        if (auto items = listIn(**document, key); !items.empty()) return items;
    return {};
}

std::vector<std::string> Environment::itemsOf(const std::vector<Definition>& list) const {
    std::vector<std::string> items;
    for (const Definition& definition : list) {
        const std::string value = resolved(definition).value;
        for (std::string_view rest = value; !rest.empty(); take(rest, ",")) {
            const std::string_view item = trimmed(takeWhile(rest, [](char c) { return c != ','; }));
            if (!item.empty()) items.emplace_back(item);
            if (items.size() > limits::kSpringFiles)
                throw InputError(fmt::format("{}: the list is past the limit of {} items",
                                             definition.label(), limits::kSpringFiles));
        }
    }
    return items;
}

}  // namespace poolscope::sim::input
