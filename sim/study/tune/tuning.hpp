#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/assumptions.hpp"
#include "sim/scenario/metric_names.hpp"
#include "sim/study/grid/grid.hpp"
#include "sim/study/runs/summary.hpp"

/// What `tune` gives, as plain data.
namespace poolscope::sim {

/// How much more load a setting can take, to the nearest percent.
struct Headroom {
    int percent = 0;
    std::optional<Summary> beyond;  ///< A run that fails at one percent more, if any tried did,
    int length = 1;                 ///< and how many times as long as the scenario's it was.
};

/// A further test of a setting that has passed the search.
struct StressTest {
    int percent = 0;  ///< More load.
    int length = 1;   ///< Times as long.
    Seeds seeds{};
};

struct Answer {
    std::size_t setting = 0;
    Scenario scenario;
    Summary search;
    std::optional<Summary> confirmation;  ///< None if nothing is random.
    std::vector<StressTest> trials;       ///< Those that it passed after that.
    std::optional<Headroom> headroom;     ///< None if there is no source to turn up.
};

/// A setting that fails.
struct Miss {
    std::size_t setting = 0;
    bool inConfirmation = false;        ///< It passed on the seeds of the search.
    Summary summary;                    ///< Of the seeds on which it failed.
    std::optional<StressTest> trial{};  ///< The further test that it failed, if it was one.
};

struct Tuning {
    std::string name;
    Grid grid;
    std::vector<MetricName> metrics;
    Seeds seeds;                                 ///< Those of the search.
    std::string minimized;                       ///< "threads", a metric or a varied key.
    std::optional<std::size_t> minimizedMetric;  ///< Its index, if it is a metric.
    std::size_t tried = 0;
    std::size_t skipped = 0;
    std::vector<Assumption> assumptions;
    std::optional<Answer> best;
    std::vector<Miss> misses;  ///< Those nearest to the answer; with no answer, the closest one.
};

}  // namespace poolscope::sim
