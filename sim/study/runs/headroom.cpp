#include "sim/study/runs/headroom.hpp"

#include <algorithm>

namespace poolscope::sim {
namespace {

/// A further run that fails is tried with this many percent less, and then twice that and so on.
constexpr int kFirstRetreat = 4;
/// A long run is dear, so its search is this many times coarser.
constexpr int kLongRunCoarseness = 2;

constexpr int partOfLoad(int percent, int share) {
    return std::max(1, (100 + percent) * share / 100);
}

class LoadBracket {
public:
    explicit LoadBracket(const HeadroomSearch& search)
        : search_(&search), least_(search.passing.value_or(kBearsNothing)), passing_(least_) {}

    /// Doubles or halves the load until one passes and another fails, and then closes in.
    void searchOn(Conditions run) {
        if (search_->failing) failing_ = Conditions{run.seed, *search_->failing, run.length};
        if (!failing_ && passing_ == kBearsNothing) attempt(run, 0);
        while (!failing_ && passing_ < kMostHeadroomPercent)
            attempt(run, std::min(100 + 2 * passing_, kMostHeadroomPercent));
        while (passing_ == kBearsNothing && failing_->percent > kLeastHeadroomPercent)
            attempt(run, std::max(failing_->percent / 2 - 50, kLeastHeadroomPercent));
        closeIn(run);
    }

    /// Returns whether the run bore the load as it stood.
    bool confirmOn(Conditions run) {
        const int before = passing_;
        for (int retreat = kFirstRetreat; passing_ > least_ && !attempt(run, passing_);
             retreat *= 2) {
            const int lower = passing_ - partOfLoad(passing_, std::min(retreat, 50));
            passing_ = lower < kLeastHeadroomPercent ? least_ : std::max(lower, least_);
        }
        if (passing_ != before) closeIn(run);
        return passing_ == before;
    }

    [[nodiscard]] LoadBorne result() const { return {passing_, failing_}; }

private:
    bool attempt(Conditions run, int percent) {
        run.percent = percent;
        if (!search_->bears(run)) {
            failing_ = run;
            return false;
        }
        passing_ = percent;
        return true;
    }

    void closeIn(Conditions run) {
        const int share = search_->precision * (run.length > 1 ? kLongRunCoarseness : 1);
        while (failing_ && passing_ != kBearsNothing &&
               failing_->percent - passing_ > partOfLoad(passing_, share))
            attempt(run, passing_ + (failing_->percent - passing_) / 2);
    }

    const HeadroomSearch* search_;
    int least_;
    int passing_;
    std::optional<Conditions> failing_;
};

}  // namespace

LoadBorne findHeadroom(const HeadroomSearch& search) {
    LoadBracket bracket(search);
    bracket.searchOn(search.runs.front());
    // Less load is now and then harder by chance, so an exact answer goes round until all agree.
    const std::size_t count = search.runs.size();
    std::size_t end = count;
    for (std::size_t at = 1; at < end; ++at) {
        if (!bracket.confirmOn(search.runs[at % count]) && search.precision == 0) end = at + count;
    }
    return bracket.result();
}

}  // namespace poolscope::sim
