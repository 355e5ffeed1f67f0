#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

// Why a pool's threads were not there for its tasks, though there may be enough of them.
namespace poolscope::sim {
namespace {

/// Of the threads' time, or of a task's lateness.
constexpr double kLargePart = 0.25;
constexpr double kNegligiblePart = 0.01;

// A run is long from this many times the pool's 90th percentile, or its median.
constexpr double kLongPerP90 = 10;
constexpr double kLongPerMedian = 50;
/// Long tasks are few if they are at most one of this many starts.
constexpr double kStartsPerLongTask = 5;
/// With no bound to go by, queueing below the maximum is a problem from this delay on.
constexpr double kLongQueueDelay = 0.5;

void findOwnPoolWaits(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolCongestion& pool = evidence.pools[index];
    const OwnPoolWaits& waits = evidence.waits.ownPoolWaits(index);
    if (pool.traits.nestsTasks || pool.traits.carriers > 0 || !pool.wasFull || pool.isDeadlocked ||
        waits.time == 0)
        return;
    const double part = waits.time / pool.running;
    if (part < kNegligiblePart && waits.timeouts == 0) return;
    const bool harmful =
        evidence.goal.minds(waits.timeouts) || (pool.harmful && part >= kLargePart / 2);
    // Whatever else is slow, threads that mostly wait for their own queue are the larger fault.
    const bool isRoot = harmful && (!pool.follows || part >= 2 * kLargePart);
    std::string message = fmt::format(
        "Tasks of {} waited for tasks that stood behind them in its own queue (first {} at {}), "
        "for {} of the time that they held a thread.",
        poolText(evidence.scenario, index), waits.first, timeText(waits.since),
        roughPercentText(part));
    if (waits.timeouts > 0)
        message += fmt::format(" {} timed out before the task had started.",
                               countText(waits.timeouts, "wait"));
    const Cause cause{Cause::Kind::OwnPool, index};
    const std::string hint =
        harmful && !isRoot
            ? effectHint(evidence, *pool.follows)
            : "Give the tasks that are waited for a pool of their own, or run them in "
              "place. More threads help only until that many tasks wait at once.";
    found.push_back(
        {isRoot ? Depth::Threads : Depth::Effect,
         {FindingId::StarvedByOwnPool, message, hint, evidence.scenario.pools[index].name,
          problemIf(harmful), waits.since, cause, harmful && !isRoot}});
    if (isRoot) pool.follows = cause;
}

/// A run at least this long is of another order than the pool's usual ones.
double longRunOf(const PoolCongestion& pool, const PoolSymptoms& symptoms) {
    const Histogram& service = pool.tasks.service.whole;
    // Where only the long tasks got to run, there is no usual one to compare with.
    if (service.count() == 0) return kSecond;
    const double usual = std::min(kLongPerP90 * percentileOf(service, 0.9),
                                  kLongPerMedian * percentileOf(service, 0.5));
    return std::max(usual, static_cast<double>(symptoms.longRun));
}

/// The threads that the pool's tasks need on average, but for the runs of at least `longRun`.
double shortTasksNeed(const Evidence& evidence, std::size_t index, double longRun) {
    const PoolView& seen = evidence.view.pool(index);
    double time = seen.busy.areaAt(evidence.result.end);
    std::int64_t starts = seen.busy.rises();
    for (const TaskStretch& run : evidence.symptoms.of(index).longestRuns) {
        if (static_cast<double>(run.length()) < longRun) continue;
        time -= static_cast<double>(run.length());
        --starts;
    }
    return perUnit(perUnit(time, starts) * static_cast<double>(seen.arrivals), evidence.result.end);
}

void findLongTasks(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolCongestion& pool = evidence.pools[index];
    if (!pool.isRoot() || pool.traits.timed) return;
    const PoolSymptoms& symptoms = evidence.symptoms.of(index);
    const PoolView& seen = evidence.view.pool(index);
    const double least = longRunOf(pool, symptoms);
    double held = 0;
    double heldByWorst = 0;
    std::int64_t count = 0;
    TaskStretch worst;
    for (const TaskStretch& run : symptoms.longestRuns) {
        const double cover =
            static_cast<double>(run.length()) < least ? 0 : pool.period.coverOf(run.from, run.to);
        if (cover == 0) continue;
        held += cover;
        ++count;
        if (cover > heldByWorst) worst = run;
        heldByWorst = std::max(heldByWorst, cover);
    }
    const std::int64_t threads = seen.threads.during(0).peak;
    const bool few = count <= 2 * threads || kStartsPerLongTask * static_cast<double>(count) <=
                                                 pool.period.risesOf(seen.busy);
    if (count == 0 || !few || held < kLargePart * pool.period.meanOf(seen.busy)) return;
    if (shortTasksNeed(evidence, index, least) >= pool.traits.threadLimit) return;

    const Cause cause{Cause::Kind::LongTasks, index};
    const bool unfinished = worst.to == evidence.result.end && pool.tasks.unfinished > 0;
    const auto taken = std::clamp<std::int64_t>(std::llround(held), 1, threads);
    const std::string taking = taken == threads ? "every thread"
                                                : fmt::format("{} of the {} threads",
                                                              countText(taken), countText(threads));
    found.push_back(
        {Depth::Threads,
         {FindingId::HeldByLongTasks,
          fmt::format("{} held {} of {} while other tasks needed one. {} ran for {}{}, from {}.",
                      countText(count, "long task"), taking, poolText(evidence.scenario, index),
                      (count == 1 ? "It was " : "One was ") + worst.call->id + ", which",
                      unfinished ? "over " : "", timeText(worst.length()), timeText(worst.from)),
          fmt::format("{} to leave threads for the short tasks, or give the long ones a pool of "
                      "their own.{}",
                      moreThreadsText(evidence, index), kAskDiagnose),
          evidence.scenario.pools[index].name, Severity::Problem, worst.from, cause}});
    pool.follows = cause;
}

void findLateTasks(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolCongestion& pool = evidence.pools[index];
    const PoolSymptoms& symptoms = evidence.symptoms.of(index);
    const TaskStretch& late = symptoms.latest;
    if (late.call == nullptr || (symptoms.lateness < 1 && !pool.harmful)) return;
    const auto overlap = [&late](const TaskStretch& run) {
        return std::min(run.to, late.to) - std::max(run.from, late.from);
    };
    const TaskStretch* holder = nullptr;
    for (const TaskStretch& run : symptoms.longestRuns) {
        if (overlap(run) > (holder == nullptr ? 0 : overlap(*holder))) holder = &run;
    }
    const Nanos period = late.call->period;
    const bool overran =
        period > 0 && holder != nullptr && holder->call == late.call && holder->length() > period;
    const PoolView& seen = evidence.view.pool(index);
    const bool workersLeft =
        !pool.wasFull && symptoms.lateness >= 1 && seen.spec.allowCoreThreadTimeOut;
    if (!overran && !pool.wasFull && !workersLeft) return;
    Cause cause{Cause::Kind::Threads, index};
    std::string message =
        fmt::format("{} was up to {} late{}.", late.call->id, timeText(late.length()),
                    period > 0 ? ", with a period of " + timeText(period) : "");
    std::string hint = moreThreadsText(evidence, index) + ".";
    if (overran) {
        cause = {Cause::Kind::Work, originOfPool(evidence.scenario, index)};
        message += fmt::format(" One of its own runs took {}, and its runs never overlap.",
                               timeText(holder->length()));
        hint =
            "Lengthen its period, shorten its runs, or use scheduleWithFixedDelay. More threads do "
            "not help.";
    } else if (workersLeft) {
        cause.kind = Cause::Kind::CoreTimeout;
        message +=
            " The idle workers had timed out, and the pool starts none for a task that "
            "is already queued.";
        hint = "Turn off allowCoreThreadTimeOut, or make keepAliveTime longer than the delay.";
    } else if (holder != nullptr && static_cast<double>(overlap(*holder)) >=
                                        kLargePart * static_cast<double>(late.length())) {
        cause.kind = Cause::Kind::LongTasks;
        message += fmt::format(" No thread of {} was free, as {} ran for {} from {}.",
                               poolText(evidence.scenario, index), holder->call->id,
                               timeText(holder->length()), timeText(holder->from));
        hint = fmt::format("{}, or move {} to a pool of its own.", moreThreadsText(evidence, index),
                           holder->call->id);
    } else {
        message += fmt::format(" No thread of {} was free.", poolText(evidence.scenario, index));
    }
    const Finding finding{
        FindingId::ScheduledLate, message,   hint, evidence.scenario.pools[index].name,
        Severity::Problem,        late.from, cause};
    if (overran && !pool.follows) {
        found.emplace_back(Depth::Work, finding);
    } else {
        found.emplace_back(pool.follows ? Depth::Effect : Depth::Threads,
                           traced(evidence, pool, finding));
    }
}

void findUnreachableMaximum(Evidence& evidence, std::size_t index, Ranked& found) {
    const PoolSymptoms& symptoms = evidence.symptoms.of(index);
    if (symptoms.queuedBelowMaximum.count == 0) return;
    PoolCongestion& pool = evidence.pools[index];
    const PoolSettings& settings = symptoms.settingsWhenQueued;
    const bool harmful =
        !pool.follows &&
        (pool.harmful || (!evidence.goal.timeKept && pool.delayOfAll >= kLongQueueDelay));
    const Cause cause{Cause::Kind::CoreSize, index};
    std::string hint = "Raise corePoolSize";
    if (pool.traits.canSetQueueCapacity)
        hint += ", or give the queue a capacity so that the pool grows";
    hint += harmful ? "." + std::string(kAskDiagnose) : ", if you count on more threads.";
    found.push_back(
        {Depth::Threads,
         {FindingId::MaxUnreachable,
          fmt::format(
              "{} had to queue ({}) while {} stayed at {}, though its maximum is {}. A pool grows "
              "past its core size only when its queue is full, and this queue is unbounded.",
              countText(symptoms.queuedBelowMaximum.count, "task"),
              symptoms.queuedBelowMaximum.firstCase(), poolText(evidence.scenario, index),
              countText(std::max(settings.core, 1), "thread"),
              settings.maximum == kUnlimited ? "unlimited" : countText(settings.maximum)),
          hint, evidence.scenario.pools[index].name, problemIf(harmful),
          pool.harmful ? pool.period.onset() : symptoms.queuedBelowMaximum.firstTime, cause}});
    if (harmful) pool.follows = cause;
}

}  // namespace

void findHeldThreads(Evidence& evidence, std::size_t pool, Ranked& found) {
    findOwnPoolWaits(evidence, pool, found);
    findLongTasks(evidence, pool, found);
    findLateTasks(evidence, pool, found);
    findUnreachableMaximum(evidence, pool, found);
}

}  // namespace poolscope::sim
