#pragma once

#include <doctest/doctest.h>

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "sim/events/event_names.hpp"
#include "tests/support/play.hpp"

namespace poolscope::test {

/// What happened in a run, as short texts with times in milliseconds, each ending in "; ".
struct RecordedRun final : sim::Listener {
    std::string fates;    ///< "job#1 completed 10; "
    std::string waits;    ///< "permit 0-10 timed_out; "
    std::string returns;  ///< Of calls other than those that submit: "get job#1 10 Error; "
    sim::Result result;

    explicit RecordedRun(std::string_view json, const std::vector<std::string>& settings = {}) {
        result = play(scenarioOf(json, settings), {.listeners = {this}});
    }

    void on(const sim::Stamp& stamp, const sim::Event& event) override {
        const auto millis = [](Nanos time) { return std::to_string(time / kMillisecond); };
        const auto word = [](auto value) { return std::string(sim::nameOf(value)) + " "; };
        const std::string now = millis(stamp.time);
        if (const auto* settle = std::get_if<event::Settle>(&event))
            fates += sim::taskId(*settle->task) + " " + word(settle->fate) + now + "; ";
        if (const auto* end = std::get_if<event::WaitEnd>(&event))
            waits += word(end->reason) + millis(end->since) + "-" + now + " " +
                     std::string(sim::nameOf(end->outcome)) + "; ";
        const auto* done = std::get_if<event::Return>(&event);
        if (done == nullptr || sim::handsOverTask(done->call->verb)) return;
        returns += word(done->call->verb) + (done->task ? sim::taskId(*done->task) + " " : "") +
                   now + (done->error.empty() ? "" : " ") + std::string(done->error) + "; ";
    }
};

}  // namespace poolscope::test
