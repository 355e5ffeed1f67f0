#include "sim/import/logs/route_rows.hpp"

#include <algorithm>
#include <span>

#include "sim/import/route.hpp"
#include "sim/support/text.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kMostRoutes = 5'000;
constexpr std::size_t kLongestRoute = 200;
constexpr std::size_t kRowsJudged = 50'000;

bool isPathOrUrl(std::string_view target) {
    if (target.empty() || target[0] != 'h') return !target.empty() && target[0] == '/';
    return target.starts_with("http://") || target.starts_with("https://");
}

}  // namespace

RouteRows::RouteRows(const std::vector<std::string>& patterns)
    : finds_(patterns.empty()),
      patterns_(finds_ ? std::vector<std::string>{"*"} : patterns),
      stores_(patterns_.size()) {}

RowStore* RouteRows::storeFor(std::string_view method, std::string_view target) {
    std::string_view route = target;
    const std::size_t pathStart = method.empty() ? 0 : method.size() + 1;
    if (const bool isPath = isPathOrUrl(target); isPath || pathStart > 0) {
        const std::size_t room = pathStart + roomForRoute(target);
        if (buffer_.size() < room) buffer_.resize(room);
        char* end = buffer_.data();
        for (const char c : method) *end++ = c;
        if (pathStart > 0) *end++ = ' ';
        end = isPath ? writeRoute(end, target) : std::copy(target.begin(), target.end(), end);
        route = std::string_view(buffer_.data(), end - buffer_.data());
    }
    if (route.empty()) return lookUp(route, 0).second;
    Known& recent =
        recent_[(route.size() * 7 + route[route.size() / 2] + route.back()) % recent_.size()];
    if (recent.first != route) recent = lookUp(route, pathStart);
    return recent.second;
}

RouteRows::Known RouteRows::lookUp(std::string_view route, std::size_t pathStart) {
    if (const auto found = known_.find(route); found != known_.end())
        return {found->first, found->second};
    const bool isKept = known_.size() < kMostRoutes && route.size() <= kLongestRoute;
    std::size_t index = 0;
    if (!finds_) {
        // A pattern that starts with its path is for any method.
        while (index < patterns_.size() &&
               !matchesPattern(patterns_[index],
                               route.substr(patterns_[index].starts_with('/') ? pathStart : 0)))
            ++index;
    } else if (isKept && route.size() > pathStart && trimmed(route) == route &&
               route.find('*') == std::string::npos && printable(route) == route) {
        index = patterns_.size();
        patterns_.emplace_back(route);
        stores_.emplace_back();
    }
    RowStore* const store = index < patterns_.size() ? &stores_[index] : nullptr;
    if (!isKept) return {"", store};
    return {known_.emplace(route, store).first->first, store};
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
