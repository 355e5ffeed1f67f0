#include "sim/import/logs/read_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "sim/import/logs/log_report.hpp"
#include "sim/import/logs/row_store.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

/// One pass through a log: its table, and the columns that the scenario means.
struct LogPass {
    LogPass(const std::string& path, const OpenLog& open, const LogFormat& format)
        : stream(path, open()), table(openTable(stream, format)) {
        const Conventions& usual = table->conventions();
        at = columnFor(format.at, usual.at);
        const LogColumn wanted = format.duration.value_or(LogColumn());
        stamp = format.stamp.value_or(at.stamp);
        if (!(wanted.name + usual.duration).empty() &&
            (format.durations != LogDurations::Unused || stamp == LogStamp::End))
            duration = columnFor(wanted, usual.duration);
        for (const LogCondition& condition : format.where) addCondition(condition);
        for (const LogCondition& condition : usual.where)
            if (std::none_of(format.where.begin(), format.where.end(),
                             [&](const LogCondition& own) {
                                 return sameWord(own.column, condition.column);
                             }))
                addCondition(condition);
    }

    [[nodiscard]] Column columnFor(const LogColumn& wanted, const std::string& usual) const {
        Column column = table->column(wanted.name.empty() ? usual : wanted.name);
        if (!wanted.unit) return column;
        column.unit = wanted.unit;
        column.doubt = {};
        return column;
    }

    void addCondition(const LogCondition& condition) {
        conditions.emplace_back(table->column(condition.column).index, &condition);
    }

    [[nodiscard]] bool wants(const Record& record) const {
        for (const auto& [index, condition] : conditions) {
            const std::string_view text = record.cells[index].text;
            const auto isAmongValues = [&values = condition->values](std::string_view value) {
                return std::find(values.begin(), values.end(), value) != values.end();
            };
            if (!isAmongValues(text) && !(isEscaped(text) && isAmongValues(table->unescaped(text))))
                return false;
        }
        return true;
    }

    static bool isEscaped(std::string_view text) {
        return text.find('"') != std::string_view::npos ||
               text.find('\\') != std::string_view::npos;
    }

    TextStream stream;
    std::unique_ptr<Table> table;
    Column at;
    std::optional<Column> duration;
    LogStamp stamp;
    std::vector<std::pair<std::size_t, const LogCondition*>> conditions;
};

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
        if (rows_.size() == 0) failForNoRows();
        at_->checkSpan(first_ + earliest_, first_ + latest_);
        return finish();
    }

private:
    void startPass() {
        pass_.emplace(*path_, *open_, *format_);
        faults_.startReading(pass_->stream);
        rows_ = {};
        tally_ = {.grain = std::min(kMinute, pass_->at.coarsest)};
        hasOnlySummaries_ = true;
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
        for (Record record; pass_->table->next(record);) {
            if (!record.fault.empty()) {
                faults_.addToRow(record.faultOffset, record.fault);
                ++tally_.bad;
            } else if (!pass_->wants(record)) {
                ++tally_.unwanted;
            } else if (record.sumsUpOthers && !hasOnlySummaries_) {
                ++tally_.summaries;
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
        if (hasOnlySummaries_ && !record.sumsUpOthers) {
            hasOnlySummaries_ = false;
            tally_.summaries = static_cast<std::int64_t>(rows_.size());
            rows_ = {};
        }
        if (!noteTime(*at, cell)) return false;
        rows_.add({*at - first_ - (pass_->stamp == LogStamp::End ? *duration : 0), *duration});
        if (rows_.size() <= limits::kLogRows) return true;
        pass_->stream.failAt(
            cell.offset, fmt::format(R"(the log is past the limit of {}; keep fewer with "where")",
                                     countText(limits::kLogRows, "row")));
    }

    bool noteTime(Nanos at, const Cell& cell) {
        if (rows_.size() == 0) {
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
        tally_.repeats += rows_.size() > 0 && at == previous_;
        previous_ = at;
        while (at % tally_.grain != 0)
            tally_.grain = tally_.grain == kMinute ? kSecond : tally_.grain / 10;
        return true;
    }

    [[noreturn]] void failForNoRows() const {
        if (tally_.bad > 0)
            faults_.failFile("no row could be read; the first fault is at " +
                             faults_.firstSkipped());
        if (tally_.unwanted == 0) faults_.failFile("there are no rows under the header");
        std::vector<std::string> wanted;
        for (const auto& [index, condition] : pass_->conditions)
            wanted.push_back(fmt::format("{} of {}", shortened(condition->column),
                                         listOf(std::vector<std::string_view>(
                                             condition->values.begin(), condition->values.end()))));
        faults_.failFile(fmt::format(R"(none of its {} has {}; check the source's "where")",
                                     countText(tally_.unwanted, "row"), join(wanted)));
    }

    Log finish() {
        Log log{.rows = rows_.takeSorted(), .format = *format_};
        const Nanos start = log.rows.front().offset;
        if (log.rows.back().offset - start > limits::kTime)
            faults_.failFile("its requests began more than 100 years apart; check the units");
        for (LogRow& row : log.rows) row.offset -= start;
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
    LogTally tally_;
    bool hasOnlySummaries_ = true;
    Nanos first_ = 0;     ///< The first row's time.
    Nanos earliest_ = 0;  ///< After that, as is latest_.
    Nanos latest_ = 0;
    Nanos previous_ = 0;
    std::string plainTime_;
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
