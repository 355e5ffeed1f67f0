#include "sim/scenario/load.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace poolscope::sim {
namespace {

/// As doubles, 1.1 times 50 clients are a little more than 55, and must not become 56.
constexpr double kJustUnderOne = 1 - 1e-12;

void multiply(OpenLoop& loop, double factor) {
    for (RatePoint& point : loop.rate) point.perSecond *= factor;
}

void multiply(ClosedLoop& loop, double factor) {
    const double clients = std::ceil(loop.clients * factor * kJustUnderOne);
    loop.clients = static_cast<int>(std::clamp<double>(clients, 1, kUnlimited));
}

void multiply(LogReplay& log, double factor) { log.speed *= factor; }

}  // namespace

Source withLoad(Source source, double factor) {
    std::visit([factor](auto& form) { multiply(form, factor); }, source.form);
    return source;
}

Scenario withLoad(Scenario scenario, double factor) {
    for (Source& source : scenario.sources) source = withLoad(std::move(source), factor);
    scenario.load *= factor;
    return scenario;
}

}  // namespace poolscope::sim
