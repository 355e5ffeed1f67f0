#pragma once

#include <cstdint>

#include "model/runtime/time.hpp"

namespace poolscope::sim::input {

/// Tomcat's %t is the end of a request, and Apache httpd's its start, in lines that look alike.
/// Both write a line when its request ends, so the order of the lines shows which it is.
class StampEvidence {
public:
    /// In the order of the file. `stamp` counts from the first row's.
    void add(Nanos stamp, Nanos duration) {
        const Nanos end = stamp + duration;
        stampsBack_ += stamp + kSlack < lastStamp_;
        endsBack_ += end + kSlack < lastEnd_;
        lastStamp_ = stamp;
        lastEnd_ = end;
        if (end > long_.end + kSlack)
            long_ = {end, duration};
        else if (stamp < long_.end && long_.duration - duration > duration + kSlack)
            ++endingTogether_;
    }

    [[nodiscard]] bool showsStarts() const {
        return stampsBack_ > kMargin * endsBack_ || (endsBack_ == 0 && endingTogether_ > kMargin);
    }

private:
    static constexpr Nanos kSlack = kSecond;  ///< The stamps are no finer.
    static constexpr std::int64_t kMargin = 4;

    struct Request {
        Nanos end = 0;
        Nanos duration = 0;
    };

    // Each "end" here is what it would be if the stamps were starts.
    Nanos lastStamp_ = 0;
    Nanos lastEnd_ = 0;
    Request long_;  ///< The first that has the latest end.
    std::int64_t stampsBack_ = 0;
    std::int64_t endsBack_ = 0;
    std::int64_t endingTogether_ = 0;  ///< Much shorter than that one, and yet no sooner over.
};

}  // namespace poolscope::sim::input
