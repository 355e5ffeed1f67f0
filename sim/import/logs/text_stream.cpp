#include "sim/import/logs/text_stream.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/import/logs/gzip.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/fault_list.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::size_t kFirstWindow = std::size_t{1} << 20;
constexpr std::size_t kLaterWindow = std::size_t{64} << 10;

std::size_t lineEndsIn(std::string_view text) {
    std::size_t count = 0;
    for (std::size_t at = 0; (at = text.find('\n', at)) != std::string_view::npos; ++at) ++count;
    return count;
}

}  // namespace

TextStream::TextStream(const std::string& path, ByteReader bytes)
    : window_(path, ""), bytes_(unpacked(std::move(bytes), window_.name)) {
    readMore(kLaterWindow);
    if (!ended_) readMore(kFirstWindow);
}

void TextStream::readMore(std::size_t bytes) {
    std::string& text = window_.text;
    for (const std::size_t before = whole_; whole_ == before && !ended_;) {
        const std::size_t from = text.size();
        if (from - whole_ > limits::kLogLineBytes)
            throw InputError(fmt::format(
                "{}:{}: this line is past the limit of {} MiB; a log has a line for each request",
                name(), window_.firstLine + lineEndsIn(text), limits::kLogLineBytes >> 20));
        text.resize(from + bytes);
        text.resize(from + bytes_(text.data() + from, bytes));
        ended_ = text.size() < from + bytes;
        decoder_.decode(text, from, ended_);
        const std::size_t lastEnd =
            std::string_view(text).substr(std::min(from, text.size())).rfind('\n');
        if (lastEnd != std::string_view::npos) whole_ = from + lastEnd + 1;
    }
    if (ended_) whole_ = text.size();
}

bool TextStream::refill() {
    if (ended_ || whole_ - position_ > limits::kLogLineBytes) return false;
    window_.firstLine += lineEndsIn(text().substr(0, position_));
    window_.text.erase(0, position_);
    whole_ -= position_;
    position_ = 0;
    readMore(std::max(kLaterWindow, whole_));
    return true;
}

bool TextStream::nextLine(Cell& line) {
    while (position_ < whole_ || refill()) {
        const std::string_view rest = text().substr(position_);
        const std::string_view whole = rest.substr(0, rest.find('\n'));
        line.text = withoutSpaces(whole);
        line.offset = line.text.data() - window_.text.data();
        moveTo(position_ + whole.size() + 1);
        if (!line.text.empty()) return true;
    }
    return false;
}

std::string TextStream::describe(std::size_t offset, std::string message) const {
    FaultList fault(window_);
    fault.add(offset, std::move(message));
    return fault.text();
}

void TextStream::fail(std::string_view message) const {
    throw InputError(fmt::format("{}: {}", name(), message));
}

void TextStream::failAt(std::size_t offset, std::string message) const {
    throw InputError(describe(offset, std::move(message)));
}

}  // namespace poolscope::sim::input
