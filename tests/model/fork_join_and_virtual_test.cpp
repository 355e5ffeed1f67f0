#include "model/runtime/os_runtime.hpp"
#include "tests/model/fork_join_cases.hpp"
#include "tests/model/virtual_cases.hpp"

namespace poolscope::test {
namespace {

struct OnOsThreads {
    using Runtime = OsRuntime;
    static void run(void (*body)()) { body(); }
};

TEST_CASE("a ForkJoinPool on OS threads") { checkForkJoinCases<OnOsThreads>(); }
TEST_CASE("virtual threads on OS threads") { checkVirtualCases<OnOsThreads>(); }

}  // namespace
}  // namespace poolscope::test
