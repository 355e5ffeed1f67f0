#include "sim/output/study/java_source.hpp"

#include <set>
#include <string_view>

#include "sim/kinds/kind.hpp"

namespace poolscope::sim {
namespace {

/// "api-v2" gives "apiv2Pool". Nothing else of a user's name reaches the source.
std::string variableFor(std::string_view poolName, std::set<std::string>& taken) {
    std::string stem;
    for (const char c : poolName) {
        const bool isLetter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        if (isLetter || (c >= '0' && c <= '9' && !stem.empty())) stem += c;
    }
    stem = stem.empty() || stem == "pool" ? "pool" : stem + "Pool";
    std::string variable = stem;
    for (int number = 2; !taken.insert(variable).second; ++number)
        variable = stem + std::to_string(number);
    return variable;
}

}  // namespace

std::string javaSource(std::span<const PoolSpec> pools) {
    std::string source;
    std::set<std::string> taken;
    for (const PoolSpec& pool : pools) {
        source += kindOf(pool).java(pool, variableFor(pool.name, taken));
        if (!hasConnector(pool)) continue;
        source += "// On its connector: maxConnections=" + std::to_string(pool.maxConnections);
        if (pool.acceptCount != kUnlimited)
            source += " acceptCount=" + std::to_string(pool.acceptCount);
        source += '\n';
    }
    return source;
}

}  // namespace poolscope::sim
