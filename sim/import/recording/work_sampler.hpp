#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/import/recording/recording.hpp"

namespace poolscope::sim::input {

/// Keeps an even sample of each kind of work in bounded memory, however long the recording is. The
/// same requests give the same sample.
class WorkSampler {
public:
    explicit WorkSampler(std::vector<RecordedWork>& work) : work_(&work) {}

    /// False if even one request of each kind is too much to keep.
    bool offer(std::size_t kind, const RecordedRequest& request);

private:
    struct Share {
        std::uint64_t offered = 0;
        std::uint32_t highestTicket = 0xFFFF'FFFF;
        std::size_t size = 0;
        std::vector<std::uint32_t> tickets;  ///< One for each of the sample.
    };

    void thin(std::size_t kind);

    std::vector<RecordedWork>* work_;
    std::vector<Share> shares_;
    std::size_t size_ = 0;
    std::size_t allowance_ = 250'000;  ///< For one kind.
};

}  // namespace poolscope::sim::input
