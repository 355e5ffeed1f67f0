#include "sim/scenario/read/faults.hpp"

#include <fmt/format.h>

#include <optional>

#include "sim/support/errors.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

/// ".timeline[2].at". It is searched for, so that reading a good file keeps no paths.
std::optional<std::string> pathTo(const Json& target, const Json& from) {
    if (&target == &from) return "";
    for (std::size_t i = 0; i < from.children.size(); ++i) {
        const Json& child = from.children[i];
        if (const auto rest = pathTo(target, child))
            return (from.isArray() ? fmt::format("[{}]", i) : "." + shortened(child.key)) + *rest;
    }
    return std::nullopt;
}

}  // namespace

void Faults::add(const Json& value, Place place, const std::string& message, Severity severity) {
    std::string path = pathTo(value, *root_).value_or("");
    if (path.starts_with('.')) path.erase(0, 1);
    if (severity == Severity::Impossible && impossible_++ == 0)
        firstReason_ = message.substr(0, message.find(';'));
    const bool pathIsPlain =
        path.empty() || (place.setting > 0 && path == settings_[place.setting - 1].key);
    const std::string text = pathIsPlain ? message : path + ": " + message;
    if (place.setting > 0) return addToSetting(place.setting, text);
    list_.add(place.offset, text);
}

void Faults::addToSetting(std::uint32_t setting, const std::string& message) {
    const Setting& given = settings_[setting - 1];
    list_.addElsewhere(
        fmt::format("--set {}={}: {}", shortened(given.key), shortened(given.value), message));
}

void Faults::throwIfAny() const {
    if (!list_.empty() && impossible_ == list_.size())
        throw ImpossiblePool(list_.text(), firstReason_);
    list_.throwIfAny();
}

}  // namespace poolscope::sim::input
