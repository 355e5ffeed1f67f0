#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string_view>

#include "model/pool/rejection.hpp"
#include "model/queue/buffered_queue.hpp"
#include "model/queue/synchronous_queue.hpp"
#include "sim/kinds/kind.hpp"

namespace poolscope::sim {

/// Java's ThreadPoolExecutor, and what its subclasses share.
class ThreadPoolKind : public ExecutorKind {
public:
    [[nodiscard]] input::Words keys() const override;
    void setDefaults(PoolSpec& pool) const override;
    void read(input::Object& keys, PoolSpec& pool) const final;
    void write(input::Members& out, const PoolSpec& pool, bool mainKeys) const final;

    [[nodiscard]] PoolTraits traits(const PoolSpec& pool) const override;
    [[nodiscard]] std::vector<PoolSetting> settingsForThreads(const PoolSpec& pool,
                                                              int threads) const final;
    [[nodiscard]] std::string summary(const PoolSpec& pool) const final;
    [[nodiscard]] std::string java(const PoolSpec& pool, const std::string& variable) const final;

    template <class R, class Hooks>
    static std::unique_ptr<ExecutorService<R>> make(const PoolSpec& pool, Hooks hooks) {
        return std::make_unique<ThreadPool<R, Hooks>>(settingsOf(pool), makeQueue<R>(pool.queue),
                                                      handlerOf<R, Hooks>(pool), hooks);
    }

protected:
    ~ThreadPoolKind() = default;

    /// The smallest core size that may stand without a maximum.
    [[nodiscard]] virtual int leastCoreSize() const { return 0; }
    /// The keys beside the sizes and the rejection policy.
    virtual void readQueue(input::Object& keys, PoolSpec& pool) const;
    virtual void writePolicies(input::Members& /*out*/, const PoolSpec& /*pool*/) const {}
    [[nodiscard]] virtual std::string queueText(const PoolSpec& pool) const;
    [[nodiscard]] virtual std::string javaCreation(const PoolSpec& pool,
                                                   const std::string& variable) const;

    /// "unbounded linked queue", "array queue of 2".
    static std::string queueText(std::string_view type, int capacity);
    /// `package` is that of the ThreadPoolExecutor class, with its last dot, or empty.
    static std::string javaHandler(Rejection policy, std::string_view package);
    static std::string javaConstructor(const PoolSpec& pool, std::string_view package,
                                       std::string_view queue);

    static std::size_t capacityOf(const QueueSpec& queue) {
        return queue.capacity == kUnlimited ? kUnbounded : static_cast<std::size_t>(queue.capacity);
    }

    template <class R, class Hooks>
    static auto handlerOf(const PoolSpec& pool) {
        return rejection::handlerFor<ThreadPool<R, Hooks>>(pool.rejection);
    }

private:
    template <class R>
    static std::unique_ptr<TaskQueue<R>> makeQueue(const QueueSpec& queue) {
        if (queue.type == QueueType::Array)
            return std::make_unique<ArrayQueue<R>>(capacityOf(queue));
        if (queue.type == QueueType::Priority) return std::make_unique<PriorityQueue<R>>();
        if (queue.type == QueueType::Synchronous)
            return std::make_unique<SynchronousQueue<R>>(queue.fair);
        return std::make_unique<LinkedQueue<R>>(capacityOf(queue));
    }
};

// The constructor, and the three methods of Executors that call it.

class CustomKind final : public ThreadPoolKind {
    static constexpr std::array<std::string_view, 1> kJavaNames{"ThreadPoolExecutor"};

    [[nodiscard]] input::Words javaNames() const override { return kJavaNames; }
    [[nodiscard]] std::optional<int> defaultCoreSize() const override { return std::nullopt; }
};

class FixedKind final : public ThreadPoolKind {
    static constexpr std::array<std::string_view, 2> kJavaNames{"newFixedThreadPool",
                                                                "FixedThreadPool"};

    [[nodiscard]] input::Words javaNames() const override { return kJavaNames; }
    [[nodiscard]] std::optional<int> defaultCoreSize() const override { return std::nullopt; }
    [[nodiscard]] int leastCoreSize() const override { return 1; }
    void setDefaults(PoolSpec& pool) const override {
        ThreadPoolKind::setDefaults(pool);
        pool.keepAliveTime = 0;
    }
};

class SingleKind final : public ThreadPoolKind {
    static constexpr std::array<std::string_view, 2> kJavaNames{"newSingleThreadExecutor",
                                                                "SingleThreadExecutor"};

    [[nodiscard]] input::Words javaNames() const override { return kJavaNames; }
    [[nodiscard]] std::optional<int> defaultCoreSize() const override { return 1; }
    void setDefaults(PoolSpec& pool) const override {
        ThreadPoolKind::setDefaults(pool);
        pool.keepAliveTime = 0;
    }
};

class CachedKind final : public ThreadPoolKind {
    static constexpr std::array<std::string_view, 2> kJavaNames{"newCachedThreadPool",
                                                                "CachedThreadPool"};

    [[nodiscard]] input::Words javaNames() const override { return kJavaNames; }
    void setDefaults(PoolSpec& pool) const override {
        pool.maximumPoolSize = kUnlimited;
        pool.queue.type = QueueType::Synchronous;
    }
};

}  // namespace poolscope::sim
