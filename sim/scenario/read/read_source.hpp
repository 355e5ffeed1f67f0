#pragma once

#include <optional>
#include <vector>

#include "sim/scenario/log/log_cache.hpp"
#include "sim/scenario/read/call_reader.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim::input {

/// What sources need from the rest of the scenario.
struct SourceContext {
    CallReader& calls;
    LogCache& logs;
    TaskIds& ids;  ///< Those of the timeline, which a source's ids must not repeat.
    std::optional<Nanos> until;
    double load;
    Field loadField;
};

std::vector<Source> readSources(const Field& field, const SourceContext& context);

}  // namespace poolscope::sim::input
