#include "sim/scenario/starter/starter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "sim/import/logs/read_log.hpp"
#include "sim/import/logs/saturation.hpp"
#include "sim/scenario/starter/finish_draft.hpp"
#include "sim/scenario/starter/starter_pools.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/paths.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace input {
namespace {

constexpr double kUsualRate = 100;
constexpr Nanos kUsualMedian = 20 * kMillisecond;
constexpr int kUsualTail = 10;  ///< p99 over p50.

/// A minute, unless that gives too few requests for a p99 or too many for a quick answer.
Nanos lengthFor(double rate) {
    constexpr double kFewestRequests = 1'000;
    constexpr double kMostRequests = 1'000'000;
    if (!(rate >= 1 / kFewestRequests && rate <= kMostRequests))
        throw InputError("--rate must be from 0.001 to 1000000 requests a second");
    return static_cast<Nanos>(
               std::ceil(std::clamp(60.0, kFewestRequests / rate, kMostRequests / rate))) *
           kSecond;
}

class Drafter {
public:
    explicit Drafter(const Starter& starter) : starter_(&starter) {}

    StarterScenario write() {
        readScrapes();
        pools_ = draftPools(*starter_, scraped_, draft_, notes_);
        for (const ScrapedLoad& load : scraped_.loads) addScraped(load);
        if (!starter_->log.empty()) addLog();
        if (draft_.sources.empty()) addGuess();
        double rate = 0;
        for (const DraftSource& source : draft_.sources) rate += source.rate;
        if (draft_.length == 0)
            draft_.length = lengthFor(starter_->metrics.empty() ? rate : std::min(rate, 1e6));
        draft_.expect = starter_->expect;
        if (!starter_->log.empty() || !starter_->metrics.empty())
            addGoals(*starter_, slowest_, draft_, notes_);
        return finishDraft(*starter_, draft_, notes_);
    }

private:
    void readScrapes() {
        if (starter_->metrics.empty()) return;
        std::vector<Scrape> scrapes;
        for (const std::string& path : starter_->metrics)
            scrapes.push_back(parseScrape({path, readFile(path, limits::kScenarioBytes)}));
        scraped_ = readScrapedService(scrapes);
        if (starter_->spring.file.empty())
            scraped_.guessed.insert(scraped_.guessed.end(), scraped_.guessedSettings.begin(),
                                    scraped_.guessedSettings.end());
        const auto say = [&](std::string_view what, const std::vector<std::string>& values) {
            if (values.empty()) return;
            notes_.push_back(fmt::format("{}: {}", what, fmt::join(values, "; ")));
            describe(notes_.back() + ".");
        };
        say("Measured", scraped_.measured);
        say("Guessed", scraped_.guessed);
        notes_.insert(notes_.end(), scraped_.notes.begin(), scraped_.notes.end());
    }

    /// The flags apply to the first source.
    void addScraped(const ScrapedLoad& load) {
        const bool first = draft_.sources.empty();
        DraftSource source{.name = load.name,
                           .pool = load.pool,
                           .rate = load.rate.value_or(first ? kUsualRate : 1)};
        if (first && starter_->rate) source.rate = *starter_->rate;
        if ((first && (starter_->p50 || starter_->p99)) || !load.mean) {
            giveLognormal(source, first ? *starter_ : Starter());
        } else {
            double rest = 1;
            const auto partOf = [&](double part) {
                const double mean = part * static_cast<double>(*load.mean);
                return DraftTime{mean, mean};
            };
            for (const auto& [resource, part] : load.held) {
                source.steps.push_back({Verb::Use, resource, partOf(part)});
                rest -= part;
            }
            if (rest > 1e-6) source.steps.push_back({.time = partOf(rest)});
            slowest_ = std::max(slowest_, 5 * *load.mean);
        }
        draft_.sources.push_back(std::move(source));
    }

    void addLog() {
        const std::string& path = starter_->log;
        if (starter_->rate)
            throw InputError("--rate: the log gives the arrivals; leave out one of the two");
        std::error_code ignored;
        if (path == "-" || (std::filesystem::exists(path, ignored) &&
                            !std::filesystem::is_regular_file(path, ignored)))
            throw InputError("--log: the scenario reads the log each time, so it must be a file");
        LogFormat format = starter_->logFormat;
        format.durations =
            starter_->p50 || starter_->p99 ? LogDurations::Unused : LogDurations::IfAny;
        const Log log = readLog(path, logAt(path), format);
        DraftSource source{.pool = pools_.main,
                           .log = pathForScenario(path, starter_->output),
                           .format = log.advised};
        notes_.push_back(log.summary);
        if (log.hasDurations && log.advised.duration->unit != log.format.duration->unit)
            notes_.emplace_back(
                "the durations are taken for microseconds, as Tomcat 10 and later write them; for "
                "Tomcat 9, add --unit ms");
        if (log.hasDurations) {
            slowest_ = std::max(slowest_, durationAtRank(log.rows, 0.99));
        } else {
            giveLognormal(source, *starter_);
            if (!starter_->p50 || !starter_->p99)
                sayGuess("The durations are a guess. Give your own as --p50 and --p99.");
        }
        if (pools_.hasDatabase || !scraped_.resources.empty())
            notes_.emplace_back(
                "a log does not show when a request holds a connection, so no task uses one");
        std::erase_if(draft_.sources,
                      [](const DraftSource& other) { return other.name == "requests"; });
        draft_.sources.insert(draft_.sources.begin(), std::move(source));
        draft_.length = std::max(log.rows.back().offset + log.spread, kSecond);
    }

    void addGuess() {
        DraftSource source{.pool = pools_.main, .rate = starter_->rate.value_or(kUsualRate)};
        giveLognormal(source, *starter_);
        if (!starter_->rate || !starter_->p50 || !starter_->p99)
            describe("The load is a guess. Put in your own rate and durations.");
        if (!starter_->metrics.empty())
            notes_.emplace_back("the scrapes show no requests, so the load is a guess");
        if (pools_.hasDatabase) {
            source.steps[0].verb = Verb::Use;
            source.steps[0].subject = "db";
            sayGuess(
                "That each request holds a connection all along is a guess. Put the rest of its "
                "time in a sleep step.");
        }
        draft_.sources.push_back(std::move(source));
    }

    void giveLognormal(DraftSource& source, const Starter& flags) {
        const Nanos p50 = flags.p50.value_or(flags.p99 ? (*flags.p99 + kUsualTail - 1) / kUsualTail
                                                       : kUsualMedian);
        const Nanos p99 =
            flags.p99.value_or(std::min(p50, limits::kTime / kUsualTail) * kUsualTail);
        if (p50 <= 0) throw InputError("--p50 and --p99 must be above 0");
        if (p99 < p50)
            throw InputError(
                fmt::format("--p99 ({}) cannot be below --p50 ({})", timeText(p99), timeText(p50)));
        source.steps = {{.time = DraftTime{.shape = LognormalByPercentiles{p50, p99}}}};
        slowest_ = std::max(slowest_, p99);
    }

    void describe(const std::string& sentence) {
        draft_.description += (draft_.description.empty() ? "" : " ") + sentence;
    }

    void sayGuess(const std::string& sentence) {
        describe(sentence);
        notes_.push_back(sentence);
    }

    const Starter* starter_;
    ScrapedService scraped_;
    DraftedPools pools_;
    Draft draft_;
    std::vector<std::string> notes_;
    Nanos slowest_ = 0;  ///< The highest p99 of any source's durations.
};

}  // namespace
}  // namespace input

StarterScenario starterScenario(const Starter& starter) { return input::Drafter(starter).write(); }

}  // namespace poolscope::sim
