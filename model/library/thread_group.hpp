#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "../runtime/os_runtime.hpp"

namespace poolscope::detail {

/// Every thread that a pool has made, until it has been joined.
class ThreadGroup {
public:
    void add(std::shared_ptr<OsThread> thread) {
        // A thread's body may own anything of the user's, so these go after the lock is released.
        std::vector<std::shared_ptr<OsThread>> ended;
        const std::lock_guard lock(mutex_);
        if (threads_.size() >= 2 * kept_) {
            for (auto& old : threads_) {
                // One that nobody else refers to can no longer be started.
                if (old.use_count() == 1 && !old->isAlive()) ended.push_back(std::move(old));
            }
            std::erase(threads_, nullptr);
            kept_ = threads_.size();
        }
        threads_.push_back(std::move(thread));
    }

    /// Also joins the threads that these start meanwhile. One's maker comes before it in the list,
    /// so it has been started by the time that it is joined.
    void joinAll() {
        for (auto threads = takeAll(); !threads.empty(); threads = takeAll()) {
            for (const auto& thread : threads) thread->join();
        }
    }

private:
    std::vector<std::shared_ptr<OsThread>> takeAll() {
        const std::lock_guard lock(mutex_);
        return std::exchange(threads_, {});
    }

    std::mutex mutex_;
    std::vector<std::shared_ptr<OsThread>> threads_;  // mutex_
    std::size_t kept_ = 0;                            // mutex_
};

}  // namespace poolscope::detail
