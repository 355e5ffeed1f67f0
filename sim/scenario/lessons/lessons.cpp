#include "sim/scenario/lessons/lessons.hpp"

#include <fmt/format.h>

#include "sim/support/embedded.hpp"
#include "sim/support/errors.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {
namespace {

constexpr std::string_view kFolder = "scenarios/lessons/";

Lesson lessonIn(const EmbeddedFile& file) {
    const std::string_view stem = file.path.substr(0, file.path.rfind('.')).substr(kFolder.size());
    const std::size_t hyphen = stem.find('-');
    const auto number = static_cast<int>(input::parseDigits(stem.substr(0, hyphen)).value_or(0));
    return {number, stem.substr(hyphen + 1), stem, file.text};
}

std::string guessText(std::string_view key, const std::vector<Lesson>& lessons) {
    std::vector<std::string_view> names;
    names.reserve(lessons.size());
    for (const Lesson& lesson : lessons) names.push_back(lesson.name);
    auto meant = input::misspeltWord(key, names);
    for (const std::string_view name : names) {
        if (!meant && key.size() > 2 && name.find(key) != std::string_view::npos) meant = name;
    }
    return meant ? fmt::format(" Did you mean \"{}\"?", *meant) : "";
}

/// What lies between the first `before` and the next `after`.
std::string between(std::string_view text, std::string_view before, std::string_view after) {
    const std::size_t start = text.find(before);
    if (start == std::string_view::npos) return "";
    text.remove_prefix(start + before.size());
    const std::size_t end = text.find(after);
    return end == std::string_view::npos ? "" : std::string(text.substr(0, end));
}

}  // namespace

ScenarioFile Lesson::open() const {
    return ScenarioFile::fromText(json, fmt::format("{}{}", kLessonPrefix, name));
}

std::vector<Lesson> allLessons() {
    std::vector<Lesson> lessons;
    for (const EmbeddedFile& file : embeddedFilesUnder(kFolder)) lessons.push_back(lessonIn(file));
    return lessons;
}

std::optional<Lesson> lessonNamed(std::string_view name) {
    for (const Lesson& lesson : allLessons()) {
        if (input::sameWord(name, lesson.name) || input::sameWord(name, lesson.stem)) return lesson;
    }
    return std::nullopt;
}

Lesson findLesson(std::string_view key) {
    if (key.starts_with(kLessonPrefix)) key.remove_prefix(kLessonPrefix.size());
    if (const auto named = lessonNamed(key)) return *named;
    const std::vector<Lesson> lessons = allLessons();
    for (const Lesson& lesson : lessons) {
        if (input::parseDigits(key) == lesson.number) return lesson;
    }
    throw InputError(fmt::format("there is no lesson {}.{} `poolscope lessons` lists all {}.",
                                 input::inQuotes(key), guessText(key, lessons), lessons.size()));
}

LessonText lessonTextOf(std::string_view description) {
    const std::string next = between(std::string(description) + '\n', "\nTry:", "\n") + '\n';
    const std::string flags = between(next, ": --", " gives ");
    return {between(description, "Question: ", "\nAnswer: "),
            between(description, "\nAnswer: ", "\nTry: "), between(next, " ", ": --"),
            flags.empty() ? "" : "--" + flags, between(next, flags + " gives ", ".\n")};
}

}  // namespace poolscope::sim
