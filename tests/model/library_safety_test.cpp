// What the library must survive: the user's destructors, the longest durations, and misuse.

#include <doctest/doctest.h>

#include <atomic>
#include <latch>
#include <poolscope/executor.hpp>
#include <vector>

namespace poolscope::test {
namespace {

using namespace std::chrono_literals;
using std::chrono::hours, std::chrono::seconds;

/// Calls `action` when its last copy is destroyed.
std::shared_ptr<void> onDestruction(std::function<void()> action) {
    return {nullptr, [action = std::move(action)](void* /*nothing*/) { action(); }};
}

TEST_CASE("the destructor of a task that a shutdown cancels may call the pool") {
    ScheduledExecutor timer(1, {.removeOnCancel = true});
    const Future<void> other = timer.schedule([] {}, 1h);
    bool sawShutdown = false;
    timer.scheduleAtFixedRate([guard = onDestruction([&] {
                                   other.cancel();
                                   sawShutdown = timer.stats().isShutdown;
                               })] {},
                              1h, 1h);
    timer.shutdown();
    CHECK(sawShutdown);
    CHECK(other.isCancelled());
    CHECK(timer.awaitTermination(1h));
}

TEST_CASE("the destructor of a thread's body may call the pool") {
    std::atomic<int> destroyed = 0;
    ThreadPoolExecutor pool({.corePoolSize = 0,
                             .maximumPoolSize = 100,
                             .keepAliveTime = 0s,
                             .queue = synchronousQueue(),
                             .rejection = Rejection::CallerRuns});
    const ThreadFactory usual = pool.getThreadFactory();
    std::atomic<bool> first = true;
    pool.setThreadFactory([&](const std::function<void()>& body) {
        if (!first.exchange(false)) return usual(body);
        return usual([body, guard = onDestruction([&] {
                                pool.execute(
                                    [] {});  // It needs a thread, while the pool is making one.
                                ++destroyed;
                            })] { body(); });
    });
    while (destroyed == 0) pool.submit([] {}).get();
    pool.close();
    CHECK(destroyed == 1);
}

TEST_CASE("the longest durations mean for ever") {
    ScheduledExecutor timer(1, {.executeDelayedAfterShutdown = false});
    const auto never = timer.schedule([] {}, hours::max());
    const auto once = timer.scheduleWithFixedDelay([] {}, 0s, hours::max());
    CHECK(timer.schedule([] { return 1; }, 5ms).get(seconds::max()) == 1);
    CHECK(
        timer.schedule([] { return 2; }, hours::min()).get(std::chrono::duration<double>(1e300)) ==
        2);
    CHECK_THROWS_AS(never.get(hours::min()), TimeoutException);
    CHECK_FALSE(once.isDone());

    ThreadPoolExecutor pool({.keepAliveTime = hours::max()});
    CHECK(pool.settings().keepAlive == kForever);
    pool.setKeepAliveTime(1500ms);
    CHECK(pool.settings().keepAlive == 1'500'000'000);
    pool.setKeepAliveTime(seconds::max());
    CHECK(pool.settings().keepAlive == kForever);
    const auto sleeper = pool.submit([] { this_thread::sleepFor(seconds::max()); });
    CHECK_THROWS_AS(sleeper.get(5ms), TimeoutException);
    timer.schedule([&] { sleeper.cancel(true); }, 5ms);
    pool.shutdown();
    CHECK(pool.awaitTermination(seconds::max()));
}

TEST_CASE("a task that has ended lets go of its function") {
    struct Owner {
        std::optional<Task> task;
    };
    std::vector<std::weak_ptr<Owner>> owners;
    const auto own = [&](const auto& start) {
        const auto owner = std::make_shared<Owner>();
        owner->task = start([owner] {});
        owners.push_back(owner);
    };
    {
        std::latch go(1);
        ThreadPoolExecutor pool;
        ScheduledExecutor timer(1);
        pool.execute([&] { go.wait(); });
        own([&](auto function) { return pool.submit(function); });
        own([&](auto function) { return pool.execute(function); });
        own([&](auto function) { return timer.scheduleAtFixedRate(function, 1h, 1h); });
        own([&](auto function) { return pool.submit(function); });
        // Through the very handle that the function owns.
        Owner* const last = owners.back().lock().get();
        CHECK(last->task->cancel());
        CHECK(owners.back().expired());
        go.count_down();
    }
    for (const auto& owner : owners) CHECK(owner.expired());
}

TEST_CASE("a rejected scheduled task may outlive its pool") {
    std::vector<Task> kept;
    bool ran = false;
    {
        ScheduledExecutor timer(
            {.rejectionHandler = [&](const Task& task) { kept.push_back(task); }});
        timer.shutdown();
        timer.schedule([&] { ran = true; }, 0s);
    }
    REQUIRE(kept.size() == 1);
    kept.front().run();
    CHECK(kept.front().isCancelled());  // As in Java, since its pool has terminated.
    CHECK_FALSE(ran);
}

TEST_CASE("a thread that has been started is an error, and the pool stays sound") {
    ThreadPoolExecutor pool;
    const ThreadFactory usual = pool.getThreadFactory();
    for (const bool ended : {false, true}) {
        pool.setThreadFactory([&](const std::function<void()>& body) {
            auto thread = usual(body);
            OsRuntime::start(*thread);
            if (ended) thread->join();
            return thread;
        });
        CHECK_THROWS_AS(pool.execute([] { FAIL("it has no worker"); }), std::system_error);
        CHECK(pool.stats().poolSize == 0);
    }
    pool.setThreadFactory(usual);
    CHECK(pool.submit([] { return 3; }).get() == 3);
}

TEST_CASE("a null function is refused") {
    int (*const null)() = nullptr;
    ThreadPoolExecutor pool({.queue = nullptr});
    ScheduledExecutor timer(1);
    CHECK_THROWS_AS(pool.submit(null), std::invalid_argument);
    CHECK_THROWS_AS(pool.submit(null, 1), std::invalid_argument);
    CHECK_THROWS_AS(pool.execute(std::function<void()>()), std::invalid_argument);
    CHECK_THROWS_AS(timer.schedule(null, 0s), std::invalid_argument);
    CHECK_THROWS_AS(pool.invokeAll(std::vector{null}), std::invalid_argument);
    CHECK_THROWS_AS(pool.setThreadFactory(nullptr), std::invalid_argument);
    CHECK_THROWS_AS(pool.setRejectedExecutionHandler(nullptr), std::invalid_argument);
    CHECK(pool.stats().taskCount == 0);
}

}  // namespace
}  // namespace poolscope::test
