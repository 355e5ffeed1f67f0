#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/metric_names.hpp"
#include "sim/study/grid/grid.hpp"
#include "sim/study/runs/summary.hpp"
#include "sim/support/name_in.hpp"

/// What a sweep gives, as plain data. The texts hold users' names as typed, unescaped.
namespace poolscope::sim {

enum class SettingStatus : std::uint8_t {
    Passed,   ///< Every expectation held in every run.
    Failed,   ///< One did not, or a run deadlocked or waited on a lost task.
    Skipped,  ///< No pool can have these values.
    Stopped,  ///< A run reached a limit.
};

inline constexpr std::array<std::string_view, 4> kSettingStatusNames{"passed", "failed", "skipped",
                                                                     "stopped"};

constexpr std::string_view nameOf(SettingStatus status) {
    return nameIn(kSettingStatusNames, status);
}

/// What is known before the first run.
struct SweepHeader {
    std::string name;  ///< The scenario's.
    Seeds seeds;
    Grid grid;
    std::vector<MetricName> metrics;
    std::vector<Expectation> expect;  ///< Those of the first possible setting.
};

struct SweepRow {
    std::size_t setting = 0;  ///< Its number in the grid.
    SettingStatus status = SettingStatus::Passed;
    std::string reason;  ///< One line on why it did not pass.
    std::vector<FindingId> findings;
    std::vector<Estimate> estimates;  ///< One for each metric; none if skipped or stopped.
};

/// A whole sweep in memory, cut down to the few metrics that a table or a page shows.
struct Sweep {
    SweepHeader header;
    std::vector<SweepRow> rows;  ///< One for each setting, in the grid's order.
};

}  // namespace poolscope::sim
