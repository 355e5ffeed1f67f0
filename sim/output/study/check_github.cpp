#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "sim/output/study/check_output.hpp"
#include "sim/output/study/check_words.hpp"
#include "sim/support/text.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/scan.hpp"

// Users' text appears only inside a workflow command. GitHub's runner looks for "##[" anywhere in
// any other line, and would take what follows for a command.
namespace poolscope::sim {
namespace {

constexpr std::string_view kReservedInMessage = "%";
constexpr std::string_view kReservedInProperty = "%:,";

/// Line breaks survive. Other control characters, "\r" among them, are spelt out.
std::string commandText(std::string_view text, std::string_view reserved) {
    std::string escaped;
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find('\n');
        for (const char byte : printable(text.substr(0, end))) {
            const bool isReserved = reserved.find(byte) != std::string_view::npos;
            escaped += isReserved ? fmt::format("%{:02X}", int{byte}) : std::string(1, byte);
        }
        if (end != std::string_view::npos) escaped += "%0A";
    }
    return escaped;
}

struct Annotation {
    std::string_view level;
    SettingOrigin at;
    std::string title;
    std::string message;
};

std::string fromWorkspace(const std::string& file, const std::string& workspace) {
    namespace fs = std::filesystem;
    const fs::path given = fs::path(file).lexically_normal();
    if (workspace.empty()) return given.generic_string();
    std::error_code error;
    const fs::path relative = fs::relative(fs::absolute(file, error), workspace, error);
    return (relative.empty() ? given : relative).generic_string();
}

std::string workflowCommand(const Annotation& annotation, const std::string& workspace) {
    std::string text = fmt::format("::{} ", annotation.level);
    if (const SettingOrigin& at = annotation.at; !at.file.empty()) {
        text += "file=" + commandText(fromWorkspace(at.file, workspace), kReservedInProperty) + ',';
        if (at.line > 0) text += fmt::format("line={},", at.line);
    }
    return fmt::format("{}title={}::{}\n", text, commandText(annotation.title, kReservedInProperty),
                       commandText(annotation.message, kReservedInMessage));
}

/// An error about a file's text starts with "FILE:LINE:COLUMN: ".
SettingOrigin originOfError(std::string_view message, const std::string& scenario) {
    std::string_view rest = message;
    const std::string_view file = input::takeWhile(rest, [](char c) { return c != ':'; });
    input::take(rest, ":");
    const auto line = input::parseDigits(rest.substr(0, rest.find(':')));
    if (!line) return {.file = scenario};
    return {.file = std::string(file), .line = static_cast<std::size_t>(*line)};
}

/// The line to look at first: one that was changed, one to change, or the bound that was missed.
SettingOrigin lineToBlame(const CheckedScenario& scenario) {
    if (scenario.summary.fault)
        return originOfError(scenario.summary.fault->message, scenario.path);
    std::vector<SettingOrigin> origins;
    for (const bool fails : {true, false}) {
        for (const SettingChange& change : scenario.drift.settings) {
            if (change.fails == fails && !change.follows) origins.push_back(change.origin);
        }
    }
    if (scenario.advice.cure) {
        for (const SettingEdit& edit : scenario.advice.cure->edits) origins.push_back(edit.origin);
    }
    origins.push_back(scenario.advice.missed);
    for (const SettingOrigin& origin : origins) {
        // A property whose line was deleted still belongs to its file.
        if (origin.line > 0 || (!origin.property.empty() && !origin.file.empty())) return origin;
    }
    return {.file = scenario.path};
}

Annotation annotationOf(const CheckReport& report, const CheckedScenario& scenario) {
    const std::vector<CheckLine> lines = checkLines(scenario);
    const bool passed = report.statusOf(scenario) == CheckStatus::Passed;
    const bool hasProblem = std::any_of(lines.begin(), lines.end(), [](const CheckLine& line) {
        return line.kind == CheckLine::Kind::Problem;
    });
    if (passed && !hasProblem) return {};
    Annotation annotation{passed ? "warning" : "error", lineToBlame(scenario),
                          scenario.name.empty() ? scenario.path : scenario.name,
                          fmt::format("{} {}", statusWord(report, scenario), scenario.path)};
    for (const CheckLine& line : lines) annotation.message += '\n' + line.plain();
    return annotation;
}

}  // namespace

std::string checkGithub(const CheckReport& report, const std::string& workspace) {
    std::string text;
    for (const CheckedScenario& scenario : report.scenarios) {
        const Annotation annotation = annotationOf(report, scenario);
        if (!annotation.level.empty()) text += workflowCommand(annotation, workspace);
    }
    for (const std::string& path : report.missing) {
        if (!report.guardsBaseline()) break;
        text += workflowCommand({"error",
                                 {.file = report.baselinePath},
                                 path,
                                 fmt::format("MISSING {}: {}", path, kMissingRemark)},
                                workspace);
    }
    for (const std::string& note : baselineNotes(report))
        text += workflowCommand({"notice", {}, "poolscope", note}, workspace);
    return text + checkTotals(report) + '\n';
}

}  // namespace poolscope::sim
