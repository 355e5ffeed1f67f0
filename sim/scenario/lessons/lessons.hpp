#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/scenario_file.hpp"

/// The course: the scenarios of scenarios/lessons/, which are built into the program.
namespace poolscope::sim {

/// As a FILE argument, "lesson:7" and "lesson:priority-queue" name a lesson.
inline constexpr std::string_view kLessonPrefix = "lesson:";

struct Lesson {
    int number = 0;
    std::string_view name;  ///< "priority-queue", from the file 07-priority-queue.json.
    std::string_view stem;  ///< "07-priority-queue".
    std::string_view json;

    [[nodiscard]] ScenarioFile open() const;
};

/// In the order of the course.
std::vector<Lesson> allLessons();

/// By name or stem, in any case and with or without hyphens.
std::optional<Lesson> lessonNamed(std::string_view name);

/// By number too, and with or without the prefix. Throws an InputError with a suggestion.
Lesson findLesson(std::string_view key);

/// The parts of a lesson's description, which has three lines:
///
///   Question: QUESTION
///   Answer: ANSWER
///   Try: WHY: CHANGE gives EFFECT.
struct LessonText {
    std::string question;
    std::string answer;
    std::string why;
    std::string change;  ///< Flags, quoted for a shell: "--set pool.corePoolSize=8".
    std::string effect;  ///< "threads.peak = 8 and wait.max = 0ms".

    /// A lesson about a race points to `explore`, since an ordinary run has none.
    [[nodiscard]] bool isAboutRace() const {
        return answer.find("`poolscope explore ") != std::string::npos;
    }
};

/// A part that is missing is empty.
LessonText lessonTextOf(std::string_view description);

}  // namespace poolscope::sim
