#include "sim/scenario/write/write_replay.hpp"

#include <filesystem>

#include "sim/support/name_in.hpp"

namespace poolscope::sim::input {
namespace {

void writeColumn(Members& out, std::string_view key, const LogColumn& column) {
    out.key(key).beginObject(JsonLayout::OneLine).member("column", column.name);
    if (column.unit) out.time("unit", *column.unit);
    out.endObject();
}

void writeConditions(Members& out, const std::vector<LogCondition>& where) {
    if (where.empty()) return;
    out.key("where").beginObject(JsonLayout::OneLine);
    for (const LogCondition& condition : where) out.list(condition.column, condition.values);
    out.endObject();
}

}  // namespace

void writeLogFormat(Members& out, const LogFormat& format) {
    out.unless("format", format.kind, "");
    out.unless("pattern", format.pattern, "");
    writeColumn(out, "at", format.at);
    if (format.duration) writeColumn(out, "duration", *format.duration);
    if (format.decimalMark) out.member("decimalMark", std::string(1, *format.decimalMark));
    if (format.dateOrder) out.member("dateOrder", nameIn(kDateOrderNames, *format.dateOrder));
    if (format.stamp) out.member("stamp", nameIn(kStampNames, *format.stamp));
    if (format.spread) out.member("spread", *format.spread);
    writeConditions(out, format.where);
    out.unless("skipBadRows", format.skipBadRows, false);
}

void writeForm(Members& out, const LogReplay& log) {
    // The text may be saved anywhere, so the path cannot be relative to it.
    out.member("file", std::filesystem::absolute(log.file).string());
    out.unless("route", log.route, "");
    writeLogFormat(out, log.format);
    if (log.takesNoTime) out.time("duration", 0);
    if (log.speed != 1 || !log.route.empty()) out.member("speed", log.speed);
}

}  // namespace poolscope::sim::input
