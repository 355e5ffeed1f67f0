#include "sim/analysis/findings/backlog.hpp"

#include <cmath>

namespace poolscope::sim {
namespace {

// A queue that just keeps up wanders by about the square root of its arrivals.
constexpr double kLeastBacklog = 10;
constexpr double kChanceDeviations = 2;
/// Tasks that take less than this many times their own work are many, but not behind.
constexpr double kLeastSlowdown = 1.5;

constexpr std::int64_t kLeastSteadyCount = 1000;

constexpr std::size_t kMostSamples = 128;
constexpr std::size_t kLeastSamples = 12;
/// Each sixth of the run must add this part of the final backlog. An even growth adds 0.18.
constexpr double kLeastRise = 0.05;

}  // namespace

bool isBacklog(double behind, std::int64_t arrived, double spent, double own) {
    const double chance = kChanceDeviations * std::sqrt(static_cast<double>(arrived));
    return behind > std::max(kLeastBacklog, chance) && spent > kLeastSlowdown * own;
}

bool isBatch(const Source& source) {
    const auto* open = std::get_if<OpenLoop>(&source.form);
    return source.count.value_or(kLeastSteadyCount) < kLeastSteadyCount ||
           (open != nullptr && open->rate.back().perSecond == 0);
}

void BacklogMeter::takeSample(Nanos now) {
    if (samples_.size() == kMostSamples) {
        for (std::size_t at = 0; at < kMostSamples / 2; ++at) samples_[at] = samples_[2 * at + 1];
        samples_.resize(kMostSamples / 2);
        step_ = std::max(2 * step_, (now - first_) / std::ssize(samples_));
    }
    if (samples_.empty()) first_ = now;
    samples_.push_back(open_);
    next_ = after(now, step_);
}

double BacklogMeter::growthOf(const std::vector<std::size_t>& origins) const {
    const std::size_t count = samples_.size();
    if (count < kLeastSamples) return 0;
    const auto meanOfTwelfths = [&](std::size_t from, std::size_t to) {
        const std::size_t first = count * from / 12;
        const std::size_t end = count * to / 12;
        std::int64_t sum = 0;
        for (std::size_t at = first; at < end; ++at) {
            for (const std::size_t origin : origins) sum += samples_[at][origin];
        }
        return static_cast<double>(sum) / static_cast<double>(end - first);
    };
    const double last = meanOfTwelfths(10, 12);
    const double before = meanOfTwelfths(8, 10);
    const double leastRise = std::min(last - before, before - meanOfTwelfths(6, 8));
    return leastRise > kLeastRise * last ? last - meanOfTwelfths(0, 3) : 0;
}

}  // namespace poolscope::sim
