#include "sim/study/runs/batch.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace poolscope::sim {
void playBatch(const Batch& batch, const Workers& workers,
               const std::function<void(std::size_t index, Summary summary)>& done) {
    // The number of each scenario's first run. One with no runs takes a number, to keep its place.
    std::vector<std::size_t> starts{0};
    for (const Seeds& each : batch.seeds) starts.push_back(starts.back() + std::max(each.runs, 1));
    Tally tally;
    // A run takes long to reach a limit, and after one the scenario's other runs count for nothing.
    std::atomic<std::size_t> faulty = batch.seeds.size();

    runInOrder(starts.back(), "run", workers, [&](std::size_t number) -> Delivery {
        const std::size_t index =
            std::upper_bound(starts.begin(), starts.end(), number) - starts.begin() - 1;
        const Seeds seeds = batch.seeds[index];
        std::optional<Sample> sample;
        if (seeds.runs > 0 && faulty != index) {
            const std::uint64_t seed = seeds.first + (number - starts[index]);
            sample = playOnce(batch.scenario(index), seed, batch.check);
        }
        return [&, number, index, seeds, sample = std::move(sample)] {
            if (sample) tally.add(*sample);
            if (sample && sample->fault) faulty = index;
            if (number + 1 == starts[index + 1]) {
                done(index, std::exchange(tally, {}).summary(seeds.random));
            }
            return true;
        };
    });
}

Summary playSeeds(const Scenario& scenario, Seeds seeds, const Workers& workers, ExtraCheck check) {
    Summary result;
    playBatch({{seeds}, [&](std::size_t) { return scenario; }, check}, workers,
              [&](std::size_t, Summary summary) { result = std::move(summary); });
    return result;
}

}  // namespace poolscope::sim
