// A user's program, written against the library of release a558cbe. It is never brought up to date.

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <poolscope/executor.hpp>
#include <stdexcept>
#include <vector>

namespace {

using namespace poolscope;
using namespace std::chrono_literals;

void require(bool truth, const char* what) {
    if (truth) return;
    std::fprintf(stderr, "no longer so: %s\n", what);
    std::_Exit(1);
}

template <typename Exception, typename Call>
bool throws(Call call) {
    try {
        call();
    } catch (const Exception&) {
        return true;
    }
    return false;
}

void resultsAndHooks() {
    std::atomic<int> hooks = 0;
    {
        ThreadPoolExecutor pool({.corePoolSize = 1,
                                 .maximumPoolSize = 1,
                                 .keepAliveTime = 1s,
                                 .allowCoreThreadTimeOut = false,
                                 .queue = priorityQueue(),
                                 .rejection = Rejection::CallerRuns,
                                 .rejectionHandler = [](const Task& task) { task.run(); },
                                 .threadFactory =
                                     [](std::function<void()> body) {
                                         return std::make_shared<OsThread>("mine", std::move(body));
                                     },
                                 .beforeExecute = [&] { ++hooks; },
                                 .afterExecute = [&](const std::exception_ptr&) { ++hooks; },
                                 .terminated = [&] { ++hooks; },
                                 .uncaughtException = [](const std::exception_ptr&) {}});
        require(pool.submit([] { return 6; }, Priority{1}).get() == 6, "submit gives the result");
        require(pool.submit([] {}, 7).get(1min) == 7, "submit gives a chosen result");
        const Future<void> failing = pool.submit([] { throw std::runtime_error("no"); });
        require(throws<ExecutionException>([&] { failing.get(); }), "get throws for the task");
    }
    require(hooks == 7, "two hooks run for each task, and one at the end");
}

void aFullPool() {
    ThreadPoolExecutor pool({.corePoolSize = 1, .queue = arrayQueue(3)});
    std::promise<void> started;
    const Future<void> sleeper = pool.submit([&] {
        started.set_value();
        if (!this_thread::isInterrupted()) this_thread::sleepFor(1h);
    });
    started.get_future().wait();

    const Task removed = pool.execute([] {});
    const Future<void> cancelled = pool.submit([] {});
    pool.execute([] {});
    require(throws<RejectedExecutionException>([&] { pool.execute([] {}); }), "it rejects");
    require(throws<TimeoutException>([&] { sleeper.get(1ms); }), "get times out");
    require(pool.remove(removed) && cancelled.cancel(false), "queued tasks can be taken back");
    require(cancelled.isDone() && cancelled.isCancelled(), "a cancelled task is done");
    require(throws<CancellationException>([&] { cancelled.get(); }), "get tells of a cancel");
    pool.purge();
    require(pool.stats().queueSize == 1 && pool.stats().poolSize == 1, "stats counts");

    const std::vector<Task> drained = pool.shutdownNow();
    require(drained.size() == 1 && pool.awaitTermination(1min), "shutdownNow drains and ends");
    require(pool.isShutdown() && pool.isTerminated(), "it is terminated");
}

void settings() {
    ThreadPoolExecutor pool(fixedPool(2));
    Executor& executor = pool;
    executor.setMaximumPoolSize(4);
    executor.setCorePoolSize(3);
    executor.setKeepAliveTime(1h);
    executor.allowCoreThreadTimeOut(true);
    executor.setRejection(Rejection::DiscardOldest);
    require(executor.prestartCoreThread() && executor.prestartAllCoreThreads() == 2, "prestart");
    require(executor.settings().core == 3, "settings has the core size");
    require(throws<std::invalid_argument>([&] { executor.setCorePoolSize(5); }), "core <= maximum");
    executor.shutdown();

    for (const ExecutorOptions& options :
         {singleThread(), cachedPool(), ExecutorOptions{.queue = linkedQueue(1)},
          ExecutorOptions{.queue = synchronousQueue(true)}}) {
        require(ThreadPoolExecutor(options).submit([] { return 1; }).get() == 1, "each pool runs");
    }
    const ThreadPoolExecutor tomcat(fixedPool(2), GrowBeforeQueueing{.queueCapacity = 1});
    require(tomcat.stats().poolSize == 2, "Tomcat starts its core threads");
}

void schedules() {
    ScheduledExecutor timer(1, SchedulePolicies{.removeOnCancel = true});
    require(timer.schedule([] { return 1; }, 1ms).get() == 1, "a delayed task runs");
    const Future<void> rate = timer.scheduleAtFixedRate([] {}, 1h, 1h);
    const Future<void> delay = timer.scheduleWithFixedDelay([] {}, 1h, 1h);
    require(rate.cancel(true) && delay.cancel(), "periodic tasks can be cancelled");
    require(timer.stats().queueSize == 0, "removeOnCancel empties the queue");
}

}  // namespace

int main() {
    resultsAndHooks();
    aFullPool();
    settings();
    schedules();
}
