#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/json/json.hpp"
#include "sim/study/check/check_report.hpp"
#include "sim/text/text_file.hpp"

namespace poolscope::sim {

/// Finds the file and line that give a key of `--set` its value.
class OriginFinder {
public:
    /// `fixed` are the command line's settings. Both must outlive it.
    OriginFinder(const Scenario& scenario, const std::vector<Setting>& fixed);

    [[nodiscard]] SettingOrigin originOf(const std::string& key) const;

    /// What to write, and where, to do what the setting does.
    [[nodiscard]] SettingEdit editFor(const Setting& setting) const;

private:
    [[nodiscard]] bool isFixed(const std::string& key) const;
    [[nodiscard]] SettingOrigin inScenario(const std::string& key) const;

    const Scenario* scenario_;
    const std::vector<Setting>* fixed_;
    std::optional<input::TextFile> file_;  ///< None for a lesson or a pipe, which has no lines.
    input::Json root_;
};

}  // namespace poolscope::sim
