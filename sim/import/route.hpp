#pragma once

#include <cstddef>
#include <string>
#include <string_view>

/// Requests are grouped by route. The Java agent has the same rules, and both are tested against
/// tests/import/routes.tsv.
namespace poolscope::sim::input {

/// The path of a request's target, with no host, query, ";" parameters or empty segments, and with
/// "{id}" for each segment that is an id: "/orders/17/?full=1" gives "/orders/{id}".
std::string routeOf(std::string_view target);

/// The same for each row of a log, with no new string. `out` has roomForRoute() bytes. Returns the
/// route's end.
char* writeRoute(char* out, std::string_view target);
constexpr std::size_t roomForRoute(std::string_view target) { return 5 * (target.size() / 2 + 1); }

/// Whether `text` is `pattern`, in which each "*" stands for any text.
bool matchesPattern(std::string_view pattern, std::string_view text);

}  // namespace poolscope::sim::input
