#include "sim/scenario/starter/recorded/shape.hpp"

#include <algorithm>

namespace poolscope::sim::input {
namespace {

void appendTimes(std::vector<Nanos>& times, const std::vector<Nanos>& more) {
    times.insert(times.end(), more.begin(), more.end());
}

void sumTimes(std::vector<Nanos>& times, const std::vector<Nanos>& more) {
    if (more.empty()) return;
    times.resize(1);
    times[0] += more[0];
}

/// Pairs the steps that are alike in their order, as far as they have the same.
void mergeSteps(std::vector<Shape>& steps, std::vector<Shape> others, void (Shape::*merge)(Shape)) {
    auto next = steps.begin();
    for (Shape& other : others) {
        const auto isLikeIt = [&](const Shape& own) { return own.isLike(other); };
        auto same = std::find_if(next, steps.end(), isLikeIt);
        if (same == steps.end()) same = std::find_if(steps.begin(), steps.end(), isLikeIt);
        if (same == steps.end())
            same = steps.insert(next, std::move(other));
        else
            ((*same).*merge)(std::move(other));
        next = same + 1;
    }
}

}  // namespace

std::string Shape::signature() const {
    std::string text(1, static_cast<char>('a' + static_cast<int>(kind)));
    text += std::to_string(subject) + '.' + std::to_string(id);
    for (const Shape& step : steps) text += step.signature();
    return text += ';';
}

std::size_t Shape::size() const {
    std::size_t count = 1;
    for (const Shape& step : steps) count += step.size();
    return count;
}

void Shape::addRuns(Shape other) {
    runs += other.runs;
    appendTimes(compute, other.compute);
    appendTimes(sleep, other.sleep);
    appendTimes(unexplained, other.unexplained);
    mergeSteps(steps, std::move(other.steps), &Shape::addRuns);
}

void Shape::lengthen(Shape later) {
    if (submits()) return addRuns(std::move(later));
    sumTimes(compute, later.compute);
    sumTimes(sleep, later.sleep);
    sumTimes(unexplained, later.unexplained);
    mergeSteps(steps, std::move(later.steps), &Shape::lengthen);
}

}  // namespace poolscope::sim::input
