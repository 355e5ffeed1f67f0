#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/logs/read_log.hpp"
#include "sim/import/logs/table.hpp"

namespace poolscope::sim::input {

/// One pass through a log: its table, and the columns that the scenario means.
struct LogPass {
    struct Condition {
        std::size_t index;
        const LogCondition* wanted;
        bool hasPatterns;  ///< A value has a "*" or an "{id}".
    };

    /// Throws InputError.
    LogPass(const std::string& path, const OpenLog& open, const LogFormat& format);

    [[nodiscard]] bool wants(const Record& record) const {
        for (const Condition& condition : conditions)
            if (!holds(condition, record.cells[condition.index].text)) return false;
        return true;
    }

    TextStream stream;
    std::unique_ptr<Table> table;
    Column at;
    std::optional<Column> duration;
    LogStamp stamp;
    std::vector<Condition> conditions;
    std::optional<std::size_t> method;  ///< These two only if the rows go to routes.
    std::optional<std::size_t> target;
    bool targetIsLine = false;

private:
    [[nodiscard]] Column columnFor(const LogColumn& wanted, const std::string& usual) const;
    [[nodiscard]] bool holds(const Condition& condition, std::string_view text) const;
    void addCondition(const LogCondition& condition);
    void findRouteColumns(const LogFormat& format);
};

}  // namespace poolscope::sim::input
