#include "sim/scenario/read/read_replay.hpp"

#include <algorithm>

#include "sim/scenario/read/keys.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr double kSlowest = 1e-6;
constexpr double kFastest = 1e9;
constexpr std::size_t kMostConditions = 100;
constexpr std::size_t kMostValues = 10'000;

/// {"column": NAME, "unit": TIME}, either of them, or just the name.
LogColumn readColumn(const Field& field) {
    if (!field.isObject()) return {field.name().value_or("")};
    Object keys(field, kColumnKeys);
    const auto namedUnit = timeUnitNamed(trimmed(keys["unit"].raw()));
    const Field name = keys["unit"] ? keys["column"] : keys.required("column", R"("timestamp")");
    return {name.name().value_or(""), namedUnit ? namedUnit : keys["unit"].positiveTime()};
}

std::optional<char> readDecimalMark(const Field& field) {
    if (field.raw() == "." || field.raw() == ",") return field.raw()[0];
    return field.expected(R"("." or ",")");
}

/// An object within stands for the dotted paths that lead through it, as --set writes them.
void readConditions(const Field& field, const std::string& prefix,
                    std::vector<LogCondition>& where) {
    NameIndex names;
    for (const Field& member :
         field.namedMembers("an object that maps columns to values", kMostConditions, names)) {
        LogCondition condition{prefix + std::string(member.key())};
        if (member.isObject()) {
            readConditions(member, condition.column + ".", where);
            continue;
        }
        for (const Field& value : member.oneOrSeveral(kMostValues))
            condition.values.emplace_back(value.textOrNumber());
        if (condition.values.empty()) member.expected("at least one value");
        if (std::any_of(where.begin(), where.end(), [&](const LogCondition& other) {
                return other.column == condition.column;
            }))
            member.failAtKey("this column is named twice; keep one");
        where.push_back(std::move(condition));
    }
}

void readKind(Object& keys, LogFormat& format) {
    const std::vector<std::string_view> kinds = logKindNames();
    if (const auto kind = keys["format"].oneOf(kinds, "format")) format.kind = kinds[*kind];
    format.pattern = keys["pattern"].name().value_or("");
    if (!format.pattern.empty() && !format.kind.empty() && format.kind != "access")
        blamed(keys["pattern"], keys["format"])
            .fail(R"(only an access log has a "pattern"; remove it, or the "format")");
}

LogFormat readFormat(Object& keys) {
    LogFormat format;
    readKind(keys, format);
    if (keys["at"]) format.at = readColumn(keys["at"]);
    const Field duration = keys.field().peek("duration");
    if (duration.isObject() && !duration.peek("dist"))
        format.duration = readColumn(keys["duration"]);
    else if (duration || keys.field().peek("steps"))
        format.durations = LogDurations::Unused;
    format.decimalMark = readDecimalMark(keys["decimalMark"]);
    format.dateOrder = keys["dateOrder"].choice<DateOrder>(kDateOrderNames, "date order");
    format.stamp = keys["stamp"].choice<LogStamp>(kStampNames, "stamp");
    // Beside steps, the log's durations still show when each request began.
    if (keys.field().peek("steps") && format.stamp == LogStamp::End)
        format.durations = LogDurations::Unused;
    format.spread = keys["spread"].flag();
    readConditions(keys["where"], "", format.where);
    format.skipBadRows = keys["skipBadRows"].flag().value_or(false);
    return format;
}

void takeFrom(const std::shared_ptr<const Log>& log, LogReplay& replay) {
    replay.rows = {log, &log->rows};
    for (const LogRoute& route : log->routes)
        if (route.pattern == replay.route) replay.rows = {log, &route.rows};
    replay.hasDurations = log->hasDurations;
    replay.format = log->format;
    replay.spread = log->spread;
    replay.notes = log->notes;
    replay.concurrency = log->concurrency;
}

}  // namespace

ReplayReader::ReplayReader(const Field& sources, LogCache& logs) : logs_(&logs) {
    for (std::size_t i = 0; i < std::min(sources.childCount(), limits::kSources); ++i) {
        const Field source = sources.child(i);
        if (const Field route = source.peek("route"))
            shared_[logs.pathOf(std::string(source.peek("file").raw()))].routes.emplace_back(
                route.raw());
    }
}

bool ReplayReader::share(Object& keys, LogReplay& replay) {
    SharedLog& log = shared_[replay.file];
    const bool isFirst = log.taken.empty();
    if (std::find(log.taken.begin(), log.taken.end(), replay.route) != log.taken.end())
        keys["route"].fail("an earlier source has this route, and takes all its rows; keep one");
    log.taken.push_back(replay.route);
    const LogDurations durations = replay.format.durations;
    if (isFirst) {
        log.format = replay.format;
        log.speed = replay.speed;
    } else if (replay.format == LogFormat{.durations = durations}) {
        replay.format = log.format;
        replay.format.durations = durations;
        if (durations == LogDurations::Unused &&
            !(keys.field().peek("steps") && log.format.stamp == LogStamp::End))
            replay.format.duration.reset();
    }
    if (!keys["speed"]) replay.speed = log.speed;
    replay.format.routes = log.routes;
    return isFirst;
}

LogReplay ReplayReader::read(Object& keys) {
    const Field file = keys["file"];
    const std::size_t faultsBefore = file.faults().size();
    LogReplay replay;
    replay.file = logs_->pathOf(file.name().value_or(""));
    replay.route = keys["route"].name().value_or("");
    replay.format = readFormat(keys);
    const ParsedTime own = parseTime(keys.field().peek("duration").raw());
    replay.takesNoTime = own.ok() && own.value == 0;
    const bool readable = file.faults().size() == faultsBefore;
    replay.speed = keys["speed"].number(kSlowest, kFastest).value_or(1);
    const bool isFirst = replay.route.empty() || share(keys, replay);
    replay.hasDurations = replay.format.duration && replay.format.durations != LogDurations::Unused;
    if (!readable) return replay;

    const LoadedLog loaded = logs_->load(replay.file, replay.format);
    if (loaded.log && isFirst) replay.summary = loaded.log->summary;
    if (loaded.log)
        takeFrom(loaded.log, replay);
    else if (loaded.opened)
        file.faults().addElsewhere(loaded.error);
    else
        file.fail(loaded.error);
    if (replay.outlasts(limits::kTime))
        keys["speed"].fail("at this speed the log would last past the limit of 100 years");
    return replay;
}

}  // namespace poolscope::sim::input
