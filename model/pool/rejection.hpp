#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "thread_pool.hpp"

/// The built-in rejection handlers. They use only what a user's own handler could.
namespace poolscope::rejection {

template <class Pool>
Error abort(Pool& /*pool*/, const typename Pool::Task& /*task*/) {
    return Error::Rejected;
}

template <class Pool>
Error discard(Pool& pool, const typename Pool::Task& task) {
    pool.hooks().on(event::Discard{task->label()});
    return Error::None;
}

template <class Pool>
Error callerRuns(Pool& pool, const typename Pool::Task& task) {
    if (pool.isShutdown()) return discard(pool, task);
    return task->run() == Ending::Threw ? Error::TaskThrew : Error::None;
}

/// Java's policy recurses until its stack overflows if dropping never makes room, as with a
/// synchronous queue. This one gives up after so many tries.
inline constexpr int kDiscardOldestTries = 64;

template <class Pool>
Error discardOldest(Pool& pool, const typename Pool::Task& task) {
    for (int tries = 0; tries < kDiscardOldestTries; ++tries) {
        if (pool.isShutdown()) return discard(pool, task);
        if (const auto oldest = pool.removeOldest()) discard(pool, oldest);
        const Admission admission = pool.executeAgain(task);
        if (admission != Admission::Refused) return errorOf(admission);
    }
    return Error::RetriesSpent;
}

template <class Pool>
Error block(Pool& pool, const typename Pool::Task& task) {
    return pool.enqueueWhenRoom(task);
}

template <class Pool>
Error put(Pool& pool, const typename Pool::Task& task) {
    return pool.putInQueue(task);
}

/// In the order of Rejection.
template <class Pool>
inline constexpr std::array<typename Pool::RejectionHandler, 6> kHandlers{
    abort<Pool>, callerRuns<Pool>, discard<Pool>, discardOldest<Pool>, block<Pool>, put<Pool>};

template <class Pool>
typename Pool::RejectionHandler handlerFor(Rejection policy) {
    return kHandlers<Pool>[static_cast<std::size_t>(policy)];
}

template <class Pool>
std::optional<Rejection> policyOf(typename Pool::RejectionHandler handler) {
    for (std::size_t policy = 0; policy < kHandlers<Pool>.size(); ++policy) {
        if (kHandlers<Pool>[policy] == handler) return static_cast<Rejection>(policy);
    }
    return std::nullopt;
}

}  // namespace poolscope::rejection
