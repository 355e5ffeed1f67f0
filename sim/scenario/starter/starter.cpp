#include "sim/scenario/starter/starter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "sim/scenario/starter/finish_draft.hpp"
#include "sim/scenario/starter/logged_sources.hpp"
#include "sim/scenario/starter/rare_sources.hpp"
#include "sim/scenario/starter/scraped_steps.hpp"
#include "sim/scenario/starter/starter_pools.hpp"
#include "sim/scenario/starter/starter_times.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace input {
namespace {

constexpr double kUsualRate = 100;
constexpr double kNoticeable = 0.1;  ///< A difference between two figures that is worth a sentence.

double rateOf(const std::vector<DraftSource>& sources) {
    double rate = 0;
    for (const DraftSource& source : sources) rate += source.rate;
    return rate;
}

/// Of sources that have one step each.
double meanSecondsOf(const std::vector<DraftSource>& sources) {
    double busy = 0;
    for (const DraftSource& source : sources) busy += source.rate * source.steps[0].time->mean;
    return busy / rateOf(sources) / kSecond;
}

std::string secondsText(double seconds) { return timeText(roundedTime(seconds * kSecond)); }

/// Settings give the sizes, a log or a scrape the requests, and a scrape what they compete for.
class Drafter {
public:
    explicit Drafter(const Starter& starter) : starter_(&starter) {}

    StarterScenario write() {
        readScrapes();
        pools_ = draftPools(*starter_, scraped_, draft_, notes_);
        if (!starter_->log.empty()) log_ = readStartersLog(*starter_);
        addRequests();
        std::vector<DraftSource> timed = draft_.sources;
        if (!starter_->metrics.empty()) addScrapedUse(timed);
        if (log_) finishLog();
        if (!log_) draft_.length = lengthFor(timed, starter_->metrics.empty());
        draft_.expect = starter_->expect;
        if (log_ || !starter_->metrics.empty())
            addGoals(*starter_, slowestOf(timed), draft_, notes_);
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
        if (!starter_->log.empty())
            std::erase_if(scraped_.guessed, [](const std::string& guess) {
                return guess.find(" of requests") != std::string::npos;
            });
        const auto say = [&](std::string_view what, const std::vector<std::string>& values) {
            if (values.empty()) return;
            notes_.push_back(fmt::format("{}: {}", what, fmt::join(values, "; ")));
            draft_.description += (draft_.description.empty() ? "" : " ") + notes_.back() + ".";
        };
        say("Measured", scraped_.measured);
        say("Guessed", scraped_.guessed);
        notes_.insert(notes_.end(), scraped_.notes.begin(), scraped_.notes.end());
        if (starter_->log.empty()) draft_.assumes = scraped_.assumesOfRequests;
        draft_.assumes.insert(draft_.assumes.end(), scraped_.assumes.begin(),
                              scraped_.assumes.end());
    }

    [[nodiscard]] bool hasTimeFlags() const { return starter_->p50 || starter_->p99; }

    /// Each source gets one step, of its whole time.
    void addRequests() {
        if (log_) {
            draft_.sources =
                sourcesOfLog(*log_, pathForScenario(starter_->log, starter_->output), pools_.main);
        } else if (!scraped_.loads.empty()) {
            draft_.sources = scrapedSources(true);
            const double rate = rateOf(draft_.sources);
            for (DraftSource& source : draft_.sources)
                source.rate *= starter_->rate.value_or(rate) / rate;
        } else {
            return addGuess();
        }
        if (!hasTimeFlags() && (!log_ || log_->hasDurations)) return;
        for (DraftSource& source : draft_.sources) source.steps = {{.time = timeOf(*starter_)}};
        if (!starter_->p50 || !starter_->p99)
            assume("The durations are a guess; init takes your own as --p50 and --p99.");
    }

    /// Those of the first pool that has any, or else those of the others.
    [[nodiscard]] std::vector<DraftSource> scrapedSources(bool first) const {
        std::vector<DraftSource> sources;
        for (const ScrapedLoad& load : scraped_.loads) {
            const bool isFirst = log_ ? load.pool == "tomcat" : load.pool == scraped_.loads[0].pool;
            if (isFirst != first) continue;
            sources.push_back({.name = load.name,
                               .pool = load.pool == "tomcat" ? pools_.server : load.pool,
                               .rate = load.rate,
                               .steps = {{.time = load.durations ? timeOf(*load.durations)
                                                                 : timeOf(Starter())}}});
        }
        return first ? withRareSourcesMerged(std::move(sources)) : sources;
    }

    void addGuess() {
        DraftSource source{.pool = pools_.main,
                           .rate = starter_->rate.value_or(kUsualRate),
                           .steps = {{.time = timeOf(*starter_)}}};
        if (!starter_->rate || !starter_->p50 || !starter_->p99) {
            if (draft_.description.empty()) draft_.description = "A first guess.";
            assume("The load is a guess; put in your own rate and durations.");
        }
        if (pools_.hasDatabase && scraped_.uses.empty()) {
            source.steps[0].verb = Verb::Use;
            source.steps[0].subject = "db";
            assume(
                "Each request holds a connection all along; put the rest of its time in a "
                "sleep step.");
        }
        draft_.sources = {std::move(source)};
    }

    /// Adds to `timed` each new source, as one step.
    void addScrapedUse(std::vector<DraftSource>& timed) {
        const ScrapedWork work = workIn(scraped_);
        if (log_ && log_->hasDurations && work.rate > 0) compareLogWith(work);
        takeOutWait(work.waitedShare);
        // A part of the log has its own mean, and costs its share.
        const bool isAll = starter_->logFormat.where.empty();
        const double mean = isAll ? meanSecondsOf(draft_.sources) : work.seconds;
        const std::vector<DraftSource> background = spreadUse(scraped_, mean, draft_.sources);
        if (std::any_of(draft_.sources.begin(), draft_.sources.end(),
                        [](const DraftSource& each) { return !isOneSleep(each.steps); }) &&
            work.rate > 0) {
            splitsDurations_ = true;
            assume(fmt::format("Every request spends the same share of its time {}.",
                               !scraped_.busyCpus      ? "with a connection"
                               : scraped_.uses.empty() ? "on the CPUs"
                                                       : "with a connection, and on the CPUs"));
        }
        for (const DraftSource& source : scrapedSources(false)) addOther(source, timed);
        for (const DraftSource& source : background) {
            addOther(source, timed);
            assume(fmt::format(
                R"(What the requests are too short to explain is the source "{}", which also grows with the load.)",
                source.name));
        }
        if (!background.empty()) draft_.pools.push_back({std::string(kBackgroundPool), "cached"});
    }

    void addOther(DraftSource source, std::vector<DraftSource>& timed) {
        while (std::any_of(draft_.sources.begin(), draft_.sources.end(),
                           [&](const DraftSource& other) { return other.name == source.name; }))
            source.name += " tasks";
        timed.push_back(source);
        draft_.sources.push_back(std::move(source));
    }

    /// The simulation would add that wait a second time.
    void takeOutWait(double share) {
        constexpr double kTooLittle = 0.02;
        if (share < kTooLittle || hasTimeFlags() || (log_ && !log_->hasDurations)) return;
        for (DraftSource& source : draft_.sources) {
            DraftTime& time = *source.steps[0].time;
            time = {time.mean * (1 - share), time.stddev * (1 - share)};
        }
        splitsDurations_ = true;
        notes_.push_back(fmt::format(
            "requests spent {} of their time waiting for a connection, which is taken out of their "
            "durations",
            percentText(share)));
    }

    void compareLogWith(const ScrapedWork& work) {
        constexpr double kFarApart = 2;
        constexpr std::size_t kEnoughRows = 100;
        if (!starter_->logFormat.where.empty()) return;
        const double logged = meanSecondsOf(draft_.sources);
        const double scraped = work.seconds / (1 - work.waitedShare);
        if (logged > kFarApart * scraped || scraped > kFarApart * logged)
            assume(
                fmt::format("A request takes {}, as the log says, and not the scrapes' {}; check "
                            "the log's unit, and that both are of one service.",
                            secondsText(logged), secondsText(scraped)));
        if (!scraped_.secondsBetween || log_->count < kEnoughRows) return;
        const double busiest =
            busiestRateOf(*log_, roundedTime(*scraped_.secondsBetween * kSecond));
        if (busiest < (1 - kNoticeable) * work.rate) {
            draft_.sources[0].speed = work.rate / busiest;
            assume(
                fmt::format("The log is replayed {} times as fast, to reach the scrapes' {} "
                            "requests a second.",
                            numberText(draft_.sources[0].speed), numberText(work.rate)));
        } else if (std::abs(rateOf(draft_.sources) - work.rate) > kNoticeable * work.rate) {
            assume(
                fmt::format("The load is the log's {} requests a second, and not the scrapes' {}.",
                            numberText(rateOf(draft_.sources)), numberText(work.rate)));
        }
    }

    void finishLog() {
        const Log& log = *log_;
        notes_.push_back(log.summary);
        if (log.hasDurations && log.advised.duration->unit != log.format.duration->unit &&
            log.advised.stamp != LogStamp::Start)
            notes_.emplace_back(
                "the durations are taken for microseconds, as Tomcat 10 and later write them; for "
                "Tomcat 9, add --unit ms");
        if (log.advised.stamp == LogStamp::Start)
            notes_.emplace_back(
                "the order of the rows shows that their times are starts, as in Apache httpd's "
                "log");
        spellOutFormat(log, log.hasDurations && !splitsDurations_, draft_.sources);
        draft_.length = std::max(
            roundedUp(static_cast<double>(log.lastOffset + log.spread) / draft_.sources[0].speed),
            kSecond);
        draft_.assumes.insert(draft_.assumes.end(), log.assumes.begin(), log.assumes.end());
        if (pools_.threads && !misfitText(log.concurrency, *pools_.threads).empty())
            assume(
                fmt::format("Each request holds a thread for its logged time, though the log "
                            "has as many at once as the {}, or more.",
                            countText(*pools_.threads, "thread")));
        if (starter_->metrics.empty())
            assume(
                "Requests wait for no connection, lock or other pool: a log does not show them.");
    }

    [[nodiscard]] Nanos slowestOf(std::vector<DraftSource> timed) const {
        if (!log_ || !log_->hasDurations) return p99Of(timed);
        if (!splitsDurations_)
            std::erase_if(timed, [](const DraftSource& source) { return !source.log.empty(); });
        return std::max(loggedP99(*log_), p99Of(timed));
    }

    static Nanos roundedUp(double time) {
        return static_cast<Nanos>(std::ceil(time / kMillisecond)) * kMillisecond;
    }

    void assume(std::string sentence) { draft_.assumes.push_back(std::move(sentence)); }

    const Starter* starter_;
    ScrapedService scraped_;
    std::optional<Log> log_;
    DraftedPools pools_;
    Draft draft_;
    std::vector<std::string> notes_;
    bool splitsDurations_ = false;  ///< So the log's own cannot be replayed.
};

}  // namespace
}  // namespace input

StarterScenario starterScenario(const Starter& starter) { return input::Drafter(starter).write(); }

}  // namespace poolscope::sim
