#include "sim/import/logs/cell_number.hpp"

#include <utility>

#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

/// Takes a separator that is followed by exactly three digits, and appends those.
char takeGroup(std::string_view& text, std::string& digits) {
    std::string_view rest = text;
    char mark = ' ';
    if (const std::size_t space = spaceAtStart(rest)) {
        rest.remove_prefix(space);
    } else if (rest.starts_with(',') || rest.starts_with('.')) {
        mark = rest[0];
        rest.remove_prefix(1);
    } else if (!take(rest, "'") && !take(rest, "\u2019")) {
        return 0;
    }
    const std::string_view group = takeWhile(rest, isDigit);
    if (group.size() != 3) return 0;
    digits += group;
    text = rest;
    return mark;
}

/// Takes all the groups that have the same separator as the first. Gives that, and how many.
std::pair<char, int> takeGroups(std::string_view& text, std::string& digits) {
    const std::string_view atFirst = text;
    const char mark = takeGroup(text, digits);
    int groups = mark != 0;
    while (groups > 0 && text.starts_with(atFirst[0]) && takeGroup(text, digits) != 0) ++groups;
    return {mark, groups};
}

}  // namespace

std::optional<CellNumber> parseCellNumber(std::string_view text) {
    std::string plain = take(text, "-") ? "-" : "";
    const std::string_view lead = takeWhile(text, isDigit);
    plain += lead;
    const bool mayHaveGroups = !lead.empty() && lead.size() <= 3 && lead[0] != '0';
    const auto [mark, groups] = mayHaveGroups ? takeGroups(text, plain) : std::pair<char, int>();

    CellNumber number{.groupMark = mark};
    if (text.starts_with(',') || text.starts_with('.')) {
        if (text[0] == mark) return std::nullopt;
        number.decimalMark = text[0];
        plain += '.';
        text.remove_prefix(1);
    } else if (groups == 1 && mark != ' ') {
        // No one groups digits before an exponent.
        (text.empty() ? number.doubtfulMark : number.decimalMark) =
            std::exchange(number.groupMark, 0);
        plain.insert(plain.size() - 3, ".");
    }
    const auto value = parseDecimal(plain.append(text));
    if (!value) return std::nullopt;
    number.value = *value;
    return number;
}

void MarkEvidence::add(const CellNumber& number) {
    const auto note = [](std::string& marks, char mark) {
        if ((mark == '.' || mark == ',') && marks.find(mark) == std::string::npos) marks += mark;
    };
    note(decimalMarks_, number.decimalMark);
    note(groupMarks_, number.groupMark);
}

std::optional<bool> MarkEvidence::isDecimal(char mark) const {
    const std::string_view own(&mark, 1);
    const bool groups = groupMarks_.find(mark) != std::string::npos;
    const bool isDecimalSomewhere = decimalMarks_.find(mark) != std::string::npos;
    if (groups) return isDecimalSomewhere ? std::nullopt : std::optional(false);
    if (decimalMarks_ == own || (decimalMarks_.empty() && !groupMarks_.empty())) return true;
    return std::nullopt;
}

}  // namespace poolscope::sim::input
