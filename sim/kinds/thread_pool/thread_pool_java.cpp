#include <fmt/format.h>

#include "sim/kinds/java_text.hpp"
#include "sim/kinds/thread_pool/thread_pool_kind.hpp"
#include "sim/scenario/read/java_names.hpp"

// The Java that makes a ThreadPoolExecutor.
namespace poolscope::sim {
namespace {

constexpr std::string_view kPutHandler = R"((task, executor) -> {
    try {
        executor.getQueue().put(task);
    } catch (InterruptedException interruption) {
        Thread.currentThread().interrupt();
        throw new RejectedExecutionException(interruption);
    }
})";

/// Java has no block policy. A handler alone cannot hear of a shutdown while it keeps its place in
/// the line, so this is a subclass.
constexpr std::string_view kBlockingBody = R"( {
    // A caller waits for room, and a shutdown rejects those who wait.
    private final java.util.Set<Thread> blocked = ConcurrentHashMap.newKeySet();
    private boolean closing;
    { setRejectedExecutionHandler((task, executor) -> block(task)); }
    private void block(Runnable task) {
        Thread caller = Thread.currentThread();
        synchronized (blocked) {
            if (closing) throw new RejectedExecutionException();
            blocked.add(caller);
        }
        try {
            getQueue().put(task);
        } catch (InterruptedException interruption) {
            caller.interrupt();
            throw new RejectedExecutionException(interruption);
        } finally {
            synchronized (blocked) {
                if (closing) Thread.interrupted();
                blocked.remove(caller);
            }
        }
        if (getPoolSize() == 0 && remove(task)) execute(task);
    }
    private void rejectBlocked() {
        synchronized (blocked) {
            if (!closing) blocked.forEach(Thread::interrupt);
            closing = true;
        }
        while (!blocked.isEmpty()) Thread.yield();
    }
    @Override public void shutdown() { rejectBlocked(); super.shutdown(); }
    @Override public java.util.List<Runnable> shutdownNow() { rejectBlocked(); return super.shutdownNow(); }
})";

/// PriorityBlockingQueue throws for a task that is not Comparable, such as the future of `submit`,
/// and it does not keep equals in order.
constexpr std::string_view kPriorityBody = R"( {
    // A task that is also an IntSupplier gives its priority. The lowest goes first, equals in order.
    private final java.util.concurrent.atomic.AtomicLong arrivals = new java.util.concurrent.atomic.AtomicLong();
    class Ranked<T> extends FutureTask<T> implements Comparable<Ranked<?>> {
        final int priority;
        final long arrival = arrivals.getAndIncrement();
        Ranked(Object task, Callable<T> work) {
            super(work);
            priority = task instanceof java.util.function.IntSupplier given ? given.getAsInt() : 0;
        }
        @Override public int compareTo(Ranked<?> other) {
            return priority != other.priority ? Integer.compare(priority, other.priority) : Long.compare(arrival, other.arrival);
        }
    }
    @Override protected <T> RunnableFuture<T> newTaskFor(Callable<T> task) { return new Ranked<>(task, task); }
    @Override protected <T> RunnableFuture<T> newTaskFor(Runnable task, T value) { return new Ranked<>(task, Executors.callable(task, value)); }
    @Override public void execute(Runnable task) {
        super.execute(task instanceof Ranked<?> ? task : new Ranked<Object>(task, () -> null) {
            @Override public void run() { task.run(); }
        });
    }
})";

std::string_view javaClassBody(const PoolSpec& pool) {
    if (pool.queue.type == QueueType::Priority) return kPriorityBody;
    // A pool with an unbounded queue has no task to block, and rejects as `abort` does.
    const bool blocks =
        pool.rejection == Rejection::Block && traitsOf(pool).queueSlots != kUnlimited;
    return blocks ? kBlockingBody : "";
}

std::string javaQueue(const QueueSpec& queue) {
    const bool bounded = queue.type == QueueType::Array ||
                         (queue.type == QueueType::Linked && queue.capacity != kUnlimited);
    const bool fair = queue.type == QueueType::Synchronous && queue.fair;
    return fmt::format("new {}<>({}{})", nameIn(input::kQueueClasses, queue.type),
                       bounded ? javaInt(queue.capacity) : "", fair ? "true" : "");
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
    if (policy == Rejection::Put) return std::string(kPutHandler);
    if (policy == Rejection::Block) policy = Rejection::Abort;  // See javaClassBody().
    return fmt::format("new {}ThreadPoolExecutor.{}()", package,
                       nameIn(input::kPolicyClasses, policy));
}

std::string ThreadPoolKind::javaConstructor(const PoolSpec& pool, std::string_view package,
                                            std::string_view queue) {
    return fmt::format("new {}ThreadPoolExecutor({}, {}, {}, {}, {}){}", package,
                       javaInt(pool.corePoolSize), javaInt(pool.maximumPoolSize),
                       javaTime(pool.keepAliveTime), queue, javaHandler(pool.rejection, package),
                       javaClassBody(pool));
}

}  // namespace poolscope::sim
