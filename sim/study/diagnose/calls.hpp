#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// A call of a scenario, and the key by which `--set` reaches it.
struct KeyedCall {
    std::string key;  ///< "sources.web.steps.2".
    const Call* call;
    const Call* parent;  ///< Null for a source's or the timeline's own.
    const Call* top;     ///< The source's or the timeline's call that it is part of.
    /// The pool of the task whose step it is.
    std::optional<std::size_t> madeIn;
};

/// Every call, each before its steps.
std::vector<KeyedCall> keyedCalls(const Scenario& scenario);

/// "pools.api", or "pool" if that is the only one.
std::string poolKey(const Scenario& scenario, std::size_t pool);

bool anyCall(const Scenario& scenario, const std::function<bool(const Call&)>& matches);

/// The steps that a task takes while it holds a permit of the resource.
std::vector<const Call*> stepsWhileHolding(const Scenario& scenario, std::size_t resource);

}  // namespace poolscope::sim
