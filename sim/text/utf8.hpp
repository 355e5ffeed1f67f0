#pragma once

#include <string>
#include <string_view>

#include "sim/support/unicode.hpp"

namespace poolscope::sim::input {

inline bool isUtf8(std::string_view text) {
    while (!text.empty())
        if (!takeCharacter(text).valid) return false;
    return true;
}

inline void appendUtf8(std::string& text, char32_t code) {
    if (code < 0x80) return text.push_back(static_cast<char>(code));
    const int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xFF80 >> more | code >> 6 * more);
    for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

}  // namespace poolscope::sim::input
