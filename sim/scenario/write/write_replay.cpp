#include "sim/scenario/write/write_replay.hpp"

#include <filesystem>

#include "sim/scenario/names.hpp"

namespace poolscope::sim::input {

namespace {

void writeColumn(Members& out, std::string_view key, const LogColumn& column) {
    out.key(key).beginObject().member("column", column.name);
    if (column.unit) out.time("unit", *column.unit);
    out.endObject();
}

}  // namespace

void writeForm(Members& out, const LogReplay& log) {
    // The text may be saved anywhere, so the path cannot be relative to it.
    out.member("file", std::filesystem::absolute(log.file).string());
    writeColumn(out, "at", log.format.at);
    if (log.format.duration) writeColumn(out, "duration", *log.format.duration);
    out.unless("speed", log.speed, 1);
    if (log.format.decimalMark) out.member("decimalMark", std::string(1, *log.format.decimalMark));
    if (log.format.dateOrder)
        out.member("dateOrder", nameIn(kDateOrderNames, *log.format.dateOrder));
}

}  // namespace poolscope::sim::input
