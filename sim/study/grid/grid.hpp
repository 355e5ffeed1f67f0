#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/scenario_file.hpp"

namespace poolscope::sim {

/// One `--vary KEY=VALUES`, with its ranges written out. Each value is as `--set` takes it.
struct Axis {
    std::string key;
    std::vector<std::string> values;
};

/// Every combination of the axes' values. The settings are numbered from 0, and the last axis
/// changes fastest. With no axis there is one setting, which changes nothing.
class Grid {
public:
    /// Throws InputError for a key that comes twice, and for too many settings.
    void add(Axis axis);

    [[nodiscard]] const std::vector<Axis>& axes() const { return axes_; }
    [[nodiscard]] std::size_t size() const { return size_; }

    /// The axis with that key, in any spelling.
    [[nodiscard]] std::optional<std::size_t> findAxis(std::string_view key) const;
    /// Each axis's key with the setting's value.
    [[nodiscard]] std::vector<Setting> valuesOf(std::size_t setting) const;

    /// "pool.corePoolSize=8 pool.rejection=abort".
    [[nodiscard]] std::string labelOf(std::size_t setting) const;

    /// The settings that are one step away along one axis.
    [[nodiscard]] std::vector<std::size_t> neighboursOf(std::size_t setting) const;

private:
    /// For each axis, the index of the setting's value.
    [[nodiscard]] std::vector<std::size_t> positionOf(std::size_t setting) const;

    std::vector<Axis> axes_;
    std::size_t size_ = 1;
};

/// Throws an InputError if that is more settings than a grid may have.
void checkGridSize(std::uint64_t settings);

}  // namespace poolscope::sim
