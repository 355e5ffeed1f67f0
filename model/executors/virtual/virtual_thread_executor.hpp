#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <list>
#include <memory>
#include <utility>
#include <vector>

#include "../single_lock_executor.hpp"
#include "carriers.hpp"

namespace poolscope {

struct VirtualSettings {
    int parallelism = 1;  ///< The number of carriers.
    /// With so many tasks alive the next caller waits, as in Spring's SimpleAsyncTaskExecutor.
    int concurrencyLimit = std::numeric_limits<int>::max();
};

/// Java's Executors.newVirtualThreadPerTaskExecutor(). Each task has a thread of the runtime, which
/// runs only while it holds one of the carriers.
///
/// Beside what ThreadPool asks for, `Hooks` supplies this, which is called with a lock held:
///   void awaitCarrier(const TaskLabel*, const auto& block)   calls block(), which is the wait
template <Runtime R, class Hooks>
class VirtualThreadExecutor final : public SingleLockExecutor<R, Hooks> {
public:
    using Task = TaskRef<R>;

    VirtualThreadExecutor(const VirtualSettings& settings, Hooks hooks)
        : Base(std::move(hooks)),
          limit_(settings.concurrencyLimit),
          carriers_(settings.parallelism) {}

    Error execute(const Task& task) override {
        Lock lock(mutex());
        Error error = claimPlace(task->label(), lock);
        if (error == Error::None) error = startThread(task, lock);
        if (error == Error::Rejected) hooks().on(event::Reject{task->label()});
        return error;
    }

    void shutdown() override {
        Lock lock(mutex());
        shutDownTo(RunState::Shutdown, lock);
    }

    /// There is no queue, so nothing is given back: a task that has yet to run starts interrupted.
    std::vector<Task> shutdownNow() override {
        Lock lock(mutex());
        for (Worker& worker : workers_) this->interruptToStop(*worker.thread);
        shutDownTo(RunState::Stop, lock);
        return {};
    }

    [[nodiscard]] PoolStats stats() override {
        const Lock lock(mutex());
        return {.poolSize = workers_.size(),
                .activeCount = workers_.size(),
                .largestPoolSize = largestPoolSize_,
                .taskCount = completedTasks_ + workers_.size(),
                .completedTaskCount = completedTasks_,
                .isShutdown = state() != RunState::Running,
                .isTerminated = this->isTerminated()};
    }

    Error beginBlocking(Blocking how) override {
        if (how.pinned) {
            hooks().on(event::Pin{how.task, true});
        } else {
            carriers_.unmount(how.task, hooks());
        }
        return Error::None;
    }

    void endBlocking(Blocking how) override {
        if (how.pinned) {
            hooks().on(event::Pin{how.task, false});
        } else {
            carriers_.mount(how.task, hooks());
        }
    }

private:
    using Base = SingleLockExecutor<R, Hooks>;
    using Base::hooks;
    using Base::mutex;
    using Base::state;
    using Lock = typename Base::Lock;

    struct Worker {
        Task task;
        std::shared_ptr<typename R::Thread> thread;
    };
    using Workers = std::list<Worker>;

    struct Place {
        bool granted = false;
    };
    using Callers = WaitLine<R, Place>;

    Error claimPlace(const TaskLabel* task, Lock& lock) {
        if (places_ == limit_ && state() == RunState::Running) {
            lock.unlock();  // A caller that is itself a virtual thread gives up its carrier here.
            hooks().on(event::Block{task});
            lock.lock();
        }
        if (state() != RunState::Running) return Error::Rejected;
        if (places_ < limit_) {
            ++places_;
            return Error::None;
        }
        typename Callers::Waiter caller;
        callers_.join(caller);
        if (callers_.await(caller, mutex(), kForever) != Wake::Ready) return Error::Interrupted;
        return caller.item.granted ? Error::None : Error::Rejected;
    }

    /// The place passes straight to the caller that has waited longest.
    void releasePlace(Lock& lock) {
        if (!callers_.empty()) {
            callers_.longest().item.granted = true;
            callers_.wake(callers_.longest());
        } else if (--places_ == 0) {
            this->tryTerminate(lock);
        }
    }

    Error startThread(const Task& task, Lock& lock) {
        using event::WorkerRefusal;
        constexpr auto kReason = event::WorkerReason::PerTask;
        lock.unlock();
        Workers made(1);
        const auto worker = made.begin();
        worker->task = task;
        worker->thread = hooks().newThread([this, worker] { return runThread(worker); });
        lock.lock();
        const auto others = static_cast<int>(workers_.size());
        const auto refuse = [&](WorkerRefusal cause, Error error) {
            hooks().on(event::WorkerRefused{task->label(), kReason, cause, others, limit_});
            releasePlace(lock);
            return error;
        };
        if (!worker->thread) return refuse(WorkerRefusal::NoThread, Error::Rejected);
        // A shutdownNow() since the claim has made its round of the threads without this one.
        if (state() != RunState::Running) return refuse(WorkerRefusal::TooLate, Error::Rejected);
        workers_.splice(workers_.end(), made);
        if (!R::start(*worker->thread)) {
            made.splice(made.end(), workers_, worker);
            return refuse(WorkerRefusal::OutOfThreads, Error::OutOfThreads);
        }
        largestPoolSize_ = std::max(largestPoolSize_, workers_.size());
        hooks().on(
            event::WorkerAdded{worker->thread->name(), task->label(), kReason, others, limit_});
        return Error::None;
    }

    Ending runThread(typename Workers::iterator worker) {
        Lock lock(mutex());  // Its start is reported before anything that it does.
        lock.unlock();
        const TaskLabel* const label = worker->task->label();
        carriers_.mount(label, hooks());
        const Ending ending = worker->task->run();
        carriers_.unmount(label, hooks());
        worker->task = nullptr;

        lock.lock();
        const auto threads = static_cast<int>(workers_.size());
        hooks().on(event::Retire{event::RetireCause::TaskDone, threads, 0, limit_});
        workers_.erase(worker);
        ++completedTasks_;
        releasePlace(lock);
        return ending;
    }

    void shutDownTo(RunState target, Lock& lock) {
        this->advanceTo(target);
        while (!callers_.empty()) callers_.wake(callers_.longest());
        if (places_ == 0) this->tryTerminate(lock);
    }

    int limit_;
    Carriers<R> carriers_;

    // The lock guards the rest.
    Workers workers_;  ///< In the order in which they were made.
    Callers callers_;
    int places_ = 0;  ///< Counts a thread from the decision to start it.
    std::size_t largestPoolSize_ = 0;
    std::uint64_t completedTasks_ = 0;
};

}  // namespace poolscope
