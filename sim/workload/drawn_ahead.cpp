#include "sim/workload/drawn_ahead.hpp"

#include <span>
#include <utility>

namespace poolscope::sim {

DrawnAhead::DrawnAhead(const Sampler& sampler, Random requests, std::vector<std::size_t> path)
    : sampler_(&sampler), requests_(requests), path_(std::move(path)) {}

void DrawnAhead::drawThrough(std::uint32_t request) {
    constexpr std::size_t kBatch = Sampler::kBatch;
    Sampler::Streams streams;
    for (; end_ <= request; end_ += kBatch) {
        if (end_ + kKept <= request) continue;
        for (std::size_t i = 0; i < kBatch; ++i) streams[i] = requests_.branch(end_ + i);
        for (const std::size_t step : path_) {
            for (Random& stream : streams) stream = stepStream(stream, step, 0);
        }
        sampler_->drawEach(streams, std::span<Nanos, kBatch>(&times_[end_ % kKept], kBatch));
    }
}

}  // namespace poolscope::sim
