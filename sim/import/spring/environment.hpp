#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/spring/document.hpp"
#include "sim/import/spring/variables.hpp"

namespace poolscope::sim::input {

/// Where a key has its value.
struct Definition {
    std::string key;  ///< In its standard spelling.
    std::string value;
    std::string file;  ///< Empty if a variable gives it.
    LineAndColumn at;
    std::string variable;              ///< The one that gives it, or that its placeholder took.
    std::vector<std::string> drawsOn;  ///< The origins of the keys that its placeholders took.

    /// "application.yml:7:3: server.port", to start a message with.
    [[nodiscard]] std::string label() const;

    /// What tells it from every other: its place in a file, or else its key, squeezed.
    [[nodiscard]] std::string origin() const;
};

/// Spring's view of its settings: what is inside a variable comes first, then a variable, and then
/// the last document with the key.
class Environment {
public:
    /// With no documents yet. Throws InputError.
    explicit Environment(const Variables& variables)
        : variables_(&variables),
          inVariables_(std::make_shared<std::vector<Document>>(documentsInVariables(variables))) {}

    [[nodiscard]] Environment with(std::vector<const Document*> documents) const;

    /// As it is written.
    [[nodiscard]] std::optional<Definition> find(std::string_view key) const;

    /// Whether any key or variable goes on from `group`.
    [[nodiscard]] bool hasKeysUnder(std::string_view group) const;

    /// Where a map or a list stands in place of the key's value, unless something overrides it.
    [[nodiscard]] std::optional<Definition> findMisshapen(std::string_view key) const;

    /// With its placeholders filled in. Throws an InputError if one cannot be.
    [[nodiscard]] Definition resolved(Definition definition) const;

    /// A list, written with commas or as items, and not yet resolved. It is never put together
    /// from several documents.
    [[nodiscard]] std::vector<Definition> findList(std::string_view key) const;

    /// Its items, resolved and split at commas.
    [[nodiscard]] std::vector<std::string> itemsOf(const std::vector<Definition>& list) const;

    [[nodiscard]] const std::vector<const Document*>& documents() const { return documents_; }
    [[nodiscard]] const std::vector<Document>& inVariables() const { return *inVariables_; }
    [[nodiscard]] const Variables& variables() const { return *variables_; }

private:
    struct Resolution;

    [[nodiscard]] std::optional<Definition> findVariable(std::string_view key) const;
    [[nodiscard]] std::optional<Definition> findSpelt(std::string_view key, bool exactly) const;
    std::string expand(std::string_view text, Resolution& resolution, bool isOwnText) const;
    std::string fillIn(std::string_view inside, Resolution& resolution, bool isOwnText) const;

    const Variables* variables_;
    std::shared_ptr<const std::vector<Document>> inVariables_;
    std::vector<const Document*> documents_;
};

/// The list as one document has it.
std::vector<Definition> listIn(const Document& document, std::string_view key);

}  // namespace poolscope::sim::input
