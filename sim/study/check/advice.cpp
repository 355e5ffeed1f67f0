#include "sim/study/check/advice.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

#include "sim/study/check/origin_finder.hpp"
#include "sim/study/diagnose/diagnose.hpp"
#include "sim/study/runs/metric_choice.hpp"

namespace poolscope::sim {
namespace {

/// Each costs a reading of the scenario, and one with more changes has been written anew.
constexpr std::size_t kMostChangesTraced = 100;
/// On how many new seeds diagnose() confirms its cure, before the check is run with it.
constexpr int kDiagnosisSeeds = 4;

bool changesKind(const SettingChange& change) { return change.key.ends_with(".kind"); }

/// The changes to the service, or else the others. A change that can bring another about comes
/// before it: a pool's kind first, and then against the alphabet, which puts the maximum size
/// before the core size, a queue's type before its capacity, and a timeout before its resource.
std::vector<SettingChange*> causesFirst(std::vector<SettingChange>& changes, bool ofService) {
    std::vector<SettingChange*> ordered;
    for (const bool kinds : {true, false}) {
        for (auto change = changes.rbegin(); change != changes.rend(); ++change) {
            if (changesKind(*change) == kinds && setsUpService(change->key) == ofService)
                ordered.push_back(&*change);
        }
    }
    return ordered;
}

/// A property is tried as a variable of Spring's, so that all which depends on it changes too, as
/// it would with an edit of the file. Anything else is tried as `plain`.
Setting settingToTry(const SettingEdit& edit, const Setting& plain) {
    if (edit.origin.property.empty() || !edit.value) return plain;
    std::string key = "spring.env.";
    for (const char c : edit.origin.property) {
        if (c != '-') key += c == '.' ? '_' : static_cast<char>(std::toupper(c));
    }
    return {key, '"' + *edit.value + '"'};
}

/// The most calls at once on each dependency.
Demands callsAtOnce(const Scenario& scenario, const CheckedScenario& checked) {
    Demands demands;
    for (const Dependency& dependency : scenario.dependencies) {
        const auto at = findMetric(checked.metrics, "dependencies." + dependency.name + ".peak");
        const double peak = at ? checked.summary.estimates[*at].mean.value_or(0) : 0;
        demands.calls.push_back({.peak = static_cast<std::int64_t>(peak)});
    }
    return demands;
}

class CheckAdviser {
public:
    CheckAdviser(const ScenarioFile& file, const Scenario& scenario, CheckedScenario& checked,
                 const CheckTerms& terms, const Workers& workers)
        : file_(&file),
          scenario_(&scenario),
          checked_(&checked),
          terms_(&terms),
          workers_(&workers),
          origins_(scenario, terms.fixed),
          values_(checked.settings) {}

    void traceChanges() {
        std::vector<SettingChange>& changes = checked_->drift.settings;
        if (changes.size() > kMostChangesTraced) return;
        for (SettingChange& change : changes) change.origin = origins_.originOf(change.key);
        putBack(true);
    }

    /// A missed expectation is cured in the service: less load, or a quicker task, is no cure.
    void seekCure() {
        CheckAdvice& advice = checked_->advice;
        advice.cure = confirmed(undone_);
        if (checked_->summary.passed()) {
            if (advice.cure && !advice.cure->needsUpdate) return;
            const bool hasMore = putBack(false);
            advice.cure = hasMore ? confirmed(undone_) : std::nullopt;
            if (advice.cure && advice.cure->needsUpdate) advice.cure.reset();
            return;
        }
        for (const Judgement& judgement : checked_->summary.judgements) {
            if (judgement.failures == 0) continue;
            advice.missed = origins_.originOf("expect." + judgement.worst.expectation.metric);
            if (!advice.cure && terms_->diagnoses) diagnoseAt(judgement.seed);
            return;
        }
    }

private:
    [[nodiscard]] std::vector<Setting> fixedAnd(const std::vector<Setting>& settings) const {
        std::vector<Setting> all = terms_->fixed;
        all.insert(all.end(), settings.begin(), settings.end());
        return all;
    }

    /// Adds to undone_ the changes that are not already undone by it. Says whether there were any.
    bool putBack(bool ofService) {
        if (checked_->drift.settings.size() > kMostChangesTraced) return false;
        const std::size_t before = undone_.settings.size();
        for (SettingChange* change : causesFirst(checked_->drift.settings, ofService)) {
            const auto now = values_.find(change->key);
            change->follows = now == values_.end() ? !change->from : change->from == now->second;
            if (change->follows) continue;
            const SettingEdit edit = editUndoing(*change);
            undone_.settings.push_back(
                settingToTry(edit, {change->key, change->from.value_or("null")}));
            addEdit(edit);
            // Halfway, the settings may not fit together.
            faultOf([&] { values_ = settingValuesOf(file_->build(fixedAnd(undone_.settings))); });
        }
        return undone_.settings.size() > before;
    }

    [[nodiscard]] SettingEdit editUndoing(const SettingChange& change) const {
        const std::string& property = change.origin.property;
        SettingEdit edit{property.empty() ? change.key : property, std::nullopt, change.origin};
        if (change.from) {
            const SettingEdit exact = origins_.editFor({change.key, *change.from});
            if (exact.name == edit.name) edit.value = exact.value;
        }
        return edit;
    }

    /// One property may decide two keys, and is named once.
    void addEdit(const SettingEdit& edit) {
        std::vector<SettingEdit>& edits = undone_.edits;
        const auto same = std::find_if(edits.begin(), edits.end(), [&](const SettingEdit& known) {
            return known.name == edit.name;
        });
        if (same == edits.end()) {
            edits.insert(edits.begin(), edit);
        } else if (edit.value) {
            same->value = edit.value;
        }
    }

    /// The seed is one that failed, since the scenario's own may not.
    void diagnoseAt(std::uint64_t seed) {
        CheckAdvice& advice = checked_->advice;
        advice.diagnosed = true;
        faultOf([&] {
            const Diagnosis diagnosis = diagnose(*file_, fixedAnd({{"seed", std::to_string(seed)}}),
                                                 kDiagnosisSeeds, *workers_);
            if (diagnosis.healthy) return;
            if (!diagnosis.causes.empty()) advice.cause = diagnosis.causes.front().message;
            const auto* found = diagnosis.cure();
            if (found == nullptr) return;
            CheckCure cure{.title = found->title, .costs = found->costs};
            for (const Setting& each : found->settings) {
                cure.edits.push_back(origins_.editFor(each));
                cure.settings.push_back(settingToTry(cure.edits.back(), each));
            }
            advice.cure = confirmed(std::move(cure));
            if (!advice.cure) return;
            assumeUnlimitedDependencies(checked_->assumptions, *scenario_,
                                        callsAtOnce(*scenario_, *checked_), advice.cure->demands,
                                        "With the cure");
        });
    }

    /// Runs the same check with the cure. Gives nothing unless every expectation then holds.
    [[nodiscard]] std::optional<CheckCure> confirmed(CheckCure cure) const {
        if (cure.settings.empty()) return std::nullopt;
        CheckInput cured{checked_->path};
        if (faultOf([&] { cured.scenario = file_->build(fixedAnd(cure.settings)); }))
            return std::nullopt;
        const CheckReport again = check({cured}, terms_->runs, *workers_);
        const CheckedScenario& outcome = again.scenarios.front();
        if (!outcome.summary.passed()) return std::nullopt;
        cure.needsUpdate = terms_->baseline != nullptr && terms_->baseline->driftOf(outcome).any();
        cure.demands = callsAtOnce(*scenario_, outcome);
        return cure;
    }

    const ScenarioFile* file_;
    const Scenario* scenario_;
    CheckedScenario* checked_;
    const CheckTerms* terms_;
    const Workers* workers_;
    OriginFinder origins_;
    CheckCure undone_{"go back to the baseline", {}, {}};
    SettingValues values_;  ///< With undone_ applied.
};

}  // namespace

void addAdvice(CheckReport& report, const std::vector<CheckInput>& inputs, const CheckTerms& terms,
               const Workers& workers) {
    for (std::size_t at = 0; at < inputs.size(); ++at) {
        const CheckInput& input = inputs[at];
        CheckedScenario& checked = report.scenarios[at];
        const bool failed = report.statusOf(checked) == CheckStatus::Failed;
        if (!input.file || !input.scenario || (!failed && checked.drift.settings.empty())) continue;
        CheckAdviser adviser(*input.file, *input.scenario, checked, terms, workers);
        adviser.traceChanges();
        if (failed) adviser.seekCure();
    }
}

}  // namespace poolscope::sim
