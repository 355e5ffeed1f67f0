#include "sim/scenario/walk.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

namespace poolscope::sim {
namespace {

/// `visit(call, place, outer)` gives the `outer` of the call's steps.
void walkCall(auto& call, std::size_t place, auto& outer, const auto& visit) {
    auto own = visit(call, place, outer);
    for (std::size_t at = 0; at < call.steps.size(); ++at) walkCall(call.steps[at], at, own, visit);
}

/// The places of the timeline's entries count on from those of the sources.
void walkAll(auto& scenario, auto outermost, const auto& visit) {
    std::size_t place = 0;
    for (auto& source : scenario.sources) walkCall(source.call, place++, outermost, visit);
    for (auto& entry : scenario.timeline) walkCall(entry.call, place++, outermost, visit);
}

/// For a visit that needs to know nothing of where a call stands.
auto anywhere(const auto& visit) {
    return [&visit](auto& call, std::size_t /*place*/, std::nullptr_t outer) {
        visit(call);
        return outer;
    };
}

KeyedCall keyedAtTop(const Scenario& scenario, const Call& call, std::size_t place) {
    const std::size_t sources = scenario.sources.size();
    return {place < sources ? "sources." + scenario.sources[place].name
                            : fmt::format("timeline.{}", place - sources),
            &call, nullptr, &call};
}

KeyedCall keyedWithin(const KeyedCall& outer, const Call& call, std::size_t place) {
    const Verb verb = outer.call->verb;
    return {fmt::format("{}.{}.{}", outer.key, invokesTasks(verb) ? "tasks" : "steps", place),
            &call, outer.call, outer.top,
            handsOverTask(verb) ? std::optional(outer.call->pool) : outer.madeIn};
}

/// Changes what a task holds as the whole of that step does.
void takeStep(const Call& step, std::vector<std::size_t>& held) {
    if (step.verb == Verb::Acquire || step.verb == Verb::Use) held.push_back(step.resource);
    if (step.verb == Verb::Use) {
        for (const Call& inner : step.steps) takeStep(inner, held);
    }
    if (step.verb != Verb::Release && step.verb != Verb::Use) return;
    const auto latest = std::find(held.rbegin(), held.rend(), step.resource);
    if (latest != held.rend()) held.erase(std::next(latest).base());
}

}  // namespace

bool KeyedCall::holds(std::size_t resource) const {
    return std::find(held.begin(), held.end(), resource) != held.end();
}

std::vector<KeyedCall> keyedCalls(const Scenario& scenario, PlainEntries plain) {
    std::vector<KeyedCall> calls;
    // In `outer`, `held` is what is held as its next step begins.
    walkAll(scenario, KeyedCall{}, [&](const Call& call, std::size_t place, KeyedCall& outer) {
        const bool isEntry = outer.call == nullptr && place >= scenario.sources.size();
        if (plain == PlainEntries::LeftOut && isEntry && call.steps.empty()) return KeyedCall{};
        KeyedCall own = outer.call == nullptr ? keyedAtTop(scenario, call, place)
                                              : keyedWithin(outer, call, place);
        own.held = outer.held;
        calls.push_back(own);
        takeStep(call, outer.held);
        if (call.verb == Verb::Use) own.held.push_back(call.resource);
        if (handsOverTask(call.verb)) own.held.clear();
        return own;
    });
    return calls;
}

void forEachCall(Scenario& scenario, const std::function<void(Call&)>& visit) {
    walkAll(scenario, nullptr, anywhere(visit));
}

void forEachCall(const Scenario& scenario, const std::function<void(const Call&)>& visit) {
    walkAll(scenario, nullptr, anywhere(visit));
}

bool anyCall(const Scenario& scenario, const std::function<bool(const Call&)>& matches) {
    bool found = false;
    forEachCall(scenario, [&](const Call& call) { found = found || matches(call); });
    return found;
}

bool anyCall(const Call& call, const std::function<bool(const Call&)>& matches) {
    bool found = false;
    const auto test = [&](const Call& each) { found = found || matches(each); };
    std::nullptr_t nowhere = nullptr;
    walkCall(call, 0, nowhere, anywhere(test));
    return found;
}

int stepDepth(const Scenario& scenario) {
    int deepest = 0;
    walkAll(scenario, 0, [&](const Call& /*call*/, std::size_t /*place*/, int depth) {
        deepest = std::max(deepest, depth);
        return depth + 1;
    });
    return deepest;
}

}  // namespace poolscope::sim
