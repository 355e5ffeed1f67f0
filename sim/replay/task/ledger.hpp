#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/replay/task/block_pool.hpp"
#include "sim/replay/task/invocation.hpp"
#include "sim/replay/task/task_objects.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

struct HeldPermit {
    std::size_t resource;
    bool leaks = false;  ///< The task will forget to give it back.
};

/// Makes a run's tasks, and knows every one that still exists.
template <class R, class Host>
class Ledger {
public:
    /// Keeps a task alive.
    using Handle = TaskRef<R>;
    /// Tasks by name: with 0 for a whole name, and with n for the nth of a count.
    using Scope = std::map<std::pair<std::string, std::uint32_t>, Handle>;

    /// What only some tasks need.
    struct Extras {
        Scope children;                   ///< Those that its steps name.
        std::vector<HeldPermit> permits;  ///< Those that PlayedTask::permit does not hold.
        std::int64_t finishedRuns = 0;
        Nanos firstDue = kNotYet;  ///< Of its request, where that is not its own due time.
        Invocation<R>* invocation = nullptr;  ///< The invokeAny that waits for it.
    };

    Ledger() = default;
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    /// Frees the tasks that only abandoned stacks, or other tasks, still refer to.
    ~Ledger() {
        for (PlayedTask* task = live_.front(); task != nullptr; task = live_.after(*task)) {
            objectOf(*task).retain();
            task->parent = nullptr;
            task->extras = 0;
        }
        extras_.clear();
        while (!live_.empty()) delete &objectOf(*live_.back());
    }

    [[gnu::always_inline]] Handle make(const Plan& plan, TaskKind kind, PlayedTask* parent) {
        if (liveCount_ == limits::kBacklog) failBacklog();
        Handle handle(create(kind));
        PlayedTask& task = of(handle);
        task.call = plan.call;
        task.plan = &plan;
        task.serial = made_++;
        task.parent = parent;
        if (parent != nullptr) objectOf(*parent).retain();  // Its id is part of the child's.
        live_.pushBack(task);
        ++liveCount_;
        return handle;
    }

    /// Called by a task's destructor.
    void forget(PlayedTask& task) {
        live_.erase(task);
        --liveCount_;
        if (task.hasExtras() || task.parent != nullptr) forgetTies(task);
    }

    static PlayedTask& of(const Handle& handle) { return playedTask(handle->label()); }

    static Runnable<R>& objectOf(PlayedTask& task) {
        return task.kind == TaskKind::Plain ? static_cast<Runnable<R>&>(static_cast<Plain&>(task))
                                            : *futureOf(task);
    }

    /// Null if the task is not a future.
    static FutureTask<R>* futureOf(PlayedTask& task) {
        if (task.kind == TaskKind::Scheduled) return &scheduledOf(task);
        return task.kind == TaskKind::Future ? &static_cast<Future&>(task) : nullptr;
    }

    static ScheduledTask<R>& scheduledOf(PlayedTask& task) {
        assert(task.kind == TaskKind::Scheduled);
        return static_cast<Scheduled&>(task);
    }

    Extras& extrasOf(PlayedTask& task) {
        if (!task.hasExtras()) task.extras = takeExtras();
        return *extras_[task.extras - 1];
    }

    void addPermit(PlayedTask& task, HeldPermit permit) {
        if (task.permit == 0 && !task.hasExtras() && !permit.leaks &&
            permit.resource < PlayedTask::kLargestPermit) {
            task.permit = (permit.resource + 1) & PlayedTask::kLargestPermit;
        } else {
            extrasOf(task).permits.push_back(permit);
        }
    }

    /// Takes the latest of that resource's, if the task holds any.
    std::optional<HeldPermit> takePermit(PlayedTask& task, std::size_t resource) {
        if (task.hasExtras()) {
            std::vector<HeldPermit>& held = extrasOf(task).permits;
            for (auto permit = held.end(); permit != held.begin();) {
                if ((--permit)->resource != resource) continue;
                const HeldPermit taken = *permit;
                held.erase(permit);
                return taken;
            }
        }
        if (task.permit != resource + 1) return std::nullopt;
        task.permit = 0;
        return HeldPermit{resource};
    }

    /// The resource of the latest permit that the task holds.
    std::optional<std::size_t> latestPermit(PlayedTask& task) {
        if (task.hasExtras() && !extrasOf(task).permits.empty())
            return extrasOf(task).permits.back().resource;
        return task.permit == 0 ? std::nullopt : std::optional<std::size_t>(task.permit - 1);
    }

    /// For each resource, the task that holds each permit that is out, oldest first.
    std::vector<std::vector<const TaskRecord*>> holders(std::size_t resources) {
        std::vector<std::vector<const TaskRecord*>> all(resources);
        if (resources == 0) return all;  // A backlog may hold millions.
        for (PlayedTask* task = live_.front(); task != nullptr; task = live_.after(*task)) {
            if (task->permit != 0) all[task->permit - 1].push_back(task);
            if (!task->hasExtras()) continue;
            for (const HeldPermit& held : extrasOf(*task).permits)
                all[held.resource].push_back(task);
        }
        return all;
    }

    /// In the order in which they were made. The tasks stay alive while the result does.
    std::vector<Handle> liveTasks() {
        std::vector<Handle> tasks;
        tasks.reserve(liveCount_);
        for (PlayedTask* task = live_.front(); task != nullptr; task = live_.after(*task))
            tasks.emplace_back(&objectOf(*task));
        return tasks;
    }

    [[nodiscard]] std::uint64_t made() const { return made_; }
    BlockPool& memoryFor(TaskKind kind) { return memory_[static_cast<std::size_t>(kind)]; }

    [[noreturn]] static void failBacklog() {
        throw LimitError(fmt::format(
            "at {} more than {} tasks are waiting or running, which is the limit. The load is far "
            "above what the pool can do: bound its queue, lower the rate, or shorten the run.",
            timeText(R::now()), countText(limits::kBacklog)));
    }

private:
    using Plain = PlainObject<R, Host>;
    using Future = FutureObject<R, Host>;
    using Scheduled = ScheduledObject<R, Host>;

    [[gnu::always_inline]] static Runnable<R>* create(TaskKind kind) {
        if (kind == TaskKind::Plain) return new Plain;
        if (kind == TaskKind::Future) return new Future;
        return new Scheduled;
    }

    std::uint32_t takeExtras() {
        if (freeExtras_.empty()) {
            extras_.push_back(std::make_unique<Extras>());
            return static_cast<std::uint32_t>(extras_.size());
        }
        const std::uint32_t place = freeExtras_.back();
        freeExtras_.pop_back();
        return place;
    }

    [[gnu::noinline]] void forgetTies(PlayedTask& task) {
        if (task.hasExtras()) {
            // Its children kept it alive, and it holds a permit only if the run is over.
            Extras& extras = extrasOf(task);
            assert(extras.children.empty());
            extras.finishedRuns = 0;
            extras.firstDue = kNotYet;
            freeExtras_.push_back(task.extras);
        }
        if (task.parent != nullptr) objectOf(playedTask(task.parent)).release();
    }

    IntrusiveList<PlayedTask> live_;
    std::size_t liveCount_ = 0;
    std::uint64_t made_ = 0;
    std::array<BlockPool, 3> memory_{BlockPool(sizeof(Plain)), BlockPool(sizeof(Future)),
                                     BlockPool(sizeof(Scheduled))};
    std::vector<std::unique_ptr<Extras>> extras_;
    std::vector<std::uint32_t> freeExtras_;
};

}  // namespace poolscope::sim
