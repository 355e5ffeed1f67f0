#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "sim/replay/task/plan.hpp"
#include "sim/workload/arrivals.hpp"

namespace poolscope::sim {

/// One try at one of a source's requests.
struct Attempt {
    std::uint32_t request = 0;  ///< From 1.
    std::uint16_t number = 1;
    Nanos firstDue = kForever;  ///< Given for a retry.
};

/// All that a source draws. It depends on the seed and the source's name alone, and what is drawn
/// for one request does not depend on what became of the others.
class RequestDraws {
public:
    RequestDraws(const Scenario& scenario, const Source& source);
    RequestDraws(const RequestDraws&) = delete;
    RequestDraws& operator=(const RequestDraws&) = delete;

    [[nodiscard]] const Plan& plan() const { return plan_; }

    /// When the next request of an open loop or a log is due, or kForever.
    Nanos nextArrival() {
        if (nextDue_ == kBatch) drawArrivals();
        return dues_[nextDue_++];
    }

    [[nodiscard]] Random streamOf(const Attempt& attempt) const {
        const Random first = tasks_.branch(attempt.request);
        return attempt.number == 1 ? first : first.branch("retry").branch(attempt.number);
    }

    /// First attempts are asked for in order.
    TaskDraw drawTask(const Attempt& attempt) {
        if (attempt.number > 1 || plan_.logged != nullptr)
            return drawFor(plan_, streamOf(attempt), attempt.request);
        const std::size_t place = (attempt.request - 1) % kBatch;
        if (place == 0) drawTasksFrom(attempt.request);
        return {streams_[place], durations_[place]};
    }

    [[nodiscard]] bool fails(Random task) const { return mayFail_ && drawsFailure(task); }

    /// The wait after a failed attempt.
    [[nodiscard]] Nanos backoff(int attempt, Random task) const;

    /// A closed-loop client's pause after a request.
    [[nodiscard]] Nanos thinkTime(std::uint32_t request) const;

private:
    static constexpr std::size_t kBatch = Sampler::kBatch;

    void drawArrivals();
    void drawTasksFrom(std::uint32_t request);
    [[nodiscard]] bool drawsFailure(Random task) const;
    Nanos nextRow();

    std::optional<ArrivalProcess> arrivals_;

    Random tasks_;
    const Source* source_;
    Plan plan_;
    std::optional<LogPlayback> log_;
    std::int64_t rows_ = 0;
    std::optional<Sampler> thinkTime_;
    bool mayFail_;

    // Drawn a batch at a time, so that the scheduler never waits for a draw.
    std::size_t nextDue_ = kBatch;
    std::array<Nanos, kBatch> dues_{};
    Sampler::Streams streams_;
    std::array<Nanos, kBatch> durations_{};
};

}  // namespace poolscope::sim
