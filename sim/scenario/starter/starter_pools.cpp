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

std::string loadedPool(const Starter& starter, const SpringService& service) {
    if (!starter.pool.empty()) return starter.pool;
    const bool tomcat = service.configured.contains("tomcat");
    const bool task = service.configured.contains("task");
    if (tomcat && task && resizes(starter))
        throw InputError(
            "the file configures two pools; say which to resize, with --pool task or --pool "
            "tomcat");
    return task && !tomcat && starter.log.empty() && starter.metrics.empty() ? "task" : "tomcat";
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
    const std::string main = loadedPool(starter, service);
    draft.pools = {resized(poolNamed(service, main), starter)};
    for (const PoolSettings& pool : service.pools)
        if (pool.name != main && starter.pool.empty() && service.configured.contains(pool.name))
            draft.pools.push_back(pool);
    if (draft.pools.size() == 1) draft.pools[0].name = "pool";
    if (service.configured.contains("db")) draft.resources = {service.database};
    return {"", service.configured.contains("db")};
}

DraftedPools referToSpring(const Starter& starter, const SpringService& service, Draft& draft,
                           std::vector<std::string>& notes) {
    draft.spring = starter.spring;
    draft.spring->file = pathForScenario(starter.spring.file, starter.output);
    if (service.configured.empty())
        notes.push_back(printable(starter.spring.file) +
                        " sets no key of a pool, so Spring's defaults hold until it does");
    const std::string main = loadedPool(starter, service);
    if (resizes(starter)) {
        resized(poolNamed(service, main), starter);
        draft.pools.push_back({.name = main,
                               .corePoolSize = starter.corePoolSize,
                               .maximumPoolSize = starter.maximumPoolSize,
                               .queueCapacity = starter.queueCapacity});
        notes.emplace_back(
            "--core, --max and --queue stay in the scenario, and hide later edits of those keys");
    }
    return {main == "tomcat" ? "" : main, service.configured.contains("db")};
}

DraftedPools draftSpring(const Starter& starter, Draft& draft, std::vector<std::string>& notes) {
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
    return referToSpring(starter, *service, draft, notes);
}

}  // namespace

DraftedPools draftPools(const Starter& starter, const ScrapedService& scraped, Draft& draft,
                        std::vector<std::string>& notes) {
    DraftedPools drafted =
        starter.spring.file.empty() ? DraftedPools() : draftSpring(starter, draft, notes);
    const auto isSprings = [&](const std::string& name) {
        return draft.spring &&
               (name == "tomcat" || name == "task" || name == "scheduling" || name == "db");
    };
    for (const PoolSettings& pool : scraped.pools)
        if (!isSprings(pool.name)) draft.pools.push_back(pool);
    for (const ResourceSettings& resource : scraped.resources)
        if (!isSprings(resource.name)) draft.resources.push_back(resource);
    draft.cpus = scraped.cpus;
    if (!starter.spring.file.empty()) return drafted;
    if (draft.pools.empty()) {
        draft.pools = {starter.pool.empty() ? usualPool(starter) : springDefault(starter.pool)};
        draft.pools[0].name = "pool";
        if (!starter.log.empty() && starter.pool.empty() && !resizes(starter))
            notes.emplace_back(
                "the pool is a guess; give --spring FILE, --pool tomcat, or --core, --max and "
                "--queue");
    }
    draft.pools[0] = resized(draft.pools[0], starter);
    return drafted;
}

}  // namespace poolscope::sim::input
