#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/text/text_file.hpp"

/// Spring's files hold passwords. No message about them shows a value or an excerpt.
namespace poolscope::sim::input {

struct LineAndColumn {
    std::size_t line = 0;
    std::size_t column = 0;
};

/// "application.yml:7:3".
std::string placeText(const std::string& file, LineAndColumn at);

struct Property {
    std::string key;  ///< Dotted, and spelt as in the file. An item of a list ends in "[0]".
    std::string value;
    LineAndColumn at;
};

/// A file, or the part of one between two separators.
class Document {
public:
    explicit Document(std::string file) : file_(std::move(file)) {}

    /// It replaces one with the very same key.
    void add(Property property);

    /// The property with that very key.
    [[nodiscard]] const Property* findExact(std::string_view key) const;

    /// Else the first in one of Spring's relaxed spellings: maxSize or max_size for max-size.
    [[nodiscard]] const Property* find(std::string_view key) const;

    [[nodiscard]] const std::vector<Property>& properties() const { return properties_; }
    [[nodiscard]] const std::string& file() const { return file_; }

private:
    using Index = std::map<std::string, std::size_t, std::less<>>;

    std::string file_;
    std::vector<Property> properties_;
    Index exact_;
    Index relaxed_;
};

/// These throw InputError.
std::vector<Document> parseProperties(const TextFile& file);
std::vector<Document> parseYaml(const TextFile& file);

/// Either, as the file's name or else its text shows. Any other kind of file is refused.
std::vector<Document> parseSpringFile(const TextFile& file);

}  // namespace poolscope::sim::input
