#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/workload/random.hpp"
#include "sim/workload/sampler.hpp"

namespace poolscope::sim {

inline Random stepStream(Random task, std::size_t step, std::int64_t repeat) {
    return task.branch(step).branch(static_cast<std::uint64_t>(repeat));
}

/// The duration of one step in each of a source's requests, drawn for many requests at a time. That
/// is only faster: each has the value that the step would draw in the request's first attempt.
/// A lone lognormal draw stalls the processor: without this, the benchmark's service takes a third
/// longer, though it runs only 2% more instructions.
class DrawnAhead {
public:
    /// Request n has the stream `requests.branch(n)`. `path` leads from there to the step.
    DrawnAhead(const Sampler& sampler, Random requests, std::vector<std::size_t> path);

    /// Negative if the request lags too far behind the others.
    Nanos of(std::uint32_t request) {
        if (request >= end_) drawThrough(request);
        return request + kKept >= end_ ? times_[request % kKept] : -1;
    }

private:
    static constexpr std::size_t kKept = 8 * Sampler::kBatch;

    void drawThrough(std::uint32_t request);

    std::size_t end_ = 0;  ///< The first request that has not been drawn.
    std::array<Nanos, kKept> times_{};
    const Sampler* sampler_;
    Random requests_;
    std::vector<std::size_t> path_;
};

}  // namespace poolscope::sim
