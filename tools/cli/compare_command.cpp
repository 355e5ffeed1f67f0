#include <memory>
#include <optional>

#include "sim/output/page/study_page.hpp"
#include "sim/output/study/comparison_output.hpp"
#include "sim/study/compare/compare.hpp"
#include "sim/support/output_file.hpp"
#include "sim/support/paths.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/study_arguments.hpp"

namespace poolscope::cli {
namespace {

struct CompareArguments {
    std::vector<std::string> files;
    ScenarioArguments scenario;
    VaryArguments vary;
    RunsArguments runs{.runs = 10};
    std::vector<std::string> metrics;
    std::string format = "text";
    std::string html;
};

sim::Lineup lineUp(const CompareArguments& arguments) {
    std::vector<sim::Variants> files;
    for (const std::string& file : arguments.files) {
        files.push_back(arguments.vary.variantsOf(file, arguments.scenario));
    }
    return sim::lineUp(files);
}

std::string report(const sim::Comparison& comparison, const std::string& format) {
    if (format == "json") return sim::comparisonJson(comparison);
    if (format == "markdown") return sim::comparisonMarkdown(comparison);
    return sim::comparisonText(comparison, sim::Style::forStandardOutput());
}

void checkPaths(const sim::Lineup& lineup, const std::string& html) {
    std::vector<std::string> inputs;
    for (const sim::Contender& contender : lineup.contenders) {
        for (std::string& file : inputsOf(contender.scenario)) inputs.push_back(std::move(file));
    }
    sim::checkOutputPaths({html}, inputs);
}

Exit compare(const CompareArguments& arguments) {
    const sim::Lineup lineup = lineUp(arguments);
    checkPaths(lineup, arguments.html);
    std::optional<sim::OutputFile> page;
    if (!arguments.html.empty()) page.emplace(arguments.html);
    for (const std::string& note : lineup.notes) complain("warning: " + note);

    const sim::Comparison comparison =
        sim::compare(lineup, arguments.runs.runs, arguments.metrics, arguments.runs.workers());
    if (page) {
        sim::writeComparisonPage(comparison, *page);
        page->commit();
    }
    if (!sim::isStandardOutput(arguments.html)) print(report(comparison, arguments.format));
    return Exit::Success;
}

}  // namespace

void addCompareCommand(CommandLine& commandLine) {
    auto arguments = std::make_shared<CompareArguments>();
    Command command = commandLine.add(
        "compare", "Set pool policies side by side on the same load",
        "poolscope compare scenarios/policies/short-queue.json scenarios/policies/long-queue.json");
    command.positionals("FILE", arguments->files,
                        "Scenarios; the others are set against the first");
    arguments->vary.addTo(command);
    arguments->scenario.addOptionsTo(command);
    arguments->runs.addTo(command);
    addMetricOption(command, arguments->metrics);
    command
        .choice("--format", arguments->format, {"text", "markdown", "json"},
                "The form of the report")
        .option("--html OUT", arguments->html, "Also write a page with charts")
        .action([arguments] { return compare(*arguments); });
}

}  // namespace poolscope::cli
