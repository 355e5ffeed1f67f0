#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "sim/scenario/json/json.hpp"
#include "sim/scenario/setting.hpp"
#include "sim/text/fault_list.hpp"

namespace poolscope::sim::input {

enum class Severity : std::uint8_t {
    Wrong,
    Impossible,  ///< Pool values that cannot go together. A grid skips such a setting.
};

/// A scenario's faults, each told with its key path and with the line or setting that it is in.
class Faults {
public:
    Faults(const TextFile& file, const Json& root, std::span<const Setting> settings)
        : list_(file), root_(&root), settings_(settings) {}

    /// `value` is in the root's tree.
    void add(const Json& value, Place place, const std::string& message, Severity severity);

    /// `setting` counts from 1.
    void addToSetting(std::uint32_t setting, const std::string& message);

    /// For faults in another file. The text names their places.
    void addElsewhere(const std::string& text) { list_.addElsewhere(text); }

    [[nodiscard]] std::size_t size() const { return list_.size(); }
    void throwIfAny() const;

private:
    FaultList list_;
    const Json* root_;
    std::span<const Setting> settings_;
    std::size_t impossible_ = 0;
    std::string firstReason_;
};

}  // namespace poolscope::sim::input
