#include "sim/study/explore/token.hpp"

#include <fmt/format.h>

#include <charconv>
#include <optional>

#include "sim/replay/simulate.hpp"
#include "sim/scenario/fingerprint.hpp"
#include "sim/support/errors.hpp"

namespace poolscope::sim {
namespace {

constexpr std::uint32_t kVersion = 1;
constexpr std::uint32_t kLetters = 26;
constexpr std::size_t kMarkLength = 8;
constexpr std::uint32_t kLargestNumber = 100'000'000;

std::string lettersOf(std::uint32_t number) {
    const std::string last(1, static_cast<char>('a' + number % kLetters));
    return number < kLetters ? last : lettersOf(number / kLetters) + last;
}

// Each of these takes its part off the front of `text`.

bool takeSign(std::string_view& text, char sign) {
    if (!text.starts_with(sign)) return false;
    text.remove_prefix(1);
    return true;
}

std::optional<std::uint32_t> takeDigits(std::string_view& text) {
    std::uint32_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || number > kLargestNumber) return std::nullopt;
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    return number;
}

/// 0 if there are none.
std::uint32_t takeLetters(std::string_view& text) {
    std::uint32_t number = 0;
    for (; !text.empty() && text.front() >= 'a' && text.front() <= 'z' && number <= kLargestNumber;
         text.remove_prefix(1)) {
        number = number * kLetters + static_cast<std::uint32_t>(text.front() - 'a');
    }
    return number;
}

std::optional<Schedule> parseDetours(std::string_view text) {
    Schedule schedule;
    if (!text.empty() && (!takeSign(text, '-') || text.empty())) return std::nullopt;
    for (std::uint32_t next = 0; !text.empty(); next = schedule.back().crossroads + 1) {
        const std::optional<std::uint32_t> passed = takeDigits(text);
        const std::uint32_t choice = takeLetters(text);
        if (!passed || choice == 0 || next > kLargestNumber) return std::nullopt;
        schedule.push_back({next + *passed, choice});
    }
    return schedule;
}

[[noreturn]] void refuse(std::string_view token, std::string_view why) {
    throw InputError(fmt::format("--schedule {}: {}", token, why));
}

}  // namespace

Tokens::Tokens(const Scenario& scenario)
    : file_(scenario.file),
      mark_(fmt::format("{:016x}", fingerprint(scenario)).substr(0, kMarkLength)) {}

std::string Tokens::tokenOf(const Schedule& schedule) const {
    std::string token = fmt::format("s{}-{}{}", kVersion, mark_, schedule.empty() ? "" : "-");
    std::uint32_t next = 0;
    for (const Detour& detour : schedule) {
        token += std::to_string(detour.crossroads - next) + lettersOf(detour.choice);
        next = detour.crossroads + 1;
    }
    return token;
}

Schedule Tokens::scheduleOf(std::string_view token) const {
    constexpr std::string_view kMalformed =
        "this is not a schedule token. Copy a whole one from the output of `poolscope explore`.";
    std::string_view rest = token;
    const std::uint32_t version = takeSign(rest, 's') ? takeDigits(rest).value_or(0) : 0;
    if (version == 0 || !takeSign(rest, '-') || rest.size() < kMarkLength)
        refuse(token, kMalformed);
    if (version > kVersion)
        refuse(token,
               "this token is from a later version of poolscope. Upgrade, or run `poolscope "
               "explore` again.");
    const std::optional<Schedule> schedule = parseDetours(rest.substr(kMarkLength));
    if (!schedule) refuse(token, kMalformed);
    if (!rest.starts_with(mark_))
        refuse(token, fmt::format("this token is for another scenario than {}. Give the same file, "
                                  "--seed and --set as to `poolscope explore`, or run that again.",
                                  file_));
    return *schedule;
}

std::optional<ScheduleChooser> chooserFor(std::string_view token, const Scenario& scenario) {
    if (token.empty()) return std::nullopt;
    const Schedule schedule = Tokens(scenario).scheduleOf(token);
    ScheduleChooser trial(schedule);
    simulate(scenario, {.chooser = &trial});
    if (!trial.fitted())
        refuse(token,
               "the run offers no such choice of threads. Check that the token was copied whole "
               "and unchanged.");
    return ScheduleChooser(schedule);
}

}  // namespace poolscope::sim
