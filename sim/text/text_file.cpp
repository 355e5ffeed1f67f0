#include "sim/text/text_file.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "sim/support/text.hpp"
#include "sim/support/unicode.hpp"
#include "sim/text/utf8.hpp"

namespace poolscope::sim::input {
namespace {

using namespace std::string_view_literals;

/// With no byte-order mark, UTF-16 shows by the zero halves of its ASCII characters.
std::optional<WideEncoding> unmarkedUtf16(std::string_view bytes) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 1024);
    std::size_t zeroFirst = 0;
    std::size_t zeroSecond = 0;
    for (std::size_t unit = 0; unit < units; ++unit) {
        zeroFirst += bytes[2 * unit] == 0 && bytes[2 * unit + 1] != 0;
        zeroSecond += bytes[2 * unit] != 0 && bytes[2 * unit + 1] == 0;
    }
    if (4 * std::max(zeroFirst, zeroSecond) <= units) return std::nullopt;
    return WideEncoding{2, zeroFirst > zeroSecond};
}

std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
    if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
    if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
    return unmarkedUtf16(bytes);
}

char32_t firstUnit(std::string_view bytes, WideEncoding encoding) {
    if (bytes.size() < encoding.unitBytes) return kReplacementCharacter;
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unitBytes; ++i) {
        const char byte = bytes[encoding.bigEndian ? i : encoding.unitBytes - 1 - i];
        unit = unit << 8 | static_cast<unsigned char>(byte);
    }
    return unit;
}

char32_t takeWideCharacter(std::string_view& bytes, WideEncoding encoding) {
    const char32_t unit = firstUnit(bytes, encoding);
    bytes.remove_prefix(std::min(bytes.size(), encoding.unitBytes));
    if (unit < 0xD800 || (unit > 0xDFFF && unit <= 0x10FFFF)) return unit;
    const char32_t low = firstUnit(bytes, encoding);
    if (unit > 0xDBFF || low < 0xDC00 || low > 0xDFFF) return kReplacementCharacter;
    bytes.remove_prefix(encoding.unitBytes);
    return 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00);
}

void dropByteOrderMarks(std::string& text) {
    constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
    std::string_view rest = text;
    while (rest.starts_with(kByteOrderMark)) rest.remove_prefix(kByteOrderMark.size());
    text.erase(0, text.size() - rest.size());
}

void unifyLineEnds(std::string& text, std::size_t from) {
    std::size_t kept = std::min(text.find('\r', from), text.size());
    for (std::size_t at = kept; at < text.size();) {
        text[kept++] = '\n';
        at += text[at + 1] == '\n' ? 2 : 1;
        const std::size_t end = std::min(text.find('\r', at), text.size());
        std::char_traits<char>::move(text.data() + kept, text.data() + at, end - at);
        kept += end - at;
        at = end;
    }
    text.resize(kept);
}

}  // namespace

void TextDecoder::decode(std::string& text, std::size_t from, bool last) {
    constexpr std::size_t kLongestCharacter = 4;
    constexpr char kDosEndOfFile = '\x1A';
    const bool first = !std::exchange(started_, true);
    if (first) encoding_ = wideEncodingOf(text);
    if (encoding_) {
        std::string_view bytes = heldBytes_.append(text, from);
        text.resize(from);
        while (bytes.size() >= (last ? 1 : kLongestCharacter))
            appendUtf8(text, takeWideCharacter(bytes, *encoding_));
        heldBytes_.erase(0, heldBytes_.size() - bytes.size());
    }
    if (first) dropByteOrderMarks(text);
    if (afterReturn_ && text[from] == '\n') text.erase(from, 1);
    afterReturn_ = text.ends_with('\r');
    unifyLineEnds(text, from);
    if (last && text.ends_with(kDosEndOfFile)) text.pop_back();
}

TextFile::TextFile(const std::string& path, std::string bytes)
    : name(path == "-" ? "<stdin>" : printable(path)), text(std::move(bytes)) {
    TextDecoder().decode(text, 0, true);
}

}  // namespace poolscope::sim::input
