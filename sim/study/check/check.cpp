#include "sim/study/check/check.hpp"

#include <utility>

#include "sim/study/check/discovery.hpp"
#include "sim/study/runs/batch.hpp"
#include "sim/study/runs/seeds.hpp"

namespace poolscope::sim {
namespace {

CheckInput readScenario(const FoundPath& found, const ScenarioOpener& open,
                        const std::vector<Setting>& fixed) {
    if (found.problem)
        return {found.path, std::nullopt, Fault{Fault::Kind::BadInput, *found.problem}};
    CheckInput input{found.path};
    input.fault =
        faultOf([&] { input.scenario = input.file.emplace(open(found.path)).build(fixed); });
    return input;
}

CheckedScenario checked(const CheckInput& input, Summary summary) {
    if (!input.scenario) return {.path = input.path, .summary = {.fault = input.fault}};
    failUnexpectedHangs(summary);
    return {input.path,
            input.scenario->name,
            metricNames(*input.scenario),
            std::move(summary),
            settingValuesOf(*input.scenario),
            input.scenario->notes,
            assumptionsOf(*input.scenario)};
}

}  // namespace

std::vector<CheckInput> readScenarios(const std::vector<std::string>& paths,
                                      const ScenarioOpener& open,
                                      const std::vector<Setting>& fixed) {
    std::vector<CheckInput> inputs;
    for (const FoundPath& found : findScenarios(paths))
        inputs.push_back(readScenario(found, open, fixed));
    return inputs;
}

CheckReport check(const std::vector<CheckInput>& inputs, int runs, const Workers& workers) {
    Batch batch{.scenario = [&](std::size_t index) { return *inputs[index].scenario; },
                .check = ExtraCheck::Invariants};
    for (const CheckInput& input : inputs) {
        batch.seeds.push_back(input.scenario ? seedsOf(*input.scenario, runs) : Seeds{.runs = 0});
    }
    CheckReport report;
    playBatch(batch, workers, [&](std::size_t index, Summary summary) {
        report.scenarios.push_back(checked(inputs[index], std::move(summary)));
    });
    return report;
}

}  // namespace poolscope::sim
