#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/scenario/scenario.hpp"
#include "sim/scenario/setting.hpp"

namespace poolscope::sim {

/// A setting in the terms of the user's own Spring files. All its text is printable.
struct SpringChange {
    std::string property;
    std::string value;
    std::string file;      ///< Empty if only `variable` gives the property.
    std::size_t line = 0;  ///< 0 if the property is to be added.
    std::string variable;  ///< The one of the scenario's "env" that now decides it, if any.

    /// "server.tomcat.threads.max=96".
    [[nodiscard]] std::string assignment() const { return property + "=" + value; }

    /// "application.yml:7", "add it to application.yml" or "the variable THREADS".
    [[nodiscard]] std::string place() const;
};

/// The edit that does what `setting` does. Nothing if the scenario has no "spring" key, if it
/// overrides this value itself, or if no property can say it.
std::optional<SpringChange> springChange(const Scenario& scenario, const Setting& setting);

/// All that a Spring service needs in order to run with some settings.
struct SpringChanges {
    std::vector<SpringChange> properties;
    std::vector<SpringChange> hidden;  ///< Properties whose value the scenario now overrides.
    std::vector<Setting> elsewhere;    ///< No property can say these.
};

/// Nothing if the scenario has no "spring" key, or if no setting concerns a pool or a resource.
SpringChanges springChanges(const Scenario& scenario, std::span<const Setting> settings);

/// The paths of the Spring files that the scenario was read from.
std::vector<std::string> springFiles(const Scenario& scenario);

}  // namespace poolscope::sim
