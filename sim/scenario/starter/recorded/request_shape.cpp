#include "sim/scenario/starter/recorded/request_shape.hpp"

#include <algorithm>
#include <map>

#include "sim/scenario/starter/recorded/awaited.hpp"
#include "sim/scenario/starter/recorded/peer_capacity.hpp"
#include "sim/support/limits.hpp"

namespace poolscope::sim::input {
namespace {

/// An invokeAll takes a level more than its shape has.
constexpr std::size_t kDeepestShape = limits::kStepDepth / 2 - 1;

/// What the tasks of one request share while their shapes are made.
struct ShapeWork {
    const RecordedRequest* request;
    const ShapeRules* rules;
    ShapeDetail detail;
    AwaitedTasks awaited;
    std::vector<bool> placed;
    RequestShape result;
};

bool hasTasks(const Shape& shape) {
    return shape.submits() || shape.kind == Shape::Kind::Get ||
           std::any_of(shape.steps.begin(), shape.steps.end(), hasTasks);
}

Shape emptyShape(Shape::Kind kind, std::uint32_t subject = 0) {
    return {.kind = kind, .subject = subject, .compute = {0}, .sleep = {0}, .unexplained = {0}};
}

class TaskShaper {
public:
    TaskShaper(ShapeWork& work, std::uint32_t index, std::size_t depth)
        : work_(&work), index_(index), task_(&work.request->tasks[index]), depth_(depth) {}

    Shape make() {
        open_.push_back(emptyShape(Shape::Kind::Task));
        const std::vector<RecordedStep>& steps = task_->steps;
        // In an executor that was made for this request, it queued behind its own siblings alone.
        if (index_ > 0 && work_->rules->recording->hasKind(task_->pool, "cached"))
            idle().sleep[0] += std::max<Nanos>(task_->started - task_->submitted, 0);
        spend(between(nullptr, steps.empty() ? nullptr : steps.data()));
        for (std::size_t i = 0; i < steps.size(); ++i) add(i);
        while (open_.size() > 1) close();
        for (const std::uint32_t child : childrenWhere([&](std::uint32_t each) {
                 return work_->request->tasks[each].parent == index_ &&
                        awaited(each).waiter == kNothingRecorded;
             }))
            submit(child);
        settle();
        work_->result.running += static_cast<double>(task_->ended - task_->started);
        return std::move(open_[0]);
    }

private:
    /// The time between a step and the next. Null stands for the task's start or end.
    struct Between {
        Nanos cpu = 0;
        Nanos gap = 0;  ///< Negative if the step itself used some of that CPU time.
    };

    [[nodiscard]] const Awaited& awaited(std::uint32_t task) const {
        return work_->awaited.tasks[task];
    }
    [[nodiscard]] bool isSummed() const { return work_->detail == ShapeDetail::Summed; }

    [[nodiscard]] Between between(const RecordedStep* step, const RecordedStep* next) const {
        const Nanos from = step != nullptr ? step->at + step->took : task_->started;
        const Nanos cpu = std::max<Nanos>(
            0, (next != nullptr ? next->cpu : task_->cpu) - (step != nullptr ? step->cpu : 0));
        const Nanos gap = (next != nullptr ? next->at : task_->ended) - from - cpu;
        // The wait for a monitor cannot be seen, and shows as a gap before it.
        const bool queued =
            next != nullptr && next->takes() && work_->rules->isLimit[next->subject];
        return {cpu, queued ? std::min<Nanos>(gap, 0) : gap};
    }

    void spend(Between time) {
        const bool isVirtual = work_->rules->recording->isVirtual(task_->pool);
        idle().compute[0] += static_cast<Nanos>(static_cast<double>(time.cpu) *
                                                (isVirtual ? work_->rules->virtualCpuScale : 1));
        idle().unexplained[0] += std::max<Nanos>(time.gap, 0);
        work_->result.unexplained += static_cast<double>(std::max<Nanos>(time.gap, 0));
    }

    /// Where time goes that is in no step of its own.
    Shape& idle() { return ungot_.empty() ? open_.back() : meanwhile_; }

    void settle() {
        open_.back().lengthen(std::exchange(meanwhile_, emptyShape(Shape::Kind::Get)));
    }

    void add(std::size_t index) {
        const std::vector<RecordedStep>& steps = task_->steps;
        const RecordedStep& step = steps[index];
        const Between after =
            between(&step, index + 1 < steps.size() ? &steps[index + 1] : nullptr);
        const Nanos ownCpu = std::clamp<Nanos>(-after.gap, 0, step.took);
        switch (step.kind) {
            case RecordedStep::Kind::Call:
                call(step, ownCpu);
                break;
            case RecordedStep::Kind::Sleep:
                idle().sleep[0] += step.took - ownCpu;
                break;
            case RecordedStep::Kind::Wait:
                wait(index);
                break;
            case RecordedStep::Kind::Submit:
                submitAt(step.subject);
                break;
            case RecordedStep::Kind::Hold:
            case RecordedStep::Kind::Read:
                take(step);
                break;
            case RecordedStep::Kind::Release:
                release(step.subject);
                break;
        }
        spend(after);
    }

    void call(const RecordedStep& step, Nanos ownCpu) {
        const double work = workOfCall(step, work_->rules->capacities[step.subject]);
        append({.kind = Shape::Kind::Call,
                .subject = step.subject,
                .sleep = {std::max<Nanos>(static_cast<Nanos>(work) - ownCpu, 0)}});
    }

    /// A reader waits for a writer, and so passes through the lock.
    void take(const RecordedStep& step) {
        if (!work_->rules->isLimit[step.subject] || depth_ + open_.size() >= kDeepestShape) return;
        settle();
        open_.push_back(emptyShape(Shape::Kind::Use, step.subject));
        if (step.kind == RecordedStep::Kind::Read) close();
    }

    /// What was taken later and is still held goes on in a step of its own.
    void release(std::uint32_t resource) {
        std::size_t level = open_.size() - 1;
        while (level > 0 && open_[level].subject != resource) --level;
        if (level == 0) return;
        std::vector<std::uint32_t> inner;
        for (std::size_t i = level + 1; i < open_.size(); ++i) inner.push_back(open_[i].subject);
        while (open_.size() > level) close();
        for (const std::uint32_t each : inner) open_.push_back(emptyShape(Shape::Kind::Use, each));
    }

    void close() {
        settle();
        Shape use = std::move(open_.back());
        open_.pop_back();
        append(std::move(use));
    }

    /// A step that repeats the last lengthens it, so that a loop has one shape however long it is.
    void append(Shape step) {
        std::vector<Shape>& steps = open_.back().steps;
        if (isSummed()) {
            for (Shape& earlier : steps)
                if (earlier.isLike(step)) return earlier.lengthen(std::move(step));
        } else if (!steps.empty() && !hasTasks(step) &&
                   steps.back().signature() == step.signature()) {
            return steps.back().lengthen(std::move(step));
        }
        steps.push_back(std::move(step));
    }

    template <class Predicate>
    [[nodiscard]] std::vector<std::uint32_t> childrenWhere(Predicate holds) const {
        std::vector<std::uint32_t> found;
        for (std::uint32_t child = index_ + 1; child < work_->placed.size(); ++child)
            if (holds(child)) found.push_back(child);
        return found;
    }

    /// One that an ancestor waits for is that one's to submit.
    void submitAt(std::uint32_t child) {
        const std::uint32_t waiter = awaited(child).waiter;
        if (waiter == kNothingRecorded || (waiter == index_ && !isSummed())) submit(child);
    }

    void submit(std::uint32_t child) {
        if (work_->placed[child] || depth_ + open_.size() >= kDeepestShape) return;
        work_->placed[child] = true;
        const bool waits = awaited(child).waiter == index_;
        Shape task = TaskShaper(*work_, child, depth_ + open_.size()).make();
        task.kind = waits && isSummed() ? Shape::Kind::InvokeAll : Shape::Kind::Submit;
        task.subject = work_->request->tasks[child].pool;
        if (isSummed()) return append(std::move(task));

        // Tasks that are submitted together, do the same and are awaited together are one step.
        const Awaited when = waits ? awaited(child) : Awaited();
        std::vector<Shape>& steps = open_.back().steps;
        for (auto other = steps.rbegin(); other != steps.rend() && other->submits(); ++other) {
            task.id = other->id;
            const auto found = ungot_.find(other->id);
            const bool together =
                found == ungot_.end()
                    ? !waits && other->id == 0
                    : waits && found->second.step == when.step && found->second.wave == when.wave;
            if (together && other->signature() == task.signature())
                return other->addRuns(std::move(task));
        }
        task.id = waits ? ++lastId_ : 0;
        if (waits) ungot_[task.id] = when;
        steps.push_back(std::move(task));
    }

    void wait(std::size_t index) {
        const Nanos unfollowed = work_->awaited.unfollowed[index_][index];
        idle().sleep[0] += unfollowed;
        work_->result.unfollowed += static_cast<double>(unfollowed);
        const std::vector<RecordedStep>& steps = task_->steps;
        if (index + 1 < steps.size() && steps[index + 1].kind == RecordedStep::Kind::Wait) return;
        std::map<int, std::vector<std::uint32_t>> waves;
        for (const std::uint32_t child : childrenWhere([&](std::uint32_t each) {
                 return awaited(each).waiter == index_ && awaited(each).step == index;
             }))
            waves[awaited(child).wave].push_back(child);
        for (const auto& [wave, children] : waves) {
            for (const std::uint32_t child : children) submit(child);
            get(index, wave);
        }
    }

    void get(std::size_t step, int wave) {
        for (auto each = ungot_.begin(); each != ungot_.end();) {
            if (each->second.step != step || each->second.wave != wave) {
                ++each;
                continue;
            }
            meanwhile_.id = each->first;
            open_.back().steps.push_back(std::exchange(meanwhile_, emptyShape(Shape::Kind::Get)));
            each = ungot_.erase(each);
        }
    }

    ShapeWork* work_;
    std::uint32_t index_;
    const RecordedTask* task_;
    std::size_t depth_;

    std::vector<Shape> open_;       ///< The task, and then what it holds.
    std::map<int, Awaited> ungot_;  ///< By id, the submits that it has yet to wait for.
    Shape meanwhile_ = emptyShape(Shape::Kind::Get);
    int lastId_ = 0;
};

}  // namespace

RequestShape shapeOf(const RecordedRequest& request, const ShapeRules& rules, ShapeDetail detail) {
    ShapeWork work{&request, &rules, detail, findAwaited(request),
                   std::vector<bool>(request.tasks.size())};
    work.result.shape = TaskShaper(work, 0, 0).make();
    return std::move(work.result);
}

}  // namespace poolscope::sim::input
