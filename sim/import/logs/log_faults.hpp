#pragma once

#include <cstddef>
#include <string>

#include "sim/import/logs/text_stream.hpp"
#include "sim/text/fault_list.hpp"

namespace poolscope::sim::input {

/// A log's faults. Each is put into words at once, while its line is in the stream's window.
class LogFaults {
public:
    explicit LogFaults(bool skipsBadRows) : skipsBadRows_(skipsBadRows) {}
    LogFaults(const LogFaults&) = delete;
    LogFaults& operator=(const LogFaults&) = delete;

    /// A log may be read twice. A fault that both readings find is listed once.
    void startReading(const TextStream& stream) {
        stream_ = &stream;
        firstSkipped_.clear();
    }

    void add(std::size_t offset, const std::string& message) {
        list_.addElsewhere(stream_->describe(offset, message));
    }

    /// For a fault that skipping the row cures.
    void addToRow(std::size_t offset, const std::string& message) {
        if (!skipsBadRows_)
            add(offset, message);
        else if (firstSkipped_.empty())
            firstSkipped_ = stream_->describe(offset, message);
    }

    [[noreturn]] void failFile(std::string_view message) const { stream_->fail(message); }

    [[nodiscard]] const std::string& firstSkipped() const { return firstSkipped_; }
    void throwIfAny() const { list_.throwIfAny(); }

private:
    bool skipsBadRows_;
    const TextStream* stream_ = nullptr;
    TextFile noText_{"", ""};
    FaultList list_{noText_};
    std::string firstSkipped_;
};

}  // namespace poolscope::sim::input
