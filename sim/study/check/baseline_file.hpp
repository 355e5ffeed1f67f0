#pragma once

#include <cstdint>
#include <string>

#include "sim/study/check/baseline.hpp"
#include "sim/study/check/check_report.hpp"

namespace poolscope::sim {

/// A baseline on disk. It knows scenarios by their path from its own folder, so it does not matter
/// where a check is started.
class BaselineFile {
public:
    enum class Purpose : std::uint8_t { Compare, Update };

    /// For an update, the file may be absent or empty. Throws InputError.
    BaselineFile(std::string path, Purpose purpose, double tolerance);

    /// Fills in the report's drift and missing scenarios. An update then stores the results, unless
    /// a scenario gave none; entries for files that were not checked stay. Throws OutputError.
    void apply(CheckReport& report);

    [[nodiscard]] Drift driftOf(const CheckedScenario& scenario) const;

private:
    [[nodiscard]] std::string keyOf(const std::string& scenario) const;
    [[nodiscard]] bool isGone(const std::string& key) const;
    void store(const CheckReport& report);

    std::string path_;
    std::string folder_;  ///< Absolute, and without links.
    Purpose purpose_;
    double tolerance_;
    Baseline baseline_;
};

}  // namespace poolscope::sim
