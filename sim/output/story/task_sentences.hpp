#pragma once

#include <string>

#include "sim/events/event.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// A sentence for each event of the replay: calls, tasks, threads, resources and clients.
struct TaskSentences {
    const Scenario& scenario;
    const Stamp& stamp;

    std::string operator()(const event::TaskDue& due) const;
    std::string operator()(const event::CallBegin& begin) const;
    std::string operator()(const event::Return& done) const;
    std::string operator()(const event::TaskStart& start) const;
    std::string operator()(const event::TaskEnd& end) const;
    std::string operator()(const event::Settle& settle) const;
    std::string operator()(const event::Cancel& cancel) const;
    std::string operator()(const event::HookThrew& threw) const;
    std::string operator()(const event::WorkerStart& start) const;
    std::string operator()(const event::WorkerExit& exit) const;
    std::string operator()(const event::Terminated& terminated) const;
    std::string operator()(const event::Permit& permit) const;
    std::string operator()(const event::Response& response) const;
    std::string operator()(const event::WaitBegin& wait) const;
    std::string operator()(const event::WaitEnd& wait) const;
};

}  // namespace poolscope::sim
