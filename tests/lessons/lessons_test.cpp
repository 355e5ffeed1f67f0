#include "sim/scenario/lessons/lessons.hpp"

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "sim/support/read_file.hpp"
#include "tests/support/json.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/play.hpp"
#include "tests/support/program.hpp"
#include "tests/support/text.hpp"

namespace poolscope::test {
namespace {

/// "a = 1 and b = 2ms" as the flag that puts it in the place of a lesson's own `expect`.
std::string expectFlag(std::string effect) {
    for (auto at = effect.find(" and "); at != std::string::npos; at = effect.find(" and ")) {
        effect.replace(at, 5, R"(", ")");
    }
    for (auto at = effect.find(" = "); at != std::string::npos; at = effect.find(" = ")) {
        effect.replace(at, 3, R"(": "= )");
    }
    return R"( --set 'expect={")" + effect + R"("}')";
}

TEST_CASE("each lesson has its number, its three parts, and expectations that hold") {
    const std::string course = sim::readFile(sourcePath("docs/course.md"), 1 << 20);
    int number = 0;
    for (const sim::Lesson& lesson : sim::allLessons()) {
        INFO(lesson.stem);
        CHECK(lesson.number == ++number);
        CHECK(sim::findLesson(lesson.name).number == lesson.number);
        CHECK(contains(course, std::string(lesson.stem) + ".json"));
        const sim::Scenario scenario = lesson.open().build();
        const sim::LessonText text = sim::lessonTextOf(scenario.description);
        CHECK(text.question.ends_with('?'));
        CHECK_FALSE(text.answer.empty());
        CHECK_FALSE(text.why.empty());
        CHECK_FALSE(text.effect.empty());
        CHECK_FALSE(scenario.expect.empty());
        CHECK(play(scenario).passed());
    }
    CHECK(number >= 14);
}

TEST_CASE("each suggested change has the effect that its lesson promises, and is its cause") {
    for (const sim::Lesson& lesson : sim::allLessons()) {
        const sim::LessonText text = sim::lessonTextOf(lesson.open().build().description);
        const std::string check =
            "poolscope run lesson:" + std::string(lesson.name) + expectFlag(text.effect);
        const Outcome changed = runShell(check + ' ' + text.change);
        INFO(check, ' ', text.change, '\n', changed.out, changed.err);
        CHECK(changed.status == 0);
        CHECK(runShell(check).status == 1);
    }
}

TEST_CASE("lessons lists the course") {
    checkContains(runProgram({"lessons"}).out, " 4  four-branches ");
    const Json listed = Json::parse(runProgram({"lessons", "--format", "json"}).out)["lessons"];
    CHECK(listed.size() == sim::allLessons().size());
    CHECK(listed[3].at("try.change").text() == "--set pool.queue.capacity=2");
}

TEST_CASE("a lesson asks before its story, and answers after it") {
    const std::string shown = runProgram({"lessons", "4"}).out;
    CHECK(shown.find("Question") < shown.find("execute(job#1)"));
    CHECK(shown.find("execute(job#4)") < shown.find("Answer"));
    checkContains(shown, "poolscope lessons 4 --set pool.queue.capacity=2\n");

    const std::string changed = runProgram({"lessons", "4", "--set", "pool.queue.capacity=2"}).out;
    checkContains(changed, "4 tasks: 4 completed.");
    CHECK_FALSE(contains(changed, "Answer"));
}

TEST_CASE("a lesson names Java's methods as they are reached") {
    const std::string shown = runProgram({"lessons", "four-branches"}).out;
    checkContains(shown, "below core. [addWorker] Start pool-1.");
    checkContains(shown, "[offer] Queue 0 of 1: queue it.");
    checkContains(shown, "[getTask] Take job#2 from the queue");
    checkContains(shown, "[processWorkerExit]");
}

TEST_CASE("the flowchart has each task at the end of its path, and the other paths dotted") {
    const std::string shown = runProgram({"lessons", "queue-before-growth", "--flowchart", "--set",
                                          R"(timeline=[{"id": "a", "duration": 1}])"})
                                  .out;
    checkContains(shown, "━ yes ━▶ addWorker(task, true)   a\n  ┆ no\n");
    checkContains(runProgram({"lessons", "four-branches", "--flowchart"}).out,
                  "addWorker(task, false)  job#3\n  ┃ no\n");
}

TEST_CASE("on a terminal a lesson waits before its answer, and in a pipe it does not") {
    // `script` gives the program a terminal, at which a line is typed once the prompt has come.
    const TempFolder folder;
    const Outcome typed = runShell(R"(
        mkfifo keys
        TERM=xterm NO_COLOR=1 script -qfc 'poolscope lessons 4' /dev/null < keys > screen &
        exec 3> keys
        until grep -q 'press Enter' screen || ! kill -0 $!; do sleep 0.05; done
        grep -c -e Answer -e job#1 screen
        echo >&3
        wait
        grep -c -e Answer -e 'workers < corePoolSize' screen)",
                                   {.folder = folder.path()});
    CHECK(typed.out == "0\n2\n");
    const std::string piped = runProgram({"lessons", "4"}).out;
    CHECK_FALSE(contains(piped, "press Enter"));
    CHECK_FALSE(contains(piped, "corePoolSize?"));
}

TEST_CASE("a lesson about a race shows that race") {
    checkContains(runProgram({"lessons", "recheck"}).out,
                  "Recheck: TERMINATED, 0 workers: too late");
    checkContains(runProgram({"lessons", "rescue"}).out, "as a replacement");
    checkContains(runProgram({"lessons", "last-core-slot"}).out, "no longer below core");
    CHECK_FALSE(contains(runProgram({"lessons", "recheck", "--set", "timeline.job.at=11ms"}).out,
                         "Schedule s"));
}

TEST_CASE("a lesson's JSON is its file") {
    CHECK(runProgram({"lessons", "cached", "--format", "json"}).out ==
          sim::readFile(sourcePath("scenarios/lessons/17-cached.json"), 1 << 20));
}

TEST_CASE("FILE names a lesson in several ways, but a real file comes first") {
    const TempFolder folder;
    const auto nameOf = [&](const std::string& file) {
        Launch launch;
        launch.folder = folder.path();
        return Json::parse(runProgram({"run", file, "--format", "json"}, launch).out)["name"]
            .text();
    };
    for (const char* file : {"lesson:8", "lesson:08", "lesson:caller-runs", "lesson:callerRuns",
                             "caller-runs", "08-caller-runs"}) {
        CHECK(nameOf(file) == "The callerRuns policy");
    }
    folder.write("caller-runs",
                 R"({"name": "mine", "pool": {"corePoolSize": 1}, "timeline": [{"duration": 1}]})");
    CHECK(nameOf("caller-runs") == "mine");
}

TEST_CASE("an unknown lesson is an error with a way out") {
    const Outcome misspelt = runProgram({"run", "lesson:keep-alve"});
    CHECK(misspelt.status == 2);
    checkContains(misspelt.err, "Did you mean \"keep-alive\"?");
    checkContains(runProgram({"lessons", "999"}).err, "`poolscope lessons` lists all");
}

}  // namespace
}  // namespace poolscope::test
