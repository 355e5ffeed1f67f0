#pragma once

#include <span>
#include <string_view>

#include "sim/import/logs/log_format.hpp"

/// The default logs of servers that stand in front of a service. Their durations include any wait
/// for the service's threads.
namespace poolscope::sim::input {

struct ProxyLog {
    std::string_view title;
    std::string_view sign;  ///< Its lines, as nginx's log_format would say; or text in its JSON.
    std::string_view at;
    LogStamp stamp;
    std::string_view duration;
    Nanos unit;
};

std::span<const ProxyLog> textProxyLogs();
std::span<const ProxyLog> jsonProxyLogs();

}  // namespace poolscope::sim::input
