#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sim/text/text_file.hpp"

namespace poolscope::sim::input {

/// Gathers what is wrong with a file, so that one message can tell all of it. So that a hopeless
/// file fails quickly, the fault that fills the list throws it as an InputError.
class FaultList {
public:
    explicit FaultList(const TextFile& file) : file_(&file) {}

    /// It is shown with its line, and a marker under the byte at `offset`.
    void add(std::size_t offset, std::string message);

    /// For a fault that is in no line of this file. The message names its own place, and
    /// is listed once however often it is added.
    void addElsewhere(std::string message);

    [[nodiscard]] bool empty() const { return faults_.empty(); }
    [[nodiscard]] std::size_t size() const { return faults_.size(); }

    /// All of them, in the order of the file.
    [[nodiscard]] std::string text() const;

    /// Throws an InputError unless the list is empty.
    void throwIfAny() const;

private:
    struct Fault {
        std::size_t offset;
        std::string message;
    };

    const TextFile* file_;
    std::vector<Fault> faults_;
};

/// Throws an InputError for a fault after which nothing more can be read.
[[noreturn]] void failAt(const TextFile& file, std::size_t offset, std::string message);

}  // namespace poolscope::sim::input
