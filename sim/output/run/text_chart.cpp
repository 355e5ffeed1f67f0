#include "sim/output/run/text_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "sim/output/run/report_layout.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::int64_t kColumns = 60;
constexpr std::int64_t kMostRows = 4;
constexpr std::int64_t kMostTicks = 6;
constexpr std::int64_t kEighths = 8;
constexpr Nanos kMinute = 60 * kSecond;
constexpr Nanos kHour = 60 * kMinute;
constexpr std::array<std::string_view, kEighths + 1> kBlocks{" ", "▁", "▂", "▃", "▄",
                                                             "▅", "▆", "▇", "█"};

using Peaks = std::vector<std::int64_t>;

Nanos columnStart(std::int64_t column, Nanos end) {
    return end / kColumns * column + end % kColumns * column / kColumns;
}

Peaks columnPeaks(const Result& result, std::size_t pool, std::int64_t Slice::*count) {
    const std::vector<Slice>& slices = result.overview.pools[pool];
    const auto sliceAt = [&](Nanos time) {
        return static_cast<std::size_t>(time / result.overview.sliceLength);
    };
    Peaks peaks;
    for (std::int64_t column = 0; column < kColumns; ++column) {
        const Nanos from = columnStart(column, result.end);
        const Nanos last = column + 1 == kColumns
                               ? result.end
                               : std::max(from, columnStart(column + 1, result.end) - 1);
        std::int64_t peak = 0;
        for (std::size_t i = sliceAt(from); i <= sliceAt(last) && i < slices.size(); ++i) {
            peak = std::max(peak, slices[i].*count);
        }
        peaks.push_back(peak);
    }
    return peaks;
}

std::int64_t highest(const Peaks& peaks) { return *std::max_element(peaks.begin(), peaks.end()); }

/// `row` counts from 0 at the bottom. Whatever is above 0 shows.
std::string bars(const Peaks& peaks, std::int64_t row, std::int64_t rows) {
    const std::int64_t top = highest(peaks);
    std::string line;
    for (const std::int64_t peak : peaks) {
        const std::int64_t height = (peak * rows * kEighths + top - 1) / top;
        line += kBlocks[static_cast<std::size_t>(
            std::clamp<std::int64_t>(height - row * kEighths, 0, kEighths))];
    }
    return line.erase(line.find_last_not_of(' ') + 1);
}

std::string panel(std::string_view label, const Peaks& peaks, std::size_t scaleWidth, Tone tone,
                  const Style& style) {
    const std::int64_t rows = std::min(highest(peaks), kMostRows);
    std::string lines;
    for (std::int64_t row = rows - 1; row >= 0; --row) {
        const bool top = row == rows - 1;
        lines += fmt::format("{:<{}}{:>{}} {}{}\n", top ? label : "", kGutterWidth,
                             top ? countText(highest(peaks)) : "", scaleWidth,
                             style.paint(Tone::Dim, top ? "┤" : "│"),
                             style.paint(tone, bars(peaks, row, rows)));
    }
    return lines;
}

/// The shortest round time that the run holds no more than kMostTicks times.
Nanos tickStep(Nanos end) {
    const Nanos least = (end + kMostTicks - 1) / kMostTicks;
    const Nanos unit = least > 20 * kMinute ? kHour : least > 50 * kSecond ? kMinute : 1;
    for (Nanos decade = unit;; decade *= 10) {
        for (const Nanos step : {decade, 2 * decade, 5 * decade}) {
            if (step >= least) return step;
        }
    }
}

std::string tickText(Nanos tick, Nanos step) {
    if (tick == 0) return "0";
    if (step % kHour == 0) return countText(tick / kHour) + " h";
    return step % kMinute == 0 ? countText(tick / kMinute) + " min" : timeText(tick);
}

std::string timeAxis(Nanos end, std::size_t margin, const Style& style) {
    std::string rule = "└";
    std::string labels;
    const Nanos step = tickStep(end);
    Nanos tick = 0;
    for (std::int64_t column = 0; column < kColumns; ++column) {
        const bool ticked =
            tick <= end && (column + 1 == kColumns || tick < columnStart(column + 1, end));
        rule += ticked ? "┬" : "─";
        if (!ticked) continue;
        const auto used = static_cast<std::int64_t>(displayWidth(labels));
        if (used <= column) {
            labels += std::string(static_cast<std::size_t>(column + 1 - used), ' ') +
                      tickText(tick, step);
        }
        tick += step;
    }
    const std::string indent(margin, ' ');
    return indent + style.paint(Tone::Dim, rule) + '\n' + indent + style.paint(Tone::Dim, labels) +
           '\n';
}

}  // namespace

std::string textChart(const Result& result, std::size_t pool, const Style& style) {
    if (result.end == 0) return "";
    const Peaks threads = columnPeaks(result, pool, &Slice::peakThreads);
    const Peaks queue = columnPeaks(result, pool, &Slice::peakQueue);
    const std::int64_t top = std::max(highest(threads), highest(queue));
    if (top == 0) return "";
    const std::size_t scaleWidth = countText(top).size();
    const std::size_t margin = kGutterWidth + scaleWidth + 1;
    std::string chart = panel("threads", threads, scaleWidth, Tone::Accent, style);
    if (highest(threads) > 0 && highest(queue) > 0)
        chart += std::string(margin, ' ') + style.paint(Tone::Dim, "│") + '\n';
    return chart + panel("queue", queue, scaleWidth, Tone::Warning, style) +
           timeAxis(result.end, margin, style);
}

}  // namespace poolscope::sim
