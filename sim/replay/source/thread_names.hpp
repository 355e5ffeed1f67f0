#pragma once

#include <cstddef>
#include <string>

namespace poolscope::sim {

/// A thread that submits a source's tasks. They count from 1.
inline std::string callerName(const std::string& source, std::size_t number) {
    return source + ".caller" + std::to_string(number);
}

/// The thread on which a source's clients time out.
inline std::string timekeeperName(const std::string& source) { return source + ".timeouts"; }

}  // namespace poolscope::sim
