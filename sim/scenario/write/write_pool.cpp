#include "sim/scenario/write/write_pool.hpp"

#include "sim/scenario/pool_format.hpp"

namespace poolscope::sim::input {

namespace {

void writePool(Members& out, const PoolSpec& pool, PoolKeys keys) {
    const bool mainKeys = keys == PoolKeys::Main;
    out.beginObject(mainKeys ? JsonLayout::Pretty : JsonLayout::OneLine);
    out.unless("kind", nameOf(pool.kind), kPoolKindNames.front());
    formatOf(pool.kind).write(out, pool, mainKeys);
    out.unless("maxConnections", pool.maxConnections, kUnlimited);
    out.unless("acceptCount", pool.acceptCount, kUnlimited);
    out.endObject();
}

}  // namespace

void writePools(Members& out, const std::vector<PoolSpec>& pools, PoolKeys keys) {
    if (pools.size() == 1 && pools[0].name == "pool") {
        out.key("pool");
        return writePool(out, pools[0], keys);
    }
    out.key("pools").beginObject();
    for (const PoolSpec& pool : pools) {
        out.key(pool.name);
        writePool(out, pool, keys);
    }
    out.endObject();
}

}  // namespace poolscope::sim::input
