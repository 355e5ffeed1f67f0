#include "sim/import/logs/log_pass.hpp"

#include <algorithm>

#include "sim/import/route.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

bool isPattern(const std::string& value) {
    return value != "*" &&
           (value.find('*') != std::string::npos || value.find("{id}") != std::string::npos);
}

bool matchesAny(const std::vector<std::string>& values, std::string_view text) {
    return std::any_of(values.begin(), values.end(), [&](const std::string& value) {
        return matchesPattern(value, text) ||
               (value.find("{id}") != std::string::npos && matchesPattern(value, routeOf(text)));
    });
}

}  // namespace

LogPass::LogPass(const std::string& path, const OpenLog& open, const LogFormat& format)
    : stream(path, open()),
      table(openTable(stream, format)),
      at(columnFor(format.at, table->conventions().at)),
      stamp(format.stamp.value_or(at.stamp)) {
    const Conventions& usual = table->conventions();
    const LogColumn wanted = format.duration.value_or(LogColumn());
    if (!(wanted.name + usual.duration).empty() &&
        (format.durations != LogDurations::Unused || stamp == LogStamp::End))
        duration = columnFor(wanted, usual.duration);
    for (const LogCondition& condition : format.where) addCondition(condition);
    for (const LogCondition& condition : usual.where)
        if (std::none_of(format.where.begin(), format.where.end(), [&](const LogCondition& own) {
                return sameWord(own.column, condition.column);
            }))
            addCondition(condition);
    if (format.routes) findRouteColumns(format);
}

void LogPass::findRouteColumns(const LogFormat& format) {
    const Conventions& usual = table->conventions();
    if (usual.target.empty() && !format.routes->empty())
        stream.fail(
            R"(it has no column of paths or labels, which a "route" needs; choose its rows with "where")");
    if (usual.target.empty()) return;
    target = table->column(usual.target).index;
    targetIsLine = sameWord(usual.target, "request");
    if (!usual.method.empty()) method = table->column(usual.method).index;
}

Column LogPass::columnFor(const LogColumn& wanted, const std::string& usual) const {
    Column column = table->column(wanted.name.empty() ? usual : wanted.name);
    if (!wanted.unit) return column;
    column.unit = wanted.unit;
    column.doubt = {};
    return column;
}

void LogPass::addCondition(const LogCondition& condition) {
    conditions.push_back(
        {table->column(condition.column).index, &condition,
         std::any_of(condition.values.begin(), condition.values.end(), isPattern)});
}

bool LogPass::holds(const Condition& condition, std::string_view text) const {
    const std::vector<std::string>& values = condition.wanted->values;
    if (std::find(values.begin(), values.end(), text) != values.end()) return true;
    if (text.find('"') == std::string_view::npos && text.find('\\') == std::string_view::npos)
        return condition.hasPatterns && matchesAny(values, text);
    const std::string plain = table->unescaped(text);
    return condition.hasPatterns ? matchesAny(values, plain)
                                 : std::find(values.begin(), values.end(), plain) != values.end();
}

}  // namespace poolscope::sim::input
