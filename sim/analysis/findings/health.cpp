#include "sim/analysis/findings/health.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/wording.hpp"

namespace poolscope::sim {
namespace {

/// A bound on success that is laxer than this says that the user accepts shed load.
constexpr double kStrictSuccess = 1 - kMostCutShort;
/// The part of the tasks that a policy may drop with no error.
constexpr double kMostDropped = 0.001;

class HealthCheck {
    using Kind = Objection::Kind;

public:
    explicit HealthCheck(const Evidence& evidence)
        : evidence_(&evidence), hasGoal_(setsGoal(evidence.scenario)) {}

    std::vector<Objection> objections() && {
        const Scenario& scenario = evidence_->scenario;
        for (const Finding& finding : evidence_->result.findings) weigh(finding);
        for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool) {
            if (const auto whose = evidence_->growingBacklogIn(pool))
                add(Kind::Backlog, scenario.pools[pool].name,
                    fmt::format("the backlog of {} grows for as long as the load lasts", *whose));
        }
        for (std::size_t origin = 0; origin < originCount(scenario); ++origin) weighLosses(origin);
        for (const Finding& finding : evidence_->result.findings) {
            if (!hasGoal_ && finding.severity == Severity::Problem && !kindOf(finding))
                add(Kind::Problem, finding);
        }
        return std::move(found_);
    }

private:
    static std::optional<Kind> kindOf(const Finding& finding) {
        const bool neverRuns = finding.cause && finding.cause->kind == Cause::Kind::CoreTimeout;
        if (isHang(finding.id) || finding.id == FindingId::Stranded || neverRuns)
            return Kind::Stuck;
        if (finding.id == FindingId::PermitLeak) return Kind::Leak;
        if (finding.id == FindingId::PeriodicDied) return Kind::LostWork;
        return std::nullopt;
    }

    void add(Kind kind, std::string subject, std::string message) {
        found_.push_back({kind, std::move(subject), std::move(message)});
    }

    void add(Kind kind, const Finding& finding) {
        const auto isSame = [&](const Objection& each) {
            return each.finding == finding.id && each.subject == finding.subject;
        };
        if (std::any_of(found_.begin(), found_.end(), isSame)) return;
        std::string message =
            fmt::format("it has the problem {} ({})", nameOf(finding.id), finding.subject);
        if (finding.id == FindingId::Deadlock)
            message = "there is a deadlock (" + finding.subject + ")";
        if (kind == Kind::Leak) message = finding.subject + " leaks";
        found_.push_back({kind, finding.subject, std::move(message), finding.id});
    }

    [[nodiscard]] bool anyBound(const auto& matches) const {
        const std::vector<Verdict>& verdicts = evidence_->result.verdicts;
        return hasGoal_ && std::any_of(verdicts.begin(), verdicts.end(), matches);
    }

    void weigh(const Finding& finding) {
        const std::optional<Kind> kind = kindOf(finding);
        const auto speaksOfIt = [&](const Verdict& verdict) {
            return verdict.expectation.metric == findingMetric(finding.id) ||
                   (kind == Kind::Leak && verdict.about.role == MetricRole::Leaked &&
                    verdict.about.index == finding.cause->index);
        };
        if (kind && !anyBound(speaksOfIt)) add(*kind, finding);
    }

    [[nodiscard]] bool covers(const Bound& bound, std::size_t origin) const {
        return bound.part == kOfRun || (bound.part == kOfSource && bound.index == origin) ||
               (bound.part == kOfPool && bound.index == poolOfOrigin(evidence_->scenario, origin));
    }

    /// Whether the user's goal leaves room for such losses, or leaves out these clients.
    [[nodiscard]] bool allows(MetricRole loss, std::size_t origin) const {
        const bool isSource = origin < evidence_->scenario.sources.size();
        const auto isAbout = [&](const Verdict& each) { return covers(each.about, origin); };
        if (hasGoal_ && isSource && !anyBound(isAbout)) return true;
        return anyBound([&](const Verdict& each) {
            const bool sheds = isSource && each.about.role == MetricRole::SuccessRate &&
                               (each.expectation.bound < kStrictSuccess || each.about.span > 0);
            return isAbout(each) && (each.about.role == loss || sheds);
        });
    }

    void weighLosses(std::size_t origin) {
        const Scenario& scenario = evidence_->scenario;
        const TaskTotals& tasks = evidence_->tasks.ofOrigin(origin);
        const std::size_t pool = poolOfOrigin(scenario, origin);
        const Source* source =
            origin < scenario.sources.size() ? &scenario.sources[origin] : nullptr;
        const auto weighLoss = [&](std::int64_t lost, double most, MetricRole role,
                                   std::string_view fate) {
            if (static_cast<double>(lost) <= most * static_cast<double>(tasks.submitted()) ||
                allows(role, origin))
                return;
            add(Kind::LostWork, source != nullptr ? source->name : scenario.pools[pool].name,
                fmt::format("{} of the {} of {} {} {}", countText(lost),
                            countText(tasks.submitted(), "task"),
                            source != nullptr ? source->name : poolText(scenario, pool),
                            lost == 1 ? "was" : "were", fate));
        };
        weighLoss(tasks.discarded, kMostDropped, MetricRole::Refused, "dropped with no error");
        weighLoss(tasks.rejected, kMostCutShort, MetricRole::Refused, "rejected");
        if (source == nullptr) {
            weighLoss(evidence_->symptoms.of(pool).endedUnseen.count, kMostCutShort,
                      MetricRole::Failed, "cut short or failed, with no error for any caller");
        } else if (source->cancelOnTimeout) {
            weighLoss(tasks.cancelled + tasks.interrupted, kMostCutShort, MetricRole::Failed,
                      "cancelled by a client that gave up");
        }
    }

    const Evidence* evidence_;
    bool hasGoal_;
    std::vector<Objection> found_;
};

}  // namespace

std::vector<Objection> objectionsTo(const Evidence& evidence) {
    return HealthCheck(evidence).objections();
}

}  // namespace poolscope::sim
