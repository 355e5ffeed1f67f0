#include "sim/scenario/setting.hpp"

#include "sim/support/errors.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {

Setting parseSetting(std::string_view text) {
    const std::size_t equals = text.find('=');
    const std::string_view key = input::trimmed(text.substr(0, equals));
    if (equals == std::string_view::npos || key.empty())
        throw InputError("expected KEY=VALUE, such as pool.corePoolSize=8, found " +
                         input::inQuotes(text));
    return {std::string(key), std::string(text.substr(equals + 1))};
}

}  // namespace poolscope::sim
