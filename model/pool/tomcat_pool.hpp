#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "../queue/buffered_queue.hpp"
#include "rejection.hpp"

namespace poolscope {

/// Tomcat's executor, which grows before it queues. The flowchart is the JDK's; the trick is a
/// queue that claims to be full while a new thread could take the task.
template <Runtime R, class Hooks>
class TomcatPool final : public ThreadPool<R, Hooks> {
    using Pool = ThreadPool<R, Hooks>;

public:
    TomcatPool(const PoolSettings& settings, std::size_t capacity,
               typename Pool::RejectionHandler handler, Hooks hooks)
        : Pool(settings, std::make_unique<TomcatTaskQueue>(capacity, *this), handler,
               std::move(hooks)) {}

    Error start() override {
        return this->prestartAllCoreThreads() ? Error::None : Error::OutOfThreads;
    }

    /// Tomcat acts only on an exception from the handler. After a handler that returns, the task
    /// counts as unfinished even if it will never reach a worker, and the pool grows too readily.
    Error execute(const TaskRef<R>& task) override {
        const Admission admission = executeAgain(task);
        if (admission != Admission::Refused) return errorOf(admission);
        // `abort` is sure to throw, so it is called last: a task that fits is not reported
        // rejected.
        const bool aborts = this->rejectionHandler() == rejection::abort<Pool>;
        const Error error = aborts ? Error::Rejected : this->reject(task);
        if (error != Error::Rejected && error != Error::Interrupted) return error;
        // The queue may have declined for a thread that the pool then could not add.
        if (!this->isShutdown() && force(task)) return Error::None;
        --submitted_;
        return aborts ? this->reject(task) : error;
    }

    Admission executeAgain(const TaskRef<R>& task) override {
        ++submitted_;
        return this->admit(task);
    }

private:
    class TomcatTaskQueue final : public LinkedQueue<R> {
    public:
        TomcatTaskQueue(std::size_t capacity, TomcatPool& pool)
            : LinkedQueue<R>(capacity), pool_(pool) {}

        Offer offer(const TaskRef<R>& task) override {
            return pool_.prefersThread() ? Offer::PrefersThread : force(task);
        }
        Offer force(const TaskRef<R>& task) { return LinkedQueue<R>::offer(task); }

    private:
        TomcatPool& pool_;
    };

    bool force(const TaskRef<R>& task) {
        const Offer offer = static_cast<TomcatTaskQueue&>(this->queue()).force(task);
        return offer == Offer::Queued && this->reportOffer(task, offer);
    }

    /// There are more unfinished tasks than threads, and room for another thread.
    bool prefersThread() {
        const std::size_t threads = this->poolSize();
        return threads < static_cast<std::size_t>(this->maximumPoolSize()) &&
               submitted_ > this->completedTasks() + threads;
    }

    /// Tomcat counts a task as finished in afterExecute. That is skipped if beforeExecute throws,
    /// and called again if it throws itself, so its count is off by one from then on.
    void onHookThrew(typename Pool::Hook hook) override {
        if (hook == Pool::Hook::Before) {
            ++submitted_;
        } else {
            --submitted_;
        }
    }

    bool needsReplacement(int workers) override {
        return Pool::needsReplacement(workers) || !this->queue().isEmpty();
    }

    typename R::template Counter<std::uint64_t> submitted_ = 0;
};

}  // namespace poolscope
