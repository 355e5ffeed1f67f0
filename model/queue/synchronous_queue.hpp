#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <utility>
#include <vector>

#include "task_queue.hpp"

namespace poolscope {

/// Java's SynchronousQueue. It holds no task: one passes only when both sides meet. A fair queue
/// serves its longest waiter, any other its latest.
template <Runtime R>
class SynchronousQueue final : public TaskQueue<R> {
public:
    explicit SynchronousQueue(bool fair) : TaskQueue<R>(0), fair_(fair) {}

    Offer offer(const TaskRef<R>& task) override {
        const std::lock_guard lock(mutex_);
        return takers_.empty() ? Offer::NoTaker : giveToTaker(task);
    }

    Offer put(const TaskRef<R>& task, const std::function<void()>& needWorker) override {
        std::unique_lock lock(mutex_);
        if (closed_) return Offer::Closed;
        if (!takers_.empty()) return giveToTaker(task);
        Waiter putter;
        putter.item = task;
        putters_.join(putter);
        lock.unlock();
        needWorker();
        lock.lock();
        if (putters_.await(putter, mutex_, kForever) == Wake::Interrupted)
            return Offer::Interrupted;
        return putter.item ? Offer::Closed : Offer::HandedOff;
    }

    void close() override {
        const std::lock_guard lock(mutex_);
        closed_ = true;
        while (!putters_.empty()) putters_.wake(putters_.longest());
    }

    Wake take(TaskRef<R>& task, Nanos deadline) override {
        const std::lock_guard lock(mutex_);
        if (!putters_.empty()) {
            task = takeFromPutter();
            return Wake::Ready;
        }
        Waiter taker;
        takers_.join(taker);
        const Wake wake = takers_.await(taker, mutex_, deadline);
        task = std::move(taker.item);
        return wake;
    }

    TaskRef<R> poll() override { return nullptr; }
    bool remove(Runnable<R>& /*task*/) override { return false; }
    std::vector<TaskRef<R>> snapshot() override { return {}; }
    std::vector<TaskRef<R>> drain() override { return {}; }
    std::size_t size() override { return 0; }

    /// A blocked caller counts, or the last worker could retire and leave it waiting for ever.
    bool isEmpty() override {
        const std::lock_guard lock(mutex_);
        return putters_.empty();
    }

private:
    using Line = WaitLine<R, TaskRef<R>>;
    using Waiter = typename Line::Waiter;

    Waiter& nextIn(Line& line) const { return fair_ ? line.longest() : line.latest(); }

    Offer giveToTaker(const TaskRef<R>& task) {
        Waiter& taker = nextIn(takers_);
        taker.item = task;
        takers_.wake(taker);
        return Offer::HandedOff;
    }

    TaskRef<R> takeFromPutter() {
        Waiter& putter = nextIn(putters_);
        TaskRef<R> task = std::move(putter.item);
        putters_.wake(putter);
        return task;
    }

    bool fair_;
    [[no_unique_address]] typename R::Mutex mutex_;
    Line takers_;          // mutex_
    Line putters_;         // mutex_
    bool closed_ = false;  // mutex_
};

}  // namespace poolscope
