#include "sim/import/spring/unused_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/support/limits.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

struct UnusedKey {
    std::string_view pattern;  ///< A "*" at either end stands for any text.
    std::string_view reason;
};

constexpr std::string_view kNoVirtualEffect = "has no effect with virtual threads";
constexpr std::string_view kOtherServer = "is not used: only Tomcat is read from Spring's settings";
constexpr std::string_view kOtherDatabase =
    R"(is not used: "db" is read from spring.datasource.hikari; add this pool to "resources")";
constexpr std::string_view kOtherPool =
    R"(is not used: it is for a pool that Spring's own settings do not build; add that to "pools")";
constexpr std::string_view kAlwaysOpen =
    "is not used: every connection is taken to be open all along";
constexpr std::string_view kNoShutdown = R"(is not used; put a shutdown in the "timeline")";
constexpr std::string_view kNoKeepAlive = "is not used: each request has a connection of its own";

constexpr auto kUnusedWithVirtualThreads = std::to_array<UnusedKey>({
    {"server.tomcat.threads.*", kNoVirtualEffect},
    {"spring.task.execution.pool.*", kNoVirtualEffect},
    {"spring.task.scheduling.pool.size", kNoVirtualEffect},
});

/// The first that matches decides.
constexpr auto kUnusedKeys = std::to_array<UnusedKey>({
    {"server.tomcat.max-threads",
     "is an old name and is not read; rename it to server.tomcat.threads.max"},
    {"server.tomcat.min-spare-threads",
     "is an old name and is not read; rename it to server.tomcat.threads.min-spare"},
    {"server.tomcat.keep-alive-timeout", kNoKeepAlive},
    {"server.tomcat.max-keep-alive-requests", kNoKeepAlive},
    {"server.tomcat.connection-timeout", kNoKeepAlive},
    {"server.jetty.threads.*", kOtherServer},
    {"server.jetty.max-connections", kOtherServer},
    {"server.undertow.threads.*", kOtherServer},
    {"server.undertow.worker-threads", kOtherServer},
    {"spring.main.web-application-type", "is not used: the service is taken to run on Tomcat"},
    {"spring.task.execution.pool.shutdown.*", kNoShutdown},
    {"spring.task.execution.shutdown.*", kNoShutdown},
    {"spring.task.scheduling.shutdown.*", kNoShutdown},
    {"spring.task.execution.simple.reject-tasks-when-limit-reached",
     "is not used: callers wait at the limit"},
    {"spring.task.execution.simple.*", "has no effect without virtual threads"},
    {"spring.task.scheduling.simple.*",
     R"(is not used: "scheduling" is a ScheduledThreadPoolExecutor)"},
    {"spring.mvc.async.request-timeout", R"(is not used; give the source a "timeout")"},
    {"spring.datasource.hikari.minimum-idle", kAlwaysOpen},
    {"spring.datasource.hikari.idle-timeout", kAlwaysOpen},
    {"spring.datasource.hikari.max-lifetime", kAlwaysOpen},
    {"spring.datasource.type", "is not used: the connection pool is taken to be HikariCP"},
    {"spring.r2dbc.pool.max-size", kOtherDatabase},
    {"*.maximum-pool-size", kOtherDatabase},
    {"*.max-active", kOtherDatabase},
    {"*.max-total", kOtherDatabase},
    {"*.core-pool-size", kOtherPool},
    {"*.max-pool-size", kOtherPool},
    {"*.core-size", kOtherPool},
    {"*.thread-count", kOtherPool},
});

/// Every key of Spring's under these is either used or listed above.
constexpr auto kKnownGroups =
    std::to_array<std::string_view>({"server.tomcat.threads", "spring.task.execution.pool",
                                     "spring.task.scheduling.pool", "spring.threads.virtual"});

std::string_view listedReason(const std::string& name, std::span<const UnusedKey> keys) {
    for (const UnusedKey& key : keys) {
        const std::string pattern = folded(key.pattern);
        const bool matches = pattern.starts_with('*') ? name.ends_with(pattern.substr(1))
                             : pattern.ends_with('*')
                                 ? name.starts_with(pattern.substr(0, pattern.size() - 1))
                                 : name == pattern;
        if (matches) return key.reason;
    }
    return {};
}

std::string reasonForUnknown(const std::string& name, const std::vector<std::string>& used) {
    constexpr std::string_view kUnknown = "is not a key of Spring's and has no effect";
    for (const std::string_view group : kKnownGroups) {
        if (name == group)
            return fmt::format(R"({}; in YAML, a colon needs a space after it)", kUnknown);
        if (!name.starts_with(fmt::format("{}.", group))) continue;
        std::vector<std::string_view> known;
        for (const std::string_view key : used)
            if (key.starts_with(group)) known.push_back(key.substr(group.size() + 1));
        return std::string(kUnknown) + suggestion(name.substr(group.size() + 1), known);
    }
    // A slip of the fingers, or of the indentation.
    const std::vector<std::string_view> known(used.begin(), used.end());
    auto meant = misspeltWord(name, known);
    for (const std::string_view key : known) {
        const std::string whole = folded(key);
        const bool partOf = name.find('.') != std::string::npos && whole.ends_with("." + name);
        if (partOf || name.ends_with(whole.substr(whole.find('.')))) meant = key;
    }
    return meant ? fmt::format("{}; did you mean {}?", kUnknown, *meant) : "";
}

/// What does not look like a key may be a stray line of a password.
bool looksLikeKey(std::string_view key) {
    return std::all_of(key.begin(), key.end(), [](char c) {
        return isLetter(c) || isDigit(c) ||
               std::string_view(".-_[] ").find(c) != std::string_view::npos;
    });
}

std::string reasonFor(const Document& document, const Property& property,
                      const std::vector<std::string>& used, bool virtualThreads) {
    const std::string name = folded(property.key);
    for (const std::string& key : used) {
        if (!sameWord(key, name)) continue;
        const Property* winner = document.find(key);
        if (winner == nullptr || winner == &property) return "";
        return fmt::format("has no effect: Spring takes the other spelling, on line {}",
                           winner->at.line);
    }
    if (property.value.empty() || property.value.ends_with("HikariDataSource") ||
        sameWord(property.value, "servlet"))
        return "";
    std::string_view reason = virtualThreads ? listedReason(name, kUnusedWithVirtualThreads) : "";
    if (reason.empty()) reason = listedReason(name, kUnusedKeys);
    return reason.empty() ? reasonForUnknown(name, used) : std::string(reason);
}

}  // namespace

std::vector<std::string> notesOnUnusedKeys(const Environment& environment, const UsedKeys& used,
                                           bool virtualThreads) {
    std::vector<std::string> notes;
    for (const Document* document : environment.documents())
        for (const Property& property : document->properties()) {
            if (notes.size() == limits::kFaultsShown) return notes;
            const std::string place = placeText(document->file(), property.at);
            if (property.key.size() > limits::kNameBytes || used.places.contains(place)) continue;
            const std::string reason = reasonFor(*document, property, used.names, virtualThreads);
            if (!reason.empty())
                notes.push_back(fmt::format("{}: {} {}", place,
                                            looksLikeKey(property.key) ? property.key : "this key",
                                            reason));
        }
    return notes;
}

}  // namespace poolscope::sim::input
