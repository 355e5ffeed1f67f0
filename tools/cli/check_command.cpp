#include <unistd.h>

#include <memory>
#include <optional>

#include "sim/output/study/check_output.hpp"
#include "sim/study/check/baseline_file.hpp"
#include "sim/study/check/check.hpp"
#include "sim/support/output_file.hpp"
#include "sim/support/paths.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/study_arguments.hpp"

namespace poolscope::cli {
namespace {

struct CheckArguments {
    std::vector<std::string> paths;
    ScenarioArguments scenario;
    RunsArguments runs;
    std::string format = "text";
    std::string junit;
    std::string baseline;
    bool update = false;
    std::string tolerance;

    [[nodiscard]] bool printsReport() const {
        return !sim::isStandardOutput(junit) && !(update && sim::isStandardOutput(baseline));
    }
};

void checkPaths(const CheckArguments& arguments, const std::vector<sim::CheckInput>& scenarios) {
    std::vector<std::string> inputs;
    for (const sim::CheckInput& each : scenarios) {
        inputs.push_back(each.path);
        if (!each.scenario) continue;
        for (std::string& file : inputsOf(*each.scenario)) inputs.push_back(std::move(file));
    }
    if (!arguments.update && !arguments.baseline.empty()) inputs.push_back(arguments.baseline);
    sim::checkOutputPaths({arguments.junit, arguments.update ? arguments.baseline : "",
                           arguments.printsReport() ? "-" : ""},
                          inputs);
}

std::optional<sim::BaselineFile> openBaseline(const CheckArguments& arguments) {
    using Purpose = sim::BaselineFile::Purpose;
    if (!arguments.baseline.empty()) {
        return sim::BaselineFile(arguments.baseline,
                                 arguments.update ? Purpose::Update : Purpose::Compare);
    }
    if (!arguments.update && arguments.tolerance.empty()) return std::nullopt;
    throw sim::InputError(std::string(arguments.update ? "--update" : "--tolerance") +
                          " needs --baseline FILE");
}

Exit statusOf(const sim::CheckReport& report) {
    if (report.hasFault(sim::Fault::Kind::BadInput)) return Exit::BadInput;
    if (report.hasFault(sim::Fault::Kind::Limit)) return Exit::Limit;
    return report.passed() ? Exit::Success : Exit::Failed;
}

/// The report has them in full, but it may be on its way to a file.
void mentionErrors(const sim::CheckReport& report) {
    for (const sim::CheckedScenario& scenario : report.scenarios) {
        if (!scenario.summary.fault) continue;
        const std::string& message = scenario.summary.fault->message;
        complain(message.substr(0, message.find('\n')));
    }
}

Exit check(const CheckArguments& arguments) {
    const double tolerance =
        arguments.tolerance.empty() ? 0 : parseShare("--tolerance", arguments.tolerance);
    const std::vector<sim::Setting> settings = arguments.scenario.settings();
    const auto scenarios = sim::readScenarios(arguments.paths, [&](const std::string& path) {
        return openScenario(path).build(settings);
    });
    checkPaths(arguments, scenarios);
    std::optional<sim::BaselineFile> baseline = openBaseline(arguments);
    std::optional<sim::OutputFile> junit;
    if (!arguments.junit.empty()) junit.emplace(arguments.junit);

    sim::CheckReport report = sim::check(scenarios, arguments.runs.runs, arguments.runs.workers());
    if (baseline) baseline->apply(report, tolerance);
    if (junit) {
        junit->write(sim::checkJunit(report));
        junit->commit();
    }
    if (arguments.printsReport()) {
        print(arguments.format == "json" ? sim::checkJson(report)
                                         : sim::checkText(report, sim::Style::forStandardOutput()));
    }
    if (!arguments.printsReport() || isatty(STDOUT_FILENO) == 0) mentionErrors(report);
    return statusOf(report);
}

}  // namespace

void addCheckCommand(CommandLine& commandLine) {
    auto arguments = std::make_shared<CheckArguments>();
    Command command = commandLine.add("check", "Judge files or folders of scenarios, for CI",
                                      "poolscope check scenarios --junit report.xml");
    command.positionals("PATH", arguments->paths, "Scenarios, or folders to search for *.json");
    arguments->scenario.addOptionsTo(command);
    arguments->runs.addTo(command);
    command.choice("--format", arguments->format, {"text", "json"}, "The form of the report")
        .option("--junit OUT", arguments->junit,
                "Write JUnit XML, with a case for each expectation")
        .option("--baseline FILE", arguments->baseline,
                "Fail if a setting or a metric differs from this file's")
        .flag("--update", arguments->update, "Store them in the baseline instead")
        .option("--tolerance SHARE", arguments->tolerance,
                "Let them move by up to this, such as 5%")
        .action([arguments] { return check(*arguments); });
}

}  // namespace poolscope::cli
