#include <doctest/doctest.h>

#include <algorithm>
#include <atomic>
#include <latch>
#include <poolscope/executor.hpp>
#include <string>
#include <thread>
#include <vector>

namespace poolscope::test {
namespace {

using namespace std::chrono_literals;

std::string whatOf(const std::exception_ptr& thrown) {
    try {
        std::rethrow_exception(thrown);
    } catch (const std::exception& exception) {
        return exception.what();
    }
}

TEST_CASE("the three kinds of submit") {
    ThreadPoolExecutor pool(fixedPool(2));
    int effect = 0;
    const Future<int> value = pool.submit([] { return 42; });
    CHECK(value.get() == 42);
    CHECK(value.get(1s) == 42);
    CHECK(value.isDone());
    pool.submit([&] { ++effect; }).get();
    CHECK(pool.submit([&] { ++effect; }, std::string("given")).get() == "given");
    CHECK(effect == 2);
    CHECK(*pool.submit([held = std::make_unique<int>(7)]() mutable { return std::move(held); })
               .get() == 7);
}

TEST_CASE("an exception stays in a future, but ends a worker under execute") {
    std::vector<std::string> uncaught;
    std::atomic<int> threads = 0;
    {
        ThreadPoolExecutor pool(
            {.threadFactory =
                 [&](std::function<void()> body) {
                     return std::make_shared<OsThread>("mine-" + std::to_string(++threads),
                                                       std::move(body));
                 },
             .uncaughtException =
                 [&](const std::exception_ptr& thrown) { uncaught.push_back(whatOf(thrown)); }});
        std::string cause;
        // Named, so that it outlives the read below: TSan cannot see exception_ptr's own count.
        const auto failed = pool.submit([] { throw std::runtime_error("kept"); });
        try {
            failed.get();
        } catch (const ExecutionException& exception) {
            cause = whatOf(exception.cause());
        }
        CHECK(cause == "kept");
        CHECK(threads == 1);
        pool.execute([] { throw std::runtime_error("loose"); });
        CHECK(pool.submit([] { return OsRuntime::self().name(); }).get() != "mine-1");
    }
    CHECK(uncaught == std::vector<std::string>{"loose"});
}

TEST_CASE("rejection, timeout and cancellation are exceptions") {
    std::latch started(1);
    ThreadPoolExecutor pool({.queue = arrayQueue(1)});
    const auto sleeper = pool.submit([&] {
        started.count_down();
        this_thread::sleepFor(1h);
    });
    const Task queued = pool.execute([] {});
    CHECK_THROWS_AS(pool.execute([] {}), RejectedExecutionException);
    CHECK_THROWS_AS(sleeper.get(1ms), TimeoutException);
    pool.setRejection(Rejection::CallerRuns);
    CHECK_THROWS_AS(pool.execute([] { throw std::logic_error("mine"); }), std::logic_error);
    CHECK(pool.remove(queued));
    started.wait();
    CHECK(sleeper.cancel(true));
    CHECK_THROWS_AS(sleeper.get(), CancellationException);
    CHECK_THROWS_AS(pool.setCorePoolSize(2), std::invalid_argument);
    CHECK_THROWS_AS(ThreadPoolExecutor({.corePoolSize = 2, .maximumPoolSize = 1}),
                    std::invalid_argument);
}

TEST_CASE("a handler of the user's own gets the task") {
    std::vector<Task> refused;
    ThreadPoolExecutor pool(
        {.rejectionHandler = [&](const Task& task) { refused.push_back(task); }});
    pool.shutdown();
    const Future<int> future = pool.submit([] { return 5; });
    REQUIRE(refused.size() == 1);
    CHECK_FALSE(future.isDone());
    refused.front().run();
    CHECK(future.get() == 5);
}

TEST_CASE("destroying a pool runs its queue and joins its threads") {
    std::atomic<int> ran = 0;
    std::atomic<int> alive = 0;
    int terminated = 0;
    {
        ThreadPoolExecutor pool({.corePoolSize = 3,
                                 .threadFactory =
                                     [&](const std::function<void()>& body) {
                                         ++alive;
                                         return std::make_shared<OsThread>(
                                             "slow to end", [&alive, body] {
                                                 body();
                                                 std::this_thread::sleep_for(5ms);
                                                 --alive;
                                             });
                                     },
                                 .terminated = [&] { ++terminated; }});
        for (int task = 0; task < 100; ++task) pool.execute([&] { ++ran; });
    }
    CHECK(ran == 100);
    CHECK(alive == 0);
    CHECK(terminated == 1);
}

TEST_CASE("destroying a pool that can make no thread cancels its futures") {
    const Future<void> future =
        ThreadPoolExecutor({.threadFactory = [](const std::function<void()>& /*body*/) {
            return nullptr;
        }}).submit([] {});
    CHECK(future.isCancelled());
}

TEST_CASE("the other kinds of pool") {
    std::latch three(3);
    ScheduledExecutor timer(1);
    std::atomic<int> ticks = 0;
    const auto tick = [&] {
        if (++ticks <= 3) three.count_down();
    };
    const Future<void> ticker = timer.scheduleWithFixedDelay(tick, 0ms, 1ms);
    CHECK(timer.schedule([] { return 1; }, 2ms).get() == 1);
    three.wait();
    timer.shutdown();
    CHECK(timer.awaitTermination(20s));
    CHECK(ticker.isCancelled());

    ThreadPoolExecutor tomcat({.corePoolSize = 2, .maximumPoolSize = 4}, GrowBeforeQueueing{});
    CHECK(tomcat.stats().poolSize == 2);
    CHECK(ThreadPoolExecutor(cachedPool()).submit([] { return 2; }).get() == 2);
    CHECK(ThreadPoolExecutor(singleThread()).settings().maximum == 1);
}

/// Each task ends up run, rejected or drained: exactly one of them, exactly once.
void stress(const QueueFactory& queue, Rejection policy, bool abrupt) {
    constexpr int kSubmitters = 4;
    constexpr int kTasksEach = 500;
    std::vector<std::atomic<int>> marks(std::size_t{kSubmitters} * kTasksEach);
    std::atomic<int> handedOver = 0;
    std::atomic<int> rejected = 0;
    {
        ThreadPoolExecutor pool({.corePoolSize = 1,
                                 .maximumPoolSize = 6,
                                 .keepAliveTime = 20us,
                                 .allowCoreThreadTimeOut = true,
                                 .queue = queue,
                                 .rejection = policy});
        std::latch shutDown(1);
        std::vector<std::thread> threads;
        const auto submit = [&](int first) {
            for (int task = first; task < first + kTasksEach; ++task, ++handedOver) {
                if (task == first + kTasksEach - 1) shutDown.wait();
                try {
                    pool.execute([&marks, task] { ++marks[task]; });
                } catch (const RejectedExecutionException&) {
                    ++marks[task];
                    ++rejected;
                }
            }
        };
        threads.reserve(kSubmitters);
        for (int submitter = 0; submitter < kSubmitters; ++submitter)
            threads.emplace_back(submit, submitter * kTasksEach);
        for (int round = 0; handedOver < kSubmitters * kTasksEach / 2; ++round) {
            pool.setCorePoolSize(round % 3);
            pool.setMaximumPoolSize(2 + round % 5);
            std::this_thread::yield();
        }
        if (abrupt) {
            for (const Task& task : pool.shutdownNow()) task.run();
        } else {
            pool.shutdown();
        }
        shutDown.count_down();
        for (std::thread& thread : threads) thread.join();
        CHECK(pool.awaitTermination(60s));
    }
    CHECK(rejected >= kSubmitters);
    CHECK(std::count_if(marks.begin(), marks.end(),
                        [](const std::atomic<int>& mark) { return mark != 1; }) == 0);
}

TEST_CASE("several submitters, resizing and a shutdown midway lose and repeat no task") {
    for (const QueueFactory& queue : {arrayQueue(4), linkedQueue(), linkedQueue(4), priorityQueue(),
                                      synchronousQueue(), synchronousQueue(true)}) {
        for (const Rejection policy : {Rejection::Abort, Rejection::Block}) {
            stress(queue, policy, false);
            stress(queue, policy, true);
        }
    }
}

}  // namespace
}  // namespace poolscope::test
