#include "sim/import/logs/log_report.hpp"

#include <fmt/format.h>

#include "sim/import/logs/saturation.hpp"
#include "sim/support/text.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::string_view kHasNoUnit = "has no unit, and is read as milliseconds";

std::string unitInWords(Nanos unit) {
    if (unit == kSecond) return "seconds";
    if (unit == kMillisecond) return "milliseconds";
    if (unit == kMicrosecond) return "microseconds";
    return unit == 1 ? "nanoseconds" : "units of " + timeText(unit);
}

class LogReporter {
public:
    LogReporter(Log& log, const LogFacts& facts)
        : log_(&log),
          facts_(&facts),
          rows_(static_cast<std::int64_t>(log.rows.size())),
          span_(log.rows.back().offset + log.spread),
          median_(durationAtRank(log.rows, 0.5)) {}

    void report() {
        log_->advised = log_->format;
        log_->summary = fmt::format("{}: {}, {}{}{}", facts_->name, facts_->conventions.title,
                                    rowsText(), spanText(), durationsText());
        if (facts_->tally.bad > 0)
            note(fmt::format(
                "skipped {} that could not be read; the first is at {}",
                countText(facts_->tally.bad, "row"),
                facts_->firstSkipped.substr(0, facts_->firstSkipped.find_first_of(";\n"))));
        if (facts_->at.guessedUnit() && span_ > 0)
            noteUnit("at", facts_->at, kHasNoUnit, "the log lasts " + timeText(span_), "ms");
        if (facts_->duration != nullptr)
            noteDurations(*facts_->duration);
        else if (log_->format.durations != LogDurations::Unused)
            note(
                fmt::format("no durations are read, so every task takes 0 ms; {}, or give the "
                            "source a \"duration\"",
                            facts_->conventions.cureForNoDuration));
        noteStamps();
        if (log_->hasDurations) noteSaturation();
    }

private:
    [[nodiscard]] std::string rowsText() const {
        const LogTally& tally = facts_->tally;
        std::vector<std::string> reasons;
        if (tally.unwanted > 0) reasons.push_back(countText(tally.unwanted) + " not asked for");
        if (tally.summaries > 0) reasons.push_back(countText(tally.summaries, "transaction"));
        if (tally.bad > 0) reasons.push_back(countText(tally.bad) + " bad");
        return fmt::format("{} kept and {} dropped{}", countText(rows_, "row"),
                           countText(tally.unwanted + tally.summaries + tally.bad),
                           reasons.empty() ? "" : " (" + join(reasons) + ")");
    }

    [[nodiscard]] std::string spanText() const {
        if (span_ == 0) return ", all at one time";
        const auto gaps = static_cast<double>(log_->spread > 0 ? rows_ : rows_ - 1);
        return fmt::format(", over {} at {} a second", timeText(span_),
                           numberText(gaps * kSecond / static_cast<double>(span_)));
    }

    [[nodiscard]] std::string durationsText() const {
        if (!log_->hasDurations) return "";
        const auto unit = facts_->duration->unit();
        return fmt::format("; durations from {}{}, median {}",
                           inQuotes(facts_->duration->column().name),
                           unit ? " in " + unitInWords(*unit) : "", timeText(median_));
    }

    void noteDurations(const TimeColumn& column) {
        constexpr Nanos kLikeAnEpoch = 10 * kDay;
        const std::string effect = "the median is " + timeText(median_);
        if (median_ > kLikeAnEpoch) {
            note(fmt::format(
                R"({} gives a median duration of {}, so it may hold epoch times or have another unit; check the "column" and the "unit" of "duration")",
                inQuotes(column.column().name), timeText(median_)));
        } else if (column.guessedUnit()) {
            const char* likely = median_ > 1000 * kSecond * 5 ? "ns"
                                 : median_ > kMinute          ? "us"
                                 : median_ < kMillisecond     ? "s"
                                                              : "ms";
            noteUnit("duration", column, kHasNoUnit, effect, likely);
        } else if (!column.column().doubt.empty() && log_->hasDurations) {
            const bool plausible = median_ >= kMillisecond;
            noteUnit("duration", column, column.column().doubt, effect, plausible ? "us" : "ms");
            if (plausible) log_->advised.duration->unit = column.unit();
        }
    }

    void noteUnit(std::string_view key, const TimeColumn& column, std::string_view reading,
                  std::string_view effect, std::string_view likely) {
        note(fmt::format(
            R"({0} {1}. So {2}; say which unit it is, as in "{3}": {{"column": {0}, "unit": "{4}"}})",
            inQuotes(column.column().name), reading, effect, key, likely));
    }

    void noteStamps() {
        constexpr std::int64_t kFewRows = 20;
        const LogTally& tally = facts_->tally;
        if (facts_->conventions.likelyEndStamps && !log_->format.stamp &&
            facts_->duration != nullptr) {
            note(
                R"(its times are taken for the starts of requests, but Tomcat and nginx write the ends; say which, as in "stamp": "end")");
            log_->advised.stamp = LogStamp::End;
        }
        if (log_->spread > 0 || tally.grain < 100 * kMillisecond) return;
        if (tally.grain >= kSecond && (facts_->conventions.likelyEndStamps || rows_ >= kFewRows))
            log_->advised.spread = true;
        if (rows_ >= kFewRows &&
            std::max(tally.repeats, rows_ - 1 - span_ / tally.grain) >= rows_ / 2) {
            note(fmt::format(
                R"(its times are in steps of {}, so the rows of each step arrive in one burst; unless they really did, add "spread": true)",
                timeText(tally.grain)));
            log_->advised.spread = true;
        }
    }

    void noteSaturation() {
        const Saturation found =
            findSaturation(log_->rows, facts_->tally.grain, facts_->conventions.queueing);
        if (found.sign.empty())
            log_->busyThreads = found.busyThreads;
        else
            note(
                fmt::format("the server looks saturated: {}. {}", found.sign, kSaturatedLogAdvice));
    }

    void note(std::string_view text) {
        log_->notes.push_back(fmt::format("{}: {}", facts_->name, text));
    }

    Log* log_;
    const LogFacts* facts_;
    std::int64_t rows_;
    Nanos span_;
    Nanos median_;
};

}  // namespace

void reportOn(Log& log, const LogFacts& facts) { LogReporter(log, facts).report(); }

}  // namespace poolscope::sim::input
