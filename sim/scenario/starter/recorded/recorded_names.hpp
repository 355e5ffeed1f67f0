#pragma once

#include <map>
#include <string>

#include "sim/import/recording/recording.hpp"
#include "sim/scenario/starter/draft.hpp"

namespace poolscope::sim::input {

/// Names that differ in more than case and hyphens, as those of a scenario should.
class DistinctNames {
public:
    /// The name itself, or with a number after it.
    std::string add(const std::string& wanted);
    void reserve(const std::string& name);

private:
    std::map<std::string, int> uses_;
};

/// Puts a recording's pools, resources and peers into a draft when they are first asked for, and
/// gives their names there.
class RecordedNames {
public:
    /// With Spring's settings, what those configure gets Spring's name, and nothing else does.
    RecordedNames(const Recording& recording, bool followsSpring, Draft& draft);

    std::string pool(std::uint32_t index);
    std::string resource(std::uint32_t index);
    std::string peer(std::uint32_t index, std::optional<int> capacity);

    [[nodiscard]] bool hasPool(std::uint32_t index) const { return pools_.contains(index); }
    [[nodiscard]] const std::map<std::uint32_t, std::string>& peers() const { return peers_; }

private:
    [[nodiscard]] bool servesHttp(std::uint32_t pool) const;

    const Recording* recording_;
    bool followsSpring_;
    Draft* draft_;
    std::map<std::uint32_t, std::string> pools_;
    std::map<std::uint32_t, std::string> resources_;
    std::map<std::uint32_t, std::string> peers_;
    DistinctNames poolNames_;
    DistinctNames resourceNames_;
    DistinctNames peerNames_;
};

}  // namespace poolscope::sim::input
