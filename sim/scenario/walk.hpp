#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/scenario.hpp"

/// The one walk over a scenario's calls: the sources' and then the timeline's, each before its
/// steps or tasks.
namespace poolscope::sim {

/// A call of a scenario, and the key by which `--set` reaches it.
struct KeyedCall {
    std::string key;  ///< "sources.web.steps.2".
    const Call* call;
    const Call* parent;  ///< Null for a source's or the timeline's own.
    const Call* top;     ///< The source's or the timeline's call that it is part of.
    /// The pool of the task whose step it is.
    std::optional<std::size_t> madeIn;
    /// The resources whose permits that task holds as the step begins, oldest first. A step with a
    /// count is taken once.
    std::vector<std::size_t> held{};

    [[nodiscard]] bool holds(std::size_t resource) const;
};

/// A timeline may have millions of plain entries, which have no steps or tasks.
enum class PlainEntries : std::uint8_t { Listed, LeftOut };

std::vector<KeyedCall> keyedCalls(const Scenario& scenario,
                                  PlainEntries plain = PlainEntries::Listed);

/// `visit` may change the call's steps, and is then shown the new ones.
void forEachCall(Scenario& scenario, const std::function<void(Call&)>& visit);
void forEachCall(const Scenario& scenario, const std::function<void(const Call&)>& visit);

bool anyCall(const Scenario& scenario, const std::function<bool(const Call&)>& matches);

/// Of this call and all that is inside it.
bool anyCall(const Call& call, const std::function<bool(const Call&)>& matches);

/// How deep steps nest: 0 if no task has any.
int stepDepth(const Scenario& scenario);

}  // namespace poolscope::sim
