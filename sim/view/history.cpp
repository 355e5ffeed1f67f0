#include "sim/view/history.hpp"

#include <algorithm>
#include <utility>

namespace poolscope::sim {
namespace {

constexpr Nanos kMostSlices = 256;

Usage steadyUsage(std::int64_t value, Nanos length) {
    return {static_cast<double>(value) * static_cast<double>(length), value, value, value};
}

}  // namespace

History::History(const Scenario& scenario)
    : spans_{{.from = scenario.warmUp}}, until_(scenario.until.value_or(kForever - 1)) {
    for (const Window& window : scenario.windows) spans_.push_back({window.from, window.to});
    passBounds(0);
}

void History::keep(std::initializer_list<Gauge*> gauges) {
    for (Gauge* gauge : gauges) gauges_.emplace_back(gauge)->spans_.resize(spans_.size());
}

Nanos History::tick(Nanos time, Nanos horizon) {
    for (Gauge* gauge : gauges_) {
        if (gauge->rises() == 0) continue;
        if (horizon >= gauge->readAt_) {
            gauge->areaAtHorizon_ = gauge->changedAt_ <= horizon
                                        ? gauge->exactAreaAt(horizon)
                                        : gauge->wholeArea(gauge->lowAreaAtHorizon_);
        }
        read(*gauge, std::min(time, sliceEnd()));
        if (time >= sliceEnd()) extendSlices(*gauge, time);
        gauge->areaRead_ = gauge->exactAreaAt(time);
        gauge->readAt_ = time;
    }
    while (time / length_ >= kMostSlices) length_ *= 2;
    slices_ = static_cast<std::size_t>(time / length_) + 1;
    passBounds(time);

    Nanos next = std::min(sliceEnd(), time + Gauge::kLongestUnread);
    for (const Span& span : spans_) {
        if (span.state != Span::State::Closed)
            next = std::min(next, span.state == Span::State::Ahead ? span.from : span.to);
    }
    return next;
}

void History::finish(Nanos end, Nanos horizon) {
    tick(end, horizon);
    passBounds(until_);
    for (std::size_t span = 0; span < spans_.size(); ++span) {
        if (spans_[span].state == Span::State::Open) close(span, horizon < 0 ? end : horizon);
    }
    for (Gauge* gauge : gauges_) gauge->slices_.resize(slices_);
}

/// Passes what has happened since the last reading to the latest slice and to the open spans.
void History::read(Gauge& gauge, Nanos time) const {
    const Usage part{static_cast<double>(gauge.exactAreaAt(time) - gauge.areaRead_),
                     std::exchange(gauge.peak_, gauge.value()),
                     std::exchange(gauge.least_, gauge.value()), gauge.value(),
                     gauge.rises() - std::exchange(gauge.risesRead_, gauge.rises())};
    gauge.slices_.resize(slices_);  // It has none while it has never left 0.
    gauge.slices_.back().extend(part);
    for (std::size_t span = 0; span < spans_.size(); ++span) {
        if (spans_[span].state == Span::State::Open) gauge.spans_[span].usage.extend(part);
    }
}

/// Adds slices in which the gauge stands still, until the latest one holds `time`.
void History::extendSlices(Gauge& gauge, Nanos time) const {
    std::vector<Usage>& slices = gauge.slices_;
    Nanos length = length_;
    for (; time / length >= kMostSlices; length *= 2) {
        if (slices.size() % 2 == 1) slices.push_back(steadyUsage(gauge.value(), length));
        for (std::size_t at = 0; at < slices.size(); at += 2)
            (slices[at / 2] = slices[at]).extend(slices[at + 1]);
        slices.resize(slices.size() / 2);
    }
    slices.resize(static_cast<std::size_t>(time / length), steadyUsage(gauge.value(), length));
    slices.push_back(steadyUsage(gauge.value(), time % length));
}

void History::passBounds(Nanos time) {
    for (std::size_t index = 0; index < spans_.size(); ++index) {
        Span& span = spans_[index];
        if (span.state == Span::State::Ahead && span.from <= time) {
            span.state = Span::State::Open;
            for (Gauge* gauge : gauges_)
                gauge->spans_[index] = {gauge->exactAreaAt(span.from),
                                        steadyUsage(gauge->value(), 0)};
        }
        if (span.state == Span::State::Open && span.to <= time) close(index, span.to);
    }
}

void History::close(std::size_t span, Nanos time) {
    const Nanos elapsed = spans_[span].elapsed = std::max<Nanos>(0, time - spans_[span].from);
    spans_[span].state = Span::State::Closed;
    for (Gauge* gauge : gauges_) {
        const Wide area =
            gauge->changedAt_ <= time ? gauge->exactAreaAt(time) : gauge->areaAtHorizon_;
        Gauge::Span& totals = gauge->spans_[span];
        totals.usage.area = elapsed > 0 ? static_cast<double>(area - totals.areaBefore) : 0;
    }
}

}  // namespace poolscope::sim
