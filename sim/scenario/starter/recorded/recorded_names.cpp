#include "sim/scenario/starter/recorded/recorded_names.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {

std::string DistinctNames::add(const std::string& wanted) {
    const int uses = ++uses_[folded(wanted)];
    return uses == 1 ? wanted : add(fmt::format("{} ({})", wanted, uses));
}

void DistinctNames::reserve(const std::string& name) { uses_.try_emplace(folded(name), 1); }

RecordedNames::RecordedNames(const Recording& recording, bool followsSpring, Draft& draft)
    : recording_(&recording), followsSpring_(followsSpring), draft_(&draft) {}

bool RecordedNames::servesHttp(std::uint32_t pool) const {
    return recording_->pools[pool].settings.maxConnections ||
           std::any_of(recording_->work.begin(), recording_->work.end(),
                       [&](const RecordedWork& work) { return work.http && work.pool == pool; });
}

std::string RecordedNames::pool(std::uint32_t index) {
    if (const auto known = pools_.find(index); known != pools_.end()) return known->second;
    RecordedPool pool = index == kNothingRecorded
                            ? RecordedPool{{.name = "async calls", .kind = "cached"}}
                            : recording_->pools[index];
    PoolSettings& settings = pool.settings;
    const bool isTomcats = settings.kind == "tomcat" && pool.doubt.empty();
    const bool isSprings =
        followsSpring_ && (settings.kind == "tomcat" || settings.kind == "virtual");
    if ((isTomcats || isSprings) && servesHttp(index)) settings.name = "tomcat";
    settings.name = poolNames_.add(settings.name);
    if (!pool.doubt.empty())
        draft_->assumes.push_back(fmt::format("The pool {} {}.", settings.name, pool.doubt));
    draft_->pools.push_back(settings);
    return pools_[index] = settings.name;
}

std::string RecordedNames::resource(std::uint32_t index) {
    if (const auto known = resources_.find(index); known != resources_.end()) return known->second;
    const RecordedResource& resource = recording_->resources[index];
    std::string name = resource.name;
    if (followsSpring_ && resource.origin == "HikariDataSource")
        name = "db";
    else if (followsSpring_ && name == "db")
        name = "connections";
    const bool isLock = resource.kind == RecordedResource::Kind::Lock;
    draft_->resources.push_back({resourceNames_.add(name), resource.permits.value_or(kIntegerMax),
                                 isLock ? std::nullopt : resource.timeout, isLock});
    return resources_[index] = draft_->resources.back().name;
}

std::string RecordedNames::peer(std::uint32_t index, std::optional<int> capacity) {
    if (const auto known = peers_.find(index); known != peers_.end()) return known->second;
    draft_->dependencies.push_back(
        {.name = peerNames_.add(recording_->peers[index].name), .capacity = capacity});
    return peers_[index] = draft_->dependencies.back().name;
}

}  // namespace poolscope::sim::input
