#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/study/diagnose/lab.hpp"
#include "sim/study/diagnose/size.hpp"

namespace poolscope::sim {

/// Finds sizes for several limits at once. A run without those limits shows how many of each are in
/// use, on average and at the peak. All sizes then go the same part of the way from their mean to
/// their peak, so that none is made huge to make up for another.
class Sizing {
public:
    /// `runs` are the conditions under which the sizes must achieve the aim.
    Sizing(const Lab& lab, SettingList choice, std::vector<Size> sizes,
           std::vector<Conditions> runs, Aim aim);

    /// Finds the least sizes, and adds a tenth to each that it has raised. False if none will do.
    bool search();

    /// For sizes that have failed a further test.
    void grow();

    /// The choice with the sizes.
    [[nodiscard]] SettingList settings() const { return settingsOf(amounts_); }

    /// Those that are now above what the scenario has.
    [[nodiscard]] std::vector<const Size*> raised() const;

private:
    using Amounts = std::vector<int>;

    [[nodiscard]] SettingList settingsOf(const Amounts& amounts) const;
    [[nodiscard]] Amounts atLevel(int level) const;
    bool measureDemand();
    bool isEnough(const Amounts& amounts);
    void lower(std::size_t at);
    void addPart(double part, int atLeast);

    const Lab* lab_;
    SettingList choice_;
    std::vector<Size> sizes_;
    std::vector<Conditions> runs_;  ///< The last to fail comes first.
    Aim aim_;
    std::vector<Demand> demand_;
    int level_ = 0;
    Amounts amounts_;
};

}  // namespace poolscope::sim
