#pragma once

#include <string_view>
#include <variant>

#include "../../task/task_label.hpp"

/// What the carriers of virtual threads do. `mounted` of them are in use afterwards.
namespace poolscope::event {

/// The task's thread has got a carrier.
struct Mount {
    static constexpr std::string_view kName = "mount";
    const TaskLabel* task;
    int mounted;

    void describe(auto& out) const { out.task(task).number("mounted", mounted); }
};

/// The task's thread gives up its carrier, to wait or because it has ended.
struct Unmount {
    static constexpr std::string_view kName = "unmount";
    const TaskLabel* task;
    int mounted;

    void describe(auto& out) const { out.task(task).number("mounted", mounted); }
};

/// The task's thread begins a wait in which it keeps its carrier (`pinned`), or ends it.
struct Pin {
    static constexpr std::string_view kName = "pin";
    const TaskLabel* task;
    bool pinned;

    void describe(auto& out) const { out.task(task).flag("pinned", pinned); }
};

using CarrierEvents = std::variant<Mount, Unmount, Pin>;

}  // namespace poolscope::event
