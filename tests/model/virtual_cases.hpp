#pragma once

#include "model/executors/virtual/virtual_thread_executor.hpp"
#include "tests/model/test_pool.hpp"

/// What an executor of virtual threads must do on any runtime.
namespace poolscope::test {

template <class R>
class VirtualCases {
public:
    struct Hooks : ProbeHooks<R> {
        std::atomic<int>* withoutCarrier;

        void awaitCarrier(const TaskLabel* /*task*/, const auto& block) const {
            ++*withoutCarrier;
            block();
            --*withoutCarrier;
        }
    };

    struct Rig {
        explicit Rig(const VirtualSettings& settings)
            : pool(settings, {{&probe}, &withoutCarrier}) {}
        Rig(const Rig&) = delete;
        Rig& operator=(const Rig&) = delete;

        ~Rig() {
            gate.open();
            pool.close();
            CHECK(probe.terminated == 1);
            CHECK(eventually<R>([&] { return probe.liveThreads == 0; }));
        }

        static bool reaches(const std::atomic<int>& counter, int count) {
            return eventually<R>([&] { return counter == count; });
        }

        /// A task that waits at the gate.
        TaskRef<R> held(Blocking how = {}) {
            return job<R>([this, how] {
                pool.beginBlocking(how);
                const bool passed = gate.pass();
                pool.endBlocking(how);
                ++(passed ? ran : interrupted);
            });
        }

        Probe<R> probe;
        Gate<R> gate;
        std::atomic<int> withoutCarrier = 0;
        std::atomic<int> ran = 0;
        std::atomic<int> interrupted = 0;
        VirtualThreadExecutor<R, Hooks> pool;
    };

    static void aWaitGivesUpTheCarrier() {
        Rig rig({.parallelism = 2});
        for (int task = 0; task < 12; ++task) CHECK(rig.pool.execute(rig.held()) == Error::None);
        CHECK(rig.reaches(rig.gate.arrived, 12));
        CHECK(rig.pool.stats().poolSize == 12);
        rig.gate.open();
        CHECK(rig.reaches(rig.ran, 12));
    }

    static void aPinnedWaitKeepsIt() {
        Rig rig({.parallelism = 2});
        for (int task = 0; task < 5; ++task) rig.pool.execute(rig.held({.pinned = true}));
        CHECK(rig.reaches(rig.withoutCarrier, 3));
        CHECK(rig.reaches(rig.gate.arrived, 2));
        rig.gate.open();
        CHECK(rig.reaches(rig.ran, 5));
    }

    /// The count is plain, so a second thread on the one carrier would be a data race.
    static void oneCarrierRunsOneThreadAtATime() {
        int count = 0;
        Rig rig({.parallelism = 1});
        const auto countAndYield = [&] {
            for (int round = 0; round < 5; ++round) {
                const int seen = count;
                R::sleep(kMicrosecond);
                count = seen + 1;
                rig.pool.beginBlocking({});
                rig.pool.endBlocking({});
            }
        };
        for (int task = 0; task < 6; ++task) rig.pool.execute(job<R>(countAndYield));
        rig.pool.close();
        CHECK(count == 30);
    }

    static void theLimitHoldsTheCaller() {
        Rig rig({.parallelism = 2, .concurrencyLimit = 3});
        const auto pause = [&] {
            R::sleep(kMillisecond);
            ++rig.ran;
        };
        for (int task = 1; task <= 10; ++task) {
            CHECK(rig.pool.execute(job<R>(pause)) == Error::None);
            CHECK(rig.ran >= task - 3);
        }
        CHECK(rig.pool.stats().largestPoolSize <= 3);
    }

    static void aShutdownRejectsAWaitingCaller() {
        Rig rig({.parallelism = 2, .concurrencyLimit = 1});
        rig.pool.execute(job<R>([&] {
            R::sleep(2 * kMillisecond);
            rig.pool.shutdown();
            rig.gate.pass();
        }));
        CHECK(rig.pool.execute(rig.held()) == Error::Rejected);
        CHECK_FALSE(rig.pool.isTerminated());
    }

    /// Two of the three have no carrier when the interrupt comes.
    static void shutdownNowInterruptsEveryThread() {
        Rig rig({.parallelism = 1});
        for (int task = 0; task < 3; ++task) rig.pool.execute(rig.held({.pinned = true}));
        REQUIRE(rig.reaches(rig.withoutCarrier, 2));
        CHECK(rig.pool.shutdownNow().empty());
        CHECK(rig.reaches(rig.interrupted, 3));
    }
};

/// `Driver::run` runs a case on `Driver::Runtime`.
template <class Driver>
void checkVirtualCases() {
    using Cases = VirtualCases<typename Driver::Runtime>;
    SUBCASE("a wait gives up the carrier") { Driver::run(Cases::aWaitGivesUpTheCarrier); }
    SUBCASE("a pinned wait keeps it") { Driver::run(Cases::aPinnedWaitKeepsIt); }
    SUBCASE("one thread for each carrier") { Driver::run(Cases::oneCarrierRunsOneThreadAtATime); }
    SUBCASE("the limit holds the caller") { Driver::run(Cases::theLimitHoldsTheCaller); }
    SUBCASE("shutdown") { Driver::run(Cases::aShutdownRejectsAWaitingCaller); }
    SUBCASE("shutdownNow") { Driver::run(Cases::shutdownNowInterruptsEveryThread); }
}

}  // namespace poolscope::test
