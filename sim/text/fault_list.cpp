#include "sim/text/fault_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/support/unicode.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kElsewhere = std::string::npos;
constexpr std::size_t kBytesBeforeMarker = 70;
constexpr std::size_t kBytesAfterMarker = 60;

/// Walks forward through a text, so that many faults cost one pass.
class Position {
public:
    explicit Position(const TextFile& file) : text_(file.text), line_(file.firstLine) {}

    void advanceTo(std::size_t offset) {
        for (; offset_ < std::min(offset, text_.size()); ++offset_) {
            column_ += !continuesCharacter(text_[offset_]);
            if (text_[offset_] != '\n') continue;
            ++line_;
            column_ = 1;
        }
    }

    [[nodiscard]] std::string lineAndColumn() const { return fmt::format("{}:{}", line_, column_); }

    /// The line, cut to what is near, and a marker under it.
    [[nodiscard]] std::string excerpt() const {
        const std::string before = shown(textBefore());
        return fmt::format("{:>5} | {}{}\n{:>{}} | {:>{}}", line_, before, shown(textAfter()), "",
                           std::max<std::size_t>(5, std::to_string(line_).size()), "^",
                           displayWidth(before) + 1);
    }

private:
    [[nodiscard]] std::string textBefore() const {
        const std::size_t start = offset_ - std::min(offset_, kBytesBeforeMarker);
        std::string_view near = text_.substr(start, offset_ - start);
        const std::size_t lineEnd = near.rfind('\n');
        if (lineEnd != std::string_view::npos) return std::string(near.substr(lineEnd + 1));
        if (start == 0 || text_[start - 1] == '\n') return std::string(near);
        while (!near.empty() && continuesCharacter(near[0])) near.remove_prefix(1);
        return std::string("...").append(near);
    }

    [[nodiscard]] std::string textAfter() const {
        const std::string_view near = text_.substr(offset_, kBytesAfterMarker + 1);
        std::size_t size = std::min(near.find('\n'), near.size());
        if (size <= kBytesAfterMarker) return std::string(near.substr(0, size));
        for (--size; size > 0 && continuesCharacter(near[size]);) --size;
        return std::string(near.substr(0, size)).append("...");
    }

    static std::string shown(std::string text) {
        std::replace(text.begin(), text.end(), '\t', ' ');
        return printable(text);
    }

    std::string_view text_;
    std::size_t offset_ = 0;
    std::size_t line_;
    std::size_t column_ = 1;
};

}  // namespace

void FaultList::add(std::size_t offset, std::string message) {
    const auto later = std::find_if(faults_.begin(), faults_.end(),
                                    [&](const Fault& fault) { return fault.offset > offset; });
    faults_.insert(later, {offset, std::move(message)});
    if (faults_.size() < limits::kFaultsShown) return;
    throw InputError(fmt::format("{}\nStopped after {} errors.", text(), faults_.size()));
}

void FaultList::addElsewhere(std::string message) {
    const auto isSame = [&](const Fault& fault) { return fault.message == message; };
    if (std::none_of(faults_.begin(), faults_.end(), isSame)) add(kElsewhere, std::move(message));
}

std::string FaultList::text() const {
    std::string text;
    Position position(*file_);
    for (const Fault& fault : faults_) {
        if (!text.empty()) text += '\n';
        if (fault.offset == kElsewhere) {
            text += fault.message;
            continue;
        }
        position.advanceTo(fault.offset);
        text += fmt::format("{}:{}: {}\n{}", file_->name, position.lineAndColumn(), fault.message,
                            position.excerpt());
    }
    return text;
}

void FaultList::throwIfAny() const {
    if (!empty()) throw InputError(text());
}

void failAt(const TextFile& file, std::size_t offset, std::string message) {
    FaultList faults(file);
    faults.add(offset, std::move(message));
    throw InputError(faults.text());
}

}  // namespace poolscope::sim::input
