#include "sim/output/run/breakdown_table.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "sim/output/run/report_layout.hpp"
#include "sim/support/table.hpp"

namespace poolscope::sim {
namespace {

struct Figure {
    std::string_view heading;
    std::string_view leaf;
    bool onlyIfAny = false;
};

constexpr auto kTaskFigures = std::to_array<Figure>({
    {"tasks", "tasks.submitted"},
    {"lost", "tasks.lossRate", true},
    {"unfinished", "tasks.unfinished", true},
    {"wait p99", "wait.p99"},
    {"latency p99", "latency.p99"},
    {"threads", "threads.peak"},
    {"queue", "queue.peak"},
});

constexpr auto kClientFigures = std::to_array<Figure>({
    {"requests", "requests.total"},
    {"succeeded", "requests.successRate"},
    {"retries", "requests.retries", true},
    {"latency p50", "requests.latency.p50"},
    {"p99", "requests.latency.p99"},
    {"threads", "threads.peak"},
    {"queue", "queue.peak"},
});

std::vector<Figure> figuresFor(const std::vector<MetricScope>& scopes,
                               std::span<const Figure> all) {
    std::vector<Figure> figures;
    for (const Figure& figure : all) {
        const auto tells = [&](const MetricScope& scope) {
            return scope.has(figure.leaf) && (!figure.onlyIfAny || scope.value(figure.leaf) > 0);
        };
        if (std::any_of(scopes.begin(), scopes.end(), tells)) figures.push_back(figure);
    }
    return figures;
}

}  // namespace

std::string breakdownTable(std::string_view heading, const std::vector<MetricScope>& scopes,
                           Viewpoint viewpoint, const Style& style) {
    const std::vector<Figure> figures = viewpoint == Viewpoint::Clients
                                            ? figuresFor(scopes, kClientFigures)
                                            : figuresFor(scopes, kTaskFigures);
    std::vector<Column> columns{{gutterCell(heading)}};
    for (const Figure& figure : figures)
        columns.push_back({std::string(figure.heading), Align::Right});
    Table table(std::move(columns));
    for (const MetricScope& scope : scopes) {
        std::vector<Cell> cells{scope.name()};
        for (const Figure& figure : figures) cells.emplace_back(scope.text(figure.leaf));
        table.addRow(std::move(cells));
    }
    return table.text(style);
}

bool clientsDiffer(const MetricScope& scope) {
    const std::int64_t requests = scope.count("requests.total");
    return scope.count("requests.timedOut") > 0 ||
           (requests > 0 && requests != scope.count("tasks.submitted"));
}

}  // namespace poolscope::sim
