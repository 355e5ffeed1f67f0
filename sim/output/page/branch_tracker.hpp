#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "sim/events/event.hpp"
#include "sim/scenario/names.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/support/json_writer.hpp"

namespace poolscope::sim {

/// The arrows of the page's flowcharts.
enum class Branch : std::uint8_t {
    BelowCore,
    AtCore,
    CoreWorker,
    CoreRefused,
    Queued,
    NotQueued,
    Stays,
    Rescue,
    TakenBack,
    ExtraWorker,
    NoWorker,
    OutOfThreads,  ///< The call ends with an error instead of going on.
    Rejected,
    // Tomcat's last offer to its queue.
    Forced,
    NoRoom,
    // A scheduled pool.
    Scheduled,
    Prestart,
};

inline constexpr std::array<std::string_view, 17> kBranchNames{
    "below_core", "at_core", "core_worker", "core_refused", "queued",    "not_queued",
    "stays",      "rescue",  "taken_back",  "extra_worker", "no_worker", "out_of_threads",
    "rejected",   "forced",  "no_room",     "scheduled",    "prestart"};

constexpr std::string_view nameOf(Branch branch) { return nameIn(kBranchNames, branch); }

/// Tells which arrow each event stands for, and counts them for each pool.
class BranchTracker {
public:
    explicit BranchTracker(const Scenario& scenario);

    /// Show it every event of the run.
    std::optional<Branch> follow(const Stamp& stamp, const Event& event);

    /// An object with a count for each branch.
    void writeCounts(JsonWriter& json, std::size_t pool) const;

private:
    std::vector<Flowchart> flowcharts_;
    std::vector<std::array<std::int64_t, kBranchNames.size()>> counts_;
    /// By serial, the latest branch of each task that is on its way through `execute`.
    std::unordered_map<std::uint64_t, Branch> latest_;
};

}  // namespace poolscope::sim
