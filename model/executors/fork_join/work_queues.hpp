#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <utility>

#include "../../runtime/intrusive_list.hpp"
#include "../../task/runnable.hpp"

namespace poolscope {

/// A ForkJoinPool's queues: a deque for each worker, and one for submissions from outside. Not
/// thread-safe.
///
/// Java looks for work in a random order. Here the queues that hold any stand in a line, and one
/// that is stolen from goes to the back, which is as fair and takes constant time.
template <Runtime R, class Owner>
class WorkQueues {
public:
    struct Queue : ListLinks<Queue> {
        Owner* owner = nullptr;  ///< Null for the submissions.
        std::deque<TaskRef<R>> tasks;
    };

    /// The tasks in all queues together.
    [[nodiscard]] std::size_t size() const { return size_; }

    void push(Queue& queue, const TaskRef<R>& task) {
        if (queue.tasks.empty()) stocked_.pushBack(queue);
        queue.tasks.push_back(task);
        ++size_;
    }

    TaskRef<R> takeNewest(Queue& queue) { return take(queue, queue.tasks.end() - 1); }
    TaskRef<R> takeOldest(Queue& queue) { return take(queue, queue.tasks.begin()); }

    /// Null if the task is not in that queue. Both ends are searched at once, since tasks are
    /// joined in the order of their forks or in the reverse.
    TaskRef<R> remove(Queue& queue, const Runnable<R>& task) {
        for (auto low = queue.tasks.begin(), high = queue.tasks.end(); low < high; ++low) {
            if ((--high)->get() == &task) return take(queue, high);
            if (low->get() == &task) return take(queue, low);
        }
        return nullptr;
    }

    /// The first queue in line that has a task and passes the test, or null.
    Queue* findStocked(const auto& passes) const {
        Queue* queue = stocked_.front();
        while (queue != nullptr && !passes(*queue)) queue = stocked_.after(*queue);
        return queue;
    }

    [[nodiscard]] Queue* firstStocked() const { return stocked_.front(); }

private:
    TaskRef<R> take(Queue& queue, typename std::deque<TaskRef<R>>::iterator place) {
        TaskRef<R> task = std::move(*place);
        queue.tasks.erase(place);
        --size_;
        stocked_.erase(queue);
        if (!queue.tasks.empty()) stocked_.pushBack(queue);
        return task;
    }

    IntrusiveList<Queue> stocked_;
    std::size_t size_ = 0;
};

}  // namespace poolscope
