#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/import/logs/read_log.hpp"
#include "sim/import/logs/row_store.hpp"

namespace poolscope::sim::input {

/// Sorts a log's rows into routes as they are read, so that one reading serves all its sources.
class RouteRows {
public:
    /// With no patterns, it finds the routes itself.
    explicit RouteRows(const std::vector<std::string>& patterns);

    /// The store of the first route that matches, or null. `target` is a path, a URL, or a label
    /// such as JMeter's.
    RowStore* storeFor(std::string_view method, std::string_view target);

    /// Sorted, and with their offsets as they were added. It leaves the stores empty.
    std::vector<LogRoute> take(bool stampsWereStarts);

private:
    using Known = std::pair<std::string_view, RowStore*>;

    /// Its text is empty if the route is not one to remember.
    Known lookUp(std::string_view route, std::size_t pathStart);

    bool finds_;
    std::vector<std::string> patterns_;
    std::deque<RowStore> stores_;
    std::map<std::string, RowStore*, std::less<>> known_;
    std::array<Known, 128> recent_{};  ///< A short cut to those.
    std::string buffer_;
};

/// The rows of all routes in order, or of very many rows those of the busiest stretch.
std::vector<LogRow> busiestRows(const std::vector<LogRoute>& routes);

const LogRoute& commonestRoute(const std::vector<LogRoute>& routes);

}  // namespace poolscope::sim::input
