#include "sim/scenario/starter/finish_draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "sim/scenario/scenario_file.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/paths.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

/// Twice as long, rounded up to one digit.
Nanos latencyGoalFor(Nanos p99) {
    Nanos step = 10 * kMillisecond;
    const Nanos twice = std::clamp(2 * p99, step, limits::kTime / 2);
    while (twice / step >= 10) step *= 10;
    return (twice + step - 1) / step * step;
}

}  // namespace

void followSpring(const Starter& starter, Draft& draft) {
    draft.spring = starter.spring;
    draft.spring->file = pathForScenario(starter.spring.file, starter.output);
    // The default pool is now Spring's "tomcat".
    for (DraftSource& source : draft.sources)
        if (source.pool.empty() && !draft.pools.empty() && draft.pools[0].name != "tomcat")
            source.pool = draft.pools[0].name;
    std::erase_if(draft.pools, [](const PoolSettings& pool) {
        return pool.name == "tomcat" || pool.name == "task" || pool.name == "scheduling";
    });
    std::erase_if(draft.resources,
                  [](const ResourceSettings& resource) { return resource.name == "db"; });
}

void addGoals(const Starter& starter, Nanos p99, Draft& draft, std::vector<std::string>& notes) {
    draft.expect = starter.expect;
    if (!draft.expect.empty()) return;
    const std::string latency = exactTimeText(latencyGoalFor(p99));
    draft.expect = {{"requests.latency.p99", "<= " + latency},
                    {"requests.successRate", ">= 99.9%"}};
    notes.push_back(
        fmt::format("the goals are a guess: 99.9% succeed, and a p99 of {}, about twice that "
                    "of the durations; give your own with --expect",
                    latency));
}

StarterScenario finishDraft(const Starter& starter, const Draft& draft,
                            std::vector<std::string> notes) {
    std::string text = writeDraft(draft);
    const std::string path = isStandardOutput(starter.output) ? "-" : starter.output;
    const Scenario scenario = ScenarioFile::fromText(text, path).build();
    notes.insert(notes.end(), scenario.notes.begin(), scenario.notes.end());
    for (const std::string& sentence : draft.assumes)
        notes.push_back("assumed: " + printable(sentence));
    return {std::move(text), std::move(notes)};
}

std::string pathForScenario(const std::string& file, const std::string& output) {
    if (isStandardOutput(output)) return file;
    std::error_code ignored;
    const std::filesystem::path given(file);
    const auto folder = std::filesystem::absolute(output).parent_path();
    // A link to the file itself is kept: it may point at the next log by tomorrow.
    const auto way =
        std::filesystem::proximate(std::filesystem::absolute(given).parent_path(), folder, ignored);
    return (way / given.filename()).lexically_normal().generic_string();
}

}  // namespace poolscope::sim::input
