#include "sim/study/grid/grid.hpp"

#include <fmt/format.h>

#include <utility>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {

void checkGridSize(std::uint64_t settings) {
    if (settings <= limits::kGridSettings) return;
    throw InputError(
        fmt::format("the grid has more than the limit of {} settings; vary fewer keys, "
                    "or take longer steps, as in 4..400:20",
                    countText(limits::kGridSettings)));
}

void Grid::add(Axis axis) {
    if (findAxis(axis.key)) {
        throw InputError(fmt::format(
            "--vary {0} is given twice; list all its values at once, as in {0}=a,b", axis.key));
    }
    checkGridSize(std::uint64_t{size_} * axis.values.size());
    size_ *= axis.values.size();
    axes_.push_back(std::move(axis));
}

std::optional<std::size_t> Grid::findAxis(std::string_view key) const {
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        if (input::sameWord(axes_[axis].key, key)) return axis;
    }
    return std::nullopt;
}

std::vector<std::size_t> Grid::positionOf(std::size_t setting) const {
    std::vector<std::size_t> position(axes_.size());
    for (std::size_t axis = axes_.size(); axis-- > 0;) {
        position[axis] = setting % axes_[axis].values.size();
        setting /= axes_[axis].values.size();
    }
    return position;
}

std::vector<Setting> Grid::valuesOf(std::size_t setting) const {
    const std::vector<std::size_t> position = positionOf(setting);
    std::vector<Setting> values;
    values.reserve(axes_.size());
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        values.push_back({axes_[axis].key, axes_[axis].values[position[axis]]});
    }
    return values;
}

std::string Grid::labelOf(std::size_t setting) const {
    std::string label;
    for (const Setting& value : valuesOf(setting)) {
        label += fmt::format("{}{}={}", label.empty() ? "" : " ", value.key, value.value);
    }
    return label;
}

std::vector<std::size_t> Grid::neighboursOf(std::size_t setting) const {
    const std::vector<std::size_t> position = positionOf(setting);
    std::vector<std::size_t> neighbours;
    std::size_t stride = size_;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        stride /= axes_[axis].values.size();
        if (position[axis] > 0) neighbours.push_back(setting - stride);
        if (position[axis] + 1 < axes_[axis].values.size()) neighbours.push_back(setting + stride);
    }
    return neighbours;
}

}  // namespace poolscope::sim
