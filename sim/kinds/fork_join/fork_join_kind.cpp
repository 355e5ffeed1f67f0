#include "sim/kinds/fork_join/fork_join_kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/kinds/java_text.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/scenario/read/read_pool.hpp"
#include "sim/scenario/write/members.hpp"

namespace poolscope::sim {
namespace {

// Java's own bounds.
constexpr int kMostForkJoinWorkers = 32'767;
constexpr Nanos kLeastForkJoinKeepAlive = 20 * kMillisecond;

constexpr ForkJoinSettings kCommonPool;

}  // namespace

ForkJoinSettings ForkJoinKind::settings(const PoolSpec& pool) {
    const int parallelism =
        std::clamp(pool.parallelism.value_or(pool.cpus - 1), 1, kMostForkJoinWorkers);
    return {parallelism, std::min(pool.maximumSpares, kMostForkJoinWorkers - parallelism),
            pool.asyncMode, std::max(pool.keepAliveTime, kLeastForkJoinKeepAlive)};
}

input::Words ForkJoinKind::keys() const {
    static constexpr auto kKeys =
        input::words("parallelism", "maximumSpares", "asyncMode", "keepAliveTime");
    return kKeys;
}

input::Words ForkJoinKind::javaNames() const {
    static constexpr auto kNames = input::words("ForkJoinPool", "commonPool");
    return kNames;
}

void ForkJoinKind::read(input::Object& keys, PoolSpec& pool) const {
    const input::Field parallelism = keys["parallelism"];
    pool.parallelism = input::readSize(parallelism, 1);
    if (pool.parallelism > kMostForkJoinWorkers) {
        parallelism.fail(
            "a ForkJoinPool's parallelism is at most " + countText(kMostForkJoinWorkers),
            input::Severity::Impossible);
    } else if (!parallelism && pool.cpus == kUnlimited) {
        keys["kind"].fail(R"(a forkJoin pool takes its size from the CPUs: give it a )"
                          R"("parallelism", or give the scenario "machine": {"cpus": 4})");
    }
    pool.maximumSpares = input::readSize(keys["maximumSpares"], 0).value_or(pool.maximumSpares);
    pool.asyncMode = keys["asyncMode"].flag().value_or(false);
    pool.keepAliveTime = input::readKeepAlive(keys["keepAliveTime"]).value_or(pool.keepAliveTime);
    if (pool.keepAliveTime == 0) {
        keys["keepAliveTime"].fail("a ForkJoinPool's keepAliveTime must be above 0",
                                   input::Severity::Impossible);
    }
}

void ForkJoinKind::write(input::Members& out, const PoolSpec& pool, bool /*mainKeys*/) const {
    if (pool.parallelism) out.member("parallelism", *pool.parallelism);
    out.unless("maximumSpares", pool.maximumSpares, kCommonPool.maximumSpares);
    out.unless("asyncMode", pool.asyncMode, false);
    out.timeUnless("keepAliveTime", pool.keepAliveTime, kCommonPool.keepAlive);
}

PoolTraits ForkJoinKind::traits(const PoolSpec& pool) const {
    const ForkJoinSettings set = settings(pool);
    return {.threadLimit = set.parallelism,
            .mostThreads = set.parallelism + set.maximumSpares,
            .queueName = "work-stealing",
            .watchesWaits = true,
            .nestsTasks = true};
}

std::string ForkJoinKind::summary(const PoolSpec& pool) const {
    const ForkJoinSettings set = settings(pool);
    return fmt::format("ForkJoinPool, parallelism {}, {}{}, keep-alive {}{}",
                       countText(set.parallelism), set.maximumSpares > 0 ? "up to " : "",
                       countText(set.maximumSpares, "spare"), timeText(set.keepAlive),
                       set.asyncMode ? ", async mode" : "");
}

std::string ForkJoinKind::java(const PoolSpec& pool, const std::string& variable) const {
    const ForkJoinSettings set = settings(pool);
    return fmt::format(
        "ForkJoinPool {} = new ForkJoinPool(\n"
        "    {}, ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, {},\n"
        "    0, {}, 1, null, {});\n"
        "// For the common pool: -Djava.util.concurrent.ForkJoinPool.common.parallelism={}\n{}",
        variable, set.parallelism, set.asyncMode, set.parallelism + set.maximumSpares,
        javaTime(set.keepAlive), set.parallelism,
        set.maximumSpares == kCommonPool.maximumSpares
            ? ""
            : fmt::format("//   -Djava.util.concurrent.ForkJoinPool.common.maximumSpares={}\n",
                          set.maximumSpares));
}

}  // namespace poolscope::sim
