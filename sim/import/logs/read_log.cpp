#include "sim/import/logs/read_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "sim/import/logs/log_pass.hpp"
#include "sim/import/logs/log_report.hpp"
#include "sim/import/logs/route_rows.hpp"
#include "sim/import/logs/stamp_evidence.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

class LogReader {
public:
    LogReader(const std::string& path, const OpenLog& open, const LogFormat& format)
        : path_(&path), open_(&open), format_(&format), faults_(format.skipBadRows) {}

    Log read() {
        startPass();
        makeColumns();
        if (!readRows()) {
            survey();
            readRows();
        }
        faults_.throwIfAny();
        if (count_ == 0) failForNoRows();
        at_->checkSpan(first_ + earliest_, first_ + latest_);
        return finish();
    }

private:
    void startPass() {
        pass_.emplace(*path_, *open_, *format_);
        faults_.startReading(pass_->stream);
        dropRows();
        tally_ = {.grain = std::min(kMinute, pass_->at.coarsest)};
        hasOnlySummaries_ = true;
        judgesStamps_ = pass_->at.stampInDoubt && !format_->stamp && pass_->duration;
    }

    void dropRows() {
        rows_ = {};
        if (pass_->target) routes_.emplace(*format_->routes);
        stamps_ = {};
        last_.reset();
        count_ = 0;
    }

    void makeColumns() {
        const Conventions& usual = pass_->table->conventions();
        LogFormat format = *format_;
        if (!format.decimalMark) format.decimalMark = usual.decimalMark;
        if (!format.dateOrder) format.dateOrder = pass_->at.dateOrder;
        at_.emplace(TimeColumn::Role::Arrival, pass_->at, format, usual.hasSemicolons, faults_);
        if (pass_->duration)
            duration_.emplace(TimeColumn::Role::Duration, *pass_->duration, format,
                              usual.hasSemicolons, faults_);
        // A CSV source with an "at" and no "duration" has always meant tasks that take no time.
        else if (format.duration || (format.durations == LogDurations::Needed && !usual.at.empty()))
            faults_.failFile(fmt::format(
                R"(this {} has no durations that are known as such; {}, or give the source a "duration")",
                usual.title, usual.cureForNoDuration));
    }

    /// Returns false if it met a cell that needs a survey.
    bool readRows() {
        Record record;
        for (; pass_->table->next(record); ++line_) {
            if (!record.fault.empty()) {
                faults_.addToRow(record.faultOffset, record.fault);
                ++tally_.bad;
            } else if (!pass_->wants(record)) {
                ++tally_.unwanted;
            } else if (record.kind == Record::Kind::Summary && !hasOnlySummaries_) {
                ++tally_.summaries;
            } else if (record.kind == Record::Kind::Unserved) {
                ++tally_.unserved;
            } else if (!readRow(record)) {
                if (at_->wantsSurvey() || (duration_ && duration_->wantsSurvey())) return false;
                ++tally_.bad;
            }
        }
        return true;
    }

    void survey() {
        startPass();
        for (Record record; pass_->table->next(record);) {
            if (!record.fault.empty() || !pass_->wants(record)) continue;
            at_->survey(record.cells[pass_->at.index]);
            if (duration_) duration_->survey(record.cells[pass_->duration->index]);
        }
        at_->settle(duration_ ? *duration_ : *at_);
        if (duration_) duration_->settle(*at_);
        startPass();
    }

    bool readRow(const Record& record) {
        Cell cell = record.cells[pass_->at.index];
        if (pass_->table->conventions().escapesTimes &&
            cell.text.find('\\') != std::string_view::npos)
            cell.text = plainTime_ = pass_->table->unescaped(cell.text);
        const auto at = at_->read(cell);
        const auto duration = duration_ ? duration_->read(record.cells[pass_->duration->index]) : 0;
        if (!at || !duration) return false;
        if (hasOnlySummaries_ && record.kind != Record::Kind::Summary) {
            hasOnlySummaries_ = false;
            tally_.summaries = static_cast<std::int64_t>(count_);
            dropRows();
        }
        if (record.kind == Record::Kind::FirstPart) dropWhole(*duration);
        RowStore* const store = routes_ ? storeFor(record) : &rows_;
        if (store == nullptr) {
            ++tally_.unrouted;
            last_ = Kept{nullptr, line_, *duration};
            return true;
        }
        if (!noteTime(*at, cell)) return false;
        if (judgesStamps_) stamps_.add(*at - first_, *duration);
        store->add({*at - first_ - (pass_->stamp == LogStamp::End ? *duration : 0), *duration});
        last_ = Kept{store, line_, *duration};
        if (++count_ <= limits::kLogRows) return true;
        pass_->stream.failAt(
            cell.offset, fmt::format(R"(the log is past the limit of {}; keep fewer with "where")",
                                     countText(limits::kLogRows, "row")));
    }

    RowStore* storeFor(const Record& record) {
        std::string_view target = record.cells[*pass_->target].text;
        const char escape = pass_->table->conventions().escape;
        if (escape != 0 && target.find(escape) != std::string_view::npos)
            target = plainTarget_ = pass_->table->unescaped(target);
        if (!pass_->targetIsLine)
            return routes_->storeFor(pass_->method ? record.cells[*pass_->method].text : "",
                                     target);
        // A whole request line: "GET /cart HTTP/1.1".
        const std::size_t space = target.find(" /");
        const std::size_t end = target.rfind(" HTTP/");
        if (end == std::string_view::npos || end <= space) return routes_->storeFor("", target);
        return routes_->storeFor(target.substr(0, space),
                                 target.substr(space + 1, end - space - 1));
    }

    /// Drops the row that a first part belongs to, if that was read.
    void dropWhole(Nanos part) {
        if (!last_ || last_->line + 1 != line_ || last_->duration < part) return;
        if (last_->store == nullptr) {
            --tally_.unrouted;
        } else {
            last_->store->removeLast();
            --count_;
        }
        last_.reset();
        ++tally_.wholes;
    }

    bool noteTime(Nanos at, const Cell& cell) {
        if (count_ == 0) {
            first_ = at;
            earliest_ = latest_ = 0;
        }
        Nanos offset = 0;
        if (__builtin_sub_overflow(at, first_, &offset) || offset > earliest_ + limits::kTime ||
            offset < latest_ - limits::kTime) {
            faults_.addToRow(
                cell.offset,
                fmt::format(
                    "column {}: this time is more than 100 years from another; check the unit",
                    inQuotes(pass_->at.name)));
            return false;
        }
        earliest_ = std::min(earliest_, offset);
        latest_ = std::max(latest_, offset);
        tally_.repeats += count_ > 0 && at == previous_;
        previous_ = at;
        while (at % tally_.grain != 0)
            tally_.grain = tally_.grain == kMinute ? kSecond : tally_.grain / 10;
        return true;
    }

    [[noreturn]] void failForNoRows() const {
        if (tally_.bad > 0)
            faults_.failFile("no row could be read; the first fault is at " +
                             faults_.firstSkipped());
        if (tally_.unrouted > 0)
            faults_.failFile(R"(no row has the "route" of any source; give one the route "*")");
        if (tally_.unserved > 0) faults_.failFile("the service answered none of its requests");
        if (tally_.unwanted == 0) faults_.failFile("there are no rows under the header");
        std::vector<std::string> wanted;
        for (const LogPass::Condition& condition : pass_->conditions) {
            const auto& [column, values] = *condition.wanted;
            wanted.push_back(
                fmt::format("{} of {}", shortened(column),
                            listOf(std::vector<std::string_view>(values.begin(), values.end()))));
        }
        faults_.failFile(fmt::format(R"(none of its {} has {}; check the source's "where")",
                                     countText(tally_.unwanted, "row"), join(wanted)));
    }

    void takeRows(Log& log) {
        tally_.stampsWereStarts = stamps_.showsStarts();
        if (routes_)
            log.routes = routes_->take(tally_.stampsWereStarts);
        else
            log.rows = rows_.takeSorted(tally_.stampsWereStarts);
        std::vector<std::vector<LogRow>*> all{&log.rows};
        for (LogRoute& route : log.routes) all.push_back(&route.rows);
        Nanos start = kForever;
        Nanos end = -kForever;
        for (const std::vector<LogRow>* rows : all) {
            if (rows->empty()) continue;
            start = std::min(start, rows->front().offset);
            end = std::max(end, rows->back().offset);
        }
        if (end > start + limits::kTime)
            faults_.failFile("its requests began more than 100 years apart; check the units");
        log.lastOffset = end - start;
        for (std::vector<LogRow>* rows : all)
            for (LogRow& row : *rows) row.offset -= start;
    }

    Log finish() {
        Log log{.count = count_, .format = *format_, .stamp = pass_->stamp};
        takeRows(log);
        log.hasDurations = duration_ && format_->durations != LogDurations::Unused;
        const Conventions& usual = pass_->table->conventions();
        if (log.format.at.name.empty()) log.format.at.name = usual.at;
        if (log.hasDurations && !log.format.duration) log.format.duration.emplace();
        if (log.hasDurations && log.format.duration->name.empty())
            log.format.duration->name = usual.duration;
        // Two times a minute apart are more likely chance than a clock that has no seconds.
        if (latest_ - earliest_ < 2 * kMinute) tally_.grain = std::min(tally_.grain, kSecond);
        if (format_->spread.value_or(usual.spread && tally_.grain >= kSecond))
            log.spread = tally_.grain;
        reportOn(log, {pass_->stream.name(), usual, *at_, duration_ ? &*duration_ : nullptr, tally_,
                       faults_.firstSkipped()});
        return log;
    }

    const std::string* path_;
    const OpenLog* open_;
    const LogFormat* format_;
    LogFaults faults_;
    std::optional<LogPass> pass_;
    std::optional<TimeColumn> at_;
    std::optional<TimeColumn> duration_;
    RowStore rows_;
    std::optional<RouteRows> routes_;  ///< If there are any, they have the rows.
    std::size_t count_ = 0;
    std::size_t line_ = 0;  ///< Counts the records.
    struct Kept {
        RowStore* store;  ///< Null if no route took it.
        std::size_t line;
        Nanos duration;
    };
    std::optional<Kept> last_;
    StampEvidence stamps_;
    bool judgesStamps_ = false;
    LogTally tally_;
    bool hasOnlySummaries_ = true;
    Nanos first_ = 0;     ///< The first row's time.
    Nanos earliest_ = 0;  ///< After that, as is latest_.
    Nanos latest_ = 0;
    Nanos previous_ = 0;
    std::string plainTime_;
    std::string plainTarget_;
};

}  // namespace

Log readLog(const std::string& path, const OpenLog& open, const LogFormat& format) {
    return LogReader(path, open, format).read();
}

OpenLog logOf(std::string bytes) {
    return [shared = std::make_shared<const std::string>(std::move(bytes))] {
        return readerOf(shared);
    };
}

OpenLog logAt(const std::string& path) {
    std::error_code ignored;
    // A pipe cannot be read twice.
    if (!std::filesystem::is_regular_file(path, ignored))
        return logOf(readFile(path, limits::kLogBytes));
    openFile(path);
    return [path] { return openFile(path); };
}

}  // namespace poolscope::sim::input
