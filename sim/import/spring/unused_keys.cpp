#include "sim/import/spring/unused_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/import/route.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

struct UnusedKey {
    std::string_view pattern;  ///< A "*" stands for any text.
    std::string_view reason;
};

constexpr std::string_view kNoVirtualEffect = "has no effect with virtual threads";
constexpr std::string_view kOtherServer =
    R"(is not used: the server is taken to be another; name it in the scenario's "spring", as in "server": "jetty")";
constexpr std::string_view kOwnThreads =
    "is not used: threads that only accept and read are not modelled";
constexpr std::string_view kOtherFiles =
    R"(is not followed; give the file that it names as the "file")";
constexpr std::string_view kHikariSize =
    "is not a key of HikariCP's and has no effect; did you mean maximum-pool-size?";
constexpr std::string_view kMayBePool =
    R"(is not used; if it limits a pool that the code makes, add that to "pools" or "resources")";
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
    {"server.jetty.threads.*", kNoVirtualEffect},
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
    {"server.tomcat.threads.max", kOtherServer},
    {"server.tomcat.threads.min-spare", kOtherServer},
    {"server.tomcat.threads.max-queue-capacity", kOtherServer},
    {"server.tomcat.max-connections", kOtherServer},
    {"server.tomcat.accept-count", kOtherServer},
    {"server.jetty.threads.acceptors", kOwnThreads},
    {"server.jetty.threads.selectors", kOwnThreads},
    {"server.undertow.threads.io", kOwnThreads},
    {"server.jetty.max-threads",
     "is an old name and is not read; rename it to server.jetty.threads.max"},
    {"server.undertow.worker-threads",
     "is an old name and is not read; rename it to server.undertow.threads.worker"},
    {"server.jetty.threads.max", kOtherServer},
    {"server.jetty.threads.min", kOtherServer},
    {"server.jetty.threads.max-queue-capacity", kOtherServer},
    {"server.jetty.threads.idle-timeout", kOtherServer},
    {"server.jetty.max-connections", kOtherServer},
    {"server.undertow.threads.worker", kOtherServer},
    {"spring.config.location", kOtherFiles},
    {"spring.config.additional-location", kOtherFiles},
    {"spring.config.name", kOtherFiles},
    {"spring.application.json", R"(is not read here; give it as SPRING_APPLICATION_JSON in "env")"},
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
    {"spring.datasource.hikari.max-pool-size", kHikariSize},
    {"spring.datasource.hikari.max-size", kHikariSize},
    {"spring.datasource.hikari.maximum-size", kHikariSize},
    {"spring.datasource.hikari.pool-size", kHikariSize},
    {"spring.datasource.hikari.max-active", kHikariSize},
    {"spring.datasource.hikari.max-connections", kHikariSize},
    {"spring.datasource.maximum-pool-size",
     "has no effect; did you mean spring.datasource.hikari.maximum-pool-size?"},
    {"spring.datasource.type", "is not used: the connection pool is taken to be HikariCP"},
    {"spring.r2dbc.pool.max-size", kOtherDatabase},
    {"*.maximum-pool-size", kOtherDatabase},
    {"*.max-active", kOtherDatabase},
    {"*.max-total", kOtherDatabase},
});

/// The keys of an application, or of a library, tried when no key of Spring's comes near.
constexpr auto kOtherKeys = std::to_array<UnusedKey>({
    {"*pool-size", kOtherPool},
    {"*core-size", kOtherPool},
    {"*pool.max-size", kMayBePool},
    {"*executor.max-size", kOtherPool},
    {"*queue-capacity", kOtherPool},
    {"*thread-count", kOtherPool},
    {"*threads", kMayBePool},
    {"*concurrency", kMayBePool},
    {"*parallelism", kMayBePool},
    {"*max-concurrent-calls", kMayBePool},
    {"*max-connections", kMayBePool},
    {"*max-connections-per-route", kMayBePool},
});

/// Every key of Spring's under these is either used or listed above.
constexpr auto kKnownGroups = std::to_array<std::string_view>(
    {"server.tomcat.threads", "server.jetty.threads", "server.undertow.threads",
     "spring.task.execution.pool", "spring.task.scheduling.pool", "spring.threads.virtual"});

std::string_view listedReason(const std::string& key, std::span<const UnusedKey> keys) {
    const std::string name = squeezed(key);
    for (const UnusedKey& listed : keys)
        if (matchesPattern(squeezed(listed.pattern), name)) return listed.reason;
    return {};
}

std::string reasonForUnknown(const std::string& name, const std::vector<std::string>& used) {
    constexpr std::string_view kUnknown = "is not a key of Spring's and has no effect";
    for (const std::string& key : used)
        if (name.find('.') != std::string::npos && folded(key).starts_with(name + "."))
            return fmt::format("{}; in YAML, a colon needs a plain space after it", kUnknown);
    for (const std::string_view group : kKnownGroups) {
        if (!name.starts_with(fmt::format("{}.", group))) continue;
        std::vector<std::string_view> known;
        for (const std::string_view key : used)
            if (key.starts_with(group)) known.push_back(key.substr(group.size() + 1));
        return std::string(kUnknown) +
               (known.empty() ? "" : suggestion(name.substr(group.size() + 1), known));
    }
    // A slip of the fingers, or of the indentation.
    const std::vector<std::string_view> known(used.begin(), used.end());
    auto meant = misspeltWord(name, known);
    for (const std::string_view key : known) {
        const std::string whole = folded(key);
        const bool partOf = name.find('.') != std::string::npos && whole.ends_with("." + name);
        // A variable's name is no key in a file of settings.
        if (partOf || squeezed(name).ends_with(squeezed(key)) ||
            name.ends_with(whole.substr(whole.find('.'))))
            meant = key;
    }
    return meant ? fmt::format("{}; did you mean {}?", kUnknown, *meant)
                 : std::string(listedReason(name, kOtherKeys));
}

/// What does not look like a key may be a stray line of a password.
std::string_view shownKey(std::string_view key) {
    const bool looksLikeKey = std::all_of(key.begin(), key.end(), [](char c) {
        return isLetter(c) || isDigit(c) ||
               std::string_view(".-_[] ").find(c) != std::string_view::npos;
    });
    return looksLikeKey ? key : "this key";
}

std::string reasonFor(const Document& document, const Property& property,
                      const std::vector<std::string>& used, bool virtualThreads) {
    const std::string name = folded(property.key);
    for (const std::string& key : used) {
        if (document.kind() == Document::Kind::Variables ? squeezed(key) != squeezed(name)
                                                         : !sameWord(key, name))
            continue;
        // It may be a template that a variable overrides.
        if (property.isTemplate) return "";
        const Property* winner = document.find(key);
        if (winner == nullptr || winner == &property) return "";
        return fmt::format("has no effect: Spring takes the other spelling, on line {}",
                           winner->at.line);
    }
    if (property.value.empty() || property.value.ends_with("HikariDataSource") ||
        (name.ends_with("threads") && !startsWithDigit(property.value) &&
         property.value[0] != '$' && !name.starts_with("server.")))
        return "";
    std::string_view reason = virtualThreads ? listedReason(name, kUnusedWithVirtualThreads) : "";
    if (reason.empty()) reason = listedReason(name, kUnusedKeys);
    return reason.empty() ? reasonForUnknown(name, used) : std::string(reason);
}

}  // namespace

std::vector<std::string> notesOnUnusedKeys(const Environment& environment, const UsedKeys& used,
                                           bool virtualThreads) {
    Document variables("", Document::Kind::Variables);
    for (const auto& [name, value] : environment.variables()) variables.add({name, value});
    std::vector<std::string> notes;
    // What is in no file is said to be in `holder`.
    const auto addNotes = [&](const Document& document, const std::string& holder) {
        for (const Property& property : document.properties()) {
            const std::string place =
                holder.empty() ? placeText(document.file(), property.at) : holder;
            if (notes.size() == limits::kFaultsShown) return;
            if (property.key.size() > limits::kNameBytes ||
                used.places.contains(holder.empty() ? place : squeezed(property.key)))
                continue;
            const std::string reason = reasonFor(document, property, used.names, virtualThreads);
            if (!reason.empty())
                notes.push_back(fmt::format("{}: {} {}", place, shownKey(property.key), reason));
        }
    };
    for (const Document* document : environment.documents())
        addNotes(*document, document->kind() == Document::Kind::InVariable ? document->file() : "");
    addNotes(variables, "env");
    for (const Document& document : environment.inVariables()) addNotes(document, document.file());
    return notes;
}

}  // namespace poolscope::sim::input
