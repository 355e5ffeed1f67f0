#include "sim/analysis/metrics/task_totals.hpp"

#include <algorithm>

namespace poolscope::sim {

std::int64_t TaskTotals::submitted() const {
    std::int64_t sum = 0;
    for (const auto counter : kFateCounters) sum += this->*counter;
    return sum;
}

void TaskTotals::merge(const TaskTotals& other) {
    for (const auto counter : kFateCounters) this->*counter += other.*counter;
    callerRan += other.callerRan;
    completions += other.completions;
    oldestUnfinished = std::max(oldestUnfinished, other.oldestUnfinished);
    wait.merge(other.wait);
    service.merge(other.service);
    latency.merge(other.latency);
    for (const auto counter :
         {&RequestTotals::total, &RequestTotals::succeeded, &RequestTotals::timedOut,
          &RequestTotals::failed, &RequestTotals::rejected, &RequestTotals::retries,
          &RequestTotals::inFlight, &RequestTotals::successes})
        requests.*counter += other.requests.*counter;
    requests.latency.merge(other.requests.latency);
}

}  // namespace poolscope::sim
