#include "sim/import/logs/log_report.hpp"

#include <fmt/format.h>

#include "sim/import/logs/route_rows.hpp"
#include "sim/import/logs/saturation.hpp"
#include "sim/support/text.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::string_view kHasNoUnit = "has no unit, and is read as milliseconds";
constexpr std::string_view kSaturatedLogAdvice =
    "Such a log hides the real load, or counts waiting as work, so a replay misleads; use one from "
    "a quieter time, with a higher \"speed\"";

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
          rows_(static_cast<std::int64_t>(log.count)),
          span_(log.lastOffset + log.spread),
          ofRoutes_(log.routes.empty() ? std::vector<LogRow>() : busiestRows(log.routes)),
          judged_(log.routes.empty() ? log.rows : ofRoutes_),
          median_(durationAtRank(judged_, 0.5)) {}

    void report() {
        log_->advised = log_->format;
        log_->summary = fmt::format("{}: {}, {}{}{}", facts_->name, facts_->conventions.title,
                                    rowsText(), spanText(), durationsText());
        if (facts_->tally.bad > 0)
            note(fmt::format(
                "skipped {} that could not be read; the first is at {}",
                countText(facts_->tally.bad, "row"),
                facts_->firstSkipped.substr(0, facts_->firstSkipped.find_first_of(";\n"))));
        noteDropped();
        if (facts_->conventions.isProxys)
            log_->assumes.emplace_back(
                "All the requests in the proxy's log went to one instance, and waited for no "
                "thread.");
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
        if (tally.wholes > 0) reasons.push_back(countText(tally.wholes) + " whose parts are kept");
        if (tally.unserved > 0) reasons.push_back(countText(tally.unserved) + " not served");
        if (tally.unrouted > 0) reasons.push_back(countText(tally.unrouted) + " of other routes");
        if (tally.bad > 0) reasons.push_back(countText(tally.bad) + " bad");
        return fmt::format("{} kept and {} dropped{}", countText(rows_, "row"),
                           countText(tally.unwanted + tally.summaries + tally.wholes +
                                     tally.unserved + tally.unrouted + tally.bad),
                           reasons.empty() ? "" : " (" + join(reasons) + ")");
    }

    void noteDropped() {
        const LogTally& tally = facts_->tally;
        if (tally.unserved > 0)
            note(
                fmt::format("{} never reached the service or got no answer, and so no duration; "
                            "the real load was higher by that much",
                            countText(tally.unserved, "request")));
        if (tally.unrouted > 0)
            note(fmt::format(
                R"(no source has the route of {}; to replay the rest, add a last source with "route": "*")",
                countText(tally.unrouted, "row")));
        for (const LogRoute& route : log_->routes)
            if (route.rows.empty() && route.pattern != "*")
                note("no row is left for the route " + inQuotes(route.pattern));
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
            log_->assumes.emplace_back("The log's durations are taken for milliseconds.");
        } else if (!column.column().doubt.empty() && log_->hasDurations &&
                   !facts_->tally.stampsWereStarts) {
            const bool plausible = median_ >= kMillisecond;
            noteUnit("duration", column, column.column().doubt, effect, plausible ? "us" : "ms");
            if (plausible)
                log_->advised.duration->unit = column.unit();
            else
                log_->assumes.emplace_back(
                    "The log's durations are taken for microseconds; Tomcat 9 writes "
                    "milliseconds.");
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
        if (tally.stampsWereStarts) {
            note(
                R"(the order of its rows shows that its times are the starts of requests, as Apache httpd writes them, so they are read as such; to settle it, add "stamp": "start")");
            log_->advised.stamp = LogStamp::Start;
            if (log_->hasDurations) log_->advised.duration->unit = facts_->duration->unit();
        }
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
        const Conventions& usual = facts_->conventions;
        const bool isPart = judged_.size() < log_->count;
        const Saturation found = findSaturation(
            judged_, isPart ? commonestRoute(log_->routes).rows : judged_, facts_->tally.grain,
            facts_->tally.stampsWereStarts ? Queueing::InDuration : usual.queueing);
        log_->concurrency = found.concurrency;
        if (usual.hasHttp2 && !facts_->tally.stampsWereStarts) {
            note(
                "over HTTP/2, Tomcat's durations include the wait for a thread, which is replayed "
                "as work; use a log from a time when threads were free");
            log_->assumes.emplace_back(
                "Threads were free when the log was written: over HTTP/2 it counts the wait for "
                "one.");
        }
        if (found.sign.empty()) return;
        log_->concurrency.busy = 0;
        note(fmt::format("the server looks saturated: {}. {}", found.sign, kSaturatedLogAdvice));
        log_->assumes.emplace_back(
            "The log is taken at its word, though its server looks saturated.");
    }

    void note(std::string_view text) {
        log_->notes.push_back(fmt::format("{}: {}", facts_->name, text));
    }

    Log* log_;
    const LogFacts* facts_;
    std::int64_t rows_;
    Nanos span_;
    std::vector<LogRow> ofRoutes_;
    std::span<const LogRow> judged_;
    Nanos median_;
};

}  // namespace

std::string misfitText(const LogConcurrency& concurrency, int threads) {
    constexpr double kNearlyAll = 0.96;
    constexpr double kClearlyMore = 1.06;
    if (concurrency.most > kClearlyMore * threads)
        return fmt::format(
            "it had at least {} in progress at once. If the server had only this pool's {}, some "
            "held none, being async or queued over HTTP/2, and the replay is too slow; a recording "
            "shows how long they really held one",
            countText(std::llround(concurrency.most), "request"), countText(threads, "thread"));
    if (concurrency.busy > kNearlyAll * threads && concurrency.busy < kClearlyMore * threads)
        return fmt::format(
            "its requests kept {} threads busy, so if the server had this pool's {}, it was "
            "saturated. {}",
            numberText(concurrency.busy), threads, kSaturatedLogAdvice);
    return "";
}

void reportOn(Log& log, const LogFacts& facts) { LogReporter(log, facts).report(); }

}  // namespace poolscope::sim::input
