#pragma once

#include "../../task/task_label.hpp"

/// What the carriers of virtual threads do. `mounted` of the `carriers` are in use afterwards.
namespace poolscope::event {

/// The task's thread has got a carrier.
struct Mount {
    const TaskLabel* task;
    int mounted;
    int carriers;
};

/// The task's thread gives up its carrier, to wait or because it has ended.
struct Unmount {
    const TaskLabel* task;
    int mounted;
    int carriers;
};

/// The task's thread begins a wait in which it keeps its carrier (`pinned`), or ends it.
struct Pin {
    const TaskLabel* task;
    bool pinned;
};

}  // namespace poolscope::event
