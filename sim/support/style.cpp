#include "sim/support/style.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

namespace poolscope::sim {
namespace {

std::string_view environment(const char* name) {
    const char* const value = std::getenv(name);
    return value == nullptr ? "" : value;
}

}  // namespace

bool isCapableTerminal(int descriptor) {
    return ::isatty(descriptor) == 1 && environment("TERM") != "dumb";
}

Style Style::forStandardOutput() {
    return Style(isCapableTerminal(STDOUT_FILENO) && environment("NO_COLOR").empty());
}

std::string Style::paint(Tone tone, std::string_view text) const {
    if (!coloured_ || tone == Tone::Plain || text.empty()) return std::string(text);
    constexpr std::array kCodeOfTone{0, 1, 2, 32, 33, 31, 36};
    return fmt::format("\x1b[{}m{}\x1b[0m", kCodeOfTone.at(static_cast<std::size_t>(tone)), text);
}

}  // namespace poolscope::sim
