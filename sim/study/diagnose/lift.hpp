#pragma once

#include <cstddef>
#include <span>

#include "sim/analysis/result.hpp"
#include "sim/scenario/scenario.hpp"

/// Taking a cause away altogether, to see what it did.
namespace poolscope::sim {

/// Every limit on room that the scenario has, and the faults that are the service's own: its
/// shutdowns, leaks and pinning. A lack of threads is always plain `Threads`.
Causes allLimits(const Scenario& scenario);

/// Those that some task met in this run, with its retries and outages, in their order. Never a
/// `Dependency`, since every call meets that.
Causes limitsMet(const Scenario& scenario, const Result& result);

/// Both together, in their order and each once.
Causes merged(Causes sorted, const Causes& more);

Scenario without(Scenario scenario, std::span<const Cause> causes);

/// The way in which the findings say that the pool lacks threads. Other causes stay as they are.
Cause refined(const Result& result, Cause cause);

/// The pool whose tasks lost the most time.
std::size_t poolLosingMost(const Result& result);

}  // namespace poolscope::sim
