#include "sim/replay/source/request_draws.hpp"

#include <algorithm>

namespace poolscope::sim {
namespace {

Random sourceStream(const Source& source, std::uint64_t seed) {
    return Random(seed).branch("source").branch(source.name);
}

}  // namespace

RequestDraws::RequestDraws(const Scenario& scenario, const Source& source)
    : tasks_(sourceStream(source, scenario.seed).branch("tasks")),
      source_(&source),
      plan_(source.call),
      mayFail_(source.failureRate > 0) {
    if (std::holds_alternative<OpenLoop>(source.form))
        arrivals_.emplace(source, sourceStream(source, scenario.seed).branch("arrivals"));
    if (const auto* loop = std::get_if<ClosedLoop>(&source.form))
        thinkTime_.emplace(loop->thinkTime);
    if (const auto* log = std::get_if<LogReplay>(&source.form)) {
        log_.emplace(*log, sourceStream(source, scenario.seed).branch("spread"));
        if (log->hasDurations) plan_.logged = &*log_;
    }
    plan_.drawAhead(scenario, tasks_);
}

void RequestDraws::drawArrivals() {
    nextDue_ = 0;
    if (arrivals_) return arrivals_->next(dues_);
    for (Nanos& due : dues_) due = nextRow();
}

void RequestDraws::drawTasksFrom(std::uint32_t request) {
    const Random tasks = tasks_;
    for (Random& stream : streams_) stream = tasks.branch(request++);
    plan_.duration.drawEach(streams_, durations_);
}

bool RequestDraws::drawsFailure(Random task) const {
    return task.branch("failure").unit() < source_->failureRate;
}

Nanos RequestDraws::nextRow() {
    if (!log_ || rows_ == source_->count) return kForever;
    ++rows_;
    const Nanos due = after(source_->from, log_->next());
    return due < source_->to ? due : kForever;
}

Nanos RequestDraws::backoff(int attempt, Random task) const {
    const Retry& retry = source_->retry;
    auto wait = static_cast<double>(retry.backoff);
    for (int earlier = 1; earlier < attempt; ++earlier)
        wait = std::min(wait * retry.factor, static_cast<double>(limits::kTime));
    return roundedTime(wait * (1 - retry.jitter * task.branch("jitter").unit()));
}

Nanos RequestDraws::thinkTime(std::uint32_t request) const {
    Random stream = tasks_.branch(request).branch("think");
    return thinkTime_ ? thinkTime_->draw(stream) : 0;
}

}  // namespace poolscope::sim
