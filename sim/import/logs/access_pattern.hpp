#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/import/logs/proxies.hpp"
#include "sim/import/logs/table.hpp"

namespace poolscope::sim::input {

struct PatternField {
    enum class Role : std::uint8_t { Other, Time, Duration, Request };

    Column column;      ///< Named as the pattern has it: "%D", "$status".
    std::string alias;  ///< "status".
    Role role = Role::Other;
    int spaces = 0;     ///< That its text has inside.
    std::string after;  ///< The text between it and the next.
};

/// The layout of an access log's lines, in the syntax of Tomcat's valve or of nginx's log_format.
class AccessPattern {
public:
    explicit AccessPattern(std::string_view pattern);
    explicit AccessPattern(const ProxyLog& proxy);

    [[nodiscard]] const std::vector<PatternField>& fields() const { return fields_; }
    [[nodiscard]] bool isTomcats() const { return isTomcats_; }
    [[nodiscard]] bool isHttpds() const { return isHttpds_; }

    static constexpr std::size_t kSpareCells = 2;  ///< For the method and the path of a request.

    /// Gives a cell for each field and the spare ones, or a fault where the line departs from the
    /// pattern.
    void split(const Cell& line, Record& record) const;

private:
    void add(PatternField field);

    std::string before_;
    std::vector<PatternField> fields_;
    bool isTomcats_ = true;  ///< In its syntax, which is also Apache httpd's.
    bool isHttpds_ = false;
};

}  // namespace poolscope::sim::input
