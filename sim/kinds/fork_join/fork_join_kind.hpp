#pragma once

#include <memory>

#include "model/executors/fork_join/fork_join_pool.hpp"
#include "sim/kinds/kind.hpp"

namespace poolscope::sim {

/// Java's ForkJoinPool. Its defaults are those of the common pool.
class ForkJoinKind final : public ExecutorKind {
public:
    template <class R, class Hooks>
    static std::unique_ptr<ExecutorService<R>> make(const PoolSpec& pool, Hooks hooks) {
        return std::make_unique<ForkJoinPool<R, Hooks>>(settings(pool), hooks);
    }

private:
    static ForkJoinSettings settings(const PoolSpec& pool);

    [[nodiscard]] input::Words keys() const override;
    [[nodiscard]] input::Words javaNames() const override;
    void read(input::Object& keys, PoolSpec& pool) const override;
    void write(input::Members& out, const PoolSpec& pool, bool mainKeys) const override;
    [[nodiscard]] PoolTraits traits(const PoolSpec& pool) const override;
    [[nodiscard]] std::vector<PoolSetting> settingsForThreads(const PoolSpec& /*pool*/,
                                                              int threads) const override {
        return {{"parallelism", threads}};
    }
    [[nodiscard]] std::string summary(const PoolSpec& pool) const override;
    [[nodiscard]] std::string sentence(const PoolSpec& pool, const Event& event) const override;
    [[nodiscard]] std::string java(const PoolSpec& pool,
                                   const std::string& variable) const override;
};

}  // namespace poolscope::sim
