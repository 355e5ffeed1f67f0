#include "sim/workload/log_playback.hpp"

namespace poolscope::sim {

Nanos LogPlayback::nextSpread() {
    if (row_ == 0) order_.reserve(rows_->size());
    // No row arrives before its offset, so the earliest is certain once a later offset is in sight.
    for (;
         row_ < rows_->size() && (coming_.empty() || (*rows_)[row_].offset <= coming_.top().first);
         ++row_) {
        const auto delay = static_cast<Nanos>(random_.unit() * static_cast<double>(log_->spread));
        coming_.emplace((*rows_)[row_].offset + delay, row_);
    }
    if (coming_.empty()) return kForever;
    const auto [time, row] = coming_.top();
    coming_.pop();
    order_.push_back(row);
    return log_->offsetOf({time});
}

}  // namespace poolscope::sim
