#pragma once

#include <string>
#include <vector>

#include "sim/events/event.hpp"
#include "sim/output/trace/text_buffer.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// Spells events as the JSON objects of docs/trace.md.
class EventJson {
public:
    explicit EventJson(const Scenario& scenario);

    /// Appends one object, with no newline.
    void append(TextBuffer& out, const Stamp& stamp, const Event& event);

private:
    void appendHead(TextBuffer& out, const Stamp& stamp);

    const Scenario* scenario_;
    std::vector<std::string> poolMembers_;

    // Most events have the time and the thread of the one before.
    TextBuffer head_;
    Nanos headTime_ = kNotYet;
    std::string headThread_;
};

}  // namespace poolscope::sim
