#pragma once

#include <cstddef>

#include "sim/analysis/metrics/measures.hpp"
#include "sim/analysis/result.hpp"

/// The one place where an expectation is judged. docs/verdicts.md gives the rules.
namespace poolscope::sim {

/// How old one of the source's requests may be when the run ends, and count as merely in flight.
Nanos patienceOf(const Meters& meters, std::size_t source, bool quiet);

/// `result` holds the metrics, and the findings if the expectation is about one.
Verdict judge(const Expectation& expectation, const Meters& meters, const Result& result);

}  // namespace poolscope::sim
