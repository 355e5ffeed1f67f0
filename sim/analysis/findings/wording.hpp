#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

#include "sim/scenario/scenario.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

/// A kind of finding that is given for each task or thread stops at this many.
inline constexpr std::size_t kMostFindingsOfOneKind = 20;

/// A single run cannot know what size would do, so its hints end with this.
inline constexpr std::string_view kAskDiagnose =
    " `poolscope diagnose` tries changes and shows which one cures it.";

/// "the pool", or "pool api" if there are several.
inline std::string poolText(const Scenario& scenario, std::size_t pool) {
    return scenario.pools.size() == 1 ? "the pool" : "pool " + scenario.pools[pool].name;
}

/// "lock", "connection" or "permit". Only the words go by the resource's name, never a judgement.
inline std::string permitNoun(const Resource& resource) {
    if (resource.lock) return "lock";
    std::string name = resource.name;
    for (char& letter : name)
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | ' ') : letter;
    for (const char* word :
         {"conn", "hikari", "jdbc", "data", "sql", "postgres", "druid", "dbcp"}) {
        if (name.find(word) != std::string::npos) return "connection";
    }
    return name.starts_with("db") || name.ends_with("db") ? "connection" : "permit";
}

/// "a connection of db", or "the lock rates".
inline std::string permitText(const Resource& resource) {
    return (resource.lock ? "the lock " : "a " + permitNoun(resource) + " of ") + resource.name;
}

inline std::string capitalized(std::string text) {
    if (!text.empty() && text.front() >= 'a' && text.front() <= 'z') text.front() -= 'a' - 'A';
    return text;
}

inline std::string meanTimeText(double nanos) { return timeText(std::llround(nanos)); }

/// To the nearest percent.
inline std::string roughPercentText(double ratio) {
    return percentText(ratio < 0.01 ? ratio : std::round(std::min(ratio, 1.0) * 100) / 100);
}

}  // namespace poolscope::sim
