#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "sim/import/spring/spring_service.hpp"
#include "sim/scenario/json/json.hpp"
#include "sim/scenario/setting.hpp"

/// A scenario's "spring" key becomes pools and resources underneath its own, so that the rest of
/// the reader knows nothing of Spring.
namespace poolscope::sim {

struct SpringOrigin {
    std::vector<input::SpringBinding> bindings;  ///< Those that the scenario does not override.
    std::vector<std::string> files;
    std::vector<std::string> notes;
    std::string mainPool;  ///< The first source's, which "pool." means in a setting.
    std::vector<input::SpringBinding> overridden;
    std::vector<std::string> assumes;
    int spareThreads = 0;
    int java = 0;  ///< Its version, if the scenario gives it.
};

/// "pool.queue" becomes "pools.NAME.queue". Any other key stays.
std::string withPoolNamed(const std::string& key, const std::string& name);

namespace input {

/// Reads each Spring file once, however many builds and threads ask for it.
class SpringKey {
public:
    SpringKey(const TextFile& scenario, std::string folder, ConfigFiles::Reader reader)
        : scenario_(&scenario), folder_(std::move(folder)), files_(std::move(reader)) {}

    /// Replaces the key in `root`, if it or a setting has one. `settings` are left such that
    /// applySettings() does the rest. Throws InputError.
    std::shared_ptr<const SpringOrigin> expand(Json& root, std::vector<Setting>& settings);

private:
    std::shared_ptr<const SpringService> serviceFor(const SpringRequest& request);

    const TextFile* scenario_;
    std::string folder_;
    std::mutex mutex_;
    ConfigFiles files_;  ///< Guarded by mutex_, as is services_.
    std::vector<std::pair<SpringRequest, std::shared_ptr<const SpringService>>> services_;
};

/// Whether expand() has anything to do.
bool usesSpring(const Json& root, std::span<const Setting> settings);

/// Tomcat keeps no more spare threads than its maximum, also when that is not from Spring's file.
void capSpareThreads(Json& root, const SpringOrigin& origin);

}  // namespace input
}  // namespace poolscope::sim
