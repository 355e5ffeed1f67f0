#include "sim/output/story/lesson_text.hpp"

#include <fmt/format.h>

#include "sim/output/run/report_layout.hpp"
#include "sim/output/story/explain.hpp"
#include "sim/output/story/flowchart_text.hpp"
#include "sim/output/story/race.hpp"
#include "sim/output/story/text_story.hpp"
#include "sim/support/json_writer.hpp"
#include "sim/support/table.hpp"

namespace poolscope::sim {
namespace {

constexpr int kLessonsVersion = 1;

std::string lessonAnswer(const Lesson& lesson, const LessonText& text, const Style& style) {
    const std::string command = fmt::format("poolscope lessons {} {}", lesson.number, text.change);
    return labelled(style, "Answer", text.answer) + '\n' + labelled(style, "Try", text.why + ':') +
           copyable(style, command) +
           labelled(style, "", fmt::format("That gives {}.", text.effect));
}

}  // namespace

std::string courseText(const Style& style) {
    Table table({{"", Align::Right}, {}, {}});
    for (const Lesson& lesson : allLessons()) {
        table.addRow({std::to_string(lesson.number),
                      {std::string(lesson.name), Tone::Accent},
                      lesson.open().build().name});
    }
    return table.text(style) +
           "\nTake one with `poolscope lessons 1`. Any command takes lesson:1 or lesson:NAME as "
           "its FILE.\n";
}

std::string courseJson() {
    std::string out;
    JsonWriter json(out);
    json.beginObject().member("version", kLessonsVersion).key("lessons").beginArray();
    for (const Lesson& lesson : allLessons()) {
        const Scenario scenario = lesson.open().build();
        const LessonText text = lessonTextOf(scenario.description);
        json.beginObject().member("number", lesson.number).member("name", lesson.name);
        json.member("title", scenario.name).member("question", text.question);
        if (text.isAboutRace()) json.member("schedule", findRace(scenario));
        json.member("answer", text.answer).key("try").beginObject();
        json.member("why", text.why).member("change", text.change).member("effect", text.effect);
        json.endObject().endObject();
    }
    json.endArray().endObject();
    return out + '\n';
}

LessonPages lessonPages(const Lesson& lesson, const std::vector<Setting>& settings,
                        const Style& style, bool drawsFlowchart) {
    const Scenario scenario = lesson.open().build(settings);
    const LessonText text = lessonTextOf(scenario.description);
    const bool changed = !settings.empty();
    const std::string race = text.isAboutRace() ? findRace(scenario) : "";
    const Replay replay = replayOf(scenario, race);

    StringSink sink;
    TextStory story(scenario, sink, style,
                    changed ? "" : labelled(style, "Question", text.question));
    LessonPages pages{story.takeOpening(),
                      race.empty() ? "" : paragraph(style, scheduleText(race), Tone::Plain) + '\n'};
    explain(scenario, replay, {.namesMethods = true}, std::nullopt, story);
    pages.answer += sink.text();
    if (drawsFlowchart) {
        FlowchartText flowchart(scenario, style);
        replay({&flowchart});
        pages.answer += flowchart.text();
    }
    if (!changed) pages.answer += '\n' + lessonAnswer(lesson, text, style);
    return pages;
}

}  // namespace poolscope::sim
