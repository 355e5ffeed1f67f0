#include "sim/support/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <string>

#include "sim/support/style.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

using Clock = std::chrono::steady_clock;

Progress::Progress() : Progress(STDERR_FILENO, std::chrono::seconds(1)) {}

Progress::Progress(int descriptor, std::chrono::milliseconds delay)
    : descriptor_(descriptor),
      enabled_(isCapableTerminal(descriptor)),
      nextDraw_(Clock::now() + delay) {}

Progress::~Progress() {
    if (drawn_) draw("");
}

void Progress::show(std::string_view text) {
    if (!enabled_) return;
    const std::lock_guard lock(mutex_);
    const Clock::time_point now = Clock::now();
    if (now < nextDraw_) return;
    nextDraw_ = now + std::chrono::milliseconds(100);
    drawn_ = true;
    draw(text);
}

void Progress::show(std::int64_t done, std::int64_t total, std::string_view noun) {
    if (!enabled_ || total <= 0) return;
    show(
        fmt::format("{} of {} ({}%)", countText(done), countText(total, noun), done * 100 / total));
}

void Progress::draw(std::string_view text) const {
    // Wrapping is off while the text is drawn, so that a narrow terminal keeps it on one line.
    const std::string line = "\r\x1b[K\x1b[?7l" + printable(text) + "\x1b[?7h";
    [[maybe_unused]] const ssize_t written = ::write(descriptor_, line.data(), line.size());
}

}  // namespace poolscope::sim
