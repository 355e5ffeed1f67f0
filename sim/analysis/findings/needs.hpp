#pragma once

#include <cstddef>
#include <set>
#include <vector>

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

inline bool takesPermit(const Call& step) {
    return step.verb == Verb::Acquire || step.verb == Verb::Use;
}

/// What a task's steps call on while it holds a thread, or a permit.
struct Needs {
    bool cpus = false;
    bool plainWaits = false;  ///< Some step sleeps or blocks, and is not `managed`.
    std::set<std::size_t> resources;
    std::set<std::size_t> dependencies;
};

/// Where a pool's tasks come from.
struct Feed {
    bool bySource = false;  ///< Requests reach it, or their children do.
    bool byChildren = false;
    bool isOpen = false;    ///< Some of that load comes whether or not the pool keeps up,
    bool isRandom = false;  ///< and at random.
};

/// What the scenario's text says about who depends on what.
struct ScenarioNeeds {
    explicit ScenarioNeeds(const Scenario& scenario);

    std::vector<Needs> pools;
    std::vector<Needs> resources;
    std::vector<Feed> feeds;
    std::set<std::size_t> calledWithoutTimeout;  ///< Dependencies.
};

}  // namespace poolscope::sim
