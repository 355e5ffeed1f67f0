#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/holders.hpp"

// A pool whose threads or queue are too few for what it is given.
namespace poolscope::sim {
namespace {

// The shortfall must be more than a stable queue's chance swings: this many tasks, and this many
// standard deviations. The largest swing in a billion tasks is about 3.2.
constexpr std::int64_t kLeastShortfall = 10;
constexpr double kLeastDeviations = 4;
constexpr std::int64_t kManyTurns = 25;

/// With no bound to go by, a stable queue is a problem from this delay on.
constexpr double kLongQueue = 6;
/// A shortfall is no burst if it lasts as long as this many tasks in a row.
constexpr double kTurnsOfBurst = 10;

bool exceedsChance(const Shortfall& stretch, const Feed& feed, const Histogram& service) {
    const std::int64_t shortfall = stretch.backlog();
    double variability = service.count() > 0 ? service.variability() : 0;
    // Tasks that turn slow for good make a run's times vary widely, but that is no chance.
    if (shortfall >= stretch.starts() && stretch.starts() >= kManyTurns * stretch.last.threads)
        variability = std::min(variability, 1.0);
    const double variance =
        static_cast<double>(stretch.arrivals()) * ((feed.isRandom ? 1 : 0) + variability);
    return shortfall >= kLeastShortfall &&
           static_cast<double>(shortfall) >= kLeastDeviations * std::sqrt(variance);
}

/// What became of the tasks that the workers could not take.
std::string backlogText(const std::vector<Usage>& slices, Nanos sliceLength,
                        const Shortfall& stretch) {
    // A task passes through the queue even on its way to an idle worker, so 1 counts as clear.
    auto cleared = static_cast<std::size_t>(stretch.last.time / sliceLength) + 1;
    while (cleared < slices.size() && slices[cleared].peak > 1) ++cleared;
    std::int64_t peak = 0;
    for (auto at = static_cast<std::size_t>(stretch.first.time / sliceLength); at < cleared; ++at)
        peak = std::max(peak, slices[at].peak);
    if (2 * peak < stretch.backlog()) {
        return fmt::format(
            "Its workers started {} fewer than came; most of those were refused, cancelled or held "
            "up with their callers.",
            countText(stretch.backlog(), "task"));
    }
    return fmt::format(
        "The queue grew to {}, and {}.", countText(peak),
        cleared == slices.size()
            ? "had not cleared when the run ended"
            : "cleared at about " + timeText(static_cast<Nanos>(cleared) * sliceLength));
}

std::string shortfallText(const Evidence& evidence, std::size_t pool, const Shortfall& stretch) {
    const std::string threads = countText(stretch.last.threads, "thread");
    // The tasks that fill the pool at first say nothing of how long one takes.
    const std::string capacity =
        stretch.starts() > stretch.last.threads
            ? fmt::format("at {} a task its {} can finish {}", meanTimeText(stretch.service()),
                          threads,
                          numberText(static_cast<double>(stretch.last.threads) * kSecond /
                                     stretch.service()))
            : fmt::format("in all that time its {} could start {}", threads,
                          countText(stretch.starts(), "task"));
    const bool fromTheStart = stretch.first.time < stretch.last.time / 100;
    return fmt::format(
        "From {} to {}, {} was given {} tasks a second, but {}. {}",
        fromTheStart ? "the start" : "about " + timeText(stretch.first.time),
        timeText(stretch.last.time), poolText(evidence.scenario, pool),
        numberText(static_cast<double>(stretch.arrivals()) * kSecond / stretch.length()), capacity,
        backlogText(evidence.view.pool(pool).queue.slices(), evidence.view.sliceLength(), stretch));
}

double busyFraction(const PoolView& pool) {
    const double threads = pool.threads.during(0).area;
    return threads > 0 ? pool.busy.during(0).area / threads : 0;
}

std::string queueingText(const Evidence& evidence, std::size_t index) {
    const PoolCongestion& pool = evidence.pools[index];
    const PoolView& seen = evidence.view.pool(index);
    const Times& wait = pool.tasks.wait;
    const std::int64_t tasks = wait.whole.count() + wait.open.count() + wait.unseen;
    std::string text = fmt::format(
        "Tasks waited {} on average for a thread, and the unluckiest 1% {}, to run for {}. With up "
        "to {}, {} was busy {} of the time.",
        meanTimeText(perUnit(evidence.spentIn(index).queued, tasks)), meanTimeText(tailOf(wait)),
        meanTimeText(perUnit(pool.running, wait.whole.count())),
        countText(seen.threads.during(0).peak, "thread"), poolText(evidence.scenario, index),
        roughPercentText(busyFraction(seen)));
    if (pool.tasks.requests.timedOut > 0)
        text += fmt::format(" {} timed out.", countText(pool.tasks.requests.timedOut, "request"));
    if (const std::int64_t lost = evidence.symptoms.of(index).overflowed.count; lost > 0)
        text += fmt::format(" {} found no room.", countText(lost, "task"));
    return text;
}

bool staysAtCoreSize(const Evidence& evidence, std::size_t index) {
    const PoolView& seen = evidence.view.pool(index);
    const int core = std::max(seen.spec.corePoolSize, 1);
    return evidence.pools[index].traits.flowchart == Flowchart::ThreadPool &&
           seen.threads.during(0).peak <= core && seen.spec.maximumPoolSize > core;
}

std::string overloadHint(const Evidence& evidence, std::size_t index) {
    const PoolCongestion& pool = evidence.pools[index];
    std::string hint = moreThreadsText(evidence, index);
    if (pool.traits.nestsTasks && evidence.needs.pools[index].plainWaits)
        hint += ", make the waits managed (a ManagedBlocker), or move them to another pool";
    return hint + ".";
}

Finding queueOverflow(const Evidence& evidence, std::size_t index) {
    const PoolCongestion& pool = evidence.pools[index];
    const Occurrences& lost = evidence.symptoms.of(index).overflowed;
    const int slots = pool.traits.queueSlots;
    std::string hint = moreThreadsText(evidence, index);
    if (slots > 0 && pool.traits.canSetQueueCapacity)
        hint += ", or queue.capacity so that the queue holds a burst";
    if (slots == 0 && pool.traits.canSetQueueType) hint += ", or use a queue that can hold a burst";
    return {FindingId::QueueOverflow,
            fmt::format(
                "{} found no room in {} ({}): no thread was free, and {}. Over the whole run its "
                "threads were busy {} of the time.",
                countText(lost.count, "task"), poolText(evidence.scenario, index), lost.firstCase(),
                slots == 0 ? "it queues nothing" : "its queue of " + countText(slots) + " was full",
                roughPercentText(busyFraction(evidence.view.pool(index)))),
            hint + ".",
            evidence.scenario.pools[index].name,
            problemIf(evidence.goal.minds(lost.count)),
            lost.firstTime,
            Cause{slots > 0 ? Cause::Kind::Queue : Cause::Kind::Threads, index}};
}

Finding rejectedWhileIdle(const Evidence& evidence, std::size_t index) {
    const PoolSymptoms& pool = evidence.symptoms.of(index);
    const bool queues = evidence.pools[index].traits.queueSlots > 0;
    return {FindingId::RejectedWhileIdle,
            fmt::format("{} went to the rejection policy ({}) while {} had up to {}. Tasks came "
                        "faster than the workers could wake and take them.",
                        countText(pool.rejectedWhileIdle.count, "task"),
                        pool.rejectedWhileIdle.firstCase(), poolText(evidence.scenario, index),
                        countText(pool.mostIdleAtRejection, "idle worker")),
            (queues ? "Raise queue.capacity so that the queue holds a whole burst."
                    : "Use a queue that holds tasks while the workers wake.") +
                std::string(kAskDiagnose),
            evidence.scenario.pools[index].name,
            problemIf(
                evidence.goal.minds(std::min(pool.overflowed.count, pool.rejectedWhileIdle.count))),
            pool.rejectedWhileIdle.firstTime,
            Cause{Cause::Kind::Queue, index}};
}

}  // namespace

std::optional<Shortfall> findShortfall(const Shortfall& stretch, const Feed& feed,
                                       const Histogram& service) {
    const std::int64_t threads = stretch.last.threads;
    const double needed =
        static_cast<double>(stretch.arrivals()) / stretch.length() * stretch.service();
    if (!feed.isOpen || threads == 0 || needed <= static_cast<double>(threads) ||
        !exceedsChance(stretch, feed, service))
        return std::nullopt;
    return stretch;
}

void findOverload(const Evidence& evidence, std::size_t index, Ranked& found) {
    const PoolCongestion& pool = evidence.pools[index];
    const PoolSymptoms& symptoms = evidence.symptoms.of(index);
    const std::optional<Shortfall>& stretch = pool.fellBehind;
    const std::int64_t lost = symptoms.overflowed.count;
    const Depth depth = pool.follows ? Depth::Effect : Depth::Size;

    // A longer queue cures a burst, but only puts off the losses of a lasting overload.
    const bool lasting =
        stretch && stretch->length() >= kTurnsOfBurst * percentileOf(pool.tasks.service.whole, 0.5);
    const bool crowded =
        pool.isRoot() && !pool.traits.timed &&
        (pool.backlogGrows || pool.delay >= (evidence.goal.missed() ? evidence.bar : kLongQueue) ||
         (lost > 0 && evidence.needs.feeds[index].bySource &&
          busyFraction(evidence.view.pool(index)) >= kBusiestForQueue) ||
         std::any_of(evidence.pools.begin(), evidence.pools.end(),
                     [index](const PoolCongestion& other) { return other.behindPool == index; }));
    const bool mostlyIdle = 2 * symptoms.rejectedWhileIdle.count > lost;
    if (symptoms.rejectedWhileIdle.count > 0)
        found.emplace_back(mostlyIdle ? depth : Depth::Effect, rejectedWhileIdle(evidence, index));
    if (lost > 0 && !mostlyIdle && !lasting)
        found.emplace_back(depth, traced(evidence, pool, queueOverflow(evidence, index)));
    if ((!stretch && !crowded) || pool.follows == Cause{Cause::Kind::Connector, index}) return;
    // Clients that cancel hide a shortfall, since their tasks then cost the workers little.
    const bool tellsAll =
        stretch && stretch->backlog() >= (pool.tasks.cancelled + pool.tasks.interrupted) / 2;
    const Cause cause{
        staysAtCoreSize(evidence, index) ? Cause::Kind::CoreSize : Cause::Kind::Threads, index};
    const std::string holder =
        pool.follows ? "" : holderText(evidence.scenario, evidence.result, cause);
    const Finding overload{
        FindingId::Overload,
        (tellsAll ? shortfallText(evidence, index, *stretch) : queueingText(evidence, index)) +
            holder,
        overloadHint(evidence, index),
        evidence.scenario.pools[index].name,
        problemIf(pool.harmful),
        stretch ? stretch->first.time : pool.period.onset(),
        cause};
    // Before the overflow, if the threads rather than the queue are what is too small.
    found.emplace_back(crowded && !stretch ? Depth::Threads : depth,
                       traced(evidence, pool, overload));
}

}  // namespace poolscope::sim
