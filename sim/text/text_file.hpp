#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace poolscope::sim::input {

/// A file's text, whatever wrote it: UTF-8 with no byte-order mark, and each line ended by "\n".
/// Bytes of a legacy encoding stay as they are, since they may lie where nothing is read.
struct TextFile {
    /// `bytes` are UTF-8, or UTF-16 or UTF-32 in either byte order. A path of "-" is standard
    /// input.
    TextFile(const std::string& path, std::string bytes);

    std::string name;  ///< For messages.
    std::string text;
    std::size_t firstLine = 1;  ///< More if `text` is only a part of the file.
};

struct WideEncoding {
    std::size_t unitBytes;
    bool bigEndian;
};

/// Makes such text bit by bit. The first bit shows the encoding.
class TextDecoder {
public:
    /// Converts the bytes that were added to `text` at `from`. What may be half of a character or
    /// of a line's end is held back, unless they are the last.
    void decode(std::string& text, std::size_t from, bool last);

private:
    bool started_ = false;
    std::optional<WideEncoding> encoding_;
    std::string heldBytes_;
    bool afterReturn_ = false;
};

}  // namespace poolscope::sim::input
