#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

/// Matching the words that people type, and quoting them back.
namespace poolscope::sim::input {

using Words = std::span<const std::string_view>;

/// In lower case, without hyphens, underscores and spaces.
std::string folded(std::string_view word);

/// Whether they fold to the same: "core-pool-size" and "corePoolSize".
bool sameWord(std::string_view a, std::string_view b);

std::optional<std::size_t> indexOfWord(std::string_view word, Words known);

/// The known word that `word` is a slip of the fingers for, if any.
std::optional<std::string_view> misspeltWord(std::string_view word, Words known);

/// The same, or else a known word that `word` abbreviates or holds.
std::optional<std::string_view> meantWord(std::string_view word, Words known);

/// What to say after an unknown `word`: `; did you mean "x"?`, or `; expected a, b or c`.
std::string suggestion(std::string_view word, Words known);

/// "a, b or c". A long list is cut short.
std::string listOf(Words words);

/// Safe for a terminal, and cut short if it is long.
std::string shortened(std::string_view text);
std::string inQuotes(std::string_view text);

/// The cause and the cure for a number such as "1,500".
std::string commaFaultText(std::string_view number);

/// The names that a user has given to things of one kind. Two may differ in case alone.
class NameIndex {
public:
    /// Returns false if the name was there already.
    bool add(std::string_view name);

    /// The position of that very name, or else of the only one that folds to the same.
    [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

    [[nodiscard]] std::vector<std::string_view> names() const;

private:
    std::vector<std::string> names_;
    std::unordered_map<std::string, std::size_t> exact_;
    std::unordered_map<std::string, std::optional<std::size_t>> folded_;
};

}  // namespace poolscope::sim::input
