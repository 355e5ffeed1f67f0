#include "tests/explore/random_scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "sim/workload/random.hpp"

namespace poolscope::test {
namespace {

class Dice {
protected:
    explicit Dice(std::uint64_t seed) : random_(sim::Random(seed).branch("race")) {}

    int below(int bound) {
        return static_cast<int>(random_.next() % static_cast<std::uint64_t>(bound));
    }
    bool oneIn(int chances) { return below(chances) == 0; }
    std::string pick(const std::vector<std::string>& choices) {
        return choices[static_cast<std::size_t>(below(static_cast<int>(choices.size())))];
    }
    std::string truth() { return pick({"true", "false"}); }

private:
    sim::Random random_;
};

class Writer : Dice {
public:
    explicit Writer(std::uint64_t seed)
        : Dice(seed),
          kind_(pick({"custom", "custom", "custom", "custom", "scheduled", "tomcat"})) {}

    std::string scenario() {
        std::string text = R"({"until": "200ms", "resources": {"db": 1}, "pool": )" + pool();
        if (oneIn(4))
            text += R"(, "machine": )" +
                    pick({R"({"wakeUpTime": "10ms"})", R"({"threadStartTime": "10ms"})",
                          R"({"maxThreads": 1})", R"({"maxThreads": 2, "cpus": 1})"});
        text += R"(, "timeline": [)";
        for (int entries = 2 + below(6), entry = 0; entry < entries; ++entry) {
            const std::string place = fmt::format(R"("at": {})", 10 * below(3));
            const int caller = below(3);
            text += fmt::format(R"({}{{{}, "caller": "c{}", {}}})", entry == 0 ? "\n" : ",\n",
                                place, caller, below(5) < 3 ? task(entry, true) : control());
        }
        return text + "]}";
    }

private:
    std::string policy() {
        return pick({"abort", "abort", "callerRuns", "discard", "discardOldest", "block", "put"});
    }

    // Draws are made one statement at a time: the order of a call's arguments is not fixed.
    std::string pool() {
        const int core = below(3);
        std::string text =
            fmt::format(R"({{"kind": "{}", "corePoolSize": {}, "keepAliveTime": 10)", kind_, core);
        text += R"(, "rejection": ")" + policy() + '"';
        text += R"(, "allowCoreThreadTimeOut": )" + truth();
        if (kind_ == "scheduled") {
            for (const char* key :
                 {"removeOnCancel", "continuePeriodicAfterShutdown", "executeDelayedAfterShutdown"})
                text += fmt::format(R"(, "{}": {})", key, truth());
            return text + "}";
        }
        text += fmt::format(R"(, "maximumPoolSize": {}, "queue": )", std::max(1, core + below(3)));
        if (kind_ == "tomcat") return text + R"({"capacity": 1}})";
        return text +
               pick({R"({"type": "array", "capacity": 1})", R"({"type": "linked", "capacity": 2})",
                     R"({"type": "linked"})", R"({"type": "priority"})",
                     R"({"type": "synchronous"})", R"({"type": "synchronous", "fair": true})"}) +
               "}";
    }

    std::string task(int number, bool mayNest) {
        std::string text = fmt::format(R"("id": "j{}", "do": )", number);
        text += kind_ == "scheduled"
                    ? pick({R"("execute")", R"("schedule", "delay": 10)",
                            R"("scheduleAtFixedRate", "period": 10, "throwsOnRun": 3)",
                            R"("scheduleWithFixedDelay", "period": 10, "throwsOnRun": 2)"})
                    : pick({R"("execute")", R"("submit")"});
        if (oneIn(5))
            text += R"(, "throws": )" + pick({"true", "true", R"("before")", R"("after")"});
        if (oneIn(5)) text += R"(, "count": 2)";
        if (!mayNest || !oneIn(4)) return text + fmt::format(R"(, "duration": {})", 10 * below(3));
        text += R"(, "steps": [{)" +
                pick({R"("do": "sleep", "duration": 10)", R"("do": "compute", "duration": 10)",
                      R"("do": "acquire", "resource": "db")"}) +
                "}, {";
        text += task(0, false) + R"(, "catch": true}, {)";
        return text + control() + "}]";
    }

    std::string control() {
        const int value = below(4);
        const std::string target = fmt::format(R"("task": "j{}")", below(3));
        const std::string flag = truth();
        const std::string rejection = policy();
        return R"("do": )" +
               pick({R"("shutdown")", R"("shutdown")", R"("shutdown")", R"("shutdownNow")",
                     R"("shutdownNow")", R"("purge")", R"("stats")", R"("prestartAllCoreThreads")",
                     R"("failThreadCreation")", R"("awaitTermination", "timeout": 10)",
                     fmt::format(R"("setCorePoolSize", "value": {})", value),
                     fmt::format(R"("setMaximumPoolSize", "value": {})", value),
                     R"("setKeepAliveTime", "value": 5)",
                     R"("allowCoreThreadTimeOut", "value": )" + flag,
                     R"("setRejection", "value": ")" + rejection + '"', R"("get", )" + target,
                     R"("get", "timeout": 10, )" + target, R"("remove", )" + target,
                     fmt::format(R"("cancel", "interrupt": {}, {})", flag, target)});
    }

    std::string kind_;
};

class ServiceWriter : Dice {
public:
    explicit ServiceWriter(std::uint64_t seed) : Dice(seed) {}

    std::string scenario() {
        std::string text = R"({"until": "300ms", "machine": {"cpus": 2},
            "resources": {"db": {"permits": 1, "timeout": 10}},
            "dependencies": {"far": {"latency": 10, "outages": [{"from": 10, "to": 20, "failureRate": 1}]}},
            "pools": {"front": )";
        text += pool();
        text += R"(, "back": )" + pool();
        text += R"(}, "timeline": [)";
        for (int entries = 2 + below(4), entry = 0; entry < entries; ++entry) {
            text += fmt::format(R"({}{{"at": {})", entry == 0 ? "\n" : ",\n", 10 * below(3));
            text += fmt::format(R"(, "caller": "c{}", )", below(3));
            text += (oneIn(4) ? control() : request(entry)) + "}";
        }
        return text + "]}";
    }

private:
    std::string pool() {
        const std::string connector =
            pick({"", R"(, "maxConnections": 1, "acceptCount": 1)", R"(, "maxConnections": 3)"});
        const std::string policy =
            pick({"abort", "abort", "callerRuns", "discard", "discardOldest", "block", "put"});
        const std::string sizes =
            R"("corePoolSize": 1, "queue": {"capacity": 1}, "keepAliveTime": 10, "rejection": ")" +
            policy + '"';
        return pick(
            {"{" + sizes + R"(, "maximumPoolSize": 2})",
             R"({"kind": "tomcat", "maximumPoolSize": 1, )" + sizes + connector + "}",
             R"({"kind": "tomcat", "maximumPoolSize": 2, )" + sizes + connector + "}",
             R"({"kind": "scheduled", "corePoolSize": 1})",
             R"({"kind": "forkJoin", "parallelism": 2, "maximumSpares": 1})",
             R"({"kind": "virtual", "parallelism": 1, "concurrencyLimit": 2)" + connector + "}"});
    }

    std::string target() { return pick({R"("pool": "front")", R"("pool": "back")"}); }
    std::string timeout() { return pick({"", R"(, "timeout": 10)", R"(, "timeout": 0)"}); }

    std::string request(int number) {
        std::string text = fmt::format(R"("do": "submit", "id": "j{}", )", number) + target();
        if (oneIn(3)) text += R"(, "count": 2)";
        text += R"(, "steps": [{)" + step();
        return text + "}, {" + step() + "}]";
    }

    std::string step() {
        std::string text =
            oneIn(3)
                ? invoke()
                : pick(
                      {R"("do": "use", "resource": "db", "duration": 10)",
                       R"("do": "use", "resource": "db", "steps": [{"do": "call", "dependency": "far"}])",
                       R"("do": "acquire", "resource": "db")",
                       R"("do": "call", "dependency": "far")"});
        text += timeout();
        text += pick({"", "", R"(, "managed": true)", R"(, "pinned": true)"});
        return text + R"(, "catch": )" + truth();
    }

    std::string invoke() {
        std::string text = pick({R"("do": "invokeAll", )", R"("do": "invokeAny", )"});
        text += target();
        text += fmt::format(R"(, "tasks": [{{"duration": {}, "count": 2}}, )", 10 * below(3));
        return text + R"({"duration": 10, "throws": )" + truth() + "}]";
    }

    std::string control() {
        if (oneIn(3))
            return fmt::format(R"("do": "cancel", "interrupt": true, "task": "j{}")", below(2));
        const std::string verb = pick({"shutdown", "shutdownNow", "close", "stats"});
        return R"("do": ")" + verb + R"(", )" + target();
    }
};

}  // namespace

std::string randomRace(std::uint64_t seed) { return Writer(seed).scenario(); }

std::string randomServiceRace(std::uint64_t seed) { return ServiceWriter(seed).scenario(); }

}  // namespace poolscope::test
