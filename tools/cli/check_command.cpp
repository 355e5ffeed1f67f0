#include <unistd.h>

#include <cstdlib>
#include <memory>
#include <optional>

#include "sim/output/study/check_output.hpp"
#include "sim/study/check/advice.hpp"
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
    std::string markdown;
    std::string baseline;
    bool update = false;
    bool cure = false;
    std::string tolerance;

    [[nodiscard]] bool printsReport() const {
        return !sim::isStandardOutput(junit) && !sim::isStandardOutput(markdown) &&
               !(update && sim::isStandardOutput(baseline));
    }

    [[nodiscard]] bool diagnoses() const {
        return cure || format == "markdown" || format == "github" || !markdown.empty();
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
    sim::checkOutputPaths(
        {arguments.junit, arguments.markdown, arguments.update ? arguments.baseline : "",
         arguments.printsReport() ? "-" : ""},
        inputs);
}

std::optional<sim::BaselineFile> openBaseline(const CheckArguments& arguments, double tolerance) {
    using Purpose = sim::BaselineFile::Purpose;
    if (!arguments.baseline.empty()) {
        return sim::BaselineFile(arguments.baseline,
                                 arguments.update ? Purpose::Update : Purpose::Compare, tolerance);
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

std::string checkReportIn(const std::string& format, const sim::CheckReport& report) {
    if (format == "json") return sim::checkJson(report);
    if (format == "markdown") return sim::checkMarkdown(report);
    if (format == "github") {
        const char* const workspace = std::getenv("GITHUB_WORKSPACE");
        return sim::checkGithub(report, workspace == nullptr ? "" : workspace);
    }
    return sim::checkText(report, sim::Style::forStandardOutput());
}

Exit check(const CheckArguments& arguments) {
    const double tolerance =
        arguments.tolerance.empty() ? 0 : parseShare("--tolerance", arguments.tolerance);
    const std::vector<sim::Setting> settings = arguments.scenario.settings();
    const auto scenarios = sim::readScenarios(arguments.paths, openScenario, settings);
    checkPaths(arguments, scenarios);
    std::optional<sim::BaselineFile> baseline = openBaseline(arguments, tolerance);
    std::optional<sim::OutputFile> junit;
    if (!arguments.junit.empty()) junit.emplace(arguments.junit);
    std::optional<sim::OutputFile> markdown;
    if (!arguments.markdown.empty()) markdown.emplace(arguments.markdown);

    const int runs = arguments.runs.runs;
    sim::CheckReport report = sim::check(scenarios, runs, arguments.runs.workers());
    if (baseline) baseline->apply(report);
    sim::addAdvice(report, scenarios,
                   {settings, runs, baseline ? &*baseline : nullptr, arguments.diagnoses()},
                   arguments.runs.workers());
    if (junit) {
        junit->write(sim::checkJunit(report));
        junit->commit();
    }
    if (markdown) {
        markdown->write(sim::checkMarkdown(report));
        markdown->commit();
    }
    if (arguments.printsReport()) print(checkReportIn(arguments.format, report));
    // GitHub's log shows the annotations, and would look for commands in the bare messages.
    const bool isSeen = isatty(STDOUT_FILENO) != 0 || arguments.format == "github";
    if (!arguments.printsReport() || !isSeen) mentionErrors(report);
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
    command
        .choice("--format", arguments->format, {"text", "markdown", "github", "json"},
                "The form of the report")
        .option("--junit OUT", arguments->junit,
                "Write JUnit XML, with a case for each expectation")
        .option("--markdown OUT", arguments->markdown, "Also write the report as Markdown")
        .flag("--cure", arguments->cure,
              "Diagnose what fails, as the forms for GitHub and Markdown do")
        .option("--baseline FILE", arguments->baseline,
                "Fail if a setting or a metric differs from this file's")
        .flag("--update", arguments->update, "Store them in the baseline instead")
        .option("--tolerance SHARE", arguments->tolerance,
                "Let them move by up to this, such as 5%")
        .action([arguments] { return check(*arguments); });
}

}  // namespace poolscope::cli
