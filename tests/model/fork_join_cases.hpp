#pragma once

#include "model/executors/fork_join/fork_join_pool.hpp"
#include "tests/model/test_pool.hpp"

/// What a ForkJoinPool must do on any runtime. The figures are those of JDK 17.
namespace poolscope::test {

template <class R>
class ForkJoinCases {
public:
    using Future = Ref<FutureTask<R>>;

    struct Rig {
        explicit Rig(const ForkJoinSettings& settings) : pool(settings, {&probe}) {}
        Rig(const Rig&) = delete;
        Rig& operator=(const Rig&) = delete;

        ~Rig() {
            gate.open();
            pool.shutdownNow();
            CHECK(terminates());
            CHECK(eventually<R>([&] { return probe.liveThreads == 0; }));
        }

        bool terminates() { return pool.awaitTermination(R::now() + 20 * kSecond) == Wake::Ready; }
        bool holds(int tasks) {
            return eventually<R>([&] { return gate.arrived == tasks; });
        }

        Future submit(std::function<void()> body) {
            Future future = makeRef<FutureJob<FutureTask<R>>>(returning(std::move(body)));
            CHECK(pool.execute(future) == Error::None);
            return future;
        }

        Error join(const Future& future) {
            const Blocking how{.managed = pool.helpJoin(*future, false)};
            if (future->isDone()) return future->get();
            if (const Error error = pool.beginBlocking(how); error != Error::None) return error;
            const Error error = future->get();
            pool.endBlocking(how);
            return error;
        }

        void passManaged() {
            if (pool.beginBlocking({.managed = true}) != Error::None) {
                ++refused;
                return;
            }
            gate.pass();
            pool.endBlocking({.managed = true});
        }

        void countLeaves(int depth) {
            if (depth == 0) {
                ++ran;
                return;
            }
            const Future left = submit([this, depth] { countLeaves(depth - 1); });
            const Future right = submit([this, depth] { countLeaves(depth - 1); });
            CHECK(join(left) == Error::None);
            CHECK(join(right) == Error::None);
        }

        Probe<R> probe;
        Gate<R> gate;
        std::atomic<int> ran = 0;
        std::atomic<int> refused = 0;
        ForkJoinPool<R, ProbeHooks<R>> pool;
    };

    static void plainWaitsAreNotCompensated() {
        Rig rig({.parallelism = 3});
        for (int task = 0; task < 12; ++task) rig.submit([&] { rig.gate.pass(); });
        REQUIRE(rig.holds(3));
        CHECK(rig.pool.stats().poolSize == 3);
        CHECK(rig.pool.stats().queueSize == 9);
        rig.gate.open();
        CHECK(rig.holds(12));
    }

    static void managedWaitsGetSpares() {
        Rig rig({.parallelism = 3});
        for (int task = 0; task < 12; ++task) rig.submit([&] { rig.passManaged(); });
        REQUIRE(rig.holds(12));
        CHECK(eventually<R>([&] { return rig.pool.stats().poolSize == 13; }));
    }

    /// Three workers: the last may not wait, since none would be left active.
    static void theSparesRunOut() {
        Rig rig({.parallelism = 2, .maximumSpares = 1});
        for (int task = 0; task < 6; ++task) rig.submit([&] { rig.passManaged(); });
        CHECK(eventually<R>([&] { return rig.refused == 4; }));
        CHECK(rig.holds(2));
        CHECK(rig.pool.stats().largestPoolSize == 3);
    }

    static void oneWorkerRunsWhatItJoins() {
        Rig rig({.parallelism = 1, .maximumSpares = 0});
        CHECK(rig.submit([&] { rig.countLeaves(4); })->get() == Error::None);
        CHECK(rig.ran == 16);
    }

    static void everyLeafOfATreeRunsOnce() {
        Rig rig({.parallelism = 3});
        CHECK(rig.submit([&] { rig.countLeaves(5); })->get() == Error::None);
        CHECK(rig.ran == 32);
    }

    /// The thief is held up, and there are no spares, so only the joiner can run the grandchild.
    static void aJoinHelpsTheThief() {
        Rig rig({.parallelism = 2, .maximumSpares = 0});
        const Future root = rig.submit([&] {
            const Future child = rig.submit([&] {
                rig.submit([&] { ++rig.ran; });
                rig.gate.pass();
            });
            CHECK(rig.holds(1));
            rig.join(child);
        });
        CHECK(eventually<R>([&] { return rig.ran == 1; }));
        rig.gate.open();
        CHECK(root->get() == Error::None);
    }

    static void ownTasksGoNewestFirstUnlessAsync() {
        for (const bool asyncMode : {false, true}) {
            std::string order;
            Rig rig({.parallelism = 1, .asyncMode = asyncMode});
            rig.submit([&] {
                for (const char letter : {'a', 'b', 'c'})
                    rig.submit([&order, letter] { order += letter; });
            });
            rig.pool.close();
            CHECK(order == (asyncMode ? "abc" : "cba"));
        }
    }

    static void idleWorkersRetire() {
        Rig rig({.parallelism = 3, .keepAlive = 2 * kMillisecond});
        for (int task = 0; task < 3; ++task) rig.submit([&] { rig.gate.pass(); });
        REQUIRE(rig.holds(3));
        rig.gate.open();
        CHECK(eventually<R>([&] { return rig.pool.stats().poolSize == 0; }));
        CHECK(rig.submit([] {})->get() == Error::None);
    }

    static void aShutdownStopsSubmissionsButNotForks() {
        Rig rig({.parallelism = 2});
        rig.submit([&] {
            rig.gate.pass();
            rig.countLeaves(2);
        });
        rig.pool.shutdown();
        CHECK(rig.pool.execute(job<R>([] {})) == Error::Rejected);
        rig.gate.open();
        CHECK(rig.terminates());
        CHECK(rig.ran == 4);
        CHECK(rig.probe.terminated == 1);
    }

    static void onlyShutdownNowInterrupts() {
        Rig rig({.parallelism = 1});
        const Future running = rig.submit([&] { rig.ran += rig.gate.pass() ? 0 : 1; });
        const Future queued = rig.submit([] {});
        REQUIRE(rig.holds(1));
        CHECK(rig.pool.cancel(*running, true));
        R::sleep(5 * kMillisecond);
        CHECK(rig.ran == 0);
        CHECK(rig.pool.shutdownNow().empty());
        CHECK(rig.terminates());
        CHECK(rig.ran == 1);
        CHECK(queued->isCancelled());
    }

    static void aWorkerOutlivesATaskThatThrows() {
        Rig rig({.parallelism = 1});
        rig.pool.execute(makeRef<PlainJob<R>>([] { return Ending::Threw; }, 0));
        CHECK(rig.submit([] {})->get() == Error::None);
        CHECK(rig.probe.liveThreads == 1);
        CHECK(rig.probe.abruptExits == 0);
    }
};

/// `Driver::run` runs a case on `Driver::Runtime`.
template <class Driver>
void checkForkJoinCases() {
    using Cases = ForkJoinCases<typename Driver::Runtime>;
    SUBCASE("plain waits are not compensated") { Driver::run(Cases::plainWaitsAreNotCompensated); }
    SUBCASE("managed waits get spares") { Driver::run(Cases::managedWaitsGetSpares); }
    SUBCASE("the spares run out") { Driver::run(Cases::theSparesRunOut); }
    SUBCASE("one worker runs what it joins") { Driver::run(Cases::oneWorkerRunsWhatItJoins); }
    SUBCASE("every leaf of a tree runs once") { Driver::run(Cases::everyLeafOfATreeRunsOnce); }
    SUBCASE("a join helps the thief") { Driver::run(Cases::aJoinHelpsTheThief); }
    SUBCASE("the order of own tasks") { Driver::run(Cases::ownTasksGoNewestFirstUnlessAsync); }
    SUBCASE("idle workers retire") { Driver::run(Cases::idleWorkersRetire); }
    SUBCASE("shutdown") { Driver::run(Cases::aShutdownStopsSubmissionsButNotForks); }
    SUBCASE("only shutdownNow interrupts") { Driver::run(Cases::onlyShutdownNowInterrupts); }
    SUBCASE("a task that throws") { Driver::run(Cases::aWorkerOutlivesATaskThatThrows); }
}

}  // namespace poolscope::test
