#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sim/workload/random.hpp"
#include "sim/workload/sampler.hpp"

namespace poolscope::sim {

inline Random stepStream(Random task, std::size_t step, std::int64_t repeat) {
    return task.branch(step).branch(static_cast<std::uint64_t>(repeat));
}

/// The durations in a list of steps that are drawn together as the list begins. That is only
/// faster: each has the value that its step would draw.
class EarlyDraws {
public:
    using Times = std::array<Nanos, Sampler::kBatch>;
    static constexpr std::size_t kNone = Sampler::kBatch;

    /// Gives the duration's place in draw()'s result, or kNone.
    std::size_t add(std::size_t step, const Sampler& duration) {
        if (!duration.isLognormal() || size_ == Sampler::kBatch) return kNone;
        steps_[size_] = step;
        samplers_[size_] = &duration;
        return size_++;
    }

    [[nodiscard]] Times draw(Random task) const {
        if (size_ == 0) return {};
        std::array<double, Sampler::kBatch> ranks{};
        for (std::size_t i = 0; i < size_; ++i) ranks[i] = stepStream(task, steps_[i], 0).rank();
        return Sampler::drawTogether(samplers_, size_, ranks);
    }

private:
    std::size_t size_ = 0;
    std::array<std::size_t, Sampler::kBatch> steps_{};
    Sampler::Batch samplers_{};
};

}  // namespace poolscope::sim
