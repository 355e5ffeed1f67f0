#include "sim/import/metrics/scrape.hpp"

#include <cmath>

#include "sim/import/foreign.hpp"
#include "sim/support/errors.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/fault_list.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

std::string_view takeMetricName(std::string_view& text) {
    skipSpaces(text);
    return takeWhile(text,
                     [](char c) { return isLetter(c) || isDigit(c) || c == '_' || c == ':'; });
}

bool takeAfterSpaces(std::string_view& text, std::string_view mark) {
    skipSpaces(text);
    return take(text, mark);
}

/// Micrometer ends them with a comma.
bool takeLabels(std::string_view& text, MetricLabels& labels) {
    if (!takeAfterSpaces(text, "{")) return true;
    while (!takeAfterSpaces(text, "}")) {
        const std::string_view name = takeMetricName(text);
        if (name.empty() || !takeAfterSpaces(text, "=") || !takeAfterSpaces(text, "\""))
            return false;
        std::string& value = labels[std::string(name)];
        for (; !take(text, "\""); text.remove_prefix(1)) {
            const bool escaped = take(text, "\\");
            if (text.empty()) return false;
            value += escaped && text[0] == 'n' ? '\n' : text[0];
        }
        takeAfterSpaces(text, ",");
    }
    return true;
}

/// Leaves `line` where it stops being a sample.
bool takeSample(std::string_view& line, Scrape& scrape) {
    const std::string_view name = takeMetricName(line);
    MetricLabels labels;
    if (name.empty() || !takeLabels(line, labels)) return false;
    skipSpaces(line);
    const auto number = takeDecimal(line);
    if (!number && !take(line, "NaN") && !take(line, "+Inf") && !take(line, "-Inf")) return false;
    if (number && std::isfinite(number->toDouble()))
        scrape.metrics[std::string(name)][std::move(labels)] = number->toDouble();
    if (spaceAtStart(line) == 0) return line.empty();
    skipSpaces(line);
    // Milliseconds in Prometheus's format, and seconds in OpenMetrics.
    if (const auto stamp = takeDecimal(line))
        scrape.stampSeconds = stamp->toDouble() / (stamp->toDouble() > 1e11 ? 1000 : 1);
    skipSpaces(line);
    return line.empty() || line.starts_with('#');
}

}  // namespace

std::string labelOf(const MetricLabels& labels, std::string_view name) {
    const auto found = labels.find(name);
    return found == labels.end() ? "" : found->second;
}

const Scrape::Series& Scrape::seriesOf(std::string_view metric) const {
    static const Series kNone;
    const auto found = metrics.find(metric);
    return found == metrics.end() ? kNone : found->second;
}

Scrape parseScrape(const TextFile& file) {
    Scrape scrape{file.name};
    for (std::string_view rest = file.text; skipSpaces(rest), !rest.empty();) {
        std::string_view line = takeWhile(rest, [](char c) { return c != '\n'; });
        if (line.starts_with('#') || takeSample(line, scrape)) continue;
        // With no excerpt, since settings hold passwords.
        const std::string_view what = misplacedFileText(file.text);
        if (!what.empty() && !what.ends_with("--metrics") && scrape.metrics.size() <= 1)
            throw InputError(file.name + ": " + std::string(what));
        failAt(
            file, line.data() - file.text.data(),
            R"(this is not Prometheus text, which has lines such as name{label="a"} 1.0; save the page /actuator/prometheus)");
    }
    if (scrape.metrics.empty())
        throw InputError(file.name + ": there are no metrics; save the page /actuator/prometheus");
    return scrape;
}

}  // namespace poolscope::sim::input
