#include "sim/support/short_queue.hpp"

#include <doctest/doctest.h>

#include <cstdint>
#include <set>

#include "sim/workload/random.hpp"

namespace poolscope::sim {
namespace {

TEST_CASE("a short queue agrees with a sorted set, also when it is long") {
    ShortQueue<std::uint64_t> queue;
    std::multiset<std::uint64_t> expected;
    Random random(1);
    for (int step = 0; step < 20'000; ++step) {
        const double pushes = step / 500 % 2 == 0 ? 0.7 : 0.3;
        if (expected.empty() || random.unit() < pushes) {
            queue.push(*expected.insert(random.next() % 1'000));
        } else {
            REQUIRE(queue.top() == expected.extract(expected.begin()).value());
            queue.pop();
        }
        REQUIRE(queue.size() == expected.size());
    }
}

}  // namespace
}  // namespace poolscope::sim
