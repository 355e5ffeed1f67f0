// The methods of Java's ExecutorService that build on submit.

#include <doctest/doctest.h>

#include <atomic>
#include <poolscope/executor.hpp>
#include <vector>

namespace poolscope::test {
namespace {

using namespace std::chrono_literals;
using Calls = std::vector<std::function<int()>>;

int giveOne() { return 1; }
int throwInstead() { throw std::logic_error("no value"); }
int sleepForGood() {
    this_thread::sleepFor(24h);
    return 0;
}

void withEachExecutor(const std::function<void(Executor&)>& test) {
    ThreadPoolExecutor pool(fixedPool(3));
    test(pool);
    ScheduledExecutor timer(3);
    test(timer);
}

TEST_CASE("execute and submit on a scheduled pool run at once, and an exception ends no worker") {
    ScheduledExecutor timer(1);
    timer.execute(throwInstead);
    CHECK(timer.submit([] { return OsRuntime::self().name(); }).get() == "pool-1");
    CHECK(timer.submit([] {}, 7).get() == 7);
}

TEST_CASE("invokeAll waits for every task, and cancels those that are late") {
    withEachExecutor([](Executor& pool) {
        const auto all = pool.invokeAll(Calls{throwInstead, giveOne});
        REQUIRE(all.size() == 2);
        CHECK((all[0].isDone() && all[1].isDone()));
        CHECK_THROWS_AS(all[0].get(), ExecutionException);
        CHECK(all[1].get() == 1);
        CHECK(pool.invokeAll(Calls{}).empty());

        for (const auto& late : pool.invokeAll(Calls(4, sleepForGood), 5ms))
            CHECK(late.isCancelled());
        CHECK(pool.invokeAll(Calls{giveOne}, 0s).front().isCancelled());
    });
}

TEST_CASE("invokeAny gives the first value, and cancels the rest") {
    withEachExecutor([](Executor& pool) {
        CHECK(pool.invokeAny(Calls{sleepForGood, throwInstead, giveOne}) == 1);
        CHECK_THROWS_AS(pool.invokeAny(Calls(2, throwInstead)), ExecutionException);
        CHECK_THROWS_AS(pool.invokeAny(Calls{sleepForGood}, 5ms), TimeoutException);
        CHECK_THROWS_AS(pool.invokeAny(Calls{}), std::invalid_argument);
    });
}

TEST_CASE("invokeAll cancels what it has submitted if it is rejected or interrupted") {
    ThreadPoolExecutor pool({.queue = arrayQueue(1)});
    CHECK_THROWS_AS(pool.invokeAll(Calls(3, sleepForGood)), RejectedExecutionException);
    ThreadPoolExecutor other;
    OsRuntime::interrupt(OsRuntime::self());
    CHECK_THROWS_AS(other.invokeAll(Calls{sleepForGood}), InterruptedException);
}  // Neither pool could end if a task still slept.

TEST_CASE("a completion service gives futures in the order in which they end") {
    withEachExecutor([](Executor& pool) {
        ExecutorCompletionService<int> service(pool);
        CHECK_FALSE(service.poll());
        const auto slow = service.submit(sleepForGood);
        service.submit(giveOne);
        CHECK(service.take().get() == 1);
        CHECK_FALSE(service.poll(1ms));
        slow.cancel(true);
        CHECK(service.take().isCancelled());
    });
}

TEST_CASE("a handler can wrap the policy that it replaces") {
    ThreadPoolExecutor pool;
    CHECK(pool.getRejection() == Rejection::Abort);
    int rejections = 0;
    pool.setRejectedExecutionHandler(
        [&, policy = pool.getRejectedExecutionHandler()](const Task& task) {
            ++rejections;
            policy(task);
        });
    CHECK_FALSE(pool.getRejection());
    pool.shutdown();
    CHECK_THROWS_AS(pool.execute([] {}), RejectedExecutionException);
    pool.setRejection(Rejection::Discard);
    pool.execute([] {});
    CHECK(rejections == 1);
}

TEST_CASE("close waits for the tasks, and an interrupt makes it stop them") {
    std::atomic<int> ran = 0;
    ThreadPoolExecutor pool;
    for (int task = 0; task < 20; ++task) pool.execute([&] { ++ran; });
    pool.close();
    CHECK(ran == 20);
    CHECK(pool.isTerminated());

    ThreadPoolExecutor stuck;
    const auto sleeper = stuck.submit(sleepForGood);
    OsRuntime::interrupt(OsRuntime::self());
    stuck.close();
    CHECK(OsRuntime::takeInterrupt());
    CHECK_THROWS_AS(sleeper.get(), ExecutionException);
}

}  // namespace
}  // namespace poolscope::test
