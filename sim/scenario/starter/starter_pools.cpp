#include "sim/scenario/starter/starter_pools.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "sim/import/spring/spring_service.hpp"
#include "sim/scenario/starter/finish_draft.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/paths.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

bool resizes(const Starter& starter) {
    return starter.corePoolSize || starter.maximumPoolSize || starter.queueCapacity;
}

bool isSpringsPool(const std::string& name) {
    return name == "tomcat" || name == "task" || name == "scheduling";
}

PoolSettings usualPool(const Starter& starter) {
    constexpr int kUsualSize = 8;
    constexpr int kUsualCapacity = 100;
    const int core = starter.corePoolSize.value_or(
        std::min(kUsualSize, starter.maximumPoolSize.value_or(kUsualSize)));
    return {"pool", "", core, std::max(core, 1), 60 * kSecond, false, kUsualCapacity};
}

PoolSettings resized(PoolSettings pool, const Starter& starter) {
    if (!resizes(starter)) return pool;
    if (!pool.maximumPoolSize)
        throw InputError(
            fmt::format("a {} pool has no --core, --max or --queue to set", pool.kind));
    if (starter.corePoolSize) pool.corePoolSize = starter.corePoolSize;
    if (starter.maximumPoolSize) pool.maximumPoolSize = starter.maximumPoolSize;
    if (starter.queueCapacity) pool.queueCapacity = starter.queueCapacity;
    if (pool.maximumPoolSize < std::max(*pool.corePoolSize, 1))
        throw InputError(
            fmt::format("the maximum size is {}, and must be at least 1 and at least the core "
                        "size, {}; change --max or --core",
                        *pool.maximumPoolSize, *pool.corePoolSize));
    if (pool.queueCapacity == 0 && pool.kind == "tomcat")
        throw InputError("--queue: Tomcat's queue holds at least 1 task");
    return pool;
}

const PoolSettings& poolNamed(const SpringService& service, std::string_view name) {
    return *std::find_if(service.pools.begin(), service.pools.end(),
                         [&](const PoolSettings& pool) { return pool.name == name; });
}

PoolSettings springDefault(const std::string& name) {
    ConfigFiles empty([](const std::string& /*path*/) { return std::string(); });
    PoolSettings pool = poolNamed(readSpringService({"-"}, empty), name);
    pool.maxConnections = pool.acceptCount = std::nullopt;
    return pool;
}

/// A file that sizes only the executor of @Async is still most likely a web service's.
std::string loadedPool(const Starter& starter, const SpringService& service,
                       std::vector<std::string>& notes) {
    if (!starter.pool.empty()) return starter.pool;
    if (service.server == WebServer::Reactive)
        throw InputError(
            printable(starter.spring.file) +
            ": these are the settings of a WebFlux service, which has no thread for each request, "
            "and its event loops are not modelled; for its executor add --pool task, and if it "
            "does run on Tomcat, --pool tomcat");
    const bool tomcat = service.configured.contains("tomcat");
    const bool task = service.configured.contains("task");
    if (tomcat && task && resizes(starter))
        throw InputError(
            "the file configures two pools; say which to resize, with --pool task or --pool "
            "tomcat");
    const bool isWeb = service.server != WebServer::None && !(task && resizes(starter));
    if (!isWeb && starter.metrics.empty()) {
        notes.emplace_back(
            "the load goes to task, the executor of @Async; for web requests, add --pool tomcat");
        return "task";
    }
    if (task && starter.metrics.empty())
        notes.emplace_back(
            "the load goes to tomcat, as web requests; for the executor of @Async, add --pool "
            "task");
    return "tomcat";
}

/// Text from a pipe cannot be read again, so the scenario gets a copy of its settings.
DraftedPools copySpring(const Starter& starter, ConfigFiles& files, Draft& draft,
                        std::vector<std::string>& notes) {
    const SpringService service = readSpringService(starter.spring, files, resizes(starter));
    notes.insert(notes.end(), service.notes.begin(), service.notes.end());
    if (service.configured.empty() && starter.pool.empty()) {
        std::string message = TextFile(starter.spring.file, "").name +
                              ": there is no key for a pool; for Spring's default pool, add --pool "
                              "task or --pool tomcat";
        for (const std::string& note : notes) message += "\nnote: " + note;
        throw InputError(message);
    }
    const std::string main = loadedPool(starter, service, notes);
    draft.assumes = service.assumes;
    if (main == "tomcat" && !assumptionAbout(service.server).empty())
        draft.assumes.emplace_back(assumptionAbout(service.server));
    draft.pools = {resized(poolNamed(service, main), starter)};
    for (const PoolSettings& pool : service.pools)
        if (pool.name != main && starter.pool.empty() && service.configured.contains(pool.name))
            draft.pools.push_back(pool);
    if (draft.pools.size() == 1) draft.pools[0].name = "pool";
    if (service.configured.contains("db")) draft.resources = {service.database};
    return {.hasDatabase = service.configured.contains("db"),
            .threads = draft.pools[0].maximumPoolSize};
}

/// The scrape is of the running service. Where the files say nothing, its size goes on top, and is
/// returned. Where they say otherwise, they may be a change that is yet to be deployed.
std::optional<int> sizeOnTop(const SpringService& service, const std::string& setting,
                             std::optional<int> own, std::optional<int> seen, Draft& draft) {
    const auto binding =
        std::find_if(service.bindings.begin(), service.bindings.end(),
                     [&](const SpringBinding& each) { return each.setting == setting; });
    if (!own || !seen || own == seen || binding == service.bindings.end()) return std::nullopt;
    const Definition& given = binding->definition;
    if (given.at.line == 0 && given.variable.empty()) {
        draft.assumes.push_back(fmt::format(
            "{} is the scrape's {}, which overrides the settings from now on.", given.key, *seen));
        return seen;
    }
    draft.assumes.push_back(
        fmt::format("{} is {}, as the settings say, and not the scrape's {}; a profile or a "
                    "variable may be missing.",
                    given.key, *own, *seen));
    return std::nullopt;
}

void compareSizes(const SpringService& service, const ScrapedService& scraped, Draft& draft) {
    const std::string resizedPool = draft.pools.empty() ? "" : draft.pools[0].name;
    for (const PoolSettings& seen : scraped.pools) {
        const bool isServers = seen.name == "tomcat";
        if (!isSpringsPool(seen.name) || seen.name == resizedPool ||
            (isServers && !scraped.showsThreads))
            continue;
        const PoolSettings& own = poolNamed(service, seen.name);
        if (own.kind != seen.kind) {
            draft.assumes.push_back(fmt::format(
                "The pool {} is as the settings build it, though the scrape shows another kind.",
                seen.name));
            continue;
        }
        const auto size = [&](const char* key, std::optional<int> PoolSettings::*member) {
            return sizeOnTop(service, fmt::format("pools.{}.{}", seen.name, key), own.*member,
                             seen.*member, draft);
        };
        PoolSettings top{seen.name};
        if (!isServers) top.corePoolSize = size("corePoolSize", &PoolSettings::corePoolSize);
        top.maximumPoolSize = size("maximumPoolSize", &PoolSettings::maximumPoolSize);
        top.queueCapacity = size("queue.capacity", &PoolSettings::queueCapacity);
        if (top.maximumPoolSize || top.corePoolSize || top.queueCapacity)
            draft.pools.push_back(top);
    }
    for (const ResourceSettings& seen : scraped.resources)
        if (seen.name == "db" && sizeOnTop(service, "resources.db.permits",
                                           service.database.permits, seen.permits, draft))
            draft.resources.push_back({"db", seen.permits});
}

DraftedPools referToSpring(const Starter& starter, const SpringService& service, Draft& draft,
                           std::vector<std::string>& notes) {
    followSpring(starter, draft);
    if (service.configured.empty())
        notes.push_back(printable(starter.spring.file) +
                        " sets no key of a pool, so Spring's defaults hold until it does");
    const std::string main = loadedPool(starter, service, notes);
    const PoolSettings pool = resized(poolNamed(service, main), starter);
    if (resizes(starter)) {
        draft.pools.push_back({.name = main,
                               .corePoolSize = starter.corePoolSize,
                               .maximumPoolSize = starter.maximumPoolSize,
                               .queueCapacity = starter.queueCapacity});
        notes.emplace_back(
            "--core, --max and --queue stay in the scenario, and hide later edits of those keys");
    }
    return {.main = main == "tomcat" ? "" : main,
            .hasDatabase = service.configured.contains("db"),
            .threads = pool.maximumPoolSize};
}

DraftedPools draftSpring(Starter starter, const ScrapedService& scraped, Draft& draft,
                         std::vector<std::string>& notes) {
    if (scraped.server != WebServer::Tomcat) starter.spring.server = scraped.server;
    ConfigFiles files;
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(starter.spring.file, ignored) ||
        starter.spring.file.starts_with("/dev/")) {
        if (!starter.metrics.empty())
            throw InputError("--spring: with --metrics, give a file that exists");
        return copySpring(starter, files, draft, notes);
    }
    std::optional<SpringService> service;
    try {
        service = readSpringService(starter.spring, files);
    } catch (const InputError&) {
        // The flags may replace the very sizes that Spring would refuse.
        if (!resizes(starter) || !starter.metrics.empty()) throw;
        return copySpring(starter, files, draft, notes);
    }
    DraftedPools drafted = referToSpring(starter, *service, draft, notes);
    compareSizes(*service, scraped, draft);
    return drafted;
}

}  // namespace

DraftedPools draftPools(const Starter& starter, const ScrapedService& scraped, Draft& draft,
                        std::vector<std::string>& notes) {
    DraftedPools drafted =
        starter.spring.file.empty() ? DraftedPools() : draftSpring(starter, scraped, draft, notes);
    for (const PoolSettings& pool : scraped.pools)
        if (!draft.spring || !isSpringsPool(pool.name)) draft.pools.push_back(pool);
    for (const ResourceSettings& resource : scraped.resources)
        if (!draft.spring || resource.name != "db") draft.resources.push_back(resource);
    draft.cpus = scraped.cpus;
    if (!starter.spring.file.empty()) return drafted;
    if (draft.pools.empty()) {
        draft.pools = {starter.pool.empty() ? usualPool(starter) : springDefault(starter.pool)};
        draft.pools[0].name = "pool";
        if (!starter.log.empty() && starter.pool.empty() && !resizes(starter))
            draft.assumes.emplace_back(
                "The pool is a guess; init takes --spring FILE, --pool tomcat, or --core, --max "
                "and "
                "--queue.");
    } else if (scraped.server == WebServer::Jetty) {
        draft.pools[0].name = drafted.server = "jetty";
        draft.assumes.emplace_back(assumptionAbout(scraped.server));
    } else if (draft.pools[0].name == "tomcat" && !scraped.showsThreads &&
               !starter.maximumPoolSize) {
        draft.assumes.emplace_back(
            "The server is Tomcat, with 200 threads; server.tomcat.mbeanregistry.enabled=true "
            "publishes the real number.");
    }
    draft.pools[0] = resized(draft.pools[0], starter);
    drafted.threads = draft.pools[0].maximumPoolSize;
    return drafted;
}

}  // namespace poolscope::sim::input
