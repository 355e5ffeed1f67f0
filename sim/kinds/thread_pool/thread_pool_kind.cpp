#include "sim/kinds/thread_pool/thread_pool_kind.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/support/text.hpp"

namespace poolscope::sim {

PoolTraits ThreadPoolKind::traits(const PoolSpec& pool) const {
    const QueueType type = pool.queue.type;
    int slots = type == QueueType::Priority ? kUnlimited : pool.queue.capacity;
    if (type == QueueType::Synchronous) slots = 0;
    // It adds an extra worker only when its queue refuses a task.
    const bool grows = slots != kUnlimited;
    return {.threadLimit = grows ? pool.maximumPoolSize : std::max(pool.corePoolSize, 1),
            .mostThreads = pool.maximumPoolSize,
            .queueSlots = slots,
            .queueName = nameOf(type),
            .flowchart = Flowchart::ThreadPool,
            .isThreadPool = true,
            .growsPastCore = grows,
            .canSetQueueType = true,
            .canSetQueueCapacity = type == QueueType::Linked || type == QueueType::Array,
            .holdsUpCallers = holdsUpCallers(pool.rejection)};
}

std::vector<PoolSetting> ThreadPoolKind::settingsForThreads(const PoolSpec& pool,
                                                            int threads) const {
    const PoolTraits now = traits(pool);
    // One that queues first would use more threads only once its queue was full.
    const bool growsFirst = now.flowchart == Flowchart::Tomcat || now.queueSlots == 0;
    std::vector<PoolSetting> settings;
    if (!growsFirst || threads < pool.corePoolSize) settings.push_back({"corePoolSize", threads});
    if (now.growsPastCore || threads > pool.maximumPoolSize)
        settings.push_back({"maximumPoolSize", threads});
    return settings;
}

std::string ThreadPoolKind::summary(const PoolSpec& pool) const {
    return fmt::format("{}, {}, policy {}", poolSizesText(pool), queueText(pool),
                       nameOf(pool.rejection));
}

std::string ThreadPoolKind::queueText(const PoolSpec& pool) const {
    if (pool.queue.type != QueueType::Synchronous)
        return queueText(nameOf(pool.queue.type), pool.queue.capacity);
    return pool.queue.fair ? "fair synchronous queue" : "synchronous queue";
}

std::string ThreadPoolKind::queueText(std::string_view type, int capacity) {
    if (capacity == kUnlimited) return fmt::format("unbounded {} queue", type);
    return fmt::format("{} queue of {}", type, countText(capacity));
}

std::string limitText(int limit) {
    return limit >= Control::kMostWorkers ? "unlimited" : countText(limit);
}

std::string poolSizesText(const PoolSpec& pool) {
    return fmt::format("core {}, max {}, keep-alive {}{}", limitText(pool.corePoolSize),
                       limitText(pool.maximumPoolSize), timeText(pool.keepAliveTime),
                       pool.allowCoreThreadTimeOut ? " with core timeout" : "");
}

}  // namespace poolscope::sim
