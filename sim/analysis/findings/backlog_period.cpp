#include "sim/analysis/findings/backlog_period.hpp"

#include <algorithm>
#include <numeric>

namespace poolscope::sim {
namespace {

/// The period begins with the first slice that has this part of the worst one's weight.
constexpr double kOnsetWeight = 1.0 / 3;

}  // namespace

BacklogPeriod::BacklogPeriod(Nanos sliceLength, Nanos end,
                             const std::vector<const Gauge*>& backlogs, const Gauge* refusals,
                             const Gauge& use)
    : sliceLength_(sliceLength), end_(end), weights_(use.slices().size()) {
    while (!weights_.empty() && lengthOf(weights_.size() - 1) <= 0) weights_.pop_back();
    for (std::size_t at = 0; at < weights_.size(); ++at) {
        std::int64_t weight = refusals == nullptr ? 0 : refusals->slices()[at].rises;
        for (const Gauge* backlog : backlogs) {
            // A task passes through a queue even on its way to an idle worker, so 1 is no growth.
            const std::int64_t before = at == 0 ? 0 : backlog->slices()[at - 1].last;
            weight += std::max<std::int64_t>(
                0, backlog->slices()[at].peak - std::max<std::int64_t>(before, 1));
        }
        weights_[at] = static_cast<double>(weight);
    }
    const auto sum = [this] { return std::accumulate(weights_.begin(), weights_.end(), 0.0); };
    if (sum() == 0) {
        for (std::size_t at = 0; at < weights_.size(); ++at) weights_[at] = use.slices()[at].area;
    }
    const double total = sum();
    for (double& weight : weights_) weight = total == 0 ? 0 : weight / total;
}

Nanos BacklogPeriod::lengthOf(std::size_t slice) const {
    return std::min(sliceLength_, end_ - startOf(slice));
}

double BacklogPeriod::meanOf(const Gauge& gauge) const {
    double mean = 0;
    for (std::size_t at = 0; at < weights_.size(); ++at)
        mean += weights_[at] * gauge.slices()[at].area / static_cast<double>(lengthOf(at));
    return mean;
}

double BacklogPeriod::coverOf(Nanos from, Nanos to) const {
    double cover = 0;
    for (auto at = static_cast<std::size_t>(std::min(from, end_) / sliceLength_);
         at < weights_.size() && startOf(at) < to; ++at) {
        const Nanos overlap =
            std::min(to, startOf(at) + lengthOf(at)) - std::max(from, startOf(at));
        cover += weights_[at] * static_cast<double>(std::max<Nanos>(overlap, 0)) /
                 static_cast<double>(lengthOf(at));
    }
    return cover;
}

double BacklogPeriod::risesOf(const Gauge& gauge) const {
    std::int64_t rises = 0;
    for (std::size_t at = 0; at < weights_.size(); ++at)
        rises += weights_[at] > 0 ? gauge.slices()[at].rises : 0;
    return static_cast<double>(rises);
}

Nanos BacklogPeriod::onset() const {
    if (weights_.empty()) return 0;
    const double worst = *std::max_element(weights_.begin(), weights_.end());
    const auto first = std::find_if(weights_.begin(), weights_.end(), [worst](double weight) {
        return weight >= kOnsetWeight * worst;
    });
    return startOf(static_cast<std::size_t>(first - weights_.begin()));
}

}  // namespace poolscope::sim
