#pragma once

#include <cstdint>
#include <optional>
#include <utility>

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
    RequestDraws(const Source& source, std::uint64_t seed);
    RequestDraws(const RequestDraws&) = delete;
    RequestDraws& operator=(const RequestDraws&) = delete;

    [[nodiscard]] const Plan& plan() const { return plan_; }

    /// When the next request of an open loop or a log is due, or kForever.
    Nanos nextArrival() {
        return ahead_ == kForever ? kForever : std::exchange(ahead_, drawArrival());
    }

    [[nodiscard]] Random streamOf(const Attempt& attempt) const {
        const Random first = tasks_.branch(attempt.request);
        return attempt.number == 1 ? first : first.branch("retry").branch(attempt.number);
    }

    [[nodiscard]] bool fails(Random task) const {
        return source_->failureRate > 0 && task.branch("failure").unit() < source_->failureRate;
    }

    /// The wait after a failed attempt.
    [[nodiscard]] Nanos backoff(int attempt, Random task) const;

    /// A closed-loop client's pause after a request.
    [[nodiscard]] Nanos thinkTime(std::uint32_t request) const;

private:
    Nanos drawArrival() { return arrivals_ ? arrivals_->next() : nextRow(); }
    Nanos nextRow();

    std::optional<ArrivalProcess> arrivals_;
    Nanos ahead_ = kForever;  ///< Drawn one early, so that the scheduler never waits for a draw.
    Random tasks_;
    const Source* source_;
    Plan plan_;
    std::optional<LogPlayback> log_;
    std::int64_t rows_ = 0;
    std::optional<Sampler> thinkTime_;
};

}  // namespace poolscope::sim
