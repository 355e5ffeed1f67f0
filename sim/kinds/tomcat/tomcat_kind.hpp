#pragma once

#include "model/pool/tomcat_pool.hpp"
#include "sim/kinds/thread_pool/thread_pool_kind.hpp"

namespace poolscope::sim {

/// Tomcat's executor.
class TomcatKind final : public ThreadPoolKind {
public:
    template <class R, class Hooks>
    static std::unique_ptr<ExecutorService<R>> make(const PoolSpec& pool, Hooks hooks) {
        return std::make_unique<TomcatPool<R, Hooks>>(settingsOf(pool), capacityOf(pool.queue),
                                                      handlerOf<R, Hooks>(pool), hooks);
    }

private:
    [[nodiscard]] std::optional<int> defaultCoreSize() const override { return 10; }
    void setDefaults(PoolSpec& pool) const override { pool.maximumPoolSize = 200; }
    void readQueue(input::Object& keys, PoolSpec& pool) const override;
    [[nodiscard]] PoolTraits traits(const PoolSpec& pool) const override;
    [[nodiscard]] std::string queueText(const PoolSpec& pool) const override {
        return ThreadPoolKind::queueText("Tomcat", pool.queue.capacity);
    }
    [[nodiscard]] std::string javaCreation(const PoolSpec& pool,
                                           const std::string& variable) const override;

    /// It forces a task into the queue with no second look at the pool.
    [[nodiscard]] bool mayStrand(const QueueingFacts& facts) const override {
        return facts.refusedWorker && (facts.shutDown || !facts.hasWorkers);
    }
};

}  // namespace poolscope::sim
