#include "sim/output/diagnose/diagnosis_words.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/analysis/findings/wording.hpp"
#include "sim/output/run/judgement_text.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/study/runs/headroom.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// With more bounds than this, a chosen goal is given by its rule.
constexpr std::size_t kMostBoundsListed = 5;

/// `when` is like "In a run 10 times as long, ".
std::vector<std::string> reasonsOf(const Observation& observed, const std::string& when) {
    if (!observed.stopped.empty()) return {observed.stopped};
    std::vector<std::string> lines;
    for (const Verdict& verdict : observed.result.verdicts) {
        if (!verdict.passed && when.empty()) lines.push_back(failureText({verdict}, {}));
    }
    for (const Objection& objection : observed.objections) {
        if (objection.kind == Objection::Kind::Problem && !lines.empty()) continue;
        const std::string clause =
            lines.empty() && when.empty() ? "It keeps within the bounds, but " : when;
        lines.push_back((clause.empty() ? "Also, " : clause) + objection.message + ".");
    }
    return lines;
}

std::string roughFactorText(double factor) { return numberText(std::round(10 * factor) / 10); }

DiagnosisPart goalPart(const ServiceGoal& goal) {
    std::vector<std::string> bounds;
    for (const Expectation& each : goal.expect) bounds.push_back(expectationText(each));
    DiagnosisPart part{"Goal", {join(bounds)}};
    if (goal.origin != ServiceGoal::Origin::Expect) {
        if (bounds.size() > kMostBoundsListed) part.sentences.clear();
        part.sentences.push_back(fmt::format(
            "{}, so the goal comes from a run with no limit on threads, connections or CPUs. Each "
            "source may take twice its p99 there, and the run must show no problem.",
            goal.origin == ServiceGoal::Origin::Chosen ? "There is no \"expect\""
                                                       : "Its \"expect\" describes trouble"));
    }
    for (const OutOfReach& each : goal.outOfReach)
        part.sentences.push_back(
            fmt::format("Out of reach: {}. {}", expectationText(each.expectation), each.reason));
    return part;
}

DiagnosisPart verdictPart(const Diagnosis& diagnosis) {
    if (!diagnosis.meetsGoal()) return {"Verdict", missTexts(diagnosis), {}, Tone::Bad};
    DiagnosisPart part{"Verdict", {}, {}, Tone::Warning};
    if (!diagnosis.healthy) {
        part.sentences.emplace_back(
            "It meets the goal, but it is not healthy: it has a problem that no size cures.");
    } else if (diagnosis.asItIs.result.hasProblem()) {
        part.sentences.emplace_back(
            "It meets the goal, but has a problem that the goal allows. To have that cured too, "
            "bound it in \"expect\", as with requests.successRate.");
    } else {
        part.sentences.emplace_back(modelsOnlyThreads(diagnosis.scenario)
                                        ? "The threads suffice: it meets the goal."
                                        : "Healthy: it meets the goal.");
        part.tone = Tone::Good;
    }
    if (diagnosis.headroom && diagnosis.headroom->percent < 0) {
        part.sentences.emplace_back(
            "That is partly luck: it misses the goal on another seed, or in a longer run.");
        part.tone = Tone::Warning;
    }
    if (!diagnosis.possibleDeadlock.empty()) part.sentences.push_back(diagnosis.possibleDeadlock);
    return part;
}

DiagnosisPart assumptionsPart(const Diagnosis& diagnosis) {
    DiagnosisPart part{"Assumes"};
    for (const Assumption& each : diagnosis.assumptions) part.sentences.push_back(each.message);
    return part;
}

DiagnosisPart causePart(const Diagnosis& diagnosis) {
    DiagnosisPart part{"Cause"};
    for (const NamedCause& cause : diagnosis.causes)
        part.sentences.push_back(fmt::format("{}: {}", cause.id, cause.message));
    part.sentences.insert(part.sentences.end(), diagnosis.chain.begin(), diagnosis.chain.end());
    return part;
}

DiagnosisPart problemsPart(const Diagnosis& diagnosis) {
    DiagnosisPart part{"Problems", {}, {}, Tone::Warning};
    for (const Finding& finding : diagnosis.otherProblems)
        part.sentences.push_back(fmt::format("{}: {}", nameOf(finding.id), finding.message));
    return part;
}

std::string confirmationOf(const Experiment& cure, bool hasSources) {
    std::vector<std::string> tests;
    if (cure.confirmation)
        tests.push_back(fmt::format("on {}", countText(cure.confirmation->runs, "new seed")));
    if (cure.length > 1)
        tests.push_back(fmt::format("in a run {} times as long", roughFactorText(cure.length)));
    return fmt::format(
        "{}t meets the goal{}{}{}.{}", cure.confirmation ? "I" : "Nothing is random here, and i",
        cure.sparePercent > 0 ? fmt::format(" with {}% more load", cure.sparePercent) : "",
        tests.empty() ? "" : (cure.sparePercent > 0 ? ", " : " "), listText(tests, tests.size()),
        hasSources && cure.sparePercent == 0 ? " It has no load to spare." : "");
}

/// "1.4 times the load. What breaks first: cpu (machine)."
std::string bearsText(const Scenario& scenario, const ServiceHeadroom& headroom,
                      std::string_view when) {
    std::string text = numberText(factorOf(headroom.percent)) + " times the load";
    // The multiple is of the load that was asked for, which may not be the scenario's own.
    if (scenario.load != 1)
        text +=
            fmt::format(" ({}x in all)", numberText(scenario.load * factorOf(headroom.percent)));
    text += headroom.isMostTried ? ", the most that was tried." : ".";
    if (const auto& limit = headroom.limit)
        text += fmt::format(" What breaks {}: {} ({}).", when, limit->id, limit->subject);
    return text;
}

/// "--set resources.db=14", as a shell takes it.
std::string setOptionsText(std::span<const Setting> settings) {
    std::string text;
    for (const Setting& each : settings)
        text += (text.empty() ? "--set " : " --set ") + shellWord(each.key + "=" + each.value);
    return text;
}

DiagnosisPart changePart(std::string_view label, const Scenario& scenario,
                         const Experiment& change) {
    DiagnosisPart part{label,
                       {},
                       springLines(scenario, change.settings),
                       change.cures ? Tone::Good : Tone::Warning};
    part.code.push_back(setOptionsText(change.settings));
    part.isCodeLast = change.needs == ChangeNeeds::Code;
    std::string text = (change.needs == ChangeNeeds::Code ? "In the code, " + change.title
                                                          : capitalized(change.title)) +
                       ".";
    if (change.advantage && !change.advantage->empty()) text += " " + *change.advantage;
    // A better cure has passed the same tests as the one above it.
    if (change.cures && (!change.advantage || change.sparePercent == 0))
        text += " " + confirmationOf(change, !scenario.sources.empty());
    if (change.headroom && !modelsOnlyThreads(scenario))
        text += " It then bears " + bearsText(scenario, *change.headroom, "next");
    part.sentences.push_back(text);
    std::string costs;
    for (const std::string& cost : change.costs) costs += (costs.empty() ? "" : " ") + cost;
    if (!costs.empty()) part.sentences.push_back(costs);
    return part;
}

/// The best cure and a change of code that does better, or else the change that comes closest.
std::vector<DiagnosisPart> cureParts(const Diagnosis& diagnosis) {
    if (diagnosis.meetsGoal()) return {};
    std::vector<DiagnosisPart> parts;
    if (const Experiment* cure = diagnosis.cure()) {
        parts.push_back(changePart("Cure", diagnosis.scenario, *cure));
    } else {
        parts.push_back(
            {"Cure",
             {diagnosis.experiments.empty() ? "None: no setting cures this."
                                            : "None: no change that was tried cures this."},
             {},
             Tone::Bad});
    }
    for (const Experiment& each : diagnosis.experiments) {
        if (each.advantage || each.isClosest)
            parts.push_back(
                changePart(each.cures ? "Better" : "Closest", diagnosis.scenario, each));
    }
    return parts;
}

DiagnosisPart headroomPart(const Diagnosis& diagnosis) {
    if (!diagnosis.headroom)
        return {"Headroom", {"Unknown: there is no source whose load could be changed."}};
    const ServiceHeadroom& headroom = *diagnosis.headroom;
    if (headroom.percent == kBearsNothing)
        return {"Headroom", {"None: it misses the goal even with a twentieth of the load."}};
    if (!modelsOnlyThreads(diagnosis.scenario) || !diagnosis.meetsGoal())
        return {"Headroom",
                {"As it is, it bears " + bearsText(diagnosis.scenario, headroom, "first")}};
    DiagnosisPart part{"Headroom", {std::string(kThreadsSuffice)}};
    if (!headroom.isMostTried)
        part.sentences.push_back(
            fmt::format("The threads run out at {} times the load, if nothing else does first.",
                        numberText(factorOf(headroom.percent))));
    return part;
}

}  // namespace

std::vector<std::string> missTexts(const Diagnosis& diagnosis) {
    if (!diagnosis.longRun) return reasonsOf(diagnosis.asItIs, "");
    return reasonsOf(*diagnosis.longRun, fmt::format("In a run {} times as long, ",
                                                     roughFactorText(diagnosis.longRun->length)));
}

std::vector<std::string> missTexts(const Experiment& experiment) {
    if (experiment.doubt.empty()) return reasonsOf(experiment.observed, "");
    return {"It meets the goal in this run, but " + experiment.doubt + "."};
}

std::vector<DiagnosisPart> diagnosisParts(const Diagnosis& diagnosis) {
    std::vector<DiagnosisPart> parts{
        {"Note", diagnosis.scenario.notes}, goalPart(diagnosis.goal), verdictPart(diagnosis),
        assumptionsPart(diagnosis),         causePart(diagnosis),     problemsPart(diagnosis)};
    for (DiagnosisPart& part : cureParts(diagnosis)) parts.push_back(std::move(part));
    parts.push_back(headroomPart(diagnosis));
    std::erase_if(parts, [](const DiagnosisPart& part) { return part.sentences.empty(); });
    return parts;
}

}  // namespace poolscope::sim
