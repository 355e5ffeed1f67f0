#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <type_traits>
#include <vector>

#include "task_heap.hpp"
#include "task_queue.hpp"
#include "task_ring.hpp"

namespace poolscope {

/// When a queue wakes its waiters. It decides which worker gets a task, and when.
enum class Signalling : std::uint8_t {
    /// Each task that comes wakes one taker, and each that goes wakes one putter.
    EachChange,
    /// Only ceasing to be empty or full wakes one, who passes the signal on if more can go.
    Cascade,
};

/// A queue that holds tasks in a `Store` under one lock.
template <Runtime R, class Store, Signalling Signals>
class BufferedQueue : public TaskQueue<R> {
public:
    explicit BufferedQueue(std::size_t capacity = kUnbounded) : TaskQueue<R>(capacity) {}

    Offer offer(const TaskRef<R>& task) override {
        const std::lock_guard lock(mutex_);
        return isFull() ? Offer::Full : insert(task);
    }

    Offer put(const TaskRef<R>& task) final { return awaitRoom(task, false); }

    Offer putUnlessClosed(const TaskRef<R>& task,
                          const std::function<void()>& /*needWorker*/) final {
        return awaitRoom(task, true);
    }

    void close() final {
        const std::lock_guard lock(mutex_);
        closed_ = true;
        putters_.wakeEach([](bool heedsClose) { return heedsClose; });
    }

    [[nodiscard]] bool isLinked() const final {
        return kCascades && std::is_same_v<Store, TaskRing<R>>;
    }

    Wake take(TaskRef<R>& task, Nanos deadline) final { return takeInline(task, deadline); }

    [[gnu::always_inline]] Wake takeInline(TaskRef<R>& task, Nanos deadline) {
        const std::lock_guard lock(mutex_);
        if (R::takeInterrupt()) return Wake::Interrupted;
        while (store_.size() == 0) {
            if (R::now() >= deadline) return Wake::TimedOut;
            if (notEmpty_.await(mutex_, deadline) == Wake::Interrupted) return Wake::Interrupted;
        }
        task = extract();
        return Wake::Ready;
    }

    TaskRef<R> poll() final {
        const std::lock_guard lock(mutex_);
        return store_.size() == 0 ? nullptr : extract();
    }

    bool remove(Runnable<R>& task) final {
        const std::lock_guard lock(mutex_);
        if (!store_.erase(task)) return false;
        madeRoom();
        return true;
    }

    std::vector<TaskRef<R>> snapshot() final {
        const std::lock_guard lock(mutex_);
        return store_.snapshot();
    }

    std::vector<TaskRef<R>> drain() final {
        const std::lock_guard lock(mutex_);
        std::vector<TaskRef<R>> tasks;
        while (store_.size() > 0) {
            tasks.push_back(store_.pop());
            madeRoom();
        }
        return tasks;
    }

    std::size_t size() final {
        const std::lock_guard lock(mutex_);
        return store_.size();
    }

private:
    using Putters = WaitLine<R, bool>;  ///< Each says whether close() ends its wait.

    static constexpr bool kCascades = Signals == Signalling::Cascade;

    [[nodiscard]] bool isFull() const { return store_.size() == this->capacity(); }

    Offer awaitRoom(const TaskRef<R>& task, bool heedsClose) {
        const std::lock_guard lock(mutex_);
        if (R::takeInterrupt()) return Offer::Interrupted;
        while (!heedsClose || !closed_) {
            if (!isFull()) return insert(task);
            typename Putters::Waiter putter;
            putter.item = heedsClose;
            putters_.join(putter);
            if (putters_.await(putter, mutex_, kForever) == Wake::Interrupted)
                return Offer::Interrupted;
        }
        return Offer::Closed;
    }

    void signalNotFull() {
        if (!putters_.empty()) putters_.wake(putters_.longest());
    }

    Offer insert(const TaskRef<R>& task) {
        store_.push(task);
        this->noteSize(store_.size());
        if (kCascades && !isFull()) signalNotFull();
        notEmpty_.signalIf(!kCascades || store_.size() == 1);
        return Offer::Queued;
    }

    [[gnu::always_inline]] TaskRef<R> extract() {
        TaskRef<R> task = store_.pop();
        if (kCascades) notEmpty_.signalIf(store_.size() > 0);
        madeRoom();
        return task;
    }

    void madeRoom() {
        this->noteSize(store_.size());
        if (!kCascades || store_.size() + 1 == this->capacity()) signalNotFull();
    }

    [[no_unique_address]] typename R::Mutex mutex_;
    Store store_;            // mutex_
    Condition<R> notEmpty_;  // mutex_
    Putters putters_;        // mutex_
    bool closed_ = false;    // mutex_
};

/// Lowest priority first, and equals in order of arrival.
template <Runtime R>
class PriorityStore : public TaskHeap<R> {
public:
    void push(const TaskRef<R>& task) { TaskHeap<R>::push(task, {task->rank().key, arrivals_++}); }

private:
    std::uint64_t arrivals_ = 0;
};

/// Java's ArrayBlockingQueue, LinkedBlockingQueue and PriorityBlockingQueue.
template <Runtime R>
using ArrayQueue = BufferedQueue<R, TaskRing<R>, Signalling::EachChange>;
template <Runtime R>
using LinkedQueue = BufferedQueue<R, TaskRing<R>, Signalling::Cascade>;
template <Runtime R>
using PriorityQueue = BufferedQueue<R, PriorityStore<R>, Signalling::EachChange>;

}  // namespace poolscope
