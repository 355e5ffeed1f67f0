#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/spring/document.hpp"

namespace poolscope::sim::input {

using Variables = std::map<std::string, std::string>;

/// Where a key has its value.
struct Definition {
    std::string key;  ///< In its standard spelling.
    std::string value;
    std::string file;  ///< Empty if a variable gives it.
    LineAndColumn at;
    std::string variable;              ///< The one that gives it, or that its placeholder took.
    std::vector<std::string> drawsOn;  ///< The places of the keys that its placeholders took.

    /// "application.yml:7:3: server.port", to start a message with.
    [[nodiscard]] std::string label() const;
};

/// Spring's view of its settings: a variable comes first, and then the last document with the key.
class Environment {
public:
    Environment(const Variables& variables, std::vector<const Document*> documents)
        : variables_(&variables), documents_(std::move(documents)) {}

    /// As it is written.
    [[nodiscard]] std::optional<Definition> find(std::string_view key) const;

    /// With its placeholders filled in. Throws an InputError if one cannot be.
    [[nodiscard]] Definition resolved(Definition definition) const;

    /// A list, written with commas or as items, and not yet resolved. It is never put together
    /// from several documents.
    [[nodiscard]] std::vector<Definition> findList(std::string_view key) const;

    /// Its items, resolved and split at commas.
    [[nodiscard]] std::vector<std::string> itemsOf(const std::vector<Definition>& list) const;

    [[nodiscard]] const std::vector<const Document*>& documents() const { return documents_; }

private:
    struct Resolution;

    [[nodiscard]] std::optional<Definition> findVariable(std::string_view key) const;
    [[nodiscard]] std::optional<Definition> findSpelt(std::string_view key, bool exactly) const;
    std::string expand(std::string_view text, Resolution& resolution, bool isOwnText) const;
    std::string fillIn(std::string_view inside, Resolution& resolution, bool isOwnText) const;

    const Variables* variables_;
    std::vector<const Document*> documents_;
};

/// The list as one document has it.
std::vector<Definition> listIn(const Document& document, std::string_view key);

}  // namespace poolscope::sim::input
