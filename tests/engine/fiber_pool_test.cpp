#include "sim/engine/sim_runtime.hpp"
#include "sim/study/explore/samplers.hpp"
#include "tests/model/fork_join_cases.hpp"
#include "tests/model/pool_cases.hpp"
#include "tests/model/virtual_cases.hpp"

namespace poolscope::test {
namespace {

void runOnFibers(void (*body)(), sim::Chooser* chooser) {
    sim::Scheduler scheduler({.chooser = chooser});
    bool returned = false;
    scheduler.spawn("test", [&] {
        body();
        returned = true;
    });
    scheduler.run();
    CHECK(returned);
}

struct InOrder {
    using Runtime = sim::SimRuntime;
    static void run(void (*body)()) { runOnFibers(body, nullptr); }
};

struct Interleaved {
    using Runtime = sim::ExploringRuntime;
    static void run(void (*body)()) {
        for (std::uint64_t seed = 0; seed < 40; ++seed) {
            CAPTURE(seed);
            sim::RandomChooser chooser{sim::Random(seed)};
            runOnFibers(body, &chooser);
        }
    }
};

TEST_CASE("the pool on the virtual clock") { checkPoolCases<InOrder>(); }
TEST_CASE("the pool under random interleavings") { checkPoolCases<Interleaved>(); }
TEST_CASE("a ForkJoinPool on the virtual clock") { checkForkJoinCases<InOrder>(); }
TEST_CASE("a ForkJoinPool under random interleavings") { checkForkJoinCases<Interleaved>(); }
TEST_CASE("virtual threads on the virtual clock") { checkVirtualCases<InOrder>(); }
TEST_CASE("virtual threads under random interleavings") { checkVirtualCases<Interleaved>(); }

}  // namespace
}  // namespace poolscope::test
