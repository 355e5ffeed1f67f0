#include <unistd.h>

#include <cstdio>
#include <memory>
#include <string>

#include "sim/output/story/lesson_text.hpp"
#include "sim/scenario/lessons/lessons.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "sim/support/errors.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/scenario_arguments.hpp"

namespace poolscope::cli {
namespace {

struct LessonsArguments {
    ScenarioArguments scenario;  ///< Its file is the lesson's name or number.
    std::string format = "text";
    bool flowchart = false;
};

/// Returns at a whole line, or when the input ends.
void awaitEnter(const sim::Style& style) {
    print(style.paint(sim::Tone::Dim, "Make your guess, then press Enter. "));
    for (int letter = 0; letter != '\n' && letter != EOF;) letter = std::getchar();
    print("\n");
}

void teach(const sim::Lesson& lesson, const std::vector<sim::Setting>& settings, bool flowchart) {
    const sim::Style style = sim::Style::forStandardOutput();
    const bool onTerminal = sim::isCapableTerminal(STDOUT_FILENO);
    const sim::LessonPages pages =
        sim::lessonPages(lesson, settings, style, flowchart || onTerminal);
    print(pages.question);
    if (settings.empty() && onTerminal && sim::isCapableTerminal(STDIN_FILENO)) awaitEnter(style);
    print(pages.answer);
}

std::string lessonJson(const sim::Lesson& lesson, const std::vector<sim::Setting>& settings) {
    if (settings.empty()) return std::string(lesson.json);
    return sim::writeScenario(lesson.open().build(settings));
}

Exit lessons(const LessonsArguments& arguments) {
    const bool json = arguments.format == "json";
    const std::vector<sim::Setting> settings = arguments.scenario.settings();
    if (!arguments.scenario.file.empty()) {
        const sim::Lesson lesson = sim::findLesson(arguments.scenario.file);
        if (json) {
            print(lessonJson(lesson, settings));
        } else {
            teach(lesson, settings, arguments.flowchart);
        }
    } else if (settings.empty()) {
        print(json ? sim::courseJson() : sim::courseText(sim::Style::forStandardOutput()));
    } else {
        throw sim::InputError("--set and --seed change one lesson: give its NAME or number");
    }
    return Exit::Success;
}

}  // namespace

void addLessonsCommand(CommandLine& commandLine) {
    const auto arguments = std::make_shared<LessonsArguments>();
    Command command = commandLine.add("lessons", "List the built-in lessons, or take one",
                                      "poolscope lessons four-branches");
    command.option("NAME", arguments->scenario.file, "A lesson's name or number");
    arguments->scenario.addOptionsTo(command);
    command
        .choice("--format", arguments->format, {"text", "json"},
                "With NAME, json prints the lesson's scenario file")
        .flag("--flowchart", arguments->flowchart, "Draw the paths taken, even off a terminal")
        .action([arguments] { return lessons(*arguments); });
}

}  // namespace poolscope::cli
