#include "sim/import/logs/route_rows.hpp"

#include <algorithm>
#include <span>

#include "sim/import/route.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kMostRoutes = 5'000;
constexpr std::size_t kLongestRoute = 200;
constexpr std::size_t kRowsJudged = 50'000;

bool isPathOrUrl(std::string_view target) {
    return target.starts_with('/') || target.starts_with("http://") ||
           target.starts_with("https://");
}

}  // namespace

RouteRows::RouteRows(const std::vector<std::string>& patterns)
    : finds_(patterns.empty()),
      patterns_(finds_ ? std::vector<std::string>{"*"} : patterns),
      stores_(patterns_.size()) {}

RowStore* RouteRows::storeFor(std::string_view method, std::string_view target) {
    route_ = method;
    if (!method.empty()) route_ += ' ';
    const std::size_t pathStart = route_.size();
    if (isPathOrUrl(target))
        appendRoute(route_, target);
    else
        route_ += target;
    const auto found = known_.find(route_);
    const std::size_t index = found != known_.end() ? found->second : indexOfNew(pathStart);
    return index < patterns_.size() ? &stores_[index] : nullptr;
}

std::size_t RouteRows::indexOfNew(std::size_t pathStart) {
    const bool isKept = known_.size() < kMostRoutes && route_.size() <= kLongestRoute;
    std::size_t index = 0;
    if (!finds_) {
        // A pattern that starts with its path is for any method.
        const std::string_view route = route_;
        while (index < patterns_.size() &&
               !matchesPattern(patterns_[index],
                               route.substr(patterns_[index].starts_with('/') ? pathStart : 0)))
            ++index;
    } else if (isKept && route_.size() > pathStart && route_[0] != ' ' &&
               route_.find('*') == std::string::npos && printable(route_) == route_) {
        index = patterns_.size();
        patterns_.push_back(route_);
        stores_.emplace_back();
    }
    if (isKept) known_.emplace(route_, index);
    return index;
}

std::vector<LogRoute> RouteRows::take(bool stampsWereStarts) {
    std::vector<LogRoute> routes;
    for (std::size_t i = 0; i < stores_.size(); ++i)
        if (!finds_ || stores_[i].size() > 0)
            routes.push_back({patterns_[i], stores_[i].takeSorted(stampsWereStarts)});
    return routes;
}

const LogRoute& commonestRoute(const std::vector<LogRoute>& routes) {
    return *std::max_element(
        routes.begin(), routes.end(),
        [](const LogRoute& a, const LogRoute& b) { return a.rows.size() < b.rows.size(); });
}

std::vector<LogRow> busiestRows(const std::vector<LogRoute>& routes) {
    std::size_t count = 0;
    for (const LogRoute& route : routes) count += route.rows.size();
    const std::span<const LogRow> common = commonestRoute(routes).rows;
    const std::size_t size = std::max<std::size_t>(common.size() / (count / kRowsJudged + 1), 1);
    Nanos from = 0;
    Nanos to = kForever;
    double most = -1;
    for (std::size_t first = 0; count > kRowsJudged && first + size <= common.size();
         first += size) {
        const std::span<const LogRow> stretch = common.subspan(first, size);
        double busy = 0;
        for (const LogRow& row : stretch) busy += static_cast<double>(row.duration);
        busy /= static_cast<double>(stretch.back().offset - stretch.front().offset + 1);
        if (busy <= most) continue;
        most = busy;
        from = stretch.front().offset;
        to = stretch.back().offset;
    }
    RowStore rows;
    for (const LogRoute& route : routes) {
        auto row = std::partition_point(route.rows.begin(), route.rows.end(),
                                        [&](const LogRow& each) { return each.offset < from; });
        for (; row != route.rows.end() && row->offset <= to; ++row)
            rows.add({row->offset - from, row->duration});
    }
    return rows.takeSorted();
}

}  // namespace poolscope::sim::input
