#include "tools/cli/study_arguments.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "sim/study/grid/axis.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/progress.hpp"
#include "sim/support/text.hpp"
#include "sim/text/decimal.hpp"

namespace poolscope::cli {

void RunsArguments::addTo(Command& command, const std::string& runsHelp) {
    command.option("--runs N", runs, 1, sim::limits::kRuns, runsHelp)
        .option("--jobs N", jobs, 1, sim::kUnlimited, "Use at most this many cores");
}

sim::Workers RunsArguments::workers() const {
    const auto show = [progress = std::make_shared<sim::Progress>()](
                          std::int64_t done, std::int64_t total, const char* noun) {
        if (total == 0) return progress->show(sim::countText(done, noun) + " so far");
        progress->show(done, total, noun);
    };
    // Threads beyond the cores would only cost memory.
    return {std::min(jobs, sim::availableCores()), show};
}

void VaryArguments::addTo(Command& command) {
    command.repeated("--vary KEY=VALUES", axes,
                     "Try each of a,b,c or 4..32 or 4..32:4 or 1s..9s:2s");
}

void VaryArguments::require() const {
    if (!axes.empty()) return;
    throw sim::InputError("--vary is required, as in --vary pool.corePoolSize=4..32");
}

sim::Variants VaryArguments::variantsOf(const std::string& file,
                                        const ScenarioArguments& scenario) const {
    sim::Grid grid = sim::parseGrid(axes);
    return {openScenario(file), scenario.settings(), std::move(grid)};
}

double parseShare(std::string_view flag, std::string_view text) {
    const bool isPercentage = text.ends_with('%');
    const auto number =
        sim::input::parseDecimal(text.substr(0, text.size() - (isPercentage ? 1 : 0)));
    const double share = number ? number->timesTenTo(isPercentage ? -2 : 0).toDouble() : -1;
    if (share >= 0 && std::isfinite(share) && (isPercentage || share < 1)) return share;
    throw sim::InputError(fmt::format(
        "{} {}: expected a percentage such as 5%, or a fraction below 1 such as 0.05", flag, text));
}

void addMetricOption(Command& command, std::vector<std::string>& metrics) {
    command.repeated("--metric NAME", metrics, "Show this metric in place of the usual ones");
}

}  // namespace poolscope::cli
