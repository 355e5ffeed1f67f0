#include "sim/import/recording/work_sampler.hpp"

namespace poolscope::sim::input {
namespace {

/// Sizes are in steps, of 40 bytes each.
constexpr std::size_t kSampledSteps = 1'000'000;
constexpr std::size_t kStepsForATask = 3;

std::size_t sampledSize(const RecordedRequest& request) {
    std::size_t size = 1;
    for (const RecordedTask& task : request.tasks) size += kStepsForATask + task.steps.size();
    return size;
}

/// Multiples of the golden ratio are spread evenly, and fall into step with no pattern in the
/// requests. The first ticket is 0, so the first request always stays.
std::uint32_t ticketOf(std::uint64_t number) {
    return static_cast<std::uint32_t>(number * 0x9E37'79B9'7F4A'7C15 >> 32);
}

}  // namespace

bool WorkSampler::offer(std::size_t kind, const RecordedRequest& request) {
    shares_.resize(work_->size());
    Share& share = shares_[kind];
    const std::uint32_t ticket = ticketOf(share.offered++);
    if (ticket > share.highestTicket) return true;
    (*work_)[kind].sample.push_back(request);
    share.tickets.push_back(ticket);
    share.size += sampledSize(request);
    size_ += sampledSize(request);
    thin(kind);
    while (size_ > kSampledSteps && allowance_ > 0) {
        allowance_ /= 2;
        for (std::size_t each = 0; each < shares_.size(); ++each) thin(each);
    }
    return size_ <= kSampledSteps;
}

void WorkSampler::thin(std::size_t kind) {
    Share& share = shares_[kind];
    std::vector<RecordedRequest>& sample = (*work_)[kind].sample;
    while (share.size > allowance_ && sample.size() > 1) {
        share.highestTicket /= 2;
        std::size_t kept = 1;
        for (std::size_t i = 1; i < sample.size(); ++i) {
            if (share.tickets[i] <= share.highestTicket && share.highestTicket > 0) {
                std::swap(sample[kept], sample[i]);
                share.tickets[kept++] = share.tickets[i];
            } else {
                share.size -= sampledSize(sample[i]);
                size_ -= sampledSize(sample[i]);
            }
        }
        sample.resize(kept);
        share.tickets.resize(kept);
    }
}

}  // namespace poolscope::sim::input
