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

    Offer put(const TaskRef<R>& task) override {
        const std::lock_guard lock(mutex_);
        if (!takers_.empty()) return giveToTaker(task);
        Waiter putter;
        putter.item.task = task;
        putters_.join(putter);
        ++plainPuts_;
        const Offer offer = awaitTaker(putter);
        --plainPuts_;
        return offer;
    }

    Offer putUnlessClosed(const TaskRef<R>& task,
                          const std::function<void()>& needWorker) override {
        std::unique_lock lock(mutex_);
        if (closed_) return Offer::Closed;
        if (!takers_.empty()) return giveToTaker(task);
        Waiter putter;
        putter.item = {task, true};
        putters_.join(putter);
        ++closablePutters_;
        lock.unlock();
        needWorker();
        lock.lock();
        const Offer offer = awaitTaker(putter);
        if (offer == Offer::Interrupted) --closablePutters_;
        return offer;
    }

    void close() override {
        const std::lock_guard lock(mutex_);
        closed_ = true;
        putters_.wakeEach([](const Item& item) { return item.heedsClose; });
        closablePutters_ = 0;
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
        task = std::move(taker.item.task);
        return wake;
    }

    TaskRef<R> poll() override {
        if (plainPuts_ == 0) return nullptr;
        const std::lock_guard lock(mutex_);
        return putters_.empty() || nextIn(putters_).item.heedsClose ? nullptr : takeFromPutter();
    }

    /// As in Java, this takes the tasks of the callers that wait in put(), and they go on.
    std::vector<TaskRef<R>> drain() override {
        std::vector<TaskRef<R>> tasks;
        while (TaskRef<R> task = poll()) tasks.push_back(std::move(task));
        return tasks;
    }

    bool remove(Runnable<R>& /*task*/) override { return false; }
    std::vector<TaskRef<R>> snapshot() override { return {}; }
    std::size_t size() override { return 0; }

    /// A caller in putUnlessClosed() counts, or the last worker could retire and leave it waiting.
    bool isEmpty() override {
        const std::lock_guard lock(mutex_);
        return closablePutters_ == 0;
    }

private:
    struct Item {
        TaskRef<R> task;
        bool heedsClose = false;
    };
    using Line = WaitLine<R, Item>;
    using Waiter = typename Line::Waiter;

    Waiter& nextIn(Line& line) const { return fair_ ? line.longest() : line.latest(); }

    Offer giveToTaker(const TaskRef<R>& task) {
        Waiter& taker = nextIn(takers_);
        taker.item.task = task;
        takers_.wake(taker);
        return Offer::HandedOff;
    }

    Offer awaitTaker(Waiter& putter) {
        if (putters_.await(putter, mutex_, kForever) == Wake::Interrupted)
            return Offer::Interrupted;
        return putter.item.task ? Offer::Closed : Offer::HandedOff;
    }

    TaskRef<R> takeFromPutter() {
        Waiter& putter = nextIn(putters_);
        TaskRef<R> task = std::move(putter.item.task);
        if (putter.item.heedsClose) --closablePutters_;
        putters_.wake(putter);
        return task;
    }

    bool fair_;
    [[no_unique_address]] typename R::Mutex mutex_;
    Line takers_;                                              // mutex_
    Line putters_;                                             // mutex_
    bool closed_ = false;                                      // mutex_
    std::size_t closablePutters_ = 0;                          // mutex_
    typename R::template Counter<std::size_t> plainPuts_ = 0;  ///< The calls of put() that wait.
};

}  // namespace poolscope
