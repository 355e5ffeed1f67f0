#pragma once

#include <string>
#include <vector>

#include "sim/events/event.hpp"
#include "sim/scenario/pool_format.hpp"

namespace poolscope::sim {

/// What the invariant checker saw as a task was queued.
struct QueueingFacts {
    bool shutDown;       ///< The pool is.
    bool hasRun;         ///< The task has, and is to repeat.
    bool refusedWorker;  ///< It asked for an extra worker in vain.
    bool hasWorkers;
};

/// All that the simulator knows of a kind of pool. Each has a folder, and a line in kinds.hpp.
///
/// A kind also has a factory, which as a template cannot be virtual:
///   template <class R, class Hooks>
///   static std::unique_ptr<ExecutorService<R>> make(const PoolSpec& pool, Hooks hooks);
/// ThreadPool says what `Hooks` supplies.
class ExecutorKind : public PoolFormat {
public:
    [[nodiscard]] virtual PoolTraits traits(const PoolSpec& pool) const = 0;
    [[nodiscard]] virtual std::vector<PoolSetting> settingsForThreads(const PoolSpec& pool,
                                                                      int threads) const = 0;

    /// "core 2, max 4, keep-alive 1 s, array queue of 2, policy abort".
    [[nodiscard]] virtual std::string summary(const PoolSpec& pool) const = 0;

    /// The story's sentence for an event of the pool's own. Empty gives ThreadPoolExecutor's.
    [[nodiscard]] virtual std::string sentence(const PoolSpec& /*pool*/,
                                               const Event& /*event*/) const {
        return {};
    }

    /// Java statements that make the pool in a new variable. Each line ends in a newline.
    [[nodiscard]] virtual std::string java(const PoolSpec& pool,
                                           const std::string& variable) const = 0;

    /// Whether Java's own class may leave a task that is queued like this without a worker.
    [[nodiscard]] virtual bool mayStrand(const QueueingFacts& /*facts*/) const { return false; }

protected:
    ~ExecutorKind() = default;
};

const ExecutorKind& kindOf(const PoolSpec& pool);

/// A pool size or a capacity: "1,000", "unlimited".
std::string limitText(int limit);

/// "core 2, max 4, keep-alive 1 s".
std::string poolSizesText(const PoolSpec& pool);

}  // namespace poolscope::sim
