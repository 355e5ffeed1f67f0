#include <fmt/format.h>

#include "sim/output/run/judgement_text.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/output/study/java_source.hpp"
#include "sim/output/study/summary_text.hpp"
#include "sim/output/study/tuning_output.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/study/tune/tune.hpp"
#include "sim/study/tune/utilization.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

std::string failureLines(const std::vector<std::string>& failures) {
    std::string lines;
    for (const std::string& failure : failures) lines += "\n  " + failure;
    return lines;
}

/// " in runs 10 times as long, with 2% more load".
std::string conditionsText(const StressTest& trial) {
    const std::string length =
        trial.length > 1 ? fmt::format(" in runs {} times as long", trial.length) : "";
    const std::string load =
        trial.percent > 0 ? fmt::format(" with {}% more load", trial.percent) : "";
    return length + (length.empty() || load.empty() ? "" : ",") + load;
}

std::string trialsText(const Answer& answer) {
    std::string text;
    for (const StressTest& trial : answer.trials) {
        text += fmt::format("\nIt also passes{}{}.", conditionsText(trial),
                            trial.seeds.random ? ", on " + seedsText(trial.seeds) : "");
    }
    return text;
}

std::string stageText(const Miss& miss) {
    if (!miss.inConfirmation) return "fails";
    if (!miss.trial || conditionsText(*miss.trial).empty())
        return "passed the search, but not its confirmation";
    return "passed the search, but fails" + conditionsText(*miss.trial);
}

std::string utilizationText(const Tuning& tuning, const Answer& answer) {
    std::string text;
    for (const Utilization& each : utilizationOf(tuning, answer)) {
        text += fmt::format("{}: {} of {} on average, {}\n", each.subject, numberText(each.busy),
                            countText(each.limit, each.word.empty() ? each.noun : each.word),
                            percentText(each.busy / each.limit));
    }
    return text;
}

std::string effortText(const Tuning& tuning) {
    std::string text =
        fmt::format("{} of {} tried", countText(static_cast<std::int64_t>(tuning.tried)),
                    countText(static_cast<std::int64_t>(tuning.grid.size()), "setting"));
    if (tuning.skipped > 0)
        text += fmt::format(", {} skipped as impossible",
                            countText(static_cast<std::int64_t>(tuning.skipped)));
    const bool someUntried = tuning.tried + tuning.skipped < tuning.grid.size();
    return text + (someUntried ? "; the rest cost no less." : ".");
}

std::string aimText(const Tuning& tuning, const Answer& answer) {
    if (tuning.minimized == kFewestThreads) return "the fewest threads";
    if (!tuning.minimizedMetric) return "the lowest " + tuning.minimized;
    const MetricName& metric = tuning.metrics[*tuning.minimizedMetric];
    return fmt::format("the lowest {} ({})", metric.dotted,
                       estimateText(answer.search.estimates[*tuning.minimizedMetric], metric.unit));
}

std::string searchText(const Tuning& tuning, const Answer& answer) {
    const std::string seeds = answer.confirmation ? " with " + seedsText(answer.search.seeds) : "";
    return fmt::format("It has {} of the settings that pass{}.\n{}", aimText(tuning, answer), seeds,
                       effortText(tuning));
}

std::string confirmationText(const Answer& answer) {
    if (!answer.confirmation) return figuresNote(answer.search.seeds);
    return fmt::format("Confirmed with {}, which the search did not use:",
                       seedsText(answer.confirmation->seeds));
}

std::string headroomText(const Answer& answer) {
    const std::optional<Headroom>& headroom = answer.headroom;
    if (modelsOnlyThreads(answer.scenario)) return std::string(kThreadsSuffice);
    if (!headroom) return "Unknown: the scenario has no source whose load could be turned up.";
    const int percent = headroom->percent;
    if (!headroom->beyond)
        return fmt::format("It still passes with {}% more load, the most that was tried.", percent);
    const Summary& beyond = *headroom->beyond;
    const std::string seed = beyond.seeds.random ? " with " + seedsText(beyond.seeds) : "";
    const std::string passes =
        percent == 0 ? "None." : fmt::format("It still passes with {}% more load.", percent);
    return fmt::format("{} At {}% more it fails{}{}:{}", passes, percent + 1,
                       conditionsText({.length = headroom->length}), seed,
                       failureLines(missTexts(beyond)));
}

std::string missesText(const Tuning& tuning, std::string_view label, const Style& style) {
    std::string lines;
    for (const Miss& miss : tuning.misses) {
        lines +=
            fmt::format("{}{} {}:{}", lines.empty() ? "" : "\n", tuning.grid.labelOf(miss.setting),
                        stageText(miss), failureLines(missTexts(miss.summary)));
    }
    return labelled(style, label, lines);
}

std::string bestText(const Tuning& tuning, const Answer& answer, const Style& style) {
    std::string lines = labelled(style, "Best", tuning.grid.labelOf(answer.setting), Tone::Good);
    for (const std::string& line :
         springLines(answer.scenario, tuning.grid.valuesOf(answer.setting)))
        lines += copyable(style, line, Tone::Good);
    for (const PoolSpec& pool : answer.scenario.pools) lines += labelled(style, "", poolText(pool));
    return lines;
}

}  // namespace

std::vector<std::string> missTexts(const Summary& summary) {
    std::vector<std::string> texts = failureTexts(summary);
    if (!texts.empty()) return texts;
    for (const Objection& objection : summary.objections) texts.push_back(objection.message);
    return texts;
}

std::string tuningText(const Tuning& tuning, const Style& style) {
    const std::string title = paragraph(style, tuning.name, Tone::Bold);
    if (!tuning.best) {
        return sections(
            {title,
             labelled(style, "Best", "None: no setting meets the expectations.", Tone::Bad) +
                 labelled(style, "Search", effortText(tuning)) +
                 assumptionsText(tuning.assumptions, style),
             missesText(tuning, "Closest", style)});
    }
    const Answer& answer = *tuning.best;
    const Summary& evidence = answer.confirmation ? *answer.confirmation : answer.search;
    return sections({title, bestText(tuning, answer, style),
                     labelled(style, "Search",
                              searchText(tuning, answer) + trialsText(answer) + '\n' +
                                  confirmationText(answer)),
                     judgementTable(tuning.metrics, evidence, style), findingsText(evidence, style),
                     labelled(style, "Busy", utilizationText(tuning, answer)),
                     labelled(style, "Headroom", headroomText(answer)) +
                         assumptionsText(tuning.assumptions, style),
                     missesText(tuning, "Nearest", style),
                     answer.scenario.spring ? "" : javaSource(answer.scenario.pools)});
}

}  // namespace poolscope::sim
