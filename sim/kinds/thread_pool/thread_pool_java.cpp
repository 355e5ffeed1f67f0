#include <fmt/format.h>

#include <array>

#include "sim/kinds/java_text.hpp"
#include "sim/kinds/thread_pool/thread_pool_kind.hpp"

// The Java that makes a ThreadPoolExecutor.
namespace poolscope::sim {
namespace {

constexpr std::array<std::string_view, 4> kPolicyClasses{"AbortPolicy", "CallerRunsPolicy",
                                                         "DiscardPolicy", "DiscardOldestPolicy"};

/// Java has no such policy. A plain put() would not notice a shutdown.
constexpr std::string_view kBlockingHandler = R"((task, executor) -> {
    try {
        while (!executor.isShutdown()) {
            if (executor.getQueue().offer(task, 100, TimeUnit.MILLISECONDS)) return;
        }
    } catch (InterruptedException interruption) {
        Thread.currentThread().interrupt();
    }
    throw new RejectedExecutionException();
})";

std::string javaQueue(const QueueSpec& queue) {
    switch (queue.type) {
        case QueueType::Array:
            return fmt::format("new ArrayBlockingQueue<>({})", javaInt(queue.capacity));
        case QueueType::Synchronous:
            return fmt::format("new SynchronousQueue<>({})", queue.fair ? "true" : "");
        case QueueType::Priority:
            return "new PriorityBlockingQueue<>() /* of Comparable tasks */";
        case QueueType::Linked:
            break;
    }
    return fmt::format("new LinkedBlockingQueue<>({})",
                       queue.capacity == kUnlimited ? "" : javaInt(queue.capacity));
}

}  // namespace

std::string ThreadPoolKind::java(const PoolSpec& pool, const std::string& variable) const {
    return javaCreation(pool, variable) +
           (pool.allowCoreThreadTimeOut ? variable + ".allowCoreThreadTimeOut(true);\n" : "");
}

std::string ThreadPoolKind::javaCreation(const PoolSpec& pool, const std::string& variable) const {
    return fmt::format("ThreadPoolExecutor {} = {};\n", variable,
                       javaConstructor(pool, "", javaQueue(pool.queue)));
}

std::string ThreadPoolKind::javaHandler(Rejection policy, std::string_view package) {
    if (policy == Rejection::Block) return std::string(kBlockingHandler);
    return fmt::format("new {}ThreadPoolExecutor.{}()", package, nameIn(kPolicyClasses, policy));
}

std::string ThreadPoolKind::javaConstructor(const PoolSpec& pool, std::string_view package,
                                            std::string_view queue) {
    return fmt::format("new {}ThreadPoolExecutor({}, {}, {}, {}, {})", package,
                       javaInt(pool.corePoolSize), javaInt(pool.maximumPoolSize),
                       javaTime(pool.keepAliveTime), queue, javaHandler(pool.rejection, package));
}

}  // namespace poolscope::sim
