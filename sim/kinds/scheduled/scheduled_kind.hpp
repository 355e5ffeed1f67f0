#pragma once

#include "model/pool/scheduled_pool.hpp"
#include "sim/kinds/thread_pool/thread_pool_kind.hpp"

namespace poolscope::sim {

/// Java's ScheduledThreadPoolExecutor.
class ScheduledKind final : public ThreadPoolKind {
public:
    template <class R, class Hooks>
    static std::unique_ptr<ExecutorService<R>> make(const PoolSpec& pool, Hooks hooks) {
        const SchedulePolicies policies{pool.removeOnCancel, pool.continuePeriodicAfterShutdown,
                                        pool.executeDelayedAfterShutdown};
        return std::make_unique<ScheduledPool<R, Hooks>>(settingsOf(pool), policies,
                                                         handlerOf<R, Hooks>(pool), hooks);
    }

private:
    [[nodiscard]] input::Words keys() const override;
    [[nodiscard]] input::Words javaNames() const override;
    [[nodiscard]] std::optional<int> defaultCoreSize() const override { return std::nullopt; }
    void setDefaults(PoolSpec& pool) const override;
    void readQueue(input::Object& keys, PoolSpec& pool) const override;
    void writePolicies(input::Members& out, const PoolSpec& pool) const override;
    [[nodiscard]] PoolTraits traits(const PoolSpec& pool) const override;
    [[nodiscard]] std::string queueText(const PoolSpec& /*pool*/) const override {
        return "delay queue";
    }
    [[nodiscard]] std::string javaCreation(const PoolSpec& pool,
                                           const std::string& variable) const override;

    /// A shutdown between the caller's look and its offer lets the last worker go.
    [[nodiscard]] bool mayStrand(const QueueingFacts& facts) const override {
        return facts.shutDown && !facts.hasRun;
    }
};

}  // namespace poolscope::sim
