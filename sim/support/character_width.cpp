#include <utf8proc.h>

#include "sim/support/unicode.hpp"

namespace poolscope::sim {

std::size_t characterWidth(char32_t code) {
    if (code < 0x80) return 1;
    return static_cast<std::size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
}

}  // namespace poolscope::sim
