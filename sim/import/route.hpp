#pragma once

#include <string>
#include <string_view>

/// Requests are grouped by route. The Java agent has the same rules, and both are tested against
/// tests/import/routes.tsv.
namespace poolscope::sim::input {

/// The path of a request's target, with no host, query, ";" parameters or empty segments, and with
/// "{id}" for each segment that is an id: "/orders/17/?full=1" gives "/orders/{id}".
std::string routeOf(std::string_view target);

/// The same, without a new string for each row of a log.
void appendRoute(std::string& out, std::string_view target);

/// Whether `text` is `pattern`, in which each "*" stands for any text.
bool matchesPattern(std::string_view pattern, std::string_view text);

}  // namespace poolscope::sim::input
