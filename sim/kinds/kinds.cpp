#include "sim/kinds/kinds.hpp"

#include <algorithm>

namespace poolscope::sim {
namespace {

const ExecutorKind& kindFor(PoolKind kind) {
    return visitKind(kind, [](const ExecutorKind& found) -> const ExecutorKind& { return found; });
}

std::vector<std::string_view> gatherPoolKeys() {
    std::vector<std::string_view> keys{"kind", "maxConnections", "acceptCount"};
    for (std::size_t kind = 0; kind < kPoolKindNames.size(); ++kind) {
        for (const std::string_view key : kindFor(static_cast<PoolKind>(kind)).keys()) {
            if (std::find(keys.begin(), keys.end(), key) == keys.end()) keys.push_back(key);
        }
    }
    return keys;
}

}  // namespace

const ExecutorKind& kindOf(const PoolSpec& pool) { return kindFor(pool.kind); }

const PoolFormat& formatOf(PoolKind kind) { return kindFor(kind); }

input::Words poolKeys() {
    static const std::vector<std::string_view> kKeys = gatherPoolKeys();
    return kKeys;
}

PoolTraits traitsOf(const PoolSpec& pool) { return kindOf(pool).traits(pool); }

std::vector<PoolSetting> settingsForThreads(const PoolSpec& pool, int threads) {
    return kindOf(pool).settingsForThreads(pool, threads);
}

}  // namespace poolscope::sim
