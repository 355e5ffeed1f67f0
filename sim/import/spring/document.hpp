#pragma once

#include <cstddef>
#include <cstdint>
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
    bool isTemplate = false;  ///< Another tool fills it in, as Helm does "{{ .Values.threads }}".
};

inline constexpr std::string_view kOnProfile = "spring.config.activate.on-profile";

/// In lower case, without dots, hyphens and underscores: the same for a key and its variable.
std::string squeezed(std::string_view key);

/// A file, or the part of one between two separators.
class Document {
public:
    enum class Kind : std::uint8_t {
        Settings,
        Variables,   ///< Its keys are such as SERVER_TOMCAT_THREADS_MAX.
        InVariable,  ///< It is the value of the variable that `file` names.
    };

    explicit Document(std::string file, Kind kind = Kind::Settings)
        : file_(std::move(file)), kind_(kind) {}

    /// It replaces one with the very same key.
    void add(Property property);

    /// The property with that very key.
    [[nodiscard]] const Property* findExact(std::string_view key) const;

    /// Else the first in one of Spring's relaxed spellings: maxSize or max_size for max-size.
    /// Throws an InputError if the key's value is a template, or would come from one.
    [[nodiscard]] const Property* find(std::string_view key) const;

    /// One that goes on from `key`, as "a.b" and "a[0]" do from "a".
    [[nodiscard]] const Property* findUnder(std::string_view key) const;

    [[nodiscard]] const std::vector<Property>& properties() const { return properties_; }
    [[nodiscard]] const std::string& file() const { return file_; }
    [[nodiscard]] Kind kind() const { return kind_; }

    std::vector<std::string> notes;  ///< From reading it.

private:
    using Index = std::map<std::string, std::size_t, std::less<>>;

    [[nodiscard]] std::string relaxedName(std::string_view key) const;
    [[nodiscard]] const Property* findRelaxed(std::string_view key) const;

    std::string file_;
    Kind kind_;
    bool hasTemplates_ = false;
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
