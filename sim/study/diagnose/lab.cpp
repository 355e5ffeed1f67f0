#include "sim/study/diagnose/lab.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sim/replay/simulate.hpp"
#include "sim/study/diagnose/deadlock_risk.hpp"
#include "sim/study/diagnose/lift.hpp"
#include "sim/study/runs/seeds.hpp"
#include "sim/support/errors.hpp"

namespace poolscope::sim {
namespace {

// Chance averages out over tasks, and not over time, so effort is counted in tasks.
constexpr double kTasksOfSample = 40'000;
constexpr double kMostTasksOfRun = 75'000;
constexpr double kMostTasksOfLongRun = 300'000;
// However many tasks the scenario has, a further run and a long one have this many times as many.
constexpr double kLeastRun = 0.5;
constexpr double kLeastLongRun = 2;
/// Where the steps allow a deadlock, a long run is this many times as long.
constexpr int kRunForDeadlocks = 100;

/// With more tasks than this, a figure moves by chance only within `kNearBound` of itself.
constexpr double kFewTasks = 5000;
constexpr double kNearBound = 0.2;
// Two runs miss a bound alike if they differ by no more than this part of a figure, or of a rate.
constexpr double kAlike = 0.1;
constexpr double kAlikeRate = 0.002;
/// A miss counts for no more than this many times its bound.
constexpr double kWidestMiss = 100;
/// Small, so that no change comes closer by ending a backlog while every request still fails.
constexpr double kDistanceOfObjection = 0.01;

const Verdict* sameVerdict(const Result& result, const Verdict& verdict) {
    for (const Verdict& each : result.verdicts) {
        if (each.expectation.metric == verdict.expectation.metric &&
            each.expectation.relation == verdict.expectation.relation)
            return &each;
    }
    return nullptr;
}

bool hasSame(const std::vector<Objection>& objections, const Objection& one) {
    return std::any_of(objections.begin(), objections.end(), [&](const Objection& other) {
        return one.kind == other.kind && one.finding == other.finding &&
               one.subject == other.subject;
    });
}

bool missesAlike(const Verdict& missed, const Verdict* other) {
    if (other == nullptr || other->passed) return false;
    if (missed.judged == other->judged || overshoot(missed) <= overshoot(*other)) return true;
    if (!missed.judged || !other->judged) return false;
    const double alike = missed.unit == Unit::Ratio ? kAlikeRate : kAlike * *other->judged;
    return std::abs(*missed.judged - *other->judged) <= alike;
}

}  // namespace

Lab::Lab(ScenarioFile file, std::vector<Setting> fixed, std::function<void(std::int64_t)> progress)
    : file_(std::move(file)),
      fixed_(std::move(fixed)),
      scenario_(file_.build(fixed_)),
      progress_(std::move(progress)),
      isRandom_(seedsOf(scenario_, 1).random) {
    asItIs_ = observe(scenario_, onSeed(0));
    if (!asItIs_.stopped.empty()) throw LimitError(asItIs_.stopped);
    tasks_ = asItIs_.result.value("tasks.submitted").value_or(0);
}

void Lab::aimFor(const ServiceGoal& goal) {
    scenario_.expect = goal.expect;
    scenario_.goalIsChosen = goal.origin != ServiceGoal::Origin::Expect;
    if (scenario_.goalIsChosen) asItIs_ = observe(scenario_, onSeed(0));
    unlimited_ = observe(without(scenario_, allLimits(scenario_)), onSeed(0));
    // A service that is stuck starts few of its children.
    tasks_ = std::max(tasks_, valueOf(unlimited_.result, "", "", "tasks.submitted"));

    const auto addIncurable = [&](const Result& result, bool evenWithCause) {
        for (const Finding& finding : result.findings) {
            const bool isTrap =
                !finding.cause && !finding.isEffect && finding.id != FindingId::ThreadExplosion;
            const Objection::Kind kind = finding.id == FindingId::PeriodicDied
                                             ? Objection::Kind::LostWork
                                             : Objection::Kind::Problem;
            if (finding.severity == Severity::Problem && (evenWithCause || isTrap))
                incurable_.push_back({kind, finding.subject, "", finding.id});
        }
    };
    addIncurable(unlimited_.result, true);
    addIncurable(asItIs_.result, false);
    holdAgainstGoal(asItIs_);
    holdAgainstGoal(unlimited_);
    unlimitedRuns_.emplace(onSeed(0), unlimited_);
}

std::optional<Scenario> Lab::with(std::span<const Setting> settings) const {
    std::vector<Setting> all = fixed_;
    all.insert(all.end(), settings.begin(), settings.end());
    try {
        Scenario scenario = file_.build(all);
        scenario.expect = scenario_.expect;
        scenario.goalIsChosen = scenario_.goalIsChosen;
        return scenario;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

Conditions Lab::onSeed(int later, int percent) const {
    return {scenario_.seed + static_cast<std::uint64_t>(later), percent};
}

std::optional<Conditions> Lab::longRunOf(const Scenario& scenario, int percent) const {
    if (!lengthened(scenario, kLongRun)) return std::nullopt;
    return Conditions{scenario_.seed, percent,
                      deadlockRisks(scenario).empty() ? kLongRun : kRunForDeadlocks};
}

int Lab::affordableSeeds(int most) const {
    if (!isRandom_) return 1;
    return std::clamp(static_cast<int>(kTasksOfSample / std::max(tasks_, 1.0)), 2, most);
}

bool Lab::isLarge() const { return tasks_ > kTasksOfSample; }

Observation Lab::observe(Scenario scenario, const Conditions& conditions) const {
    Observation observed{conditions};
    const double most = conditions.length > 1
                            ? std::max(kMostTasksOfLongRun, kLeastLongRun * tasks_)
                            : std::max(kMostTasksOfRun, kLeastRun * tasks_);
    const double tasks = std::max(tasks_ * factorOf(conditions.percent), 1.0);
    const double length = std::min<double>(conditions.length, most / tasks);
    if (length != 1 && conditions != onSeed(0)) {
        auto other = length > 1 ? lengthened(scenario, length) : shortened(scenario, length);
        observed.length = other ? length : 1;
        if (other) scenario = std::move(*other);
    }
    scenario = underOtherLoad(std::move(scenario), conditions.percent);
    scenario.seed = conditions.seed;
    const std::optional<Fault> fault = faultOf([&] { observed.result = simulate(scenario); });
    if (fault && fault->kind == Fault::Kind::BadInput) fault->raise();
    if (fault) observed.stopped = fault->message;
    holdAgainstGoal(observed);
    const std::int64_t runs = ++runs_;
    if (progress_) progress_(runs);
    return observed;
}

void Lab::holdAgainstGoal(Observation& observed) const {
    observed.objections = observed.result.objections;
    std::erase_if(observed.objections,
                  [&](const Objection& each) { return hasSame(incurable_, each); });
}

bool Lab::isEnough(const Observation& observed, Aim aim) const {
    return judge(observed, aim, false);
}

bool Lab::accepts(const Observation& observed, Aim aim) const { return judge(observed, aim, true); }

bool Lab::judge(const Observation& observed, Aim aim, bool withCosts) const {
    if (!observed.stopped.empty()) return false;
    std::vector<const Verdict*> missed;
    for (const Verdict& verdict : observed.result.verdicts) {
        const Verdict* now = sameVerdict(asItIs_.result, verdict);
        const bool isExcused =
            !withCosts && isCost(verdict.about.role) && now != nullptr && now->passed;
        if (!verdict.passed && !isExcused) missed.push_back(&verdict);
    }
    const std::vector<Objection>& objections = observed.objections;
    if (missed.empty() && objections.empty()) return true;

    // Where unlimited room meets the goal, its misses under other conditions are chance. No change
    // can be asked to do better there.
    const auto isChance = [&](const Verdict* each) { return mayBeChance(*each); };
    const auto isProblem = [](const Objection& each) {
        return each.kind == Objection::Kind::Problem;
    };
    if (aim == Aim::Goal &&
        (!unlimited_.meetsGoal() || !std::all_of(missed.begin(), missed.end(), isChance) ||
         (!objections.empty() && isLarge()) ||
         !std::all_of(objections.begin(), objections.end(), isProblem)))
        return false;
    const Observation& best = unlimitedUnder(observed.conditions);
    const auto isShared = [&](const Objection& each) { return hasSame(best.objections, each); };
    const auto isAlike = [&](const Verdict* each) {
        return !isCost(each->about.role) && missesAlike(*each, sameVerdict(best.result, *each));
    };
    return std::all_of(objections.begin(), objections.end(), isShared) &&
           std::all_of(missed.begin(), missed.end(), isAlike);
}

/// It only spares runs, so it errs towards yes.
bool Lab::mayBeChance(const Verdict& missed) const {
    const Verdict* best = sameVerdict(unlimited_.result, missed);
    if (best == nullptr || missed.about.role == MetricRole::Throughput) return false;
    const double tasks =
        missed.about.part == kOfSource
            ? valueOf(asItIs_.result, "sources", scenario_.sources[missed.about.index].name,
                      "tasks.submitted")
            : tasks_;
    if (tasks < kFewTasks || missed.about.span > 0) return true;
    return missed.about.isOnTime() ? overshoot(*best) > -kNearBound
                                   : failedShareOf(unlimited_.result) > 0;
}

const Observation& Lab::unlimitedUnder(const Conditions& conditions) const {
    // The run is made under the lock, so that the number of runs does not depend on timing.
    const std::lock_guard lock(mutex_);
    const auto [place, isNew] = unlimitedRuns_.try_emplace(conditions);
    if (isNew) place->second = observe(without(scenario_, allLimits(scenario_)), conditions);
    return place->second;
}

double valueOf(const Result& result, std::string_view group, const std::string& member,
               std::string_view leaf) {
    for (const Metric& metric : result.metrics) {
        const MetricName& name = metric.name;
        if (name.group == group && name.leaf == leaf && name.member == member &&
            name.window.empty())
            return metric.value.value_or(0);
    }
    return 0;
}

bool hasFinding(const Result& result, FindingId id) {
    return std::any_of(result.findings.begin(), result.findings.end(),
                       [id](const Finding& each) { return each.id == id; });
}

double distanceFromGoal(const Observation& observed) {
    if (!observed.stopped.empty()) return std::numeric_limits<double>::infinity();
    double distance = kDistanceOfObjection * static_cast<double>(observed.objections.size());
    for (const Verdict& verdict : observed.result.verdicts) {
        if (!verdict.passed) distance += std::min(overshoot(verdict), kWidestMiss);
    }
    return distance;
}

double failedShareOf(const Result& result, const std::string& source) {
    const auto count = [&](std::string_view leaf) {
        return valueOf(result, source.empty() ? "" : "sources", source, leaf);
    };
    const double failed =
        count("requests.failed") + count("requests.timedOut") + count("requests.rejected");
    return failed == 0 ? 0 : failed / (failed + count("requests.succeeded"));
}

}  // namespace poolscope::sim
