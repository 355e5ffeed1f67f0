#include "sim/scenario/write/write_call.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/scenario/read/keys.hpp"
#include "sim/text/decimal.hpp"

namespace poolscope::sim::input {
namespace {

/// "p99.9" for 0.999. Multiplying by 100 would not give those digits.
std::string percentileName(double rank) {
    if (rank == 0 || rank == 1) return rank == 0 ? "min" : "max";
    const Decimal percent = parseDecimal(fmt::format("{}", rank))->timesTenTo(2);
    if (percent.exponent >= 0) return fmt::format("p{}", *percent.times(1));
    std::string digits = fmt::format("{:0{}}", percent.digits, 1 - percent.exponent);
    return "p" + digits.insert(digits.size() + percent.exponent, ".");
}

struct DistributionWriter {
    Members& out;

    void operator()(const Fixed& /*fixed*/) const {}

    void operator()(const Exponential& exponential) const {
        out.member("dist", "exponential");
        out.time("mean", exponential.mean);
    }

    void operator()(const Uniform& uniform) const {
        out.member("dist", "uniform");
        out.time("min", uniform.min);
        out.time("max", uniform.max);
    }

    void operator()(const LognormalByPercentiles& lognormal) const {
        out.member("dist", "lognormal");
        out.time("p50", lognormal.p50);
        out.time("p99", lognormal.p99);
    }

    void operator()(const LognormalByMoments& lognormal) const {
        out.member("dist", "lognormal");
        out.time("mean", lognormal.mean);
        out.time("stddev", lognormal.stddev);
    }

    void operator()(const Percentiles& percentiles) const {
        out.member("dist", "percentiles");
        for (const auto& point : percentiles.points)
            out.time(percentileName(point.rank), point.value);
    }

    void operator()(const Choice& choice) const {
        out.member("dist", "choice").key("values").beginArray();
        for (const Nanos value : choice.values) out.value(exactTimeText(value));
        out.endArray();
        const auto isUsual = [](double weight) { return weight == 1; };
        if (!std::all_of(choice.weights.begin(), choice.weights.end(), isUsual))
            out.list("weights", choice.weights);
    }
};

void writeNested(Members& out, const Scenario& scenario, const Call& call, const std::string& id) {
    const bool invokes = invokesTasks(call.verb);
    out.key(invokes ? "tasks" : "steps").beginArray();
    for (std::size_t i = 0; i < call.steps.size(); ++i) {
        out.beginObject();
        writeCall(
            out, scenario, call.steps[i],
            {defaultNestedId(call, id, i), call.pool, invokes ? Verb::Submit : Verb::Execute});
        out.endObject();
    }
    out.endArray();
}

void writeValue(Members& out, const Call& call) {
    switch (infoOf(call.verb).value) {
        case ValueType::None:
            break;
        case ValueType::Size:
            out.member("value", call.value);
            break;
        case ValueType::Time:
            out.time("value", call.value);
            break;
        case ValueType::Flag:
            out.unless("value", call.value != 0, true);
            break;
        case ValueType::Count:
            out.unless("value", call.value, 1);
            break;
        case ValueType::Policy:
            out.member("value", nameOf(call.rejection));
            break;
    }
}

void writeDrawn(Members& out, const std::vector<RemoteAnswer>& answers) {
    if (answers.empty()) return;
    out.key("drawn").beginArray();
    for (const RemoteAnswer& answer : answers) {
        out.beginObject();
        out.time("latency", answer.latency);
        out.unless("fails", answer.fails, false);
        out.endObject();
    }
    out.endArray();
}

void writeArguments(Members& out, const Scenario& scenario, const Call& call) {
    const VerbInfo& verb = infoOf(call.verb);
    out.timeUnless("delay", call.delay, 0);
    if (verb.has(key::kPeriod)) out.time("period", call.period);
    if (verb.has(key::kTask)) out.member("task", call.task);
    if (verb.has(key::kResource)) out.member("resource", scenario.resources[call.resource].name);
    if (verb.has(key::kDependency))
        out.member("dependency", scenario.dependencies[call.dependency].name);
    if (call.timeout) out.time("timeout", *call.timeout);
    out.unless("interrupt", call.interrupt, false);
    out.unless("leakRate", call.leakRate, 0);
    if (call.latency) writeDistribution(out, "latency", *call.latency);
    writeDrawn(out, call.drawn);
    writeValue(out, call);
}

}  // namespace

// Fingerprints depend on the order of the keys.
void writeCall(Members& out, const Scenario& scenario, const Call& call,
               const CallDefaults& usual) {
    const VerbInfo& verb = infoOf(call.verb);
    out.unless("do", verb.name, nameOf(usual.verb));
    if (verb.has(key::kPool) && call.pool != usual.pool)
        out.member("pool", scenario.pools[call.pool].name);
    if (verb.has(key::kId)) out.unless("id", call.id, usual.id);
    writeArguments(out, scenario, call);
    if (call.hasSteps || verb.has(key::kTasks)) {
        writeNested(out, scenario, call, usual.id);
    } else {
        if ((verb.required & key::kDuration) != 0 || !isZero(call.duration))
            writeDistribution(out, "duration", call.duration);
        out.unless("interruptible", call.interruptible, true);
    }
    out.unless("priority", call.priority, 0);
    if (call.throws == Throws::AtEnd) out.member("throws", true);
    if (call.throws == Throws::BeforeHook) out.member("throws", "before");
    if (call.throws == Throws::AfterHook) out.member("throws", "after");
    out.unless("throwsOnRun", call.throwsOnRun, 0);
    out.unless("managed", call.managed, false);
    out.unless("pinned", call.pinned, false);
    out.unless("catch", call.catches, false);
    if (call.count) out.member("count", *call.count);
}

bool isZero(const Distribution& distribution) {
    const auto* fixed = std::get_if<Fixed>(&distribution);
    return fixed != nullptr && fixed->value == 0;
}

void writeDistribution(Members& out, std::string_view key, const Distribution& distribution) {
    if (const auto* fixed = std::get_if<Fixed>(&distribution)) return out.time(key, fixed->value);
    out.key(key).beginObject();
    std::visit(DistributionWriter{out}, distribution);
    out.endObject();
}

}  // namespace poolscope::sim::input
