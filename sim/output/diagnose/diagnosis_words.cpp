#include "sim/output/diagnose/diagnosis_words.hpp"

#include <fmt/format.h>

#include "sim/output/study/wording.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kMostGoalColumns = 3;

DiagnosisPart goalPart(const ServiceGoal& goal) {
    std::vector<std::string> bounds;
    for (const Expectation& each : goal.expect) bounds.push_back(expectationText(each));
    if (goal.origin == ServiceGoal::Origin::Expect) return {"Goal", {join(bounds)}};
    bounds.emplace_back("no problem among the findings");
    return {"Goal",
            {join(bounds),
             fmt::format("{}, so this goal was chosen: the same load meets it with no limit on "
                         "threads, permits or CPUs.",
                         goal.origin == ServiceGoal::Origin::Chosen
                             ? "The scenario has no \"expect\""
                             : "The scenario's \"expect\" describes its trouble")}};
}

DiagnosisPart verdictPart(const Diagnosis& diagnosis) {
    if (diagnosis.healthy && diagnosis.asItIs.result.hasProblem()) {
        return {
            "Verdict",
            {"It meets the goal, but has a problem that the goal allows. To have that cured too, "
             "bound it in \"expect\", as with requests.successRate."},
            {},
            Tone::Warning};
    }
    if (diagnosis.healthy) return {"Verdict", {"Healthy: it meets the goal."}, {}, Tone::Good};
    std::vector<std::string> lines = missTexts(diagnosis.asItIs);
    if (lines.empty()) lines.emplace_back("It keeps within the bounds, but has a problem.");
    return {"Verdict", lines, {}, Tone::Bad};
}

DiagnosisPart causePart(const Diagnosis& diagnosis) {
    DiagnosisPart part{"Cause"};
    if (diagnosis.healthy) return part;
    for (const Cause& cause : diagnosis.causes)
        part.sentences.push_back(fmt::format("{}: {}", cause.id, cause.message));
    if (diagnosis.causes.empty()) {
        part.sentences.emplace_back(
            "No lack of threads, permits or CPUs explains it: the goal is missed without those "
            "limits too. Look at the work itself, or at the goal.");
        return part;
    }
    part.sentences.insert(part.sentences.end(), diagnosis.chain.begin(), diagnosis.chain.end());
    return part;
}

/// Where a cause is named, it says what the problems would.
DiagnosisPart problemsPart(const Diagnosis& diagnosis) {
    DiagnosisPart part{"Problems", {}, {}, Tone::Warning};
    if (!diagnosis.causes.empty()) return part;
    for (const Finding& finding : diagnosis.asItIs.result.findings) {
        if (finding.severity == Severity::Problem)
            part.sentences.push_back(fmt::format("{}: {}", nameOf(finding.id), finding.message));
    }
    return part;
}

std::string confirmationOf(const Experiment& cure, bool hasSources) {
    const std::string load =
        cure.sparePercent > 0 ? fmt::format(" with {}% more load", cure.sparePercent) : "";
    const std::string tight =
        hasSources && cure.sparePercent == 0 ? " It was not enough for more load." : "";
    if (!cure.confirmation)
        return fmt::format("Nothing is random here, and it meets the goal{}.{}", load, tight);
    return fmt::format("It meets the goal{} on {}, which the search did not use.{}", load,
                       seedsText(*cure.confirmation), tight);
}

/// "--set resources.db=14", as a shell takes it.
std::string setOptionsText(std::span<const Setting> settings) {
    std::string text;
    for (const Setting& each : settings)
        text += (text.empty() ? "--set " : " --set ") + shellWord(each.key + "=" + each.value);
    return text;
}

DiagnosisPart curePart(const Diagnosis& diagnosis) {
    if (diagnosis.healthy) return {};
    const Experiment* cure = diagnosis.cure();
    if (cure == nullptr) {
        return {"Cure",
                {diagnosis.experiments.empty() ? "None: no setting cures this."
                                               : "None: no change that was tried cures this."},
                {},
                Tone::Bad};
    }
    DiagnosisPart part{"Cure",
                       {confirmationOf(*cure, !diagnosis.scenario.sources.empty())},
                       springLines(diagnosis.scenario, cure->settings),
                       Tone::Good};
    part.code.push_back(setOptionsText(cure->settings));
    const auto success = cure->observed.result.value("requests.successRate");
    if (success.value_or(1) < 0.999)
        part.sentences.push_back(
            fmt::format("{} of the requests still fail.", percentText(1 - *success)));
    return part;
}

DiagnosisPart headroomPart(const Diagnosis& diagnosis) {
    const Capacity& capacity = diagnosis.capacity;
    if (!capacity.percent)
        return {"Headroom", {"Unknown: there is no source whose load could be changed."}};
    const int percent = *capacity.percent;
    std::string text =
        fmt::format("As it is, it bears {} times the load", numberText((100 + percent) / 100.0));
    text += capacity.isMostTried ? ", the most that was tried." : ".";
    if (percent == -100) text = "None: it misses the goal even with a twentieth of the load.";
    if (const auto& limit = capacity.limit)
        text += fmt::format(" What breaks first: {} ({}).", limit->id, limit->subject);
    return {"Headroom", {text}};
}

/// The goal's first bounds, those that the service misses before the others.
std::vector<std::size_t> shownVerdicts(const Result& result) {
    std::vector<std::size_t> shown;
    for (const bool passed : {false, true}) {
        for (std::size_t at = 0; at < result.verdicts.size(); ++at) {
            if (result.verdicts[at].passed == passed && shown.size() < kMostGoalColumns)
                shown.push_back(at);
        }
    }
    return shown;
}

std::vector<Cell> triedRow(Cell outcome, std::string change, const Observation& observed,
                           const std::vector<std::size_t>& shown) {
    std::vector<Cell> row{std::move(outcome)};
    for (const std::size_t at : shown) {
        if (!observed.stopped.empty()) {
            row.emplace_back("no result");
            continue;
        }
        const Verdict& verdict = observed.result.verdicts[at];
        row.emplace_back(judgedText(verdict), verdict.passed ? Tone::Plain : Tone::Bad);
    }
    row.emplace_back(std::move(change));
    return row;
}

}  // namespace

std::vector<std::string> missTexts(const Observation& observed) {
    if (!observed.stopped.empty()) return {observed.stopped};
    std::vector<std::string> lines;
    for (const Verdict& verdict : observed.result.verdicts) {
        if (!verdict.passed) lines.push_back(failureText({verdict}, {}));
    }
    if (lines.empty() && !observed.objection.empty())
        lines.push_back("It keeps within the bounds, but " + observed.objection + ".");
    return lines;
}

std::vector<DiagnosisPart> diagnosisParts(const Diagnosis& diagnosis) {
    std::vector<DiagnosisPart> parts{{"Note", diagnosis.scenario.notes},
                                     goalPart(diagnosis.goal),
                                     verdictPart(diagnosis),
                                     causePart(diagnosis),
                                     problemsPart(diagnosis),
                                     curePart(diagnosis),
                                     headroomPart(diagnosis)};
    std::erase_if(parts, [](const DiagnosisPart& part) { return part.sentences.empty(); });
    return parts;
}

TriedTable triedTable(const Diagnosis& diagnosis) {
    if (diagnosis.experiments.empty()) return {};
    const std::vector<std::size_t> shown = shownVerdicts(diagnosis.asItIs.result);
    TriedTable table{{{"Tried"}}, {triedRow("", "as it is", diagnosis.asItIs, shown)}};
    for (const std::size_t at : shown)
        table.columns.push_back({diagnosis.goal.expect[at].metric, Align::Right});
    table.columns.push_back({"change"});
    for (const Experiment& each : diagnosis.experiments) {
        std::string change = each.title + ":";
        for (const Setting& setting : each.settings)
            change += " " + setting.key + "=" + setting.value;
        if (each.observed.result.passed() && !each.observed.objection.empty())
            change += " (" + each.observed.objection + ")";
        table.rows.push_back(
            triedRow(each.cures ? Cell("cures", Tone::Good) : Cell("no cure", Tone::Bad),
                     std::move(change), each.observed, shown));
    }
    return table;
}

}  // namespace poolscope::sim
