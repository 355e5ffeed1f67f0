#pragma once

#include <memory>

#include "model/executors/virtual/virtual_thread_executor.hpp"
#include "sim/kinds/kind.hpp"

namespace poolscope::sim {

/// A virtual thread for each task.
class VirtualKind final : public ExecutorKind {
public:
    template <class R, class Hooks>
    static std::unique_ptr<ExecutorService<R>> make(const PoolSpec& pool, Hooks hooks) {
        return std::make_unique<VirtualThreadExecutor<R, Hooks>>(
            VirtualSettings{carriersOf(pool), pool.concurrencyLimit}, hooks);
    }

private:
    static int carriersOf(const PoolSpec& pool) { return pool.parallelism.value_or(pool.cpus); }

    [[nodiscard]] input::Words keys() const override;
    [[nodiscard]] input::Words javaNames() const override;
    void read(input::Object& keys, PoolSpec& pool) const override;
    void write(input::Members& out, const PoolSpec& pool, bool mainKeys) const override;
    [[nodiscard]] PoolTraits traits(const PoolSpec& pool) const override;
    [[nodiscard]] std::vector<PoolSetting> settingsForThreads(const PoolSpec& /*pool*/,
                                                              int threads) const override {
        return {{"concurrencyLimit", threads}};
    }
    [[nodiscard]] std::string summary(const PoolSpec& pool) const override;
    [[nodiscard]] std::string sentence(const PoolSpec& pool, const Event& event) const override;
    [[nodiscard]] std::string java(const PoolSpec& pool,
                                   const std::string& variable) const override;
};

}  // namespace poolscope::sim
