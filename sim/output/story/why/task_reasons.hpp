#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sim/output/story/story.hpp"
#include "sim/output/story/why/holder_search.hpp"
#include "sim/output/story/why/task_life.hpp"

namespace poolscope::sim {

/// Answers why a task was late, rejected or lost. One run gives the task's life; a second one,
/// told to listeners(), shows who stood in its way.
class TaskReasons {
public:
    TaskReasons(const Scenario& scenario, const TaskLife& life);

    [[nodiscard]] std::vector<Listener*> listeners();

    /// After the second run.
    [[nodiscard]] TaskAnswer answer() const;

private:
    void search(const Scenario& scenario, const Contested& contested, const Stretch& stretch);

    TaskAnswer answer_;
    std::vector<std::pair<std::size_t, HolderSearch>> searches_;  ///< By the index of their reason.
};

}  // namespace poolscope::sim
