#include <fmt/format.h>

#include <algorithm>

#include "sim/events/event_names.hpp"
#include "sim/output/explore/exploration_report.hpp"
#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kOutcomesShown = 12;
constexpr std::size_t kTasksShown = 6;

std::string searchText(const Exploration& exploration) {
    const SearchReach& reach = exploration.reach;
    const std::string searched = countText(exploration.searched);
    if (reach.exhaustive) return searched + " by complete search: there is no other schedule.";
    if (!reach.completeUpTo)
        return searched + " by a search that ran out before it had tried all with no preemption.";
    const std::string bound = *reach.completeUpTo == 0
                                  ? "no preemption"
                                  : "up to " + countText(*reach.completeUpTo, "preemption");
    return fmt::format(
        "{} by search: all with {}{}.", searched, bound,
        *reach.completeUpTo < exploration.preemptions ? ", and perhaps some with one more" : "");
}

std::string methodText(const Exploration& exploration) {
    std::string text = countText(exploration.schedules(), "schedule") + ", seed " +
                       std::to_string(exploration.seed);
    if (exploration.searched > 0) text += '\n' + searchText(exploration);
    if (exploration.random > 0)
        text += fmt::format("\n{} sampled at random.", countText(exploration.random));
    if (exploration.priority > 0)
        text += fmt::format("\n{} sampled by priorities (PCT).", countText(exploration.priority));
    if (exploration.reach.exhaustive) return text;
    return text +
           (exploration.reach.completeUpTo ? "\nBeyond that bound" : "\nThis is a sample, so") +
           " a schedule that was not tried may end otherwise.";
}

std::string changesText(const Outcome& outcome) {
    if (outcome.ordinary) return "as in an ordinary run";
    std::vector<std::string> changes;
    for (const TaskOutcome& task : outcome.changed)
        changes.push_back(fmt::format("{} {}{}", task.id, nameOf(task.fate),
                                      task.ranOnCaller ? " on its caller" : ""));
    for (const std::string& id : outcome.absent) changes.push_back(id + " never made");
    return listText({changes.data(), std::min(changes.size(), kTasksShown)}, changes.size());
}

std::string findingsLine(const Result& result) {
    std::vector<std::string> ids;
    for (const Finding& finding : result.findings) {
        if (std::find(ids.begin(), ids.end(), nameOf(finding.id)) == ids.end())
            ids.emplace_back(nameOf(finding.id));
    }
    return "Findings: " + listText(ids, ids.size());
}

std::string outcomesText(const Exploration& exploration, const Style& style) {
    const std::vector<Outcome>& outcomes = exploration.outcomes;
    std::string text = labelled(
        style, "Outcomes",
        countText(static_cast<std::int64_t>(outcomes.size())) + ", by what became of each task");
    for (std::size_t at = 0; at < std::min(outcomes.size(), kOutcomesShown); ++at) {
        const Outcome& outcome = outcomes[at];
        const std::string fates = join(fateTexts(outcome.result));
        text += labelled(style, countText(outcome.count),
                         (fates.empty() ? "no tasks" : fates) + ": " + changesText(outcome));
        if (!outcome.result.findings.empty())
            text += labelled(style, "", findingsLine(outcome.result), Tone::Warning);
        const auto preemptions = static_cast<std::int64_t>(outcome.effort.preemptions);
        text += copyable(style, outcome.token, Tone::Accent, countText(preemptions, "preemption"));
    }
    if (outcomes.size() > kOutcomesShown)
        text += labelled(style, "",
                         fmt::format("and {} more; --format json lists them all",
                                     outcomes.size() - kOutcomesShown));
    return text;
}

std::string failureText(const Failure& failure) {
    const std::string where = "In " + countText(failure.count, "schedule");
    if (!failure.expectation)
        return fmt::format("{} an invariant broke: {}", where, failure.result.violations.front());
    const Verdict& failed = failure.result.verdicts[*failure.expectation];
    return fmt::format("{} {} was not {}: in this one it was {}", where, failed.expectation.metric,
                       failed.expectation.text, actualText(failed));
}

std::string verdictText(const Exploration& exploration, const ReplayCommand& replay,
                        const Style& style) {
    std::string text;
    for (const Failure& failure : exploration.failures) {
        text += labelled(style, "FAILED", failureText(failure), Tone::Bad);
        text += copyable(style, rerunCommand(failure, replay));
        text += copyable(style, replay("explain", failure.token));
    }
    if (!text.empty()) return text;
    const bool expects = !exploration.outcomes.front().result.verdicts.empty();
    text = labelled(style, "ok",
                    fmt::format("The invariants {}held in every schedule that was tried.",
                                expects ? "and expectations " : ""),
                    Tone::Good);
    if (exploration.outcomes.size() == 1) return text;
    return text + labelled(style, "Next", "To see a schedule thread by thread:") +
           copyable(style, replay("explain", exploration.outcomes[1].token));
}

}  // namespace

std::string explorationText(const Exploration& exploration, const ReplayCommand& replay,
                            const Style& style) {
    return paragraph(style, exploration.name, Tone::Bold) + '\n' +
           labelled(style, "Tried", methodText(exploration)) + '\n' +
           outcomesText(exploration, style) + '\n' + verdictText(exploration, replay, style);
}

}  // namespace poolscope::sim
