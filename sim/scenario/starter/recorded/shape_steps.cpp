#include "sim/scenario/starter/recorded/shape_steps.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace poolscope::sim::input {
namespace {

/// A compute or sleep that is less than this part of what it is in gets no step of its own.
constexpr double kMinorPart = 0.02;
/// A distribution will do if its median and p99 are within this factor of the recorded ones.
constexpr double kCloseFactor = 1.15;
constexpr std::size_t kFewestForAP99 = 200;
constexpr std::size_t kFewestForAShape = 30;
/// Only a step with this part of its task's time repays a longer description.
constexpr double kMajorPart = 0.1;
constexpr Nanos kSteadyGap = kMillisecond;
/// The percentages of a choice's values. Its p50 and p99 each lie well inside one.
constexpr std::array<int, 7> kChoiceWeights{20, 20, 20, 20, 13, 5, 2};

double sumOfTimes(const std::vector<Nanos>& times) {
    return std::accumulate(times.begin(), times.end(), 0.0,
                           [](double sum, Nanos time) { return sum + static_cast<double>(time); });
}

/// All the time of its own thread, with that of the tasks that it waits for.
double timeInShape(const Shape& shape) {
    double time = sumOfTimes(shape.compute) + sumOfTimes(shape.sleep);
    for (const Shape& step : shape.steps)
        if (step.kind != Shape::Kind::Submit || step.id != 0) time += timeInShape(step);
    return time;
}

/// The means of some slices of the sorted times, which keeps the mean of the whole.
Choice choiceOf(const std::vector<Nanos>& sorted) {
    Choice choice;
    const auto count = static_cast<double>(sorted.size());
    double from = 0;
    for (const int weight : kChoiceWeights) {
        const double to = from + count * weight / 100;
        double sum = 0;
        for (auto i = static_cast<std::size_t>(from); i < sorted.size(); ++i) {
            const auto place = static_cast<double>(i);
            if (place >= to) break;
            sum +=
                static_cast<double>(sorted[i]) * (std::min(place + 1, to) - std::max(place, from));
        }
        const Nanos value = roundedTime(sum / (to - from));
        if (choice.values.empty() || choice.values.back() != value) {
            choice.values.push_back(value);
            choice.weights.push_back(0);
        }
        choice.weights.back() += weight;
        from = to;
    }
    return choice;
}

/// The plainest distribution that has their mean and is close to them, or none for a lognormal.
std::optional<Distribution> shapeOfTimes(std::vector<Nanos> times, const DraftTime& moments) {
    std::sort(times.begin(), times.end());
    const auto isClose = [&](double median, double p99) {
        const auto near = [&](double time, std::size_t percent) {
            const auto recorded = static_cast<double>(times[times.size() * percent / 100]);
            return time <= recorded * kCloseFactor && recorded <= time * kCloseFactor;
        };
        return near(median, 50) && (times.size() < kFewestForAP99 || near(p99, 99));
    };
    const double mean = moments.mean;
    const double stddev = moments.stddev;
    const double spread = stddev / mean;
    // How many deviations a lognormal's p99 is above its mean, nearly.
    const double deviations = std::min(2.33 + 2.2 * spread, 4.0);
    if (isClose(mean / std::sqrt(1 + spread * spread), mean + deviations * stddev))
        return std::nullopt;
    const double reach = std::sqrt(3.0) * stddev;
    if (reach <= mean && isClose(mean, mean + reach))
        return Uniform{roundedTime(mean - reach), roundedTime(mean + reach)};
    return choiceOf(times);
}

/// The steps of one task. `runs` is how often it ran, and a run that lacks a step took no time in
/// it.
class StepWriter {
public:
    StepWriter(const Shape& task, const StepStyle& style, double scale)
        : task_(&task), style_(&style), scale_(scale), whole_(timeInShape(task)) {}

    std::vector<DraftStep> write(double extraCpu) {
        spareCpu_ = extraCpu * static_cast<double>(task_->runs) / scale_;
        std::vector<DraftStep> steps;
        addSteps(*task_, steps);
        if (sumOfTimes(task_->compute) + spareCpu_ > 0) {
            DraftTime cpu = timeOf(task_->compute, spareCpu_);
            steps.insert(steps.begin(), {.verb = Verb::Compute, .time = std::move(cpu)});
        }
        return steps;
    }

private:
    [[nodiscard]] DraftTime timeOf(std::vector<Nanos> times, double extra = 0) const {
        times.resize(std::max(times.size(), static_cast<std::size_t>(task_->runs)));
        const bool major = sumOfTimes(times) >= kMajorPart * whole_;
        const double each = extra / static_cast<double>(times.size());
        for (Nanos& time : times)
            time = static_cast<Nanos>((static_cast<double>(time) + each) * scale_);
        DraftTime time = DraftTime::of(times);
        if (!major || times.size() < kFewestForAShape || time.mean == 0) {
            // A stray pause would otherwise make most draws far shorter than any that was seen.
            time.stddev = std::min(time.stddev, time.mean);
            return time;
        }
        time.shape = shapeOfTimes(std::move(times), time);
        return time;
    }

    [[nodiscard]] bool hasSteadyGap(const Shape& shape) const {
        const auto steady = std::count_if(shape.unexplained.begin(), shape.unexplained.end(),
                                          [](Nanos gap) { return gap >= kSteadyGap; });
        return style_->gapsAreWork && shape.unexplained.size() >= kFewestForAShape &&
               10 * static_cast<std::size_t>(steady) >= 9 * shape.unexplained.size();
    }

    /// The compute and sleep of a use or a get, or the sleep of the task.
    void addOwnTime(const Shape& shape, std::vector<DraftStep>& steps) {
        const double within = shape.kind == Shape::Kind::Use ? timeInShape(shape) : whole_;
        // Submitting takes a little CPU time itself, which is no reason to split an invokeAll.
        const double least = shape.kind == Shape::Kind::Get ? kMajorPart : kMinorPart;
        const double cpu = sumOfTimes(shape.compute);
        if (&shape != task_ && cpu > least * within)
            steps.push_back({.verb = Verb::Compute, .time = timeOf(shape.compute)});
        else if (&shape != task_)
            spareCpu_ += cpu;
        std::vector<Nanos> sleeps = shape.sleep;
        if (hasSteadyGap(shape))
            for (std::size_t i = 0; i < sleeps.size(); ++i) sleeps[i] += shape.unexplained[i];
        if (sumOfTimes(sleeps) > kMinorPart * within) steps.push_back({.time = timeOf(sleeps)});
    }

    void addSteps(const Shape& shape, std::vector<DraftStep>& steps) {
        addOwnTime(shape, steps);
        for (const Shape& step : shape.steps) {
            switch (step.kind) {
                case Shape::Kind::Task:
                    break;
                case Shape::Kind::Call:
                    steps.push_back({Verb::Call, style_->nameOf(step), timeOf(step.sleep)});
                    break;
                case Shape::Kind::Use:
                    steps.push_back(use(step));
                    break;
                case Shape::Kind::Submit:
                    steps.push_back(submit(step));
                    break;
                case Shape::Kind::InvokeAll:
                    steps.push_back(invokeAll({submit(step)}));
                    break;
                case Shape::Kind::Get:
                    addOwnTime(step, steps);
                    steps.push_back({Verb::Get, idOf(step)});
                    joinFanOut(steps);
                    break;
            }
        }
    }

    DraftStep use(const Shape& shape) {
        DraftStep step{Verb::Use, style_->nameOf(shape)};
        addSteps(shape, step.steps);
        if (step.steps.empty()) step.time = DraftTime();
        return step;
    }

    static std::string idOf(const Shape& shape) {
        return shape.id <= 1 ? "part" : "part" + std::to_string(shape.id);
    }

    /// A count is whole, so the tasks' times make up for its rounding.
    [[nodiscard]] DraftStep submit(const Shape& shape) const {
        const double mean = static_cast<double>(shape.runs) / static_cast<double>(task_->runs);
        const std::int64_t count = std::max<std::int64_t>(1, std::llround(mean));
        const bool named = shape.id != 0 || shape.kind == Shape::Kind::InvokeAll;
        return {.verb = named ? Verb::Submit : Verb::Execute,
                .subject = shape.id != 0 ? idOf(shape) : "",
                .steps =
                    StepWriter(shape, *style_, scale_ * mean / static_cast<double>(count)).write(0),
                .pool = style_->nameOf(shape),
                .count = count};
    }

    static DraftStep invokeAll(std::vector<DraftStep> tasks) {
        DraftStep step{.verb = Verb::InvokeAll, .pool = tasks[0].pool};
        step.steps = std::move(tasks);
        for (DraftStep& task : step.steps) task.subject.clear();
        return step;
    }

    /// Several tasks that are submitted to one pool and then all waited for are an invokeAll.
    static void joinFanOut(std::vector<DraftStep>& steps) {
        std::size_t gets = 0;
        while (gets < steps.size() && steps[steps.size() - 1 - gets].verb == Verb::Get) ++gets;
        if (2 * gets > steps.size()) return;
        const auto first = steps.end() - static_cast<std::ptrdiff_t>(2 * gets);
        const std::vector<DraftStep> tasks(first, first + static_cast<std::ptrdiff_t>(gets));
        for (std::size_t i = 0; i < gets; ++i)
            if (tasks[i].verb != Verb::Submit || tasks[i].pool != tasks[0].pool ||
                tasks[i].subject != steps[steps.size() - gets + i].subject)
                return;
        if (gets == 1 && tasks[0].count == 1) return;
        steps.erase(first, steps.end());
        steps.push_back(invokeAll(tasks));
    }

    const Shape* task_;
    const StepStyle* style_;
    double scale_;
    double whole_;
    double spareCpu_ = 0;  ///< Over all runs, what was too little for steps of its own.
};

}  // namespace

std::vector<DraftStep> stepsOfShape(const Shape& shape, const StepStyle& style) {
    return StepWriter(shape, style, 1).write(style.extraCpu);
}

}  // namespace poolscope::sim::input
