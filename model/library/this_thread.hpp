#pragma once

#include "duration.hpp"
#include "exceptions.hpp"

/// How a task hears of shutdownNow() and cancel(true), which stop nothing by themselves.
namespace poolscope::this_thread {

inline bool isInterrupted() { return OsRuntime::isInterrupted(OsRuntime::self()); }

/// Throws InterruptedException, and clears the flag, if an interrupt comes before or during it.
inline void sleepFor(detail::Duration length) {
    if (!OsRuntime::sleep(length.count())) throw InterruptedException();
}

}  // namespace poolscope::this_thread
