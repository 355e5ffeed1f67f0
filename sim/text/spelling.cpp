#include "sim/text/spelling.hpp"

#include <algorithm>

#include "sim/support/text.hpp"
#include "sim/support/unicode.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kLongestQuote = 60;
constexpr std::size_t kLongestList = 26;

bool isFiller(char c) { return c == '-' || c == '_' || c == ' '; }

/// Whether `edits` insertions, deletions, changes and swaps of neighbours can turn `a` into `b`.
bool withinEdits(std::string_view a, std::string_view b, std::size_t edits) {
    if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > edits) return false;
    const auto same = std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
    a.remove_prefix(same);
    b.remove_prefix(same);
    if (a.empty() || b.empty()) return true;
    if (edits-- == 0) return false;
    const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
    return (swapped && withinEdits(a.substr(2), b.substr(2), edits)) ||
           withinEdits(a.substr(1), b.substr(1), edits) || withinEdits(a.substr(1), b, edits) ||
           withinEdits(a, b.substr(1), edits);
}

/// Whether `whole` has all the letters of `part` in order, as "maximumpoolsize" has "maxsize".
bool abbreviates(std::string_view part, std::string_view whole) {
    if (part.size() < 3 || !whole.starts_with(part.substr(0, 2))) return false;
    for (const char c : whole)
        if (part.starts_with(c)) part.remove_prefix(1);
    return part.empty();
}

std::optional<std::string_view> relatedWord(std::string_view word, Words known) {
    const std::string typed = folded(word);
    for (const std::string_view candidate : known) {
        const std::string meant = folded(candidate);
        if (abbreviates(typed, meant)) return candidate;
        if (meant.size() > 3 && (typed.starts_with(meant) || typed.ends_with(meant)))
            return candidate;
    }
    return std::nullopt;
}

}  // namespace

std::string folded(std::string_view word) {
    std::string result;
    for (const char c : trimmed(word))
        if (!isFiller(c)) result += lower(c);
    return result;
}

bool sameWord(std::string_view a, std::string_view b) {
    for (;; a.remove_prefix(1), b.remove_prefix(1)) {
        takeWhile(a, isFiller);
        takeWhile(b, isFiller);
        if (a.empty() || b.empty()) return a.empty() && b.empty();
        if (lower(a[0]) != lower(b[0])) return false;
    }
}

std::optional<std::size_t> indexOfWord(std::string_view word, Words known) {
    word = trimmed(word);
    for (std::size_t i = 0; i < known.size(); ++i)
        if (sameWord(word, known[i])) return i;
    return std::nullopt;
}

std::optional<std::string_view> misspeltWord(std::string_view word, Words known) {
    const std::string typed = folded(word);
    const std::size_t mostEdits = typed.size() < 6 ? 1 : 2;
    for (std::size_t edits = 0; edits <= mostEdits; ++edits)
        for (const std::string_view candidate : known)
            if (withinEdits(typed, folded(candidate), edits)) return candidate;
    return std::nullopt;
}

std::optional<std::string_view> meantWord(std::string_view word, Words known) {
    const auto misspelt = misspeltWord(word, known);
    return misspelt ? misspelt : relatedWord(word, known);
}

std::string suggestion(std::string_view word, Words known) {
    if (known.empty()) return "";
    const auto meant = meantWord(word, known);
    return meant ? "; did you mean " + inQuotes(*meant) + "?" : "; expected " + listOf(known);
}

std::string listOf(Words words) {
    std::string list;
    for (std::size_t i = 0; i < std::min(words.size(), kLongestList); ++i) {
        if (i > 0) list += i + 1 == words.size() ? " or " : ", ";
        list += shortened(words[i]);
    }
    return words.size() > kLongestList ? list + ", ..." : list;
}

std::string shortened(std::string_view text) {
    if (text.size() <= kLongestQuote) return printable(text);
    std::size_t size = kLongestQuote;
    while (size > kLongestQuote - 3 && continuesCharacter(text[size])) --size;
    return printable(text.substr(0, size)) + "...";
}

std::string inQuotes(std::string_view text) { return '"' + shortened(text) + '"'; }

std::string commaFaultText(std::string_view number) {
    return "the comma in " + inQuotes(number) +
           " could be a thousands separator or a decimal mark; write 1500 or 1.5, with no comma";
}

bool NameIndex::add(std::string_view name) {
    const std::size_t position = names_.size();
    if (!exact_.emplace(name, position).second) return false;
    names_.emplace_back(name);
    const auto [entry, isFirst] = folded_.emplace(folded(name), position);
    if (!isFirst) entry->second.reset();
    return true;
}

std::optional<std::size_t> NameIndex::find(std::string_view name) const {
    if (const auto exact = exact_.find(std::string(name)); exact != exact_.end())
        return exact->second;
    const auto near = folded_.find(folded(name));
    return near == folded_.end() ? std::nullopt : near->second;
}

std::vector<std::string_view> NameIndex::names() const { return {names_.begin(), names_.end()}; }

}  // namespace poolscope::sim::input
