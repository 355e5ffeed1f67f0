#include "sim/output/run/metric_text.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/events/event_names.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// A study's differences and margins may be negative, or far beyond any clock.
std::string millisText(double millis) {
    const double nanos = std::abs(millis) * kMillisecond;
    if (nanos > static_cast<double>(limits::kTime)) return numberText(millis) + " ms";
    const Nanos time = std::llround(nanos);
    return (millis < 0 && time > 0 ? "-" : "") + timeText(time);
}

}  // namespace

std::string metricText(std::optional<double> value, Unit unit) {
    if (!value) return "none";
    if (std::isinf(*value)) return "past any bound";
    switch (unit) {
        case Unit::Count:  // A mean over several runs need not be whole.
            return *value == std::floor(*value) ? countText(std::llround(*value))
                                                : numberText(*value);
        case Unit::Millis:
            return millisText(*value);
        case Unit::Ratio:
            return percentText(*value);
        case Unit::PerSecond:
            return numberText(*value) + "/s";
        case Unit::Number:
            break;
    }
    return numberText(*value);
}

std::string unroundedText(double value, Unit unit) {
    if (unit == Unit::Ratio) return fmt::format("{:.15g}%", value * 100);
    if (unit == Unit::Millis) return fmt::format("{} ms", value);
    return fmt::format("{}{}", value, unit == Unit::PerSecond ? "/s" : "");
}

std::string actualText(const Verdict& verdict) {
    std::string text = metricText(verdict.actual, verdict.unit);
    const double bound = verdict.expectation.bound;
    if (verdict.passed || !verdict.actual || *verdict.actual == bound) return text;
    return text == metricText(bound, verdict.unit) ? unroundedText(*verdict.actual, verdict.unit)
                                                   : text;
}

std::vector<std::string> fateTexts(const Result& result) {
    std::vector<std::string> texts;
    for (const std::string_view fate : kFateNames) {
        const auto count = std::llround(result.value(fmt::format("tasks.{}", fate)).value_or(0));
        if (count > 0) texts.push_back(fmt::format("{} {}", countText(count), fate));
    }
    return texts;
}

}  // namespace poolscope::sim
