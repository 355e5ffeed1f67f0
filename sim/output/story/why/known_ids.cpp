#include "sim/output/story/why/known_ids.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/support/text.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kNamedFamilies = 8;

/// "job" for "job#3", "job3" and "job 3".
std::string_view stemOf(std::string_view id) {
    return id.substr(0, id.find_last_not_of("0123456789#~ ") + 1);
}

std::uint64_t numberOf(std::string_view id) {
    constexpr std::size_t kMostDigits = 18;
    const std::string_view digits = id.substr(id.find_last_not_of("0123456789") + 1, kMostDigits);
    return digits.empty() ? 0 : std::stoull(std::string(digits));
}

}  // namespace

void KnownIds::add(const TaskRecord& task, std::string id) {
    if (task.attempt > 1) return;
    const auto [entry, isNew] = familyOf_.try_emplace(task.call, families_.size());
    if (isNew) families_.push_back({task.call->id, id, ""});
    families_[entry->second].last = std::move(id);
}

std::string KnownIds::adviceOn(std::string_view unknown) const {
    if (families_.empty()) return "It has no tasks at all.";
    std::vector<std::string> named;
    for (const Family& family : families_) {
        if (named.size() == kNamedFamilies) break;
        named.push_back(family.first + (family.last == family.first ? "" : " to " + family.last));
    }
    const std::string guess = guessFor(unknown);
    return fmt::format("{}It has {}.", guess.empty() ? "" : "Did you mean \"" + guess + "\"? ",
                       listText(named, families_.size()));
}

/// The family with the nearest name, and in it the task with the nearest number.
std::string KnownIds::guessFor(std::string_view unknown) const {
    unknown = unknown.substr(0, unknown.rfind('~'));
    std::vector<std::string_view> names;
    for (const Family& family : families_) names.push_back(stemOf(family.first));
    for (const Family& family : families_) names.emplace_back(family.name);
    const auto meant = input::misspeltWord(stemOf(unknown), names);
    if (!meant) return "";
    const auto index = std::find(names.begin(), names.end(), *meant) - names.begin();
    const Family& family = families_[static_cast<std::size_t>(index) % families_.size()];
    const std::string stem = std::string(stemOf(family.first)) + '#';
    if (!family.first.starts_with(stem) || !family.last.starts_with(stem)) return family.first;
    const std::uint64_t number = std::min(numberOf(unknown), numberOf(family.last));
    return stem + std::to_string(std::max<std::uint64_t>(number, 1));
}

}  // namespace poolscope::sim
