#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "../runtime/condition.hpp"
#include "../task/runnable.hpp"

namespace poolscope {

inline constexpr std::size_t kUnbounded = std::numeric_limits<std::size_t>::max();

/// A queue's answer to a task.
enum class Offer : std::uint8_t {
    Queued,
    HandedOff,
    Full,
    NoTaker,
    PrefersThread,
    Closed,       ///< Only from putUnlessClosed().
    Interrupted,  ///< Only from a wait for room.
};

/// The part of Java's BlockingQueue that a pool uses. All of it is thread-safe.
template <Runtime R>
class TaskQueue {
public:
    explicit TaskQueue(std::size_t capacity) : capacity_(capacity) {}
    TaskQueue(const TaskQueue&) = delete;
    TaskQueue& operator=(const TaskQueue&) = delete;
    virtual ~TaskQueue() = default;

    /// Never waits.
    virtual Offer offer(const TaskRef<R>& task) = 0;

    /// Waits for room, whether the queue is closed or not.
    virtual Offer put(const TaskRef<R>& task) = 0;

    /// Waits for room, or for close(). A queue that cannot make room without a worker calls
    /// `needWorker` first, once isEmpty() has become false.
    virtual Offer putUnlessClosed(const TaskRef<R>& task,
                                  const std::function<void()>& needWorker) = 0;

    /// Ends every putUnlessClosed() that waits, and all later ones, with Offer::Closed.
    virtual void close() = 0;

    /// Waits for the next task and stores it in `task`. An interrupt that is already pending wins
    /// over a task that is already queued.
    virtual Wake take(TaskRef<R>& task, Nanos deadline) = 0;

    /// The queued task that take() would give at once, if any. Interrupts do not matter to it.
    virtual TaskRef<R> poll() = 0;

    virtual bool remove(Runnable<R>& task) = 0;

    /// The queued tasks, in the order in which Java's iterator would visit them.
    virtual std::vector<TaskRef<R>> snapshot() = 0;

    /// Removes all tasks, and gives them in the order in which they would have been taken.
    virtual std::vector<TaskRef<R>> drain() = 0;

    virtual std::size_t size() = 0;

    /// False while there is anything for a worker to wait for.
    virtual bool isEmpty() { return size() == 0; }

    /// Whether it is a LinkedQueue.
    [[nodiscard]] virtual bool isLinked() const { return false; }

    [[nodiscard]] std::size_t capacity() const { return capacity_; }

    /// The size after the latest change, without taking the lock: for reports, not for decisions.
    [[nodiscard]] std::size_t lastSize() const { return lastSize_; }

protected:
    void noteSize(std::size_t size) { lastSize_ = size; }

private:
    std::size_t capacity_;
    typename R::template Counter<std::size_t> lastSize_ = 0;
};

}  // namespace poolscope
