#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "sim/import/logs/read_log.hpp"

namespace poolscope::sim::input {

struct LoadedLog {
    std::shared_ptr<const Log> log;  ///< Null if there is an error.
    std::string error;
    bool opened = false;  ///< If so, the error names its own places in the log.
};

/// A scenario's logs, each read once however many builds and threads ask for it.
class LogCache {
public:
    using Loader = std::function<std::string(const std::string& path)>;

    /// With no `loader`, the logs are on disk.
    LogCache(std::string folder, Loader loader)
        : folder_(std::move(folder)), loader_(std::move(loader)) {}

    /// The path of a file that the scenario names.
    [[nodiscard]] std::string pathOf(const std::string& file) const {
        return pathFrom(folder_, file);
    }

    LoadedLog load(const std::string& path, const LogFormat& format);

private:
    struct Entry {
        std::string path;
        LogFormat format;
        LoadedLog log;
    };

    std::string folder_;
    Loader loader_;
    std::mutex mutex_;
    std::vector<Entry> entries_;  ///< Guarded by mutex_.
};

}  // namespace poolscope::sim::input
