#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/study/tune/tuning.hpp"

namespace poolscope::sim {

/// How much of one limit is in use.
struct Utilization {
    std::string subject;    ///< A pool, a resource or "machine".
    std::string_view noun;  ///< "thread", "permit" or "CPU".
    double busy = 0;        ///< On average.
    int limit = 1;
    std::string word{};  ///< For people, if it is not `noun`: "connection".
};

/// Of each limited pool, resource and machine that the answer's runs used. A pool is measured
/// against the threads that it may have, and not against those that it had.
std::vector<Utilization> utilizationOf(const Tuning& tuning, const Answer& answer);

}  // namespace poolscope::sim
