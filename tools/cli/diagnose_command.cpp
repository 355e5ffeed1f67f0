#include <memory>
#include <optional>

#include "sim/output/diagnose/diagnosis_output.hpp"
#include "sim/study/diagnose/diagnose.hpp"
#include "sim/support/output_file.hpp"
#include "sim/support/paths.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/study_arguments.hpp"

namespace poolscope::cli {
namespace {

struct DiagnoseArguments {
    ScenarioArguments scenario;
    RunsArguments runs{.runs = 4};
    std::string format = "text";
    std::string html;
};

std::string report(const sim::Diagnosis& diagnosis, const std::string& format) {
    if (format == "json") return sim::diagnosisJson(diagnosis);
    if (format == "markdown") return sim::diagnosisMarkdown(diagnosis);
    return sim::diagnosisText(diagnosis, sim::Style::forStandardOutput());
}

Exit diagnose(const DiagnoseArguments& arguments) {
    const sim::ScenarioFile file = openScenario(arguments.scenario.file);
    std::optional<sim::OutputFile> page;
    if (!arguments.html.empty()) {
        sim::checkOutputPaths({arguments.html},
                              inputsOf(file.build(arguments.scenario.settings())));
        page.emplace(arguments.html);
    }
    const sim::Diagnosis diagnosis = sim::diagnose(file, arguments.scenario.settings(),
                                                   arguments.runs.runs, arguments.runs.workers());
    if (page) {
        sim::writeDiagnosisPage(diagnosis, *page);
        page->commit();
    }
    if (!sim::isStandardOutput(arguments.html)) print(report(diagnosis, arguments.format));
    return Exit::Success;
}

}  // namespace

void addDiagnoseCommand(CommandLine& commandLine) {
    auto arguments = std::make_shared<DiagnoseArguments>();
    Command command = commandLine.add("diagnose", "Find the cause and a tested cure, by experiment",
                                      "poolscope diagnose scenarios/load/retry-storm.json");
    arguments->scenario.addTo(command);
    arguments->runs.addTo(command, "Confirm a cure on this many new seeds");
    command
        .choice("--format", arguments->format, {"text", "markdown", "json"},
                "The form of the report")
        .option("--html OUT", arguments->html, "Also write a page")
        .action([arguments] { return diagnose(*arguments); });
}

}  // namespace poolscope::cli
