#pragma once

#include <string>

#include "sim/events/event.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// A sentence for each decision that a pool reports.
struct PoolSentences {
    const PoolSpec& pool;  ///< As it is set now.

    std::string operator()(const event::CoreTest& test) const;
    std::string operator()(const event::Enqueue& enqueue) const;
    std::string operator()(const event::Handoff& handoff) const;
    std::string operator()(const event::OfferRefused& refused) const;
    std::string operator()(const event::Recheck& recheck) const;
    std::string operator()(const event::WorkerAdded& added) const;
    std::string operator()(const event::WorkerRefused& refused) const;
    std::string operator()(const event::Reject& reject) const;
    std::string operator()(const event::Discard& discard) const;
    std::string operator()(const event::Block& block) const;
    std::string operator()(const event::ConnectionRefused& refused) const;
    std::string operator()(const event::Fetch& fetch) const;
    std::string operator()(const event::Dequeue& dequeue) const;
    std::string operator()(const event::KeepAliveTimeout& timeout) const;
    std::string operator()(const event::FetchInterrupted& interrupted) const;
    std::string operator()(const event::Retire& retire) const;
    std::string operator()(const event::Interrupt& interrupt) const;
    std::string operator()(const event::StateChange& change) const;
    std::string operator()(const event::Configure& configure) const;
};

}  // namespace poolscope::sim
