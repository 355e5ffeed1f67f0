#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <vector>

#include "task_heap.hpp"
#include "task_queue.hpp"

namespace poolscope {

/// A scheduled pool's queue. It is unbounded, and gives out a task only once the time in its rank
/// has come. One taker, the leader, waits for that time; the others wait to be signalled.
template <Runtime R>
class DelayQueue final : public TaskQueue<R> {
public:
    DelayQueue() : TaskQueue<R>(kUnbounded) {}

    Offer offer(const TaskRef<R>& task) override {
        const std::lock_guard lock(mutex_);
        heap_.push(task, task->rank());
        this->noteSize(heap_.size());
        if (task->position() == 0) {  // The leader waits for a later time than this one.
            leader_ = nullptr;
            available_.signal();
        }
        return Offer::Queued;
    }

    Offer put(const TaskRef<R>& task) override { return offer(task); }
    Offer putUnlessClosed(const TaskRef<R>& task,
                          const std::function<void()>& /*needWorker*/) override {
        return offer(task);
    }
    void close() override {}

    Wake take(TaskRef<R>& task, Nanos deadline) override {
        const std::lock_guard lock(mutex_);
        if (R::takeInterrupt()) return Wake::Interrupted;
        const Wake wake = awaitDueTask(deadline);
        if (wake == Wake::Ready) task = extract();
        if (leader_ == nullptr && heap_.size() > 0) available_.signal();
        return wake;
    }

    TaskRef<R> poll() override {
        const std::lock_guard lock(mutex_);
        return hasDueTask() ? extract() : nullptr;
    }

    bool remove(Runnable<R>& task) override {
        const std::lock_guard lock(mutex_);
        const bool removed = heap_.erase(task);
        this->noteSize(heap_.size());
        return removed;
    }

    std::vector<TaskRef<R>> snapshot() override {
        const std::lock_guard lock(mutex_);
        return heap_.snapshot();
    }

    std::vector<TaskRef<R>> drain() override {
        const std::lock_guard lock(mutex_);
        std::vector<TaskRef<R>> tasks;
        while (heap_.size() > 0) tasks.push_back(extract());
        return tasks;
    }

    std::size_t size() override {
        const std::lock_guard lock(mutex_);
        return heap_.size();
    }

private:
    [[nodiscard]] bool hasDueTask() const {
        return heap_.size() > 0 && heap_.lowestRank().key <= R::now();
    }

    Wake awaitDueTask(Nanos deadline) {
        while (!hasDueTask()) {
            if (R::now() >= deadline) return Wake::TimedOut;
            const bool leads =
                leader_ == nullptr && heap_.size() > 0 && heap_.lowestRank().key <= deadline;
            if (leads) leader_ = &R::self();
            const Wake wake = available_.await(mutex_, leads ? heap_.lowestRank().key : deadline);
            if (leader_ == &R::self()) leader_ = nullptr;
            if (wake == Wake::Interrupted) return wake;
        }
        return Wake::Ready;
    }

    TaskRef<R> extract() {
        this->noteSize(heap_.size() - 1);
        return heap_.pop();
    }

    [[no_unique_address]] typename R::Mutex mutex_;
    TaskHeap<R> heap_;                      // mutex_
    Condition<R> available_;                // mutex_
    typename R::Thread* leader_ = nullptr;  // mutex_
};

}  // namespace poolscope
