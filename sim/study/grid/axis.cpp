#include "sim/study/grid/axis.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "sim/study/grid/range.hpp"
#include "sim/support/errors.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim {
namespace {

/// Splits at the commas that are outside JSON's brackets and quotes.
std::vector<std::string_view> itemsOf(std::string_view list) {
    std::vector<std::string_view> items;
    std::size_t start = 0;
    int depth = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < list.size(); ++at) {
        const char letter = list[at];
        if (letter == '"') quoted = !quoted;
        if (quoted) {
            at += letter == '\\';
        } else if (letter == ',' && depth == 0) {
            items.push_back(input::trimmed(list.substr(start, at - start)));
            start = at + 1;
        } else {
            depth += (letter == '[' || letter == '{') - (letter == ']' || letter == '}');
        }
    }
    items.push_back(input::trimmed(list.substr(start)));
    return items;
}

std::vector<std::string> valuesIn(std::string_view list) {
    std::vector<std::string> values;
    std::set<std::string> seen;
    for (const std::string_view item : itemsOf(list)) {
        if (item.empty()) throw InputError("a value is missing; write a,b,c or 4..32 or 4..32:4");
        for (std::string& value : expandRange(item)) {
            if (seen.insert(value).second) values.push_back(std::move(value));
        }
        checkGridSize(values.size());
    }
    return values;
}

}  // namespace

Axis parseAxis(std::string_view text) {
    try {
        const std::size_t equals = text.find('=');
        const std::string_view key = input::trimmed(text.substr(0, equals));
        if (equals == std::string_view::npos || key.empty()) {
            throw InputError("expected KEY=VALUES, as in pool.corePoolSize=4..32");
        }
        return {std::string(key), valuesIn(text.substr(equals + 1))};
    } catch (const InputError& error) {
        throw InputError(fmt::format("--vary {}: {}", text, error.what()));
    }
}

Grid parseGrid(const std::vector<std::string>& texts) {
    Grid grid;
    for (const std::string& text : texts) grid.add(parseAxis(text));
    return grid;
}

}  // namespace poolscope::sim
