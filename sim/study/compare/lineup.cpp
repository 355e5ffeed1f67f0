#include "sim/study/compare/lineup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "sim/scenario/fingerprint.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/decimal.hpp"

namespace poolscope::sim {
namespace {

struct Labels {
    std::string brief;
    std::string full;

    void append(const std::string& briefPart, const std::string& fullPart) {
        brief += (brief.empty() ? "" : " ") + briefPart;
        full += (full.empty() ? "" : " ") + fullPart;
    }
};

/// "callerRuns" speaks for itself, and "8" or "true" does not.
std::string briefLabel(const Setting& setting) {
    std::string_view value = setting.value;
    if (!input::takeDecimal(value) && value != "true" && value != "false") return setting.value;
    return setting.key.substr(setting.key.rfind('.') + 1) + "=" + setting.value;
}

Labels labelsOf(const Scenario& scenario, const std::vector<Setting>& values, bool namesFile) {
    Labels labels;
    if (namesFile)
        labels.append(std::filesystem::path(scenario.file).stem().string(), scenario.file);
    for (const Setting& value : values)
        labels.append(briefLabel(value), value.key + "=" + value.value);
    return labels;
}

bool allDiffer(const std::vector<Labels>& labels, std::string Labels::*which) {
    std::set<std::string> seen;
    return std::all_of(labels.begin(), labels.end(),
                       [&](const Labels& each) { return seen.insert(each.*which).second; });
}

void label(std::vector<Contender>& contenders, const std::vector<Labels>& labels) {
    const bool briefWillDo = allDiffer(labels, &Labels::brief);
    const bool fullWillDo = allDiffer(labels, &Labels::full);
    for (std::size_t index = 0; index < labels.size(); ++index) {
        const Labels& own = labels[index];
        contenders[index].label = briefWillDo  ? own.brief
                                  : fullWillDo ? own.full
                                               : fmt::format("{} ({})", own.brief, index + 1);
    }
}

void sendToFirstPool(Call& call) {
    call.pool = 0;
    call.pinned = call.managed = false;
    for (Call& step : call.steps) sendToFirstPool(step);
}

/// Tells loads apart, whatever pools, machine and permits serve them.
std::pair<std::uint64_t, Nanos> loadOf(Scenario scenario) {
    scenario.seed = 1;
    scenario.pools = {PoolSpec{}};
    scenario.machine = {};
    for (Resource& resource : scenario.resources) resource = {resource.name};
    for (TimelineEntry& entry : scenario.timeline) sendToFirstPool(entry.call);
    for (Source& source : scenario.sources) sendToFirstPool(source.call);
    return {fingerprint(scenario), scenario.warmUp};
}

void noteOtherLoads(Lineup& lineup) {
    const Contender& first = lineup.contenders.front();
    const auto firstLoad = loadOf(first.scenario);
    for (const Contender& other : lineup.contenders) {
        if (loadOf(other.scenario) == firstLoad) continue;
        lineup.notes.push_back(fmt::format(
            "{} has another load than {} (timeline, sources, warmUp or until), so its differences "
            "are not due to the pool alone",
            other.label, first.label));
    }
}

void checkCount(std::size_t settings) {
    if (settings <= limits::kComparedPolicies) return;
    throw InputError(
        fmt::format("compare takes up to {} policies, and this is {}; use sweep for "
                    "a grid",
                    limits::kComparedPolicies, settings));
}

}  // namespace

Lineup lineUp(const std::vector<Variants>& files) {
    checkCount(files.size() * files.front().grid.size());
    if (files.front().grid.findAxis("seed")) {
        throw InputError(
            "compare plays every policy on the same seeds; use --seed and --runs, not --vary seed");
    }
    Lineup lineup;
    std::vector<Labels> labels;
    for (const Variants& variants : files) {
        for (std::size_t setting = 0; setting < variants.grid.size(); ++setting) {
            try {
                Scenario scenario = variants.build(setting);
                labels.push_back(
                    labelsOf(scenario, variants.grid.valuesOf(setting), files.size() > 1));
                lineup.contenders.push_back({"", std::move(scenario)});
            } catch (const ImpossiblePool& error) {
                if (variants.grid.size() == 1) throw;
                lineup.notes.push_back(
                    fmt::format("skipped {}: {}", variants.grid.labelOf(setting), error.reason));
            }
        }
    }
    if (lineup.contenders.size() < 2) {
        std::string message =
            "compare needs two policies or more: name several files, or vary "
            "one, as in --vary pool.rejection=abort,callerRuns";
        for (const std::string& note : lineup.notes) message += "\n" + note;
        throw InputError(message);
    }
    label(lineup.contenders, labels);
    noteOtherLoads(lineup);
    return lineup;
}

}  // namespace poolscope::sim
