#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "sim/replay/task/ledger.hpp"
#include "sim/text/quantity.hpp"

namespace poolscope::sim {

/// Finds a task again by the name that a call gives as `task`.
template <class R, class Host>
class NamedTasks {
public:
    using Tasks = Ledger<R, Host>;
    using Handle = typename Tasks::Handle;

    NamedTasks(const Scenario& scenario, Tasks& ledger)
        : ledger_(&ledger), named_(namedTasks(scenario)) {}

    /// If no call names a task, none needs to be remembered.
    [[nodiscard]] bool areNeeded() const { return !named_.empty(); }

    /// A task's names are its whole id, and its id below each of its ancestors.
    void remember(const Handle& handle) {
        const PlayedTask& task = Tasks::of(handle);
        if (task.hasExtras() && ledger_->extrasOf(Tasks::of(handle)).invocation != nullptr) return;
        const std::string id = taskId(task);
        fileUnder(
            id, named_, [&]() -> Scope& { return byName_; }, handle);
        for (const TaskRecord* above = task.parent; above != nullptr; above = above->parent) {
            PlayedTask& ancestor = playedTask(above);
            if (ancestor.settled || ancestor.plan->named.empty()) continue;
            fileUnder(
                id.substr(taskId(ancestor).size() + 1), ancestor.plan->named,
                [&]() -> Scope& { return ledger_->extrasOf(ancestor).children; }, handle);
        }
    }

    /// Makes the call on the task of that name; or else on each of that name and a number, up to
    /// the first error; or else on null. The calling task's children come before other tasks.
    std::string_view forEach(const std::string& name, PlayedTask* inTask, const auto& call) {
        const Scope* const own = inTask != nullptr && inTask->hasExtras()
                                     ? &ledger_->extrasOf(*inTask).children
                                     : &byName_;
        const auto scopes = {own, &std::as_const(byName_)};
        // No string may be on the stack during a call, which can wait for ever.
        const auto firstFrom = [&](const Scope* scope, std::uint32_t number) {
            const auto found = scope->lower_bound({name, number});
            return found != scope->end() && found->first.first == name ? &*found : nullptr;
        };
        for (const auto* scope : scopes) {
            const auto* const only = firstFrom(scope, 0);
            if (only != nullptr && only->first.second == 0) return call(&Tasks::of(only->second));
        }
        for (const auto* scope : scopes) {
            const auto* member = firstFrom(scope, 1);
            if (member == nullptr) continue;
            std::string_view error;
            for (; member != nullptr && error.empty();
                 member = firstFrom(scope, member->first.second + 1))
                error = call(&Tasks::of(member->second));
            return error;
        }
        return call(nullptr);
    }

private:
    using Scope = typename Tasks::Scope;

    /// Files the task under its name if a call uses that, and `job#3` also as the third of `job`.
    static void fileUnder(const std::string& name, const TaskNames& used, auto&& scope,
                          const auto& task) {
        if (used.contains(name)) scope()[{name, 0}] = task;
        const std::size_t mark = name.rfind('#');
        if (mark == std::string::npos || !used.contains(std::string_view(name).substr(0, mark)))
            return;
        const std::int64_t number =
            input::parseDigits(std::string_view(name).substr(mark + 1)).value_or(0);
        if (number > 0 && number <= limits::kCount)
            scope()[{name.substr(0, mark), static_cast<std::uint32_t>(number)}] = task;
    }

    Tasks* ledger_;
    TaskNames named_;
    Scope byName_;
};

}  // namespace poolscope::sim
