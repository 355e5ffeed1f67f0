#pragma once

#include <variant>

#include "sim/events/event.hpp"

namespace poolscope::sim {

template <class... Events>
bool isAnyOf(const Event& event) {
    return (std::holds_alternative<Events>(event) || ...);
}

}  // namespace poolscope::sim
