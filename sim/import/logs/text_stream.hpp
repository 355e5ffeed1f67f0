#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "sim/support/read_file.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/text_file.hpp"

namespace poolscope::sim::input {

/// Some text in a TextStream's window, and where it starts there.
struct Cell {
    std::string_view text;
    std::size_t offset = 0;
};

/// As trimmed(), and quick for the usual cell or line, which has none to lose.
inline std::string_view withoutSpaces(std::string_view text) {
    const auto isInk = [](char c) { return static_cast<signed char>(c) > ' '; };
    return !text.empty() && isInk(text.front()) && isInk(text.back()) ? text : trimmed(text);
}

/// A window of whole lines that moves through a file of any size, gzipped or not.
class TextStream {
public:
    TextStream(const std::string& path, ByteReader bytes);

    [[nodiscard]] const std::string& name() const { return window_.name; }

    /// At first, enough of the file to tell its format by.
    [[nodiscard]] std::string_view text() const { return {window_.text.data(), whole_}; }

    [[nodiscard]] std::size_t position() const { return position_; }
    void moveTo(std::size_t offset) { position_ = offset < whole_ ? offset : whole_; }

    /// Drops what is before the position, and adds lines. Returns false at the end of the file, or
    /// if what is left is past the limit on a line already.
    bool refill();

    /// The next line that is not blank, without the spaces around it.
    bool nextLine(Cell& line);

    /// The message with the file, line and column of `offset`, and an excerpt.
    [[nodiscard]] std::string describe(std::size_t offset, std::string message) const;

    /// Each throws an InputError: about the whole file, or with what describe() adds.
    [[noreturn]] void fail(std::string_view message) const;
    [[noreturn]] void failAt(std::size_t offset, std::string message) const;

private:
    void readMore(std::size_t bytes);

    TextFile window_;
    ByteReader bytes_;
    TextDecoder decoder_;
    std::size_t whole_ = 0;  ///< Where the last whole line ends.
    std::size_t position_ = 0;
    bool ended_ = false;
};

}  // namespace poolscope::sim::input
