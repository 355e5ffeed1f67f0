#include "sim/support/unicode.hpp"

#include <utf8proc.h>

namespace poolscope::sim {
namespace {

Character firstCharacter(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) return {lead, text.substr(0, 1), true};

    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t length =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                         static_cast<utf8proc_ssize_t>(text.size()), &code);
    if (length < 0) return {kReplacementCharacter, text.substr(0, 1), false};
    return {static_cast<char32_t>(code), text.substr(0, static_cast<std::size_t>(length)), true};
}

}  // namespace

Character takeCharacter(std::string_view& text) {
    const Character character = firstCharacter(text);
    text.remove_prefix(character.bytes.size());
    return character;
}

bool isControl(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x061C || code == 0x200E ||
           code == 0x200F || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

std::size_t characterWidth(char32_t code) {
    if (code < 0x80) return 1;
    return static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
}

}  // namespace poolscope::sim
