#include "sim/kinds/virtual/virtual_kind.hpp"

#include <fmt/format.h>

#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/scenario/read/read_pool.hpp"
#include "sim/scenario/write/members.hpp"

namespace poolscope::sim {

input::Words VirtualKind::keys() const {
    static constexpr auto kKeys = input::words("parallelism", "concurrencyLimit");
    return kKeys;
}

input::Words VirtualKind::javaNames() const {
    static constexpr auto kNames = input::words("newVirtualThreadPerTaskExecutor");
    return kNames;
}

void VirtualKind::read(input::Object& keys, PoolSpec& pool) const {
    pool.parallelism = input::readSize(keys["parallelism"], 1);
    pool.concurrencyLimit =
        input::readSize(keys["concurrencyLimit"], 1, R"(; Spring's -1 is "unlimited")")
            .value_or(kUnlimited);
}

void VirtualKind::write(input::Members& out, const PoolSpec& pool, bool /*mainKeys*/) const {
    if (pool.parallelism) out.member("parallelism", *pool.parallelism);
    out.unless("concurrencyLimit", pool.concurrencyLimit, kUnlimited);
}

PoolTraits VirtualKind::traits(const PoolSpec& pool) const {
    return {.threadLimit = pool.concurrencyLimit,
            .mostThreads = pool.concurrencyLimit,
            .queueSlots = 0,
            .carriers = carriersOf(pool),
            .takesConnector = true,
            .holdsUpCallers = pool.concurrencyLimit != kUnlimited,
            .watchesWaits = true};
}

std::string VirtualKind::summary(const PoolSpec& pool) const {
    const int carriers = carriersOf(pool);
    std::string text =
        "a virtual thread for each task, on " +
        (carriers == kUnlimited ? "unlimited carriers" : countText(carriers, "carrier"));
    if (pool.concurrencyLimit != kUnlimited)
        text += ", concurrency limit " + countText(pool.concurrencyLimit);
    return text;
}

std::string VirtualKind::sentence(const PoolSpec& pool, const Event& event) const {
    const auto inUse = [carriers = carriersOf(pool)](int mounted) {
        if (carriers == kUnlimited) return countText(mounted) + " in use";
        return fmt::format("{} of {} in use", countText(mounted), countText(carriers));
    };
    if (const auto* added = std::get_if<event::WorkerAdded>(&event))
        return fmt::format("Start the virtual thread {} ({} alive).", added->worker,
                           countText(added->workers + 1));
    if (std::holds_alternative<event::Block>(event))
        return fmt::format("{} alive, which is the concurrencyLimit: wait for one to end.",
                           countText(pool.concurrencyLimit));
    if (std::holds_alternative<event::Reject>(event))
        return "The executor is shut down: reject it.";
    if (const auto* mount = std::get_if<event::Mount>(&event))
        return fmt::format("Mount on a carrier ({}).", inUse(mount->mounted));
    if (const auto* unmount = std::get_if<event::Unmount>(&event))
        return fmt::format("Give up the carrier ({}).", inUse(unmount->mounted));
    if (const auto* pin = std::get_if<event::Pin>(&event))
        return pin->pinned ? "The wait is pinned: keep the carrier." : "The pinned wait is over.";
    return {};
}

std::string VirtualKind::java(const PoolSpec& pool, const std::string& variable) const {
    std::string source =
        pool.concurrencyLimit == kUnlimited
            ? fmt::format("ExecutorService {} = Executors.newVirtualThreadPerTaskExecutor();\n",
                          variable)
            : fmt::format(
                  "var {0} = new org.springframework.core.task.SimpleAsyncTaskExecutor();\n"
                  "{0}.setVirtualThreads(true);\n{0}.setConcurrencyLimit({1});\n",
                  variable, pool.concurrencyLimit);
    if (pool.parallelism.value_or(kUnlimited) != kUnlimited)
        source +=
            fmt::format("// -Djdk.virtualThreadScheduler.parallelism={}\n", *pool.parallelism);
    return source;
}

}  // namespace poolscope::sim
