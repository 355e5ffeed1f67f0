#include "sim/scenario/read/read_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/scenario/load.hpp"
#include "sim/scenario/names.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/read_distribution.hpp"
#include "sim/scenario/read/read_rate.hpp"
#include "sim/scenario/read/read_replay.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

/// In the order of Source::form: the key that chooses each, and its name in messages.
constexpr auto kFormKeys = words("rate", "clients", "file");
constexpr auto kFormNames =
    words("a source with a rate", "a source with clients", "a source with a file");
constexpr double kSteepestBackoff = 1000;

/// Of several, the one from the latest setting.
std::optional<std::string_view> chooseForm(const Field& source) {
    std::optional<std::string_view> chosen;
    for (const std::string_view key : kFormKeys) {
        const Field field = source.peek(key);
        if (field && (!chosen || field.setting() > source.peek(*chosen).setting())) chosen = key;
    }
    return chosen;
}

OpenLoop readOpenLoop(Object& keys) {
    return {readRate(keys["rate"]), keys["arrivals"]
                                        .choice<Arrivals>(kArrivalsNames, "kind of arrivals")
                                        .value_or(Arrivals::Poisson)};
}

ClosedLoop readClosedLoop(Object& keys) {
    return {static_cast<int>(keys["clients"].whole(1, limits::kLiveThreads).value_or(1)),
            readDistribution(keys["thinkTime"])};
}

void readForm(Object& keys, std::string_view form, Source& source, ReplayReader& replays) {
    if (form == "rate") source.form = readOpenLoop(keys);
    if (form == "file") source.form = replays.read(keys);
    if (form == "clients")
        source.form = readClosedLoop(keys);
    else
        source.callers = keys["callers"].size(1).value_or(kUnlimited);
}

/// Leaves the source as it is if the load would take it past a limit.
void applyLoad(Source& source, const SourceContext& context) {
    if (context.load == 1) return;
    Source loaded = withLoad(source, context.load);
    const auto* closed = std::get_if<ClosedLoop>(&loaded.form);
    const auto* log = std::get_if<LogReplay>(&loaded.form);
    if (closed && std::cmp_greater(closed->clients, limits::kLiveThreads))
        context.loadField.fail("at this load a source would be past the limit of " +
                               countText(limits::kLiveThreads, "client"));
    else if (log && log->outlasts(limits::kTime))
        context.loadField.fail("at this load a log would last past the limit of 100 years");
    else
        source = std::move(loaded);
}

void readSpan(Object& keys, Source& source) {
    source.from = keys["from"].time().value_or(0);
    source.to = keys["to"].time().value_or(kForever);
    source.count = keys["count"].whole(1, limits::kCount);
    if (source.to <= source.from)
        blamed(keys["to"], keys["from"]).fail(R"("to" must be after "from")");
}

Retry readRetry(const Field& field) {
    Object keys(field, kRetryKeys);
    return {
        static_cast<int>(keys.required("attempts", "3").whole(1, limits::kAttempts).value_or(1)),
        keys["backoff"].time().value_or(0), keys["factor"].number(0, kSteepestBackoff).value_or(1),
        keys["jitter"].share().value_or(0)};
}

void readClient(Object& keys, Source& source) {
    source.failureRate = keys["failureRate"].share().value_or(0);
    source.timeout = keys["timeout"].positiveTime();
    source.retry = readRetry(keys["retry"]);
    const Field cancel = keys["cancelOnTimeout"];
    source.cancelOnTimeout = cancel.flag().value_or(false);
    if (!source.cancelOnTimeout) return;
    if (!keys["timeout"]) cancel.fail(R"(this needs a timeout; add one, as in "timeout": "1s")");
    if (sameWord(keys["do"].raw(), "execute"))
        blamed(keys["do"], cancel).fail(R"(cancelOnTimeout needs a future; use "do": "submit")");
}

/// As far as the file shows it.
double arrivalsOf(const Source& source, std::optional<Nanos> until) {
    double arrivals = source.count ? static_cast<double>(*source.count) : 1;
    if (const auto* log = std::get_if<LogReplay>(&source.form); log && log->rows && !source.count)
        arrivals = static_cast<double>(log->rows->size());
    if (const auto* open = std::get_if<OpenLoop>(&source.form)) {
        const double area =
            areaUnder(open->rate, source.from, std::min(source.to, until.value_or(kForever)));
        arrivals = source.count ? std::min(arrivals, area) : area;
    }
    return arrivals;
}

bool endsByItself(const Source& source) {
    const auto* open = std::get_if<OpenLoop>(&source.form);
    return std::holds_alternative<LogReplay>(source.form) ||
           (open && open->rate.back().perSecond == 0);
}

/// The arrivals that steps multiply, or 1 after a fault.
double checkLength(Object& keys, const Source& source, const SourceContext& context) {
    const std::optional<Nanos> until = context.until;
    if (!until && !keys["to"] && !keys["count"] && !endsByItself(source)) {
        keys.field().fail(
            R"(this source never ends; give it a "to" or a "count", or give the scenario an end, as in "until": "60s")");
        return 1;
    }
    const bool endIsKnown = source.count || source.to != kForever ||
                            until.value_or(kForever) != kForever || endsByItself(source);
    const double arrivals = endIsKnown ? arrivalsOf(source, until) : 1;
    if (arrivals <= limits::kCount) return arrivals;
    blamed(keys["rate"], context.loadField)
        .fail(fmt::format(
            "this gives about {} arrivals, past the limit of {}; lower the rate or shorten the run",
            numberText(arrivals), countText(limits::kCount)));
    return 1;
}

void checkName(const Field& place, const Source& source, NameIndex& names, TaskIds& ids) {
    if (!names.add(source.name))
        place.fail(fmt::format("another source is named {}; give this one its own name",
                               inQuotes(source.name)));
    else if (const auto taken = ids.add(source.name, source.count.value_or(limits::kCount)))
        place.fail(fmt::format("a timeline task has this source's id {}; rename one of them",
                               inQuotes(*taken)));
}

Source readSource(Object& keys, const SourceContext& context, ReplayReader& replays) {
    Source source;
    readSpan(keys, source);
    readClient(keys, source);
    if (source.failureRate > 0 || source.cancelOnTimeout) context.calls.noteStopper();
    const auto form = chooseForm(keys.field());
    if (form)
        readForm(keys, *form, source, replays);
    else if (keys.field().isObject())
        keys.field().fail(
            R"(a source needs a "rate" per second, a number of "clients", or a log "file")");
    applyLoad(source, context);

    const auto* log = std::get_if<LogReplay>(&source.form);
    auto call = context.calls.readSourceCall(
        keys, source.cancelOnTimeout ? Verb::Submit : Verb::Execute,
        form ? checkLength(keys, source, context) : 1, log && log->hasDurations);
    if (!form || !call) return source;
    source.call = std::move(*call);
    keys.finish(
        fmt::format("{} that does {}", kFormNames[source.form.index()], callName(source.call)),
        blamed(blamed(keys[*form], keys["do"]), keys.field().peek("steps")));
    return source;
}

}  // namespace

std::vector<Source> readSources(const Field& field, const SourceContext& context) {
    std::vector<Source> sources;
    NameIndex names;
    ReplayReader replays(field, context.logs);
    for (const Field& item : field.items("a list of sources, in brackets", limits::kSources)) {
        Object keys(item, kSourceKeys);
        const Field name = keys["name"];
        Source source = readSource(keys, context, replays);
        source.name = source.call.id = name.name().value_or(defaultSourceName(sources.size()));
        checkName(name ? name : item, source, names, context.ids);
        sources.push_back(std::move(source));
    }
    return sources;
}

}  // namespace poolscope::sim::input
