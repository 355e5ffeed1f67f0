#include "sim/study/runs/summary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace poolscope::sim {
namespace {

bool judges(const Summary& summary, const std::string& metric) {
    return std::any_of(
        summary.judgements.begin(), summary.judgements.end(),
        [&](const Judgement& each) { return each.worst.expectation.metric == metric; });
}

double excess(Relation relation, double actual, double bound) {
    switch (relation) {
        case Relation::Less:
        case Relation::AtMost:
            return actual - bound;
        case Relation::Greater:
        case Relation::AtLeast:
            return bound - actual;
        case Relation::NotEqual:
            return -std::abs(actual - bound);
        case Relation::Equal:
            break;
    }
    return std::abs(actual - bound);
}

}  // namespace

bool Summary::passed() const {
    return !fault && violations.empty() &&
           std::all_of(judgements.begin(), judgements.end(),
                       [](const Judgement& judgement) { return judgement.failures == 0; });
}

void failUnexpectedHangs(Summary& summary) {
    for (const FindingTally& finding : summary.findings) {
        const std::string metric = findingMetric(finding.example.id);
        const std::optional<Cause>& cause = finding.example.cause;
        // A scenario that expects its pinning expects the deadlock that this leads to.
        const bool isPinned = cause && cause->kind == Cause::Kind::Pinning &&
                              judges(summary, findingMetric(FindingId::Pinned));
        if (!isHang(finding.example.id) || judges(summary, metric) || isPinned) continue;
        const Verdict verdict{
            {metric, Relation::Equal, 0, "= 0"}, Unit::Count, finding.most, false};
        summary.judgements.push_back({verdict, finding.seed, finding.runs});
    }
}

double overshoot(const Verdict& verdict) {
    if (!verdict.judged) return std::numeric_limits<double>::infinity();
    const double bound = verdict.expectation.bound;
    return excess(verdict.expectation.relation, *verdict.judged, bound) /
           (bound == 0 ? 1 : std::abs(bound));
}

}  // namespace poolscope::sim
