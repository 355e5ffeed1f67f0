#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

// Why a pool's threads were not there for its tasks, though there may be enough of them.
namespace poolscope::sim {
namespace {

constexpr double kLargePart = 0.25;

void findOwnPoolWaits(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolStrain& pool = evidence.pools[index];
    const OwnPoolWaits& waits = evidence.waits.ownPoolWaits(index);
    if (pool.traits.nestsTasks || pool.traits.carriers > 0 || !pool.wasFull ||
        pool.cause == kDeadlockCause || waits.time == 0)
        return;
    const double part = waits.time / pool.running;
    if (part < 0.01 && waits.timeouts == 0) return;
    const bool harmful =
        evidence.goal.minds(waits.timeouts) || (pool.harmful && part >= kLargePart / 2);
    // Whatever else is slow, threads that mostly wait for their own queue are the larger fault.
    const bool isRoot = harmful && (pool.cause.empty() || part >= 2 * kLargePart);
    std::string message = fmt::format(
        "Tasks of {} waited for tasks that stood behind them in its own queue (first {} at {}), "
        "for {} of the time that they held a thread.",
        poolText(evidence.scenario, index), waits.first, timeText(waits.since),
        roughPercentText(part));
    if (waits.timeouts > 0)
        message += fmt::format(" {} timed out before the task had started.",
                               countText(waits.timeouts, "wait"));
    const std::string hint =
        harmful && !isRoot
            ? effectHint(pool.cause)
            : "Give the tasks that are waited for a pool of their own, or run them in "
              "place. More threads help only until that many tasks wait at once.";
    found.push_back({isRoot ? Depth::Threads : Depth::Effect,
                     {FindingId::StarvedByOwnPool, message, hint,
                      evidence.scenario.pools[index].name, problemIf(harmful), waits.since}});
    if (isRoot) pool.cause = "the waits for its own queue";
}

/// A run at least this long is of another order than the pool's usual ones.
double longRunOf(const PoolStrain& pool, const PoolSymptoms& symptoms) {
    const Histogram& service = pool.tasks.service.whole;
    // Where only the long tasks got to run, there is no usual one to compare with.
    if (service.count() == 0) return kSecond;
    const double usual = std::min(10 * percentileOf(service, 0.9), 50 * percentileOf(service, 0.5));
    return std::max(usual, static_cast<double>(symptoms.longRun));
}

void findLongTasks(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolStrain& pool = evidence.pools[index];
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
            static_cast<double>(run.length()) < least ? 0 : pool.trouble.coverOf(run.from, run.to);
        if (cover == 0) continue;
        held += cover;
        ++count;
        if (cover > heldByWorst) worst = run;
        heldByWorst = std::max(heldByWorst, cover);
    }
    const std::int64_t threads = seen.threads.during(0).peak;
    const bool few =
        count <= 2 * threads || 5.0 * static_cast<double>(count) <= pool.trouble.risesOf(seen.busy);
    if (count == 0 || !few || held < kLargePart * pool.trouble.meanOf(seen.busy)) return;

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
          evidence.scenario.pools[index].name, Severity::Problem, worst.from}});
    pool.cause = "the long tasks";
}

void findLateTasks(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolStrain& pool = evidence.pools[index];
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
    if (!overran && !pool.wasFull) return;
    std::string message =
        fmt::format("{} was up to {} late{}.", late.call->id, timeText(late.length()),
                    period > 0 ? ", with a period of " + timeText(period) : "");
    std::string hint = moreThreadsText(evidence, index) + "." + std::string(kAskDiagnose);
    if (overran) {
        message += fmt::format(" One of its own runs took {}, and its runs never overlap.",
                               timeText(holder->length()));
        hint =
            "Lengthen its period, shorten its runs, or use scheduleWithFixedDelay. More threads do "
            "not help.";
    } else if (holder != nullptr && 4 * overlap(*holder) >= late.length()) {
        message += fmt::format(" No thread of {} was free, as {} ran for {} from {}.",
                               poolText(evidence.scenario, index), holder->call->id,
                               timeText(holder->length()), timeText(holder->from));
        hint = fmt::format("{}, or move {} to a pool of its own.", moreThreadsText(evidence, index),
                           holder->call->id);
    } else {
        message += fmt::format(" No thread of {} was free.", poolText(evidence.scenario, index));
    }
    found.push_back(
        {pool.cause.empty() ? Depth::Threads : Depth::Effect,
         {FindingId::ScheduledLate, message, pool.cause.empty() ? hint : effectHint(pool.cause),
          evidence.scenario.pools[index].name, Severity::Problem, late.from}});
}

void findUnreachableMaximum(Evidence& evidence, std::size_t index, Ranked& found) {
    const PoolSymptoms& symptoms = evidence.symptoms.of(index);
    if (symptoms.queuedBelowMaximum.count == 0) return;
    PoolStrain& pool = evidence.pools[index];
    const PoolSettings& settings = symptoms.settingsWhenQueued;
    const bool harmful =
        pool.cause.empty() && (pool.harmful || (!evidence.goal.timeKept && pool.delayOfAll >= 0.5));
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
          pool.harmful ? pool.trouble.onset() : symptoms.queuedBelowMaximum.firstTime}});
    if (harmful) pool.cause = "the maximum that is never reached";
}

}  // namespace

void findHeldThreads(Evidence& evidence, std::size_t pool, Ranked& found) {
    findOwnPoolWaits(evidence, pool, found);
    findLongTasks(evidence, pool, found);
    findLateTasks(evidence, pool, found);
    findUnreachableMaximum(evidence, pool, found);
}

}  // namespace poolscope::sim
