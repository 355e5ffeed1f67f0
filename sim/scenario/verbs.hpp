#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

/// What a call can `do`. Reading, writing and the schema follow from describe(). A new verb needs
/// a case there and one in Player::perform(), and does not compile without them.
namespace poolscope::sim {

enum class Verb : std::uint8_t {
    Execute,
    Submit,
    Schedule,
    ScheduleAtFixedRate,
    ScheduleWithFixedDelay,
    Get,
    Cancel,
    Remove,
    Purge,
    Shutdown,
    ShutdownNow,
    AwaitTermination,
    SetCorePoolSize,
    SetMaximumPoolSize,
    SetKeepAliveTime,
    AllowCoreThreadTimeOut,
    SetRejection,
    PrestartCoreThread,
    PrestartAllCoreThreads,
    FailThreadCreation,
    Stats,
    Close,
    InvokeAll,
    InvokeAny,
    Sleep,
    Compute,
    Acquire,
    Release,
    Use,
    Call,
};

enum class VerbClass : std::uint8_t {
    Submits,  ///< It gives a pool one task.
    Invokes,  ///< It gives a pool several, and waits.
    OnTask,
    OnPool,
    Step,  ///< Only a task can do it.
};

/// A set of the keys that a call can have beside `do`, `count` and `catch`.
using CallKeys = std::uint32_t;

namespace key {
inline constexpr auto kNames = std::to_array<std::string_view>(
    {"pool",    "id",          "duration", "steps",    "interruptible", "priority",
     "throws",  "throwsOnRun", "delay",    "period",   "task",          "tasks",
     "timeout", "interrupt",   "value",    "resource", "dependency",    "drawn",
     "managed", "pinned",      "latency",  "leakRate"});

/// A name that is not among those does not compile.
constexpr CallKeys named(std::string_view name) {
    std::size_t bit = 0;
    while (kNames.at(bit) != name) ++bit;
    return CallKeys{1} << bit;
}

inline constexpr CallKeys kPool = named("pool"), kId = named("id"), kDuration = named("duration"),
                          kSteps = named("steps"), kInterruptible = named("interruptible"),
                          kPriority = named("priority"), kThrows = named("throws"),
                          kThrowsOnRun = named("throwsOnRun"), kDelay = named("delay"),
                          kPeriod = named("period"), kTask = named("task"), kTasks = named("tasks"),
                          kTimeout = named("timeout"), kInterrupt = named("interrupt"),
                          kValue = named("value"), kResource = named("resource"),
                          kDependency = named("dependency"), kDrawn = named("drawn"),
                          kManaged = named("managed"), kPinned = named("pinned"),
                          kLatency = named("latency"), kLeakRate = named("leakRate");

inline constexpr CallKeys kOfWait = kManaged | kPinned;
inline constexpr CallKeys kOfBody = kDuration | kSteps | kInterruptible | kOfWait;
inline constexpr CallKeys kOfTask = kPool | kId | kOfBody | kPriority | kThrows | kThrowsOnRun;
}  // namespace key

enum class ValueType : std::uint8_t { None, Size, Time, Flag, Count, Policy };

/// The pools that have the verb.
enum class VerbNeeds : std::uint8_t { AnyPool, ThreadPool, ScheduledPool };

struct VerbInfo {
    std::string_view name;
    VerbClass verbClass = VerbClass::OnPool;
    CallKeys required = 0;
    CallKeys optional = 0;
    VerbNeeds needs = VerbNeeds::AnyPool;
    ValueType value = ValueType::None;
    bool stopsTasks = false;  ///< It could end a periodic task.

    [[nodiscard]] constexpr bool has(CallKeys keys) const {
        return ((required | optional) & keys) != 0;
    }
};

#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wswitch"
// clang-format off
constexpr VerbInfo describe(Verb verb) {
    using namespace key;
    using enum VerbClass;
    using enum VerbNeeds;
    using enum ValueType;
    switch (verb) {
        //                                        name                      class    required     optional                needs          value   stops
        case Verb::Execute:                return {"execute",                Submits, 0,           kOfTask};
        case Verb::Submit:                 return {"submit",                 Submits, 0,           kOfTask};
        case Verb::Schedule:               return {"schedule",               Submits, 0,           kOfTask | kDelay,       ScheduledPool};
        case Verb::ScheduleAtFixedRate:    return {"scheduleAtFixedRate",    Submits, kPeriod,     kOfTask | kDelay,       ScheduledPool};
        case Verb::ScheduleWithFixedDelay: return {"scheduleWithFixedDelay", Submits, kPeriod,     kOfTask | kDelay,       ScheduledPool};
        case Verb::InvokeAll:              return {"invokeAll",              Invokes, kTasks,      kPool | kTimeout | kOfWait};
        case Verb::InvokeAny:              return {"invokeAny",              Invokes, kTasks,      kPool | kTimeout | kOfWait};
        case Verb::Get:                    return {"get",                    OnTask,  kTask,       kPool | kTimeout | kOfWait};
        case Verb::Cancel:                 return {"cancel",                 OnTask,  kTask,       kPool | kInterrupt,     AnyPool,       None,   true};
        case Verb::Remove:                 return {"remove",                 OnTask,  kTask,       kPool,                  AnyPool,       None,   true};
        case Verb::Purge:                  return {"purge",                  OnPool,  0,           kPool,                  ThreadPool};
        case Verb::Shutdown:               return {"shutdown",               OnPool,  0,           kPool,                  AnyPool,       None,   true};
        case Verb::ShutdownNow:            return {"shutdownNow",            OnPool,  0,           kPool,                  AnyPool,       None,   true};
        case Verb::Close:                  return {"close",                  OnPool,  0,           kPool | kOfWait,        AnyPool,       None,   true};
        case Verb::AwaitTermination:       return {"awaitTermination",       OnPool,  kTimeout,    kPool | kOfWait};
        case Verb::SetCorePoolSize:        return {"setCorePoolSize",        OnPool,  kValue,      kPool,                  ThreadPool,    Size};
        case Verb::SetMaximumPoolSize:     return {"setMaximumPoolSize",     OnPool,  kValue,      kPool,                  ThreadPool,    Size};
        case Verb::SetKeepAliveTime:       return {"setKeepAliveTime",       OnPool,  kValue,      kPool,                  ThreadPool,    Time};
        case Verb::AllowCoreThreadTimeOut: return {"allowCoreThreadTimeOut", OnPool,  0,           kPool | kValue,         ThreadPool,    Flag};
        case Verb::SetRejection:           return {"setRejection",           OnPool,  kValue,      kPool,                  ThreadPool,    Policy};
        case Verb::PrestartCoreThread:     return {"prestartCoreThread",     OnPool,  0,           kPool,                  ThreadPool};
        case Verb::PrestartAllCoreThreads: return {"prestartAllCoreThreads", OnPool,  0,           kPool,                  ThreadPool};
        case Verb::FailThreadCreation:     return {"failThreadCreation",     OnPool,  0,           kPool | kValue,         ThreadPool,    Count,  true};
        case Verb::Stats:                  return {"stats",                  OnPool,  0,           kPool};
        case Verb::Sleep:                  return {"sleep",                  Step,    kDuration,   kInterruptible | kOfWait};
        case Verb::Compute:                return {"compute",                Step,    kDuration,   0};
        case Verb::Acquire:                return {"acquire",                Step,    kResource,   kTimeout | kLeakRate | kOfWait};
        case Verb::Release:                return {"release",                Step,    kResource,   0};
        case Verb::Use:                    return {"use",                    Step,    kResource,   kTimeout | kLeakRate | kOfBody};
        case Verb::Call:                   return {"call",                   Step,    kDependency, kTimeout | kInterruptible | kLatency | kDrawn | kOfWait};
    }
    return {};
}
// clang-format on
#pragma GCC diagnostic pop

inline constexpr std::size_t kVerbCount = [] {
    std::size_t count = 0;
    while (!describe(static_cast<Verb>(count)).name.empty()) ++count;
    return count;
}();

/// One thing of each verb, in the order of the enumeration.
constexpr auto ofEachVerb(const auto& pick) {
    std::array<decltype(pick(VerbInfo{})), kVerbCount> picked{};
    for (std::size_t verb = 0; verb < kVerbCount; ++verb)
        picked[verb] = pick(describe(static_cast<Verb>(verb)));
    return picked;
}

inline constexpr auto kVerbs = ofEachVerb([](const VerbInfo& verb) { return verb; });
inline constexpr auto kVerbNames = ofEachVerb([](const VerbInfo& verb) { return verb.name; });

constexpr const VerbInfo& infoOf(Verb verb) { return kVerbs[static_cast<std::size_t>(verb)]; }
constexpr std::string_view nameOf(Verb verb) { return infoOf(verb).name; }
constexpr bool handsOverTask(Verb verb) { return infoOf(verb).verbClass == VerbClass::Submits; }
constexpr bool invokesTasks(Verb verb) { return infoOf(verb).verbClass == VerbClass::Invokes; }
constexpr bool namesTask(Verb verb) { return infoOf(verb).verbClass == VerbClass::OnTask; }
constexpr bool isStepOnly(Verb verb) { return infoOf(verb).verbClass == VerbClass::Step; }
constexpr bool isPeriodic(Verb verb) { return (infoOf(verb).required & key::kPeriod) != 0; }

}  // namespace poolscope::sim
