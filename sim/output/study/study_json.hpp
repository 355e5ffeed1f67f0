#pragma once

#include <span>
#include <string>

#include "sim/scenario/metric_names.hpp"
#include "sim/scenario/setting.hpp"
#include "sim/study/runs/summary.hpp"
#include "sim/support/json_writer.hpp"

/// The parts that the JSON of all studies shares.
namespace poolscope::sim {

/// Opens the outermost object, and writes its `version`.
JsonWriter& beginStudy(JsonWriter& json);

/// `seed` and `runs`, into an open object.
void writeMembers(JsonWriter& json, Seeds seeds);

/// `metrics` with the means and `ci95` with the margins, likewise. Both are nested as in a run.
void writeEstimates(JsonWriter& json, std::span<const MetricName> metrics,
                    std::span<const Estimate> estimates);

/// The seeds, `passed`, the estimates, `findings`, `expectations` and `violations`, likewise. A
/// fault gives `error` in place of the results.
void writeMembers(JsonWriter& json, std::span<const MetricName> metrics, const Summary& summary);

/// An object from each key to its value. A value that is JSON stays JSON: 8 is a number.
void writeSettings(JsonWriter& json, std::span<const Setting> settings);

/// `spring`, into an open object, if the scenario has that key: the settings as properties.
void writeSpringChanges(JsonWriter& json, const Scenario& scenario,
                        std::span<const Setting> settings);

/// All that `run --runs N --format json` prints.
std::string summaryJson(const Scenario& scenario, const Summary& summary);

}  // namespace poolscope::sim
