#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/text/decimal.hpp"

/// Numbers as spreadsheets write them: "1,5", "1.234,5", "1 234.5".
namespace poolscope::sim::input {

struct CellNumber {
    Decimal value;          ///< With a doubtful mark taken for a decimal one.
    char decimalMark = 0;   ///< The one that it proves, as "0,5" and "1.234,5" prove a comma.
    char groupMark = 0;     ///< The one that it proves, as "1,234,567" and "1,234.5" prove a comma.
    char doubtfulMark = 0;  ///< The one in "1,234" or "1.234", which could be either.
};

std::optional<CellNumber> parseCellNumber(std::string_view text);

/// What some numbers prove about the points and commas among them.
class MarkEvidence {
public:
    void add(const CellNumber& number);

    /// Whether `mark` is a decimal mark and not a thousands separator, if the numbers settle it.
    [[nodiscard]] std::optional<bool> isDecimal(char mark) const;

    [[nodiscard]] bool empty() const { return decimalMarks_.empty() && groupMarks_.empty(); }

private:
    std::string decimalMarks_;
    std::string groupMarks_;
};

}  // namespace poolscope::sim::input
