#include "sim/study/diagnose/diagnose.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/study/diagnose/cause_text.hpp"
#include "sim/study/diagnose/deadlock_risk.hpp"
#include "sim/study/diagnose/experiments.hpp"
#include "sim/study/diagnose/goal.hpp"
#include "sim/study/diagnose/lift.hpp"
#include "sim/study/diagnose/service_headroom.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// Retries are the root cause if no more than this part of the failures remains without them.
constexpr double kHarmLeftByStorm = 1.0 / 3;

/// What the run's own problems point to.
Causes causesReportedBy(const Result& result) {
    Causes causes;
    for (const Finding& finding : result.findings) {
        if (finding.severity == Severity::Problem && finding.cause && !finding.isEffect)
            causes.push_back(*finding.cause);
    }
    return causes;
}

/// The long run, if it gets stuck, leaks, falls behind or loses work. A bound that only it misses
/// says no more than another seed would, and shows in the headroom.
std::optional<Observation> collapseOf(const Lab& lab) {
    const std::optional<Conditions> conditions = lab.longRunOf(lab.scenario(), 0);
    if (!conditions) return std::nullopt;
    Observation observed = lab.observe(lab.scenario(), *conditions);
    const auto isGrave = [](const Objection& each) {
        return each.kind != Objection::Kind::Problem;
    };
    if (std::none_of(observed.objections.begin(), observed.objections.end(), isGrave))
        return std::nullopt;
    return observed;
}

class Investigation {
public:
    Investigation(const Lab& lab, Diagnosis& diagnosis) : lab_(&lab), diagnosis_(&diagnosis) {}

    void findCauseAndCure(int runs, const Workers& workers) {
        const Observation& failing =
            diagnosis_->longRun ? *diagnosis_->longRun : diagnosis_->asItIs;
        Blame blame = findBlame(*lab_, scenario(), failing, workers);
        if (blame.root.empty()) blame = {.root = unexplained(failing.result), .isProven = false};
        for (const Cause cause : blame.root) name(cause, failing.result);
        for (const Cause cause : blame.alternatives) {
            if (!cause.isLackOfRoom()) name(cause, failing.result);
        }
        const NamedCause limit = diagnosis_->causes.front();
        if (blame.isProven && blame.root.front().isLackOfRoom()) addStorms(blame, failing);
        nameContributor(failing);
        diagnosis_->chain = chainOfWaits(scenario(), failing.result);

        diagnosis_->experiments = tryChanges(*lab_, failing, blame, runs, workers,
                                             [this] { diagnosis_->headroom = shortfallOf(*lab_); });
        if (diagnosis_->headroom) diagnosis_->headroom->limit = limit;
        if (diagnosis_->cure() != nullptr) return;
        for (OutOfReach& each : missedWithoutLimits(*lab_))
            diagnosis_->goal.outOfReach.push_back(std::move(each));
    }

    /// Problems that unlimited room leaves as they are have causes too.
    void nameLastingCauses() {
        const Causes lasting = causesReportedBy(lab_->unlimited().result);
        const Causes reported = causesReportedBy(diagnosis_->asItIs.result);
        for (const Cause cause : reported) {
            if (cause.isLackOfRoom() || isNamed(cause) ||
                std::count(lasting.begin(), lasting.end(), cause) == 0)
                continue;
            // An outage that set off the rest comes before it.
            std::vector<NamedCause>& causes = diagnosis_->causes;
            const bool leads = cause.kind == Cause::Kind::Outage && cause == reported.front();
            causes.insert(leads ? causes.begin() : causes.end(),
                          namedCause(scenario(), diagnosis_->asItIs.result, cause));
        }
    }

    /// Where a cause is named, it says what its problems and their effects would.
    void listOtherProblems() {
        for (const Finding& finding : diagnosis_->asItIs.result.findings) {
            const bool isCovered =
                finding.isEffect
                    ? !diagnosis_->causes.empty()
                    : finding.cause && (isNamed(*finding.cause) || (finding.cause->isLackOfRoom() &&
                                                                    !diagnosis_->meetsGoal()));
            if (finding.severity == Severity::Problem && !isCovered)
                diagnosis_->otherProblems.push_back(finding);
        }
    }

private:
    [[nodiscard]] const Scenario& scenario() const { return lab_->scenario(); }

    [[nodiscard]] bool isNamed(Cause cause) const {
        const CauseName name = nameOf(scenario(), cause);
        const std::vector<NamedCause>& causes = diagnosis_->causes;
        return std::any_of(causes.begin(), causes.end(), [&](const NamedCause& known) {
            return known.id == name.id && known.subject == name.subject;
        });
    }

    void name(Cause cause, const Result& result) {
        if (!isNamed(cause)) diagnosis_->causes.push_back(namedCause(scenario(), result, cause));
    }

    /// What the run blames first may be neither enough nor needed for a cure, and still do real
    /// harm.
    void nameContributor(const Observation& failing) {
        const Causes reported = causesReportedBy(failing.result);
        if (reported.empty()) return;
        const Cause cause = refined(failing.result, reported.front());
        if (isNamed(cause)) return;
        const Observation eased =
            lab_->observe(without(scenario(), Causes{cause}), failing.conditions);
        if (eased.stopped.empty() &&
            (distanceFromGoal(eased) < kCloser * distanceFromGoal(failing) ||
             eased.result.timeSpent.lost() < kCloser * failing.result.timeSpent.lost()))
            name(cause, failing.result);
    }

    /// No experiment meets the goal, so the run's own findings are all there is to go by.
    [[nodiscard]] Causes unexplained(const Result& result) const {
        Causes causes = causesReportedBy(result);
        // What stays when all else is gone is the root.
        const auto isTheLoad = [](Cause cause) { return cause.kind == Cause::Kind::Timeout; };
        const auto timeout = std::find_if(causes.begin(), causes.end(), isTheLoad);
        if (timeout != causes.end()) std::rotate(causes.begin(), timeout, timeout + 1);
        const auto isRoom = [](Cause cause) { return cause.isLackOfRoom(); };
        if (!std::all_of(causes.begin(), causes.end(), isRoom)) return causes;
        const std::vector<Verdict>& verdicts = result.verdicts;
        const auto missed = std::find_if(verdicts.begin(), verdicts.end(), [](const Verdict& each) {
            return !each.passed && each.about.part == kOfSource;
        });
        causes.push_back({Cause::Kind::Work, missed == verdicts.end() ? 0 : missed->about.index});
        return causes;
    }

    /// A lack of room may only set off the trouble. Where retries do most of the harm, they lead.
    void addStorms(Blame& blame, const Observation& failing) {
        const auto successOf = [](const Observation& observed) {
            return observed.result.value(kSuccessRate).value_or(1);
        };
        for (const Cause retries : limitsMet(scenario(), failing.result)) {
            if (retries.kind != Cause::Kind::Retries || isNamed(retries)) continue;
            const Observation calm =
                lab_->observe(without(scenario(), Causes{retries}), failing.conditions);
            if (!calm.stopped.empty() ||
                1 - successOf(calm) >= kHarmLeftByStorm * (1 - successOf(failing)))
                continue;
            NamedCause cause = namedCause(scenario(), failing.result, retries);
            cause.message +=
                fmt::format(" Without them {} of the requests succeed, and not {}.",
                            percentText(successOf(calm)), percentText(successOf(failing)));
            diagnosis_->causes.insert(diagnosis_->causes.begin(), std::move(cause));
            blame.alternatives.insert(blame.alternatives.begin(), retries);
        }
    }

    const Lab* lab_;
    Diagnosis* diagnosis_;
};

std::vector<Assumption> assumptionsOf(const Diagnosis& diagnosis) {
    std::vector<Assumption> all = assumptionsOf(diagnosis.scenario);
    const auto assume = [&](const Demands& then, std::string_view when) {
        assumeUnlimitedDependencies(all, diagnosis.scenario, diagnosis.asItIs.result.demand, then,
                                    when);
    };
    for (const Experiment& each : diagnosis.experiments) {
        const bool isShown = each.cures && (&each == diagnosis.cure() || each.advantage);
        if (isShown && each.headroom)
            assume(each.headroom->demand, "At the most load that the cure bears");
        if (isShown) assume(each.observed.result.demand, "With the cure");
    }
    if (diagnosis.headroom) assume(diagnosis.headroom->demand, "At the headroom");
    return all;
}

}  // namespace

Diagnosis diagnose(const ScenarioFile& file, const std::vector<Setting>& fixed, int runs,
                   const Workers& workers) {
    Lab lab(file, fixed, [&workers](std::int64_t done) {
        if (workers.progress) workers.progress(static_cast<std::size_t>(done), 0, "run");
    });
    Diagnosis diagnosis{.goal = goalFor(lab)};
    lab.aimFor(diagnosis.goal);
    diagnosis.scenario = lab.scenario();
    diagnosis.asItIs = lab.asItIs();
    diagnosis.possibleDeadlock = deadlockRiskText(lab.scenario());
    if (diagnosis.asItIs.meetsGoal()) diagnosis.longRun = collapseOf(lab);
    diagnosis.healthy = diagnosis.meetsGoal() && diagnosis.asItIs.result.isHealthy();

    Investigation investigation(lab, diagnosis);
    if (diagnosis.meetsGoal()) {
        diagnosis.headroom = headroomOf(lab, lab.scenario(), std::nullopt);
    } else {
        investigation.findCauseAndCure(runs, workers);
    }
    if (!diagnosis.healthy) investigation.nameLastingCauses();
    investigation.listOtherProblems();
    diagnosis.assumptions = assumptionsOf(diagnosis);
    diagnosis.runs = lab.runs();
    return diagnosis;
}

}  // namespace poolscope::sim
