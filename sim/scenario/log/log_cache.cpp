#include "sim/scenario/log/log_cache.hpp"

#include "sim/support/errors.hpp"

namespace poolscope::sim::input {

LoadedLog LogCache::load(const std::string& path, const LogFormat& format) {
    const std::lock_guard lock(mutex_);
    for (const Entry& entry : entries_)
        if (entry.path == path && entry.format == format) return entry.log;
    LoadedLog loaded;
    try {
        const OpenLog open = loader_ ? logOf(loader_(path)) : logAt(path);
        loaded.opened = true;
        loaded.log = std::make_shared<const Log>(readLog(path, open, format));
    } catch (const InputError& error) {
        loaded.error = error.what();
    }
    entries_.push_back({path, format, loaded});
    return loaded;
}

}  // namespace poolscope::sim::input
