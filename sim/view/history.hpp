#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <vector>

#include "sim/scenario/scenario.hpp"
#include "sim/view/gauge.hpp"

namespace poolscope::sim {

/// Gives gauges their totals for each span, and their slices. A run of unknown length is cut into
/// at most 256 slices, by merging pairs whenever they run out.
class History {
public:
    explicit History(const Scenario& scenario);

    /// Before the run.
    void keep(std::initializer_list<Gauge*> gauges);

    /// The clock is about to show `time`. Gives the next time that it must be told of.
    Nanos tick(Nanos time, Nanos horizon);

    /// The spans that are still open end at `horizon`, or at `end` if that is negative.
    void finish(Nanos end, Nanos horizon);

    [[nodiscard]] Nanos elapsed(std::size_t span) const { return spans_[span].elapsed; }
    [[nodiscard]] Nanos sliceLength() const { return length_; }

private:
    struct Span {
        enum class State : std::uint8_t { Ahead, Open, Closed };

        Nanos from = 0;
        Nanos to = kForever;
        State state = State::Ahead;
        Nanos elapsed = 0;
    };

    [[nodiscard]] Nanos sliceEnd() const { return static_cast<Nanos>(slices_) * length_; }
    void read(Gauge& gauge, Nanos time) const;
    void extendSlices(Gauge& gauge, Nanos time) const;
    void passBounds(Nanos time);
    void close(std::size_t span, Nanos time);

    std::vector<Gauge*> gauges_;
    std::vector<Span> spans_;
    Nanos until_;
    Nanos length_ = kMillisecond / 64;
    std::size_t slices_ = 1;
};

}  // namespace poolscope::sim
