#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/analysis/assumptions.hpp"
#include "sim/analysis/result.hpp"
#include "sim/support/json_writer.hpp"

/// A run's result as JSON, and the parts of it that other outputs share.
namespace poolscope::sim {

/// Writes an object in which metrics are nested by their names. They must come in the order of
/// metricNames(), though some may be left out.
class MetricTree {
public:
    explicit MetricTree(JsonWriter& json) : json_(&json) { json.beginObject(); }

    /// The caller writes the metric's value next. `name` must outlive the following call.
    JsonWriter& key(const MetricName& name);

    void end();

private:
    void closeDownTo(std::size_t depth);

    JsonWriter* json_;
    std::vector<std::string_view> open_;
};

/// An array of strings.
void writeTexts(JsonWriter& json, std::span<const std::string> texts);

/// A whole count as an integer, and no value as null.
void writeMetricValue(JsonWriter& json, std::optional<double> value, Unit unit);

/// One nested object.
void writeMetrics(JsonWriter& json, std::span<const Metric> metrics);

/// `id`, `severity`, `subject`, `message` and `hint`, into an open object.
void writeMembers(JsonWriter& json, const Finding& finding);

/// `metric`, `expected`, `relation`, `bound`, `actual` and `passed`, into an open object; and
/// `judged` and `reason` if it has a reason.
void writeMembers(JsonWriter& json, const Verdict& verdict);

/// An array of objects.
void writeFindings(JsonWriter& json, std::span<const Finding> findings);
void writeAssumptions(JsonWriter& json, std::span<const Assumption> assumptions);
void writeVerdicts(JsonWriter& json, std::span<const Verdict> verdicts);

/// `healthy`, `objections` and `assumptions`, into an open object.
void writeHealth(JsonWriter& json, const Scenario& scenario, bool healthy,
                 std::span<const Objection> objections);

/// All that `run --format json` prints.
std::string resultJson(const Scenario& scenario, const Result& result);

}  // namespace poolscope::sim
