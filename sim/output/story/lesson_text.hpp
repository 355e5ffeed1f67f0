#pragma once

#include <string>
#include <vector>

#include "sim/scenario/lessons/lessons.hpp"
#include "sim/support/style.hpp"

/// What the `lessons` command prints.
namespace poolscope::sim {

std::string courseText(const Style& style);
std::string courseJson();

struct LessonPages {
    std::string question;  ///< With the title and the pools.
    std::string answer;    ///< The story, the flowchart, the answer and what to try.
};

/// The question and its answer are about the lesson as it stands, so a changed one has neither.
LessonPages lessonPages(const Lesson& lesson, const std::vector<Setting>& settings,
                        const Style& style, bool drawsFlowchart);

}  // namespace poolscope::sim
