#include "sim/scenario/schema.hpp"

#include <fmt/format.h>

#include <vector>

#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/read_expect.hpp"
#include "sim/support/embedded.hpp"

namespace poolscope::sim {
namespace {

using Pieces = std::vector<std::string>;

/// Puts the pieces wherever schema.json has the marker.
void fillIn(std::string& schema, std::string_view marker, const Pieces& pieces,
            std::string_view separator = ",\n        ") {
    const std::string text = fmt::format("{}", fmt::join(pieces, separator));
    for (std::size_t at = 0; (at = schema.find(marker, at)) != std::string::npos; at += text.size())
        schema.replace(at, marker.size(), text);
}

void fillInChoices(std::string& schema, std::string_view marker, input::Words words) {
    Pieces choices;
    for (const std::string_view word : words) choices.push_back(fmt::format(R"("{}")", word));
    fillIn(schema, marker, choices, ", ");
}

std::vector<std::string_view> keyNames(CallKeys keys) {
    std::vector<std::string_view> names;
    for (const std::string_view name : key::kNames)
        if ((keys & key::named(name)) != 0) names.push_back(name);
    return names;
}

/// Each of a call's keys has a definition of its own name.
Pieces keyProperties(CallKeys keys) {
    Pieces properties;
    for (const std::string_view name : keyNames(keys))
        properties.push_back(fmt::format(R"("{0}": {{"$ref": "#/definitions/{1}"}})", name,
                                         name == "pool" ? "poolName" : name));
    return properties;
}

void fillInVerbs(std::string& schema) {
    std::vector<std::string_view> submitting;
    std::vector<std::string_view> steps;
    std::vector<std::string_view> others;
    Pieces rules;
    for (const VerbInfo& verb : kVerbs) {
        auto& rest = verb.verbClass == VerbClass::Step ? steps : others;
        (verb.verbClass == VerbClass::Submits ? submitting : rest).push_back(verb.name);
        if (verb.required == 0) continue;
        rules.push_back(fmt::format(
            R"({{"if": {{"properties": {{"do": {{"const": "{}"}}}}, "required": ["do"]}}, "then": {{"required": ["{}"]}}}})",
            verb.name, fmt::join(keyNames(verb.required), R"(", ")")));
    }
    fillInChoices(schema, R"("SUBMITTING_VERBS")", submitting);
    fillInChoices(schema, R"("STEP_VERBS")", steps);
    fillInChoices(schema, R"("OTHER_VERBS")", others);
    fillIn(schema, R"("REQUIRED_KEYS")", rules);

    using input::keysOf, input::kKeysOutsideTasks;
    fillIn(schema, R"("ENTRY_KEYS": true)", keyProperties(kKeysOutsideTasks));
    fillIn(schema, R"("STEP_KEYS": true)",
           keyProperties(kKeysOutsideTasks | keysOf(VerbClass::Step)));
    fillIn(schema, R"("INVOKED_KEYS": true)", keyProperties(input::kKeysOfInvoked));
    fillIn(schema, R"("SOURCE_KEYS": true)",
           keyProperties(keysOf(VerbClass::Submits) & ~(key::kId | key::kDuration)));
}

}  // namespace

// What the tables of metrics, verbs and names know is not repeated in schema.json.
std::string scenarioSchema() {
    std::string schema(embeddedText("sim/scenario/schema.json"));
    Pieces metrics;
    for (const MetricName& metric : input::metricsAndFindings({}))
        metrics.push_back(
            fmt::format(R"("{}": {{"$ref": "#/definitions/bounds"}})", metric.dotted));
    fillIn(schema, R"("METRICS": true)", metrics);
    fillInVerbs(schema);
    fillInChoices(schema, R"("POOL_KINDS")", kPoolKindNames);
    fillInChoices(schema, R"("POLICIES")", kRejectionNames);
    return schema;
}

bool isScenarioSchema(std::string_view text) {
    // No scenario can have this key.
    return text.substr(0, 200).find(R"("title": "poolscope scenario)") != std::string_view::npos;
}

}  // namespace poolscope::sim
