#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "sim/output/page/branch_tracker.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

/// Listens to a run, and then draws each pool's flowchart with the paths that its tasks took.
class FlowchartText final : public Listener {
public:
    FlowchartText(const Scenario& scenario, Style style)
        : scenario_(&scenario), style_(style), tracker_(scenario), pools_(scenario.pools.size()) {}

    void on(const Stamp& stamp, const Event& event) override;

    /// Whole lines, with an empty one before each pool. A pool without a flowchart has none.
    [[nodiscard]] std::string text() const;

private:
    /// The tasks that took one branch.
    struct Takers {
        std::size_t count = 0;
        std::vector<std::string> first;

        [[nodiscard]] std::string text() const;
    };
    using Paths = std::array<Takers, kBranchNames.size()>;
    struct Drawing;

    const Scenario* scenario_;
    Style style_;
    BranchTracker tracker_;
    std::vector<Paths> pools_;
};

}  // namespace poolscope::sim
